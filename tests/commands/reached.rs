//! Every clause that is applied counts as reached and appears in traces, however its right side is written.

use denota::prelude::*;
use std::process::{Command, ExitCode};

#[derive(Syntax)]
enum Exp {
    Number(Digit),
    Negate(Phrase<Exp>),
    Same(Phrase<Exp>),
    Tabled(Phrase<Exp>),
    Either(bool, Phrase<Exp>),
    Curried(Phrase<Operand>),
}

#[derive(Clone, Syntax)]
enum Digit {
    One,
}

#[derive(Syntax)]
struct Operand(Phrase<Exp>);

type Meaning = Fun<u8, Lifted<i64>>;

struct Reach;

#[semantics]
impl Equations for Reach {
    fn program(e: Phrase<Exp>) -> Comp<Lifted<i64>> {
        exp[e](0)
    }

    fn exp(phrase: Phrase<Exp>, unit: i64) -> Meaning {
        match phrase {
            Exp::Number(d) => |state| send(eta(unit * digit[d])),
            Exp::Negate(e) => negated(exp[e]),
            Exp::Same(e) => exp[e],
            Exp::Tabled(e) => fix_by_table(|again| negated(exp[e])),
            Exp::Either(t, e) => {
                if t {
                    exp[e]
                } else {
                    negated(exp[e])
                }
            }
            Exp::Curried(o) => |state| operand[o](1)(state),
        }
    }

    fn operand(phrase: Phrase<Operand>) -> Function<u8, Meaning> {
        match phrase {
            Operand(e) => ignoring(exp[e]),
        }
    }

    fn digit(phrase: Digit) -> i64 {
        match phrase {
            Digit::One => 1,
        }
    }
}

#[notation]
fn negated(f: Meaning) -> Meaning {
    |state| f(state).then(|n: Lifted<i64>| send(n.map(|n| -n)))
}

#[notation]
fn ignoring(f: Meaning) -> Function<u8, Meaning> {
    |ignored| |state| f(state)
}

impl Language for Reach {
    const NAME: &str = "reach";
    const SUMMARY: &str = "";
    type Definition = Self;
    type Program = Phrase<Exp>;
    type Stored = ();
    type Context = ();

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        Ok(Semantics::new(Self)?.given(10_i64))
    }

    fn generator() -> Option<Generator> {
        Some(Generator::of::<Phrase<Exp>>())
    }

    fn parse(input: Input<'_>) -> Result<Phrase<Exp>, SyntaxError> {
        denota::workbench::read(input)
    }

    fn initial(_: &Semantics<Self>) -> ((), Store<()>) {
        ((), Store::default())
    }

    #[notation]
    fn meaning(semantics: &Semantics<Self>, phrase: &Phrase<Exp>, _: &()) -> Fun<(), Answer<()>> {
        let whole = semantics.denote(program, phrase);
        || whole.then(|n| send(Answer::of(&n, ())))
    }
}

fn output_of(arguments: &[&str]) -> String {
    let output = Command::new(std::env::current_exe().unwrap()).env("AS_LANGUAGE", "1").args(arguments).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

/// With `AS_LANGUAGE` this is the language's command line, which the checks run.
fn main() -> ExitCode {
    let workbench = Workbench::new("reach").language::<Reach>();
    if std::env::var_os("AS_LANGUAGE").is_some() {
        return workbench.main();
    }
    // A search keeps the parameters that were given, so each program has its value there too.
    let search = Search::of(&workbench, &["reach"]).count(300);
    let findings = search.property(|trial| matches!(trial.reports[0].value(), Some("10" | "-10"))).unwrap();
    assert!(findings.counterexample.is_none() && findings.unreached.is_empty(), "{findings:?}");

    let text = "(negate (same (tabled (either #f (curried (operand (number one)))))))";
    let trace = output_of(&["trace", "-e", text]);
    for clause in ["Negate", "Same", "Tabled", "Either", "Curried", "Operand", "Number", "One"] {
        assert_eq!(trace.matches(&format!("‹{clause}›")).count(), 1, "{clause} in\n{trace}");
    }
    assert!(
        trace.contains("exp⟦(either #f (curried (operand (number one))))⟧ 0") && trace.ends_with("is -10\n"),
        "{trace}"
    );
    let json: serde_json::Value = output_of(&["trace", "--json", "-e", text]).parse().unwrap();
    assert_eq!(json["immediate"], serde_json::json!([{ "function": "digit", "clause": "One" }]));

    // The outermost phrase has the place of the whole program, and is still shown as it is written.
    assert!(trace.contains("exp⟦(negate (same (tabled"), "{trace}");
    // Nothing of an input could reach a program here.
    let refused = output_of(&["approx", "--json", "-e", "(tabled (number one))", "--input", "(number one)"]);
    assert!(refused.contains("an input would have no effect"), "{refused}");
    ExitCode::SUCCESS
}
