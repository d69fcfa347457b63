use super::semantics::Parallel;
use denota::{textbook::*, workbench::Runner};

fn runner() -> Runner {
    Parallel::workbench().runner("parallel").unwrap()
}

fn outcomes(mut runner: Runner, text: &str) -> Option<String> {
    runner.run(Source::new("test", text), Limits::default().fuel(500_000)).value().map(str::to_owned)
}

#[test]
fn the_samples_give_their_final_states() {
    assert_eq!(outcomes(runner(), include_str!("race.parallel")).unwrap(), "{{x = 1}, {x = 2}}");
    let lost = outcomes(runner(), include_str!("lost-update.parallel")).unwrap();
    assert_eq!(lost, "{{a = 0, b = 0, x = 1}, {a = 0, b = 0, x = 2}}");
}

#[test]
fn a_busy_wait_may_never_end() {
    let text = include_str!("busy-wait.parallel");
    let approximants = [0, 1, 2, 5].map(|n| outcomes(runner().approximating("while", n).unwrap(), text).unwrap());
    assert_eq!(approximants, ["{⊥}", "{⊥, {x = 1}}", "{⊥, {x = 1}}", "{⊥, {x = 1}}"]);
    assert_eq!(outcomes(runner(), text), None);
}

#[test]
fn an_assignment_and_a_test_are_each_one_step() {
    assert_eq!(outcomes(runner(), "x := x + 1 || x := x + 1").unwrap(), "{{x = 2}}");
    assert_eq!(outcomes(runner(), "if x = 0 then y := x end || x := 1").unwrap(), "{{x = 1, y = 0}, {x = 1, y = 1}}");
}

#[test]
fn a_long_loop_is_answered() {
    assert_eq!(outcomes(runner(), "while x < 10000 do x := x + 1 end").unwrap(), "{{x = 10000}}");
}
