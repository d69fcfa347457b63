//! The example `imp`: its agreement with a continuation semantics, its approximants and its syntax.

#[path = "../../examples/imp/semantics.rs"]
mod semantics;
#[path = "../../examples/imp/standard.rs"]
mod standard;
#[path = "../../examples/imp/syntax.rs"]
pub(crate) mod syntax;

use denota::prelude::*;
use proptest::{prelude::*, strategy::ValueTree, test_runner::RngSeed};
use semantics::𝒞;
use standard::Imp;
use syntax::{Aexp, Aexp::*, Bexp, Bexp::*, Com, Com::*};

type S = State<Int>;
/// Command continuations, whose answers are final states.
type C = Fun<S, S>;

/// The continuations here are explicit, and no clause uses `then`.
struct Continuations;

#[semantics]
impl Equations for Continuations {
    fn arithmetic(phrase: Phrase<Aexp>) -> Function<Fun<Int, S>, C> {
        match phrase {
            Number(n) => |κ| |σ| κ(n),
            Variable(x) => |κ| |σ| κ(σ[x]),
            Plus(a1, a2) => |κ| |σ| arithmetic[a1](|m: Int| arithmetic[a2](|n: Int| κ(m + n))(σ))(σ),
            Minus(a1, a2) => |κ| |σ| arithmetic[a1](|m: Int| arithmetic[a2](|n: Int| κ(m - n))(σ))(σ),
            Times(a1, a2) => |κ| |σ| arithmetic[a1](|m: Int| arithmetic[a2](|n: Int| κ(m * n))(σ))(σ),
        }
    }

    fn branch(phrase: Phrase<Bexp>) -> Function<(C, C), C> {
        match phrase {
            Truth(t) => |yes, no| |σ| cond(t, yes(σ), no(σ)),
            Equal(a1, a2) => {
                |yes, no| |σ| arithmetic[a1](|m: Int| arithmetic[a2](|n: Int| cond(m == n, yes(σ), no(σ)))(σ))(σ)
            }
            Less(a1, a2) => {
                |yes, no| |σ| arithmetic[a1](|m: Int| arithmetic[a2](|n: Int| cond(m < n, yes(σ), no(σ)))(σ))(σ)
            }
            Not(b) => |yes, no| |σ| branch[b](no, yes)(σ),
            And(b1, b2) => |yes, no| |σ| branch[b1](branch[b2](yes, no), no)(σ),
            Or(b1, b2) => |yes, no| |σ| branch[b1](yes, branch[b2](yes, no))(σ),
        }
    }

    fn command(phrase: Phrase<Com>) -> Function<C, C> {
        match phrase {
            Skip => |θ| |σ| θ(σ),
            Assign(x, a) => |θ| |σ| arithmetic[a](|n: Int| θ(σ.update(x, n)))(σ),
            Sequence(c1, c2) => |θ| |σ| command[c1](command[c2](θ))(σ),
            If(b, c1, c2) => |θ| |σ| branch[b](command[c1](θ), command[c2](θ))(σ),
            While(b, c) => |θ| |σ| fix(|again: C| branch[b](command[c](again), θ))(σ),
        }
    }
}

/// `None` if the run is cut short.
fn final_state(denotation: C) -> Option<Lifted<S>> {
    match Machine::default()
        .with_limits(Limits::default().fuel(500_000))
        .run(denotation.apply(State::constant(0.into())))
    {
        Ok(σ) => Some(eta(σ)),
        Err(Stop::Exhausted(_)) => None,
        Err(_) => Some(bottom("undefined")),
    }
}

/// Under the `n`th approximant of `while`, or under the fixed point itself.
fn read_as<L: Equations>(n: Option<usize>) -> Semantics<L> {
    let semantics = Semantics::of::<L>().unwrap();
    n.map_or(semantics.clone(), |n| semantics.approximating("while", n).unwrap())
}

fn parse(text: &str) -> Result<Phrase<Com>, SyntaxError> {
    denota::workbench::read(text.into())
}

fn direct(text: &str, n: Option<usize>) -> Option<Lifted<S>> {
    final_state(read_as::<Imp>(n).denote(𝒞, &parse(text).unwrap()))
}

fn continued(text: &str, n: Option<usize>) -> Option<Lifted<S>> {
    final_state(read_as::<Continuations>(n).denote(command, &parse(text).unwrap()).apply(finish()))
}

#[notation]
fn finish() -> C {
    |σ| send(σ)
}

fn pick(words: &'static [&'static str]) -> impl Strategy<Value = &'static str> {
    proptest::sample::select(words)
}

