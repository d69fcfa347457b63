//! A probabilistic While language, with Kozen's semantics.

use denota::{
    domain::probability::*,
    textbook::*,
    workbench::{Report, Verdict},
};
use {Aexp::*, Com::*, Program::*};

#[derive(Syntax)]
enum Aexp {
    Number(Int),
    Variable(Ide),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Aexp>, Phrase<Aexp>),
}

#[derive(Syntax)]
enum Com {
    Skip,
    Abort,
    #[written("_ := _")]
    Assign(Ide, Phrase<Aexp>),
    #[written("_; _", right = 1)]
    Sequence(Phrase<Com>, Phrase<Com>),
    #[written("_ [_/_] _", right = 2)]
    Choose(Phrase<Com>, Int, Int, Phrase<Com>),
    #[written("while _ < _ do _ od")]
    While(Phrase<Aexp>, Phrase<Aexp>, Phrase<Com>),
}

#[derive(Syntax)]
enum Program {
    #[written("_")]
    Run(Phrase<Com>),
    #[written("expect _ after _")]
    Expect(Phrase<Aexp>, Phrase<Com>),
}

type S = State<Int>;

#[derive(Clone, Trace)]
enum Observation {
    States(Distribution<S>),
    Mean(Rational),
}

impl std::fmt::Display for Observation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::States(μ) => μ.fmt(formatter),
            Self::Mean(q) => q.fmt(formatter),
        }
    }
}

struct Probabilistic;

#[semantics]
#[style(direct)]
impl Equations for Probabilistic {
    fn 𝒜(phrase: Phrase<Aexp>) -> Function<S, Int> {
        match phrase {
            Number(n) => |σ| n,
            Variable(x) => |σ| σ[x],
            Plus(a1, a2) => |σ| 𝒜[a1](σ) + 𝒜[a2](σ),
        }
    }

    fn 𝒞(phrase: Phrase<Com>) -> Fun<S, Distribution<S>> {
        match phrase {
            Skip => |σ| send(Distribution::unit(σ)),
            Abort => |σ| send(Distribution::bottom("aborted")),
            Assign(x, a) => |σ| send(Distribution::unit(σ.update(x, 𝒜[a](σ)))),
            Sequence(c1, c2) => |σ| 𝒞[c1](σ).then(|μ| sum_over(μ, 𝒞[c2])),
            Choose(c1, m, n, c2) => {
                |σ| Rational::ratio(m, n).then(|p| 𝒞[c1](σ).then(|μ| 𝒞[c2](σ).then(|ν| choice(p, μ, ν))))
            }
            While(a1, a2, c) => fix_by_table(|w| {
                |σ| cond(𝒜[a1](σ) < 𝒜[a2](σ), 𝒞[c](σ).then(|μ| sum_over(μ, w)), send(Distribution::unit(σ)))
            }),
        }
    }

    fn 𝒫(phrase: Phrase<Program>) -> Comp<Observation> {
        match phrase {
            Run(c) => 𝒞[c](State::constant(0)).then(|μ| send(Observation::States(μ))),
            Expect(a, c) => 𝒞[c](State::constant(0))
                .then(|μ| expected(μ, |σ| send(Rational::from(𝒜[a](σ)))).then(|q| send(Observation::Mean(q)))),
        }
    }
}

impl SimpleLanguage for Probabilistic {
    const NAME: &str = "pwhile";
    const SUMMARY: &str = "While with probabilistic choice";
    type Meaning = 𝒫;
}

fn run_under(limits: Limits, text: &str) -> Report {
    Probabilistic::workbench().runner("pwhile").unwrap().run(Source::new("program", text), limits)
}

fn run(text: &str) -> Report {
    run_under(Limits::default().fuel(1_000_000), text)
}

const GEOMETRIC: &str = "while c < 1 do c := 1 [1/2] n := n + 1 od";

#[test]
fn programs_have_the_distributions_of_the_textbook() {
    for (text, value) in [
        ("x := 1 [1/3] x := 2; x := x + x", "{{x = 2} ↦ 1/3, {x = 4} ↦ 2/3}"),
        ("x := 1 [1/3] x := 1", "{{x = 1} ↦ 1}"),
        ("x := 1 [1/4] abort", "{{x = 1} ↦ 1/4}"),
        ("x := 1 [0/4] x := 2", "{{x = 2} ↦ 1}"),
        ("while 0 < 1 do skip od", "{}"),
        ("x := 1 [1/2] x := 2; while x < 2 do skip od", "{{x = 2} ↦ 1/2}"),
        ("expect h after while i < 4 do (h := h + 1 [1/3] skip); i := i + 1 od", "4/3"),
    ] {
        assert_eq!(run(text).value(), Some(value), "{text}");
    }
}

