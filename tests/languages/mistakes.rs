//! Ordinary mistakes in a language of one's own give the right result, or say that they cannot.

use denota::{
    prelude::*,
    workbench::{Document, Format, Report, Verdict},
};
use std::fmt;

#[derive(Syntax)]
enum Exp {
    Number(i64),
    Variable(Ide),
    Pair(Phrase<Exp>, Phrase<Exp>),
    Quote(Phrase<Exp>),
    Remember(Phrase<Exp>, u32),
}
use Exp::*;

#[derive(Clone, Sum, Trace)]
enum Value {
    Number(i64),
    Pair(Shared<(Value, Value)>),
    Bottom(Bottom),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe())
    }
}

type Outcomes = (Lower<Value>, Upper<Value>, Powerdomain<EgliMilner, Value>);

struct Pairs;

#[semantics]
impl Equations for Pairs {
    fn value(phrase: Phrase<Exp>) -> Comp<Value, Value> {
        match phrase {
            Number(n) => send(Value::Number(n)),
            Variable(x) => send(Value::bottom("unbound")),
            Pair(a, b) => value[a].then(|v| value[b].then(|w| send(Value::Pair(Shared::new((v, w)))))),
            Quote(Number(e)) => send(Value::Number(1)),
            Quote(Variable(_)) => send(Value::Number(2)),
            Quote(e) => send(Value::Number(size(None))),
            Remember(e, cells) => {
                value[e].then(|v| assign(Loc::nth(1), v).then(|()| litter(cells).then(|()| hold(Loc::nth(1)))))
            }
        }
    }
}

#[notation]
fn size(outcomes: Option<Outcomes>) -> i64 {
    3
}

#[notation]
fn litter(cells: u32) -> Comp<(), Value> {
    cond(cells == 0, send(()), alloc(Value::Number(999)).then(|_| litter(cells - 1)))
}

struct Swapped;

#[semantics]
impl Equations<Pairs> for Swapped {
    #[replace]
    fn value(phrase: Phrase<Exp>) -> Comp<Value, Value> {
        match phrase {
            Pair(a, b) => value[a].then(|v| value[b].then(|w| send(Value::Pair(Shared::new((w, v)))))),
        }
    }
}

struct Special;

#[semantics]
impl Equations<Pairs> for Special {
    #[extend]
    fn value(phrase: Phrase<Exp>) -> Comp<Value, Value> {
        match phrase {
            Pair(Number(0), _) => send(Value::Number(200)),
            Number(0) => send(Value::Number(100)),
        }
    }
}

impl SimpleLanguage for Pairs {
    const NAME: &str = "pairs";
    const SUMMARY: &str = "";
    type Meaning = value;

    fn variations() -> Vec<Variation<Self>> {
        vec![
            Variation::new("swapped", "", |base| base.with(Swapped)),
            Variation::new("special", "", |base| base.with(Special)),
            Variation::new("twice", "", |base| base.with(Swapped)),
            Variation::new("twice", "", |base| base.with(Special)),
        ]
    }
}

fn run(language: &str, text: &str) -> Report {
    Pairs::workbench().runner(language).unwrap().run(Source::new("", text), Limits::default())
}

#[test]
fn values_that_print_only_the_name_of_their_summand_are_compared_by_their_parts() {
    let verdict = |text| Verdict::of(&[run("pairs", text), run("pairs+swapped", text)]);
    assert_eq!(run("pairs", "(pair 1 2)").value(), Some("an element of Pair"));
    assert_eq!([verdict("(pair 1 2)"), verdict("(pair (pair 1 1) (pair 1 1))")], [Verdict::Differ, Verdict::Agree]);
}

#[test]
fn a_location_that_is_named_by_its_number_is_never_collected() {
    assert_eq!(run("pairs", "(remember 1 40000)").value(), Some("1"));
}

#[test]
fn an_extension_comes_before_a_clause_that_would_hide_it() {
    let results =
        ["0", "1", "(pair 0 1)", "(pair 1 0)"].map(|text| run("pairs+special", text).value().unwrap().to_owned());
    assert_eq!(results, ["100", "1", "200", "an element of Pair"]);
}

#[test]
fn two_variations_of_one_name_are_refused() {
    let error = Pairs::workbench().runner("pairs+twice").err().unwrap();
    assert_eq!(error.to_string(), "pairs has two variations called `twice`: rename one");
}

#[test]
fn equations_say_what_a_leaf_must_be_and_which_powerdomain_is_meant() {
    let text = Document::of(&Pairs::workbench().runner("pairs").unwrap()).typeset(Format::Text);
    for line in [
        "value⟦(quote e)⟧κ = κ (1 in Value), if e ∈ integer",
        "value⟦(quote identifier)⟧κ = κ (2 in Value)",
        "value⟦(quote e)⟧κ = κ (size none in Value)",
        "Outcomes = 𝒫♭ Value × 𝒫♯ Value × 𝒫♮ Value",
    ] {
        assert!(text.lines().any(|own| own == line), "{line} is not in\n{text}");
    }
}
