//! A verdict compares whole values or is undecided, and reading and printing are under the memory limit.

use Exp::*;
use denota_domain::{Tracer, num_bigint::BigInt, textbook::*};
use denota_workbench::{Outcome, Report, Search, SimpleLanguage, Source, Variation, Verdict};
use std::{collections::BTreeMap, fmt};

#[derive(Syntax)]
enum Exp {
    Number(u8),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Exp>, Phrase<Exp>),
    /// A large value of some kind, which has the second number at its very end.
    #[written("large _ _")]
    Large(Ide, u8),
    #[written("hidden _")]
    Hidden(u8),
    #[written("doubled _")]
    Doubled(u8),
}

#[derive(Clone, Trace)]
enum Chain {
    End(u8),
    Link(Shared<Chain>),
}

#[derive(Clone)]
struct Secret(#[expect(dead_code, reason = "nothing can see it")] u8);

impl Trace for Secret {
    fn trace(&self, _: &mut Tracer) {}
}

#[derive(Clone, Sum, Trace)]
enum Value {
    Number(u8),
    Row(Seq<u8>),
    Texts((String, String)),
    Integers([Int; 1]),
    Chain(Chain),
    States([State<u8>; 1]),
    Map(BTreeMap<u8, u8>),
    Optional(Option<Option<u8>>),
    Secret((u8, Secret)),
    Function(Fun<u8, u8>),
    List(List<Value>),
    Bottom(Bottom),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe())
    }
}

const KINDS: [&str; 8] = ["row", "text", "commas", "integer", "chain", "state", "map", "optional"];

fn large(kind: Ide, last: u8) -> Value {
    let with_last = || (0..200).map(move |index| (index, if index == 199 { last } else { 1 }));
    match kind.name() {
        "row" => Value::Row(with_last().map(|(_, item)| item).collect()),
        "text" => Value::Texts((format!("{last:>1000}"), String::new())),
        "commas" if last == 1 => Value::Texts(("a, b".into(), "c".into())),
        "commas" => Value::Texts(("a".into(), "b, c".into())),
        "integer" => Value::Integers([((BigInt::from(1) << 1000_u32) + last).into()]),
        "chain" => Value::Chain((0..50_000).fold(Chain::End(last), |chain, _| Chain::Link(Shared::new(chain)))),
        "state" => Value::States([
            with_last().fold(State::constant(0), |σ, (index, item)| σ.update(Ide::new(&format!("x{index}")), item))
        ]),
        "map" => Value::Map(with_last().collect()),
        "optional" => Value::Optional((last == 1).then_some(None)),
        _ => Value::Function(Fun::bottom("undefined")),
    }
}

fn doubled(times: u8) -> Value {
    let word = Value::List((0..100).map(Value::Number).collect::<Seq<_>>().into());
    (0..times).fold(word, |half, _| Value::List(seq![half.clone(), half].into()))
}

struct Values;

#[semantics]
impl Equations for Values {
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value> {
        match phrase {
            Number(n) => send(Value::Number(n)),
            Plus(a, b) => meaning[a].then(|_| meaning[b]),
            Large(kind, last) => send(large(kind, last)),
            Hidden(n) => send(Value::Secret((n / 2, Secret(n)))),
            Doubled(times) => send(doubled(times)),
        }
    }
}

struct Small;

#[semantics]
impl Equations<Values> for Small {
    #[replace]
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value> {
        match phrase {
            Doubled(_) => send(doubled(0)),
        }
    }
}

impl SimpleLanguage for Values {
    const NAME: &str = "values";
    const SUMMARY: &str = "Values that are hard to compare";
    type Meaning = meaning;

    fn variations() -> Vec<Variation<Self>> {
        vec![Variation::new("small", "", |values| values.with(Small))]
    }
}

fn run(program: &str, megabytes: usize) -> Report {
    let limits = Limits::default().memory(megabytes << 20);
    Values::workbench().runner("values").unwrap().run(Source::new("program", program), limits)
}

fn verdict(programs: &[&str]) -> Verdict {
    Verdict::of(&programs.iter().map(|program| run(program, 1024)).collect::<Vec<_>>())
}

#[test]
fn a_difference_is_seen_however_far_into_a_summand_it_lies() {
    for kind in KINDS {
        let [one, two] = [1, 2].map(|last| format!("large {kind} {last}"));
        assert_eq!([verdict(&[&one, &one]), verdict(&[&one, &two])], [Verdict::Agree, Verdict::Differ], "{kind}");
    }
}

#[test]
fn values_with_a_part_that_cannot_be_seen_never_agree() {
    assert_eq!(verdict(&["hidden 2", "hidden 3"]), Verdict::Undecided);
    assert_eq!(verdict(&["hidden 2", "hidden 4"]), Verdict::Differ);
    assert_eq!(verdict(&["large function 1", "large function 1"]), Verdict::Agree);
    let found = Search::of(&Values::workbench(), &["values+small"; 2]).count(200).differences().unwrap();
    assert!(found.counterexample.is_none() && found.undecided > 0);
}

#[test]
fn a_value_whose_text_does_not_fit_in_memory_is_not_written() {
    assert!(run("doubled 2", 1).value().is_some());
    assert_eq!(run("doubled 200", 1).outcome, Outcome::Exhausted(Limit::Memory));
}

#[test]
fn a_text_is_read_within_the_memory_limit_or_refused() {
    let sum = |terms: usize| vec!["1"; terms].join("+");
    assert_eq!(run(&sum(20_000), 64).value(), Some("1"));
    // The count of its words and marks admits this, and a build that is not optimised needs more stack for it.
    let Outcome::SyntaxError { reason, .. } = run(&sum(130_000), 64).outcome else { panic!("it was read") };
    assert!(reason.contains("passes the memory limit"), "{reason}");
}
