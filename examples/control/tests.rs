use super::semantics::Control;
use denota::textbook::*;

fn outcome(text: &str) -> Outcome {
    Control::workbench()
        .runner("control")
        .unwrap()
        .run(Source::new("test", text), Limits::default().fuel(1_000_000))
        .outcome
}

fn value(text: &str) -> String {
    match outcome(text) {
        Outcome::Value { value, .. } => value,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn the_samples_give_their_values() {
    assert_eq!([include_str!("twice.control"), include_str!("abort.control")].map(value), ["121", "5"]);
}

/// With `control` and `prompt`, the second would escape from the first one's body too, and give 1.
#[test]
fn a_continuation_keeps_its_own_delimiter() {
    assert_eq!(value("reset ((shift k in 10 + k 100) + (shift j in 1))"), "11");
}

#[test]
fn operands_are_evaluated_from_the_left() {
    assert_eq!(value("(shift k in 1) (shift k in 2)"), "1");
    assert_eq!(value("(fun x -> fun y -> x + y * 3) 1 2"), "7");
}

#[test]
fn misuse_is_bottom_and_an_endless_run_is_cut_short() {
    for text in ["1 2", "x", "1 + fun x -> x"] {
        assert!(matches!(outcome(text), Outcome::Bottom { .. }), "{text}");
    }
    for text in ["(fun x -> x x) (fun x -> x x)", "(fun x -> x x 2) (fun x -> fun n -> x x (n * n))"] {
        assert!(matches!(outcome(text), Outcome::Exhausted(_)), "{text}");
    }
}

#[test]
fn a_long_sum_is_no_deeper_than_memory() {
    assert_eq!(value(&format!("0{}", " + 1".repeat(20_000))), "20000");
}
