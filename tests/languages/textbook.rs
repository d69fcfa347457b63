//! Direct style, the constructions of `textbook`, and the styles in which equations are shown.

use denota::{
    domain::EquationStyle,
    textbook::*,
    workbench::{Document, Format, Report, Runner},
};

#[derive(Syntax)]
enum Exp {
    Number(Int),
    Variable(Ide),
    #[written("_ * _", left = 2)]
    Times(Phrase<Exp>, Phrase<Exp>),
    #[written("_ / _", left = 2)]
    Over {
        dividend: Phrase<Exp>,
        divisor: Phrase<Exp>,
    },
    #[written("sign(_)")]
    Sign(Phrase<Exp>),
}

#[derive(Syntax)]
enum Com {
    #[written("_ := _")]
    Assign(Ide, Phrase<Exp>),
    #[written("_; _", right = 1)]
    Sequence(Phrase<Com>, Phrase<Com>),
    #[written("while _ do _", level = 2)]
    While(Phrase<Exp>, Phrase<Com>),
}

type S = State<Int>;

struct Pure;

/// Even the loop is a pure function here.
#[semantics]
#[style(direct)]
impl Equations for Pure {
    fn value(phrase: Phrase<Exp>) -> Function<S, Int> {
        match phrase {
            Exp::Number(n) => |σ| n,
            Exp::Variable(x) => |σ| σ[x],
            Exp::Times(a, b) => |σ| value[a](σ) * value[b](σ),
            Exp::Over { divisor, dividend } => |σ| quotient(value[dividend](σ), value[divisor](σ)),
            Exp::Sign(a) => |σ| cond(value[a](σ) < 0, -1, cond(0 == value[a](σ), 0, 1)),
        }
    }

    fn command(phrase: Phrase<Com>) -> Function<S, Lifted<S>> {
        match phrase {
            Com::Assign(x, a) => |σ| eta(σ.update(x, value[a](σ))),
            Com::Sequence(c1, c2) => |σ| command[c1](σ).sharp(|σ| command[c2](σ)),
            Com::While(a, c) => fix(|w| |σ| cond(value[a](σ) == 0, eta(σ), command[c](σ).sharp(|σ| w(σ)))),
        }
    }

    fn program(c: Phrase<Com>) -> Comp<S> {
        command[c](State::constant(0)).then(|σ| if σ[Ide::new("stop")] == 0 { send(σ) } else { bottom("stopped") })
    }
}

/// `_ ÷ _`: The quotient, or 0.
fn quotient(m: Int, n: Int) -> Int {
    m.quotient(&n).unwrap_or(0.into())
}

impl SimpleLanguage for Pure {
    const NAME: &str = "pure";
    const SUMMARY: &str = "A While language with no computations";
    type Meaning = program;
}

fn runner() -> Runner {
    Pure::workbench().runner("pure").unwrap()
}

fn run(text: &str, limits: Limits) -> Report {
    runner().run(Source::new("test", text), limits)
}

#[test]
fn pure_clauses_run_at_any_depth() {
    let state = |text: &str| run(text, Limits::default()).value().unwrap().to_owned();
    assert_eq!(state("x := 100; while x do (x := x / 7; y := sign(-3 * x))"), "{x = 0, y = 0}");
    assert_eq!(state("x := sign(-5); y := sign(5)"), "{x = -1, y = 1}");
    assert_eq!(state(&format!("x := 1{}", " * 1".repeat(100_000))), "{x = 1}");
}

#[test]
fn the_limits_end_a_pure_loop_and_a_huge_product() {
    let stop = |text, limits| run(text, limits).outcome;
    assert_eq!(stop("while 1 do x := 1", Limits::default().fuel(10_000)), Outcome::Exhausted(Limit::Fuel));
    assert_eq!(stop("while 1 do x := 1", Limits::default().memory(8 << 20)), Outcome::Exhausted(Limit::Memory));
    // The product that was not worked out must not give a value.
    let squares = format!("x := 3{}", "; x := x * x".repeat(40));
    assert_eq!(stop(&squares, Limits::default().fuel(100_000)), Outcome::Exhausted(Limit::Fuel));
    assert_eq!(run("x := 2 * 3", Limits::default()).value(), Some("{x = 6}"));
}

