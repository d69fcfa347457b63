//! Verdicts on values that have states in them.

use denota_domain::prelude::*;
use denota_workbench::{Outcome, Report, Search, SimpleLanguage, Source, Variation, Verdict};
use std::fmt;

#[derive(Syntax)]
enum Exp {
    Empty,
    #[syntax("set")]
    Set(Ide, u8),
    /// The text of `Set`'s state, with no state in it.
    #[syntax("text")]
    Text(Ide, u8),
}

#[derive(Clone, Trace)]
enum Value {
    State(State<u8>),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::State(σ) => σ.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

struct Zeros;

#[semantics]
impl Equations for Zeros {
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value> {
        match phrase {
            Exp::Empty => send(Value::State(State::constant(0))),
            Exp::Set(x, n) => send(Value::State(State::constant(0).update(x, n))),
            Exp::Text(x, n) => send(Value::Text(State::constant(0).update(x, n).to_string())),
        }
    }
}

struct Ones;

#[semantics]
impl Equations<Zeros> for Ones {
    #[replace]
    fn meaning(phrase: Phrase<Exp>) -> Comp<Value> {
        match phrase {
            Exp::Empty => send(Value::State(State::constant(1))),
        }
    }
}

impl SimpleLanguage for Zeros {
    const NAME: &str = "zeros";
    const SUMMARY: &str = "Small states";
    type Meaning = meaning;

    fn variations() -> Vec<Variation<Self>> {
        vec![Variation::new("ones", "", |zeros| zeros.with(Ones))]
    }
}

fn run(language: &str, program: &str) -> Report {
    Zeros::workbench().runner(language).unwrap().run(Source::new("program", program), Limits::default())
}

fn verdict(programs: &[&str]) -> Verdict {
    Verdict::of(&programs.iter().map(|program| run("zeros", program)).collect::<Vec<_>>())
}

#[test]
fn equal_states_agree_however_they_print() {
    assert_eq!(run("zeros", "(set x 0)").value(), Some("{x = 0}"));
    assert_eq!(verdict(&["empty", "(set x 0)", "(set y 0)"]), Verdict::Agree);
    assert_eq!(verdict(&["empty", "(set x 1)"]), Verdict::Differ);
}

#[test]
fn states_with_different_defaults_differ_though_they_print_alike() {
    let found = Search::of(&Zeros::workbench(), &["zeros", "zeros+ones"]).count(50).differences().unwrap();
    let trial = found.counterexample.unwrap();
    assert_eq!(
        (&*trial.program, trial.reports[0].value(), trial.reports[1].value()),
        ("empty", Some("{}"), Some("{}"))
    );
    assert_eq!(Verdict::of(&[run("zeros", "empty"), run("zeros+ones", "empty")]), Verdict::Differ);
}

#[test]
fn a_value_with_no_state_is_compared_as_text_with_every_other() {
    assert_eq!(verdict(&["(set x 0)", "(text x 0)"]), Verdict::Agree);
    assert_eq!(verdict(&["empty", "(set x 0)", "(text x 0)"]), Verdict::Differ);
}

#[test]
fn a_value_that_the_caller_rewrote_is_compared_as_it_now_is() {
    let mut reports = [run("zeros", "(set x 1)"), run("zeros", "(set x 2)")];
    for report in &mut reports {
        let Outcome::Value { value, .. } = &mut report.outcome else { panic!("{report:?}") };
        value.retain(|character| !character.is_ascii_digit());
    }
    assert_eq!(Verdict::of(&reports), Verdict::Agree);
}
