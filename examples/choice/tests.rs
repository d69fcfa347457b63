use super::*;
use denota::workbench::Report;

fn run(language: &str, text: &str, limits: Limits) -> Report {
    workbench().runner(language).unwrap().run(Source::new("test", text), limits)
}

/// In the convex, the lower and the upper powerdomain.
fn outcomes(text: &str) -> [String; 3] {
    let limits = Limits::default().fuel(1_000_000);
    ["choice", "angelic", "demonic"].map(|language| run(language, text, limits.clone()).value().unwrap().to_owned())
}

#[test]
fn a_program_that_always_ends_has_the_same_set_in_each_powerdomain() {
    let heads: Vec<_> = (0..=3).map(|heads| format!("{{heads = {heads}, tosses = 0}}")).collect();
    assert_eq!(outcomes(include_str!("coins.choice")), [&*format!("{{{}}}", heads.join(", ")); 3]);
    assert_eq!(outcomes(include_str!("gcd.choice")), ["{{a = 21, b = 21}}"; 3]);
    assert_eq!(outcomes("(if [#t (:= x 1)] [#f (:= x 2)] [#t (:= x 3)]) (:= x (* x x))"), ["{{x = 1}, {x = 9}}"; 3]);
}

#[test]
fn the_powerdomains_differ_on_a_possible_bottom() {
    let expected = ["{⊥, {x = 1}}", "{{x = 1}}", "{⊥}"];
    assert_eq!(outcomes(include_str!("may-loop.choice")), expected);
    assert_eq!(outcomes("(if [#t abort] [#t skip]) (:= x 1)"), expected);
    assert_eq!(outcomes("(if [#t (:= x 1)] [#t (:= x 2)]) (if [(= x 1) skip])"), expected);
}

#[test]
fn a_cycle_of_states_with_no_exit_is_bottom() {
    assert_eq!(outcomes("(do [#t (:= x (- 1 x))])"), ["{⊥}"; 3]);
}

#[test]
fn every_exit_from_a_cycle_is_found() {
    let text = "(do [(and (= stop 0) (< x 2)) (:= x (+ x 1))]
                    [(and (= stop 0) (= x 2)) (:= x 0)]
                    [(and (= stop 0) (< 0 x)) (:= stop 1)])";
    assert_eq!(outcomes(text)[0], "{⊥, {stop = 1, x = 1}, {stop = 1, x = 2}}");
}

#[test]
fn nested_and_long_loops_end() {
    let nested = "(do [(< i 3) (:= j 0) (do [(< j 2) (:= j (+ j 1)) (:= n (+ n 1))]) (:= i (+ i 1))])";
    assert_eq!(outcomes(nested)[0], "{{i = 3, j = 2, n = 6}}");
    let long = run("choice", "(do [(< i 10000) (:= i (+ i 1))])", Limits::default());
    assert_eq!(long.value(), Some("{{i = 10000}}"));
}

#[test]
fn infinitely_many_states_meet_a_limit() {
    let endless = |limits| run("choice", include_str!("any-number.choice"), limits).outcome;
    assert_eq!(endless(Limits::default().fuel(10_000)), Outcome::Exhausted(Limit::Fuel));
    assert_eq!(endless(Limits::default().memory(1 << 20)), Outcome::Exhausted(Limit::Memory));
}

/// Loops over x in 0..4, whose guards and jumps are chosen at random.
#[test]
fn the_approximants_climb_to_the_fixed_point() {
    let (mut random, semantics) = (fastrand::Rng::with_seed(1), Semantics::of::<Choice<EgliMilner>>().unwrap());
    for _ in 0..40 {
        let jumps: String = (0..5).map(|_| format!("[(= x {}) (:= x {})]", random.u8(0..3), random.u8(0..5))).collect();
        let program = denota::workbench::read(format!("(do {jumps})").as_str().into()).unwrap();
        let meaning = |semantics: &Semantics<_>| Machine::default().run(semantics.denote(𝒫, &program)).unwrap();
        let chain: Vec<_> = (0..6).map(|n| meaning(&semantics.approximating("do", n).unwrap())).collect();
        assert!(chain.is_sorted_by(Order::below), "{jumps}: {chain:?}");
        assert_eq!(chain[5], meaning(&semantics), "{jumps}");
    }
}

#[test]
fn the_order_of_guards_does_not_show() {
    for (rest, expected) in
        [("", "{{x = 0}}"), ("(if [#t (:= y 1)] [#t (:= y 2)])", "{{x = 0, y = 1}, {x = 0, y = 2}}")]
    {
        assert_eq!(outcomes(&format!("(if [#t skip] [#t (:= x 0)]) {rest}")), [expected; 3]);
        assert_eq!(outcomes(&format!("(if [#t (:= x 0)] [#t skip]) {rest}")), [expected; 3]);
    }
}

#[test]
fn contexts_tell_commands_apart_by_their_meanings() {
    let differ = |commands| {
        let found = Search::of(&workbench(), &["choice"]).count(500).contexts(commands).unwrap();
        found.counterexample.is_some()
    };
    assert!(!differ(["(if [#t skip] [#t (:= x 0)])", "(if [#t (:= x 0)] [#t skip])"]));
    assert!(!differ(["(:= x x)", "skip"]));
    assert!(differ(["(:= x 0)", "skip"]));
}

#[test]
fn a_command_may_have_many_guards() {
    let program = format!("(if {}[#t (:= x 1)])", "[#f skip] ".repeat(100));
    assert_eq!(outcomes(&program), ["{{x = 1}}"; 3]);
}