#[test]
fn pure_clauses_are_covered_when_they_are_applied() {
    let workbench = Pure::workbench();
    let unreached = |generator: Generator| {
        let findings = Search::of(&workbench, &["pure"]).generator(generator).count(500).differences().unwrap();
        findings.unreached.iter().map(|clause| clause.name).collect::<Vec<_>>()
    };
    assert_eq!(unreached(Generator::of::<Phrase<Com>>()), [""; 0]);
    assert_eq!(unreached(Generator::of::<Phrase<Com>>().weight("Sign", 0.0)), ["Sign"]);
}

fn shown(style: Option<EquationStyle>, names: &[&str]) -> String {
    Document::styled(None, &runner(), style).only(names).unwrap().typeset(Format::Text)
}

#[test]
fn each_style_shows_the_same_clause_in_its_own_way() {
    let lines = |style| shown(style, &["program"]).split_whitespace().collect::<Vec<_>>().join(" ");
    let test = "σ ‘stop’ = 0";
    assert_eq!(lines(None), format!("program : Com → S⊥ program⟦c⟧ = let σ ⇐ command⟦c⟧ (λ_. 0) in {test} → σ, ⊥"));
    assert_eq!(
        lines(Some(EquationStyle::Monadic)),
        format!("program : Com → T S program⟦c⟧ = let σ ⇐ η♯ (command⟦c⟧ (λ_. 0)) in {test} → η σ, ⊥")
    );
    assert!(lines(Some(EquationStyle::Continuations)).starts_with("program : Com → (S → C) → C program⟦c⟧κ ="));
}

#[test]
fn one_clause_can_be_shown_alone_with_its_symbol() {
    let expected = "value⟦dividend / divisor⟧σ = value⟦dividend⟧σ ÷ value⟦divisor⟧σ\n";
    assert_eq!([shown(None, &["Over"]), shown(None, &["value:Over"])], [expected; 2]);
    assert_eq!(Document::of(&runner()).only(&["value", "command:Over"]).err(), Some("command:Over"));
    let fragment = Document::of(&runner()).only(&["value"]).unwrap().typeset(Format::Latex);
    assert!(!fragment.contains("documentclass") && fragment.matches("\n\\denotaMeasure").count() == 5, "{fragment}");
}

#[test]
fn an_error_shows_its_equation_in_the_languages_style() {
    let diagnostics = run("stop := 1", Limits::default()).diagnostics.concat();
    assert!(diagnostics.contains("program⟦c⟧ = let σ ⇐") && !diagnostics.contains('κ'), "{diagnostics}");
}

type Thunks = Env<Comp<Int>>;

#[notation]
fn mutual(outer: Thunks, even: Ide, odd: Ide) -> Thunks {
    let empty: Thunks = Env::constant(Comp::bottom("unbound"));
    fix(|ρ: Thunks| {
        let inside = extend(outer, ρ);
        empty.update(even, inside[odd].then(|n| send(n + 1))).update(odd, || inside[Ide::new("base")])
    })
}

#[notation]
fn circular(x: Ide) -> Comp<Int> {
    let ρ: Thunks = fix(|ρ: Thunks| ρ);
    ρ[x]
}

#[test]
fn environments_have_fixed_points_and_a_bottom() {
    let [even, odd, base] = ["even", "odd", "base"].map(Ide::new);
    let outer = Env::constant(Comp::bottom("unbound")).update(base, compose(id(), constant()));
    let ρ = mutual(outer.clone(), even, odd);
    assert_eq!(Machine::default().run(&ρ[even]).unwrap(), 42.into());
    assert_eq!(
        extend(outer.clone(), ρ).bindings().iter().map(|(name, _)| *name).collect::<Vec<_>>(),
        [base, even, odd]
    );
    assert!(Machine::default().run(&extend(outer, Env::bottom("⊥"))[base]).is_err());
    let endless = Machine::default().with_limits(Limits::default().fuel(1_000)).run(circular(base));
    assert!(matches!(endless, Err(Stop::Exhausted(Limit::Fuel))));
}

#[notation]
fn constant() -> Fun<(), Int> {
    || send(41)
}

/// The numbers from 0 up to a bound, which may be ∞.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Trace)]
enum UpTo {
    Nothing,
    Bound(u64),
    Infinity,
}

impl Pointed for UpTo {
    fn bottom(_: impl Into<Bottom>) -> Self {
        Self::Nothing
    }
}

impl Order for UpTo {
    fn below(&self, other: &Self) -> bool {
        self <= other
    }
}

impl Lattice for UpTo {
    fn join(&self, other: &Self) -> Self {
        if self < other { *other } else { *self }
    }