/// Programs in which some loops count up to a bound, and others may never end.
fn programs() -> impl Strategy<Value = String> {
    let variable = || pick(&["x", "y", "z"]);
    let atom = || pick(&["x", "y", "z", "0", "1", "2", "-1"]);
    let sum = move || (atom(), pick(&["+", "-", "* 2 +"]), atom()).prop_map(|(a, op, b)| format!("{a} {op} {b}"));
    let test = move || {
        (pick(&["", "not"]), atom(), pick(&["=", "!=", "<", "<=", ">", ">="]), sum())
            .prop_map(|(not, a, relation, b)| format!("{not} {a} {relation} {b}"))
    };
    let condition = move || {
        prop_oneof![
            test(),
            (test(), pick(&["and", "or", "or false and"]), test()).prop_map(|(a, op, b)| format!("{a} {op} {b}"))
        ]
    };
    let simple =
        prop_oneof![1 => Just("skip".to_owned()), 5 => (variable(), sum()).prop_map(|(x, a)| format!("{x} := {a}"))];
    simple.prop_recursive(3, 24, 2, move |part| {
        prop_oneof![
            (part.clone(), part.clone()).prop_map(|(c1, c2)| format!("{c1}; {c2}")),
            (condition(), part.clone(), part.clone()).prop_map(|(b, c1, c2)| format!("if {b} then {c1} else {c2} end")),
            (condition(), part.clone()).prop_map(|(b, c)| format!("while {b} do {c} end")),
            (variable(), 1..5, part).prop_map(|(x, n, c)| format!("while {x} < {n} do {c}; {x} := {x} + 1 end")),
        ]
    })
}

const LAST: usize = 7;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// They agree at each approximant, so also on the programs that never end.
    #[test]
    fn direct_and_continuation_semantics_agree(text in programs()) {
        for n in [0, 1, 2, LAST] {
            prop_assert_eq!(direct(&text, Some(n)).unwrap(), continued(&text, Some(n)).unwrap());
        }
        if !direct(&text, Some(LAST)).unwrap().is_bottom() {
            prop_assert_eq!(direct(&text, None).unwrap(), continued(&text, None).unwrap());
        }
    }

    #[test]
    fn approximants_only_gain_information(text in programs()) {
        let chain: Vec<_> = (0..=LAST).map(|n| direct(&text, Some(n)).unwrap()).collect();
        prop_assert!(chain.is_sorted_by(Order::below), "{chain:?}");
        if !chain[LAST].is_bottom() {
            prop_assert_eq!(&chain[LAST], &direct(&text, None).unwrap());
        }
    }
}

#[test]
fn the_random_programs_need_many_different_approximants() {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let texts = (0..200).map(|_| programs().new_tree(&mut runner).unwrap().current());
    let needed = texts.map(|text| (0..=LAST).find(|n| !direct(&text, Some(*n)).unwrap().is_bottom()));
    let needed: std::collections::BTreeSet<_> = needed.collect();
    assert!([None, Some(0), Some(1), Some(2), Some(3), Some(4)].iter().all(|n| needed.contains(n)), "{needed:?}");
}

fn shown(text: &str) -> String {
    direct(text, None).unwrap().to_string()
}

#[test]
fn operators_have_their_usual_meaning_and_precedence() {
    assert_eq!(shown("x := 10 - 3 - 2 * (1 + 1); y := x-1; endless := -2 * x;"), "{endless = -6, x = 3, y = 2}");
    let holds = |test: &str| shown(&format!("if {test} then t := 1 end")) == "{t = 1}";
    for (relation, expected) in [("<", "100"), ("<=", "110"), ("=", "010"), ("!=", "101"), (">=", "011"), (">", "001")]
    {
        let truths = [1, 2, 3].map(|left| if holds(&format!("{left} {relation} 2")) { "1" } else { "0" });
        assert_eq!(truths.concat(), expected, "{relation}");
    }
    assert!(holds("true or true and false") && !holds("(true or true) and false") && !holds("not true and false"));
    assert!(holds("not not (1 + 1) * 2 = 4") && holds("not (1 = 2)"));
}

#[test]
fn endless_runs_are_cut_short_and_long_programs_are_answered() {
    assert_eq!(direct("while true do skip end", None), None);
    assert_eq!(direct("x := 2; while true do x := x * x end", None), None);
    assert_eq!(shown(&"x := x + 1;".repeat(20_000)), "{x = 20000}");
    assert_eq!(shown(&format!("x := 0{}", " + 1".repeat(20_000))), "{x = 20000}");
}

#[test]
fn syntax_errors_have_a_place() {
    let error = |text: &str| parse(text).err().unwrap();
    let missing = error("x := 1 +; y := 2");
    assert_eq!((missing.span.unwrap().range().start, missing.unfinished), (8, false));
    assert!(error("while true do skip").unfinished);
    for (start, opening) in [("x := ", "("), ("if ", "not ("), ("", "while true do ")] {
        let deep = error(&format!("{start}{}", opening.repeat(50_000)));
        assert_eq!(deep.message, "expected no more than 10,000 levels of nesting");
    }
}