#[test]
fn the_approximants_of_a_loop_gain_mass() {
    let runner = Probabilistic::workbench().runner("pwhile").unwrap();
    let approximant = |text: &str, n| {
        let report = runner.approximating("while", n).unwrap().run(Source::new("program", text), Limits::default());
        report.value().unwrap().to_owned()
    };
    assert_eq!(approximant(GEOMETRIC, 3), "{{c = 1} ↦ 1/2, {c = 1, n = 1} ↦ 1/4}");
    let masses = [0, 1, 2, 3, 4].map(|n| approximant(&format!("expect 1 after {GEOMETRIC}"), n));
    assert_eq!(masses, ["0", "0", "1/2", "3/4", "7/8"]);
}

#[test]
fn an_endless_chain_is_cut_short_and_never_taken_for_its_limit() {
    for text in [GEOMETRIC, "while c < 1 do c := 1 [1/2] skip od"] {
        assert_eq!(run_under(Limits::default().fuel(50_000), text).outcome.name(), "exhausted", "{text}");
    }
}

#[test]
fn what_is_no_probability_ends_the_run_with_its_reason() {
    for (text, outcome, reason) in [
        ("skip [3/2] skip", "wrong", "3/2 is not a probability"),
        ("skip [1/-2] skip", "wrong", "-1/2 is not a probability"),
        ("skip [1/0] skip", "bottom", "division by zero"),
    ] {
        let report = run(text);
        assert_eq!(report.outcome.name(), outcome, "{text}");
        assert!(report.diagnostics[0].contains(reason), "{text}: {:?}", report.diagnostics);
    }
}

#[test]
fn a_verdict_compares_whole_distributions_of_states_as_functions() {
    let verdict = |first: &str, second: &str| Verdict::of(&[run(first), run(second)]);
    assert_eq!(verdict("x := 0 [1/2] x := 1", "x := 1 [1/2] skip"), Verdict::Agree);
    assert_eq!(run("x := 0 [1/2] skip").value(), run("skip [1/2] x := 0").value());
    // These differ only in the last of 41 states, and only by 2⁻⁴⁰.
    let tosses = "while i < 40 do (h := h + 1 [1/2] skip); i := i + 1 od";
    assert_eq!(verdict(tosses, &format!("{tosses}; while 39 < h do skip od")), Verdict::Differ);
}

/// Keeps `count` successors of `q`.
#[notation]
fn hoard(q: Rational, count: u32) -> Comp<Rational> {
    let one = Rational::from(1);
    if count == 0 { send(q) } else { hoard(q + one, count - 1).then(|_| send(q)) }
}

#[test]
fn many_states_and_long_fractions_count_towards_the_memory_limit() {
    let limits = Limits::default().memory(1 << 20);
    let doubling = "skip".to_owned() + &"; x := x + x; (x := x + 1 [1/2] skip)".repeat(40);
    assert_eq!(run_under(limits, &doubling).outcome, Outcome::Exhausted(Limit::Memory));
    let hoarding = |digits: usize| {
        let q = Rational::ratio("1".repeat(digits).parse::<Int>().unwrap(), 2).proper().unwrap();
        Machine::default().with_limits(Limits::default().memory(32 << 20)).run(hoard(q, 100_000))
    };
    assert!(hoarding(10).is_ok());
    let stop = hoarding(2000).map(drop).unwrap_err();
    assert!(matches!(stop, Stop::Exhausted(Limit::Memory)), "{stop}");
}

/// Each round doubles the length of `q`, with no product in sight.
#[notation]
fn add_reciprocals(q: Rational) -> Comp<Rational> {
    Rational::ratio(1, q).then(|reciprocal| add_reciprocals(q + reciprocal))
}

#[test]
fn fuel_pays_for_arithmetic_on_long_fractions() {
    let result = Machine::default().with_limits(Limits::default().fuel(100_000)).run(add_reciprocals(2.into()));
    assert!(matches!(result, Err(Stop::Exhausted(Limit::Fuel))));
}
