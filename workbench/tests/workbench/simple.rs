//! What a `SimpleLanguage` is given: its answers, and its variations.

use denota_domain::prelude::*;
use denota_workbench::{Outcome, SimpleLanguage, Source, Variation};
use std::fmt;

#[derive(Syntax)]
enum Exp {
    Number(i64),
    Unbound,
    #[syntax("stored")]
    Stored(i64),
}

#[derive(Clone, Sum, Trace)]
enum Value {
    Number(i64),
    Bottom(Bottom),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe())
    }
}

struct Small;

#[semantics]
impl Equations for Small {
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value, Lifted<i64>> {
        match phrase {
            Exp::Number(n) => send(Value::Number(n)),
            Exp::Unbound => send(Value::bottom("unbound")),
            Exp::Stored(n) => alloc(eta(n)).then(|α| hold(α).then(|v: Lifted<i64>| v.then(|n| send(Value::Number(n))))),
        }
    }
}

struct Zero;

#[semantics]
impl Equations<Small> for Zero {
    #[replace]
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value, Lifted<i64>> {
        match phrase {
            Exp::Number(n) => send(Value::Number(0)),
        }
    }
}

struct Negated;

#[semantics]
impl Equations<Small> for Negated {
    #[replace]
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value, Lifted<i64>> {
        match phrase {
            Exp::Number(n) => send(Value::Number(-n)),
        }
    }
}

impl SimpleLanguage for Small {
    const NAME: &str = "small";
    const SUMMARY: &str = "Numbers";
    type Meaning = meaning;

    fn variations() -> Vec<Variation<Self>> {
        vec![
            Variation::new("zero", "", |small| small.with(Zero)),
            Variation::new("negated", "", |small| small.with(Negated)),
        ]
    }
}

fn outcome(language: &str, program: &str) -> Outcome {
    Small::workbench().runner(language).unwrap().run(Source::new("program", program), Limits::default()).outcome
}

#[test]
fn a_value_that_is_bottom_is_no_proper_answer() {
    assert!(matches!(outcome("small", "unbound"), Outcome::Bottom { reason, .. } if reason == "unbound"));
}

#[test]
fn a_variable_that_holds_a_lifted_value_is_a_computation() {
    assert!(matches!(outcome("small", "(stored 7)"), Outcome::Value { value, .. } if value == "7"));
}

#[test]
fn variations_of_the_same_clause_do_not_combine() {
    assert!(matches!(outcome("small+negated+negated", "7"), Outcome::Value { value, .. } if value == "-7"));
    let error = Small::workbench().runner("small+negated+zero").err().unwrap();
    assert_eq!(error.to_string(), "`zero` and `negated` both define the clause `Number` of meaning: choose one");
}

#[test]
#[should_panic(expected = "could not choose a variation called `a+b`")]
fn a_variation_needs_a_name_that_can_be_chosen() {
    Variation::<Small>::new("a+b", "", |small| small.with(Zero));
}