    fn widen(&self, other: &Self) -> Self {
        if *other > Self::Bound(10) { Self::Infinity } else { self.join(other) }
    }
}

#[notation]
fn counting(most: u64) -> Comp<State<UpTo>> {
    lfp(|σ: State<UpTo>| {
        let next = match σ[Ide::new("i")] {
            UpTo::Nothing => UpTo::Bound(0),
            UpTo::Bound(n) => UpTo::Bound(most.min(n + 1)),
            UpTo::Infinity => UpTo::Infinity,
        };
        send(σ.update(Ide::new("i"), next))
    })
}

#[test]
fn iteration_finds_the_least_fixed_point_or_widens() {
    let bound = |most| Machine::default().run(counting(most)).unwrap().bindings();
    assert_eq!(bound(5), [(Ide::new("i"), UpTo::Bound(5))]);
    assert_eq!(bound(u64::MAX), [(Ide::new("i"), UpTo::Infinity)]);
}

#[derive(Syntax)]
enum Counter {
    Next,
    Fail,
}

struct Counters;

#[derive(Clone, Trace)]
struct Count(Option<Reference<i64>>);

impl Initial for Count {
    fn initial() -> Self {
        Self(None)
    }
}

#[semantics]
impl Equations for Counters {
    fn count(phrase: Phrase<Counter>) -> Fun<Count, (i64, Count)> {
        match phrase {
            Counter::Next => |σ| raised(σ),
            Counter::Fail => |σ| raised(σ).then(|_| wrong("failed")),
        }
    }
}

#[notation]
fn raised(σ: Count) -> Comp<(i64, Count)> {
    match σ.0 {
        None => reference(0).then(|α| send((0, Count(Some(α))))),
        Some(α) => contents(α).then(|n| replace(α, n + 1).then(|()| send((n + 1, σ)))),
    }
}

impl SimpleLanguage for Counters {
    const NAME: &str = "counters";
    const SUMMARY: &str = "A reference that outlives its input";
    type Meaning = count;
}

#[test]
fn a_reference_goes_back_after_a_failure_and_an_undo() {
    let mut runner = Counters::workbench().runner("counters").unwrap();
    let answer =
        |runner: &mut Runner, text| runner.run(Source::new("", text), Limits::default()).value().map(str::to_owned);
    let answers = ["next", "next", "fail", "next"].map(|text| answer(&mut runner, text).unwrap_or_default());
    assert_eq!(answers, ["0", "1", "", "2"]);
    assert!(runner.undo());
    assert_eq!(answer(&mut runner, "next").unwrap(), "2");
}

#[derive(Syntax)]
enum Sum {
    Digit(u8),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Sum>, Phrase<Sum>),
    #[written("(_)")]
    Brackets(Phrase<Sum>),
}

#[derive(Clone, Trace)]
enum Ending {
    Finished(i64),
    Aborted(i64),
}

impl std::fmt::Display for Ending {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Finished(n) | Self::Aborted(n)) = self;
        n.fmt(formatter)
    }
}

struct Calculator;

/// As in Schmidt's calculator, a whole program means a plain value.
#[semantics]
impl Equations for Calculator {
    fn added(phrase: Phrase<Sum>) -> Function<i64, i64> {
        match phrase {
            Sum::Digit(d) => |n| n + i64::from(d),
            Sum::Plus(a, b) => |n| added[b](added[a](n)),
            Sum::Brackets(a) => |n| added[a](n),
        }
    }

    fn total(a: Phrase<Sum>) -> i64 {
        added[a](0)
    }

    fn ending(a: Phrase<Sum>) -> Comp<Ending> {
        send(if total[a] < 100 { Ending::Finished(total[a]) } else { Ending::Aborted(0) })
    }
}

impl SimpleLanguage for Calculator {
    const NAME: &str = "calculator";
    const SUMMARY: &str = "Sums";
    type Meaning = ending;
}

#[test]
fn a_pure_clause_counts_when_a_plain_value_applies_it() {
    let workbench = Calculator::workbench();
    let findings = Search::of(&workbench, &["calculator"]).count(100).differences().unwrap();
    assert!(findings.unreached.is_empty() && findings.ambiguous.is_none(), "{findings:?}");
    let text = Document::of(&workbench.runner("calculator").unwrap()).only(&["Ending"]).unwrap().typeset(Format::Text);
    assert_eq!(text, "Ending = Finished Z + Aborted Z\n");
}
