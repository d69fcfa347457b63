//! Different functions of one name in a document.

use denota::{
    domain::{
        Equation, Term,
        Term::{Apply, Brackets, Keyword, Literal, Name, Variable},
        definition::{Declaration, Kind},
        expansion::Draft,
    },
    prelude::*,
    workbench::{Document, Format},
};

#[derive(Syntax)]
enum Exp {
    Number(i64),
}

struct Base;

#[semantics]
impl Equations for Base {
    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Exp::Number(n) => send(n),
        }
    }
}

const N: Term = Variable("n", "n");
const CALL: Term = Apply(&Name("f"), &[N]);
const LEFT: Term = Brackets("value", &Keyword("call"));

const fn auxiliary(file: &'static str, equation: &'static Equation) -> Declaration {
    Declaration { name: "f", file, summary: "", kind: Kind::Auxiliary { signature: Term::Domain("D"), equation } }
}

static FIRST: Equation = Equation::new("f", "f", CALL, Literal("1")).origins(&[]);
/// Its body calls the other `f`.
static SECOND: Equation = Equation::new("f", "f", CALL, CALL).origins(&[("f", "f", "first")]);
static DECLARATIONS: [Declaration; 3] = [
    auxiliary("first", &FIRST),
    auxiliary("second", &SECOND),
    Declaration { name: "fix", file: "first", summary: "Repairs it.", kind: Kind::Plain },
];

/// Adds the clause `CLAUSES[CLAUSE]`, which is shown but never applies.
struct Calling<const CLAUSE: usize>;

static CLAUSES: [Equation; 6] = [
    Equation::new("value", "call", LEFT, CALL).origins(&[("f", "f", "first")]),
    Equation::new("value", "call", LEFT, CALL).origins(&[("f", "f", "second")]),
    Equation::new("value", "call", LEFT, Apply(&Name("alias"), &[CALL])).origins(&[("alias", "f", "first")]),
    Equation::new("value", "call", LEFT, Apply(&Name("fix"), &[Name("own")])).origins(&[("own", "fix", "first")]),
    Equation::new("value", "call", LEFT, Name("fix")),
    Equation::new("value", "call", LEFT, CALL).origins(&[]),
];

impl<const CLAUSE: usize> Equations<Base> for Calling<CLAUSE> {
    fn add_to(draft: &mut Draft<Base>) -> Result<(), DefinitionError> {
        draft.declare(DECLARATIONS);
        draft.add::<value>(&CLAUSES[CLAUSE], |_, _| None)
    }
}

impl SimpleLanguage for Base {
    const NAME: &str = "base";
    const SUMMARY: &str = "Numbers";
    type Meaning = value;

    fn variations() -> Vec<Variation<Self>> {
        vec![
            Variation::new("first", "calls the first f", |base| base.with(Calling::<0>)),
            Variation::new("second", "calls the second f", |base| base.with(Calling::<1>)),
            Variation::new("alias", "calls the first f by an alias, and an unknown f", |base| base.with(Calling::<2>)),
            Variation::new("fixes", "calls its own fix and the toolkit's", |base| base.with(Calling::<3>)),
            Variation::new("by-name", "has no origins", |base| base.with(Calling::<4>)),
            Variation::new("unknown", "calls an f that has no declaration", |base| base.with(Calling::<5>)),
        ]
    }
}

/// The lines about the added clause and its functions, in one variation or in its difference from another.
fn lines(base: Option<&str>, variation: &str) -> Vec<String> {
    let runner = |variation| Base::workbench().runner(&format!("base+{variation}")).unwrap();
    let document = match base {
        Some(base) => Document::of_difference(&runner(base), &runner(variation)),
        None => Document::of(&runner(variation)),
    };
    let text = document.typeset(Format::Text);
    let lines = text.lines().filter(|line| line.starts_with('f') || line.starts_with("value⟦call⟧"));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn only_the_function_that_is_meant_is_shown() {
    assert_eq!(lines(None, "first"), ["value⟦call⟧ = f n", "f : D", "f n = 1"]);
    assert_eq!(lines(None, "unknown"), ["value⟦call⟧ = f n"]);
}

#[test]
fn the_later_of_two_namesakes_is_primed_everywhere() {
    assert_eq!(lines(None, "second"), ["value⟦call⟧ = f′ n", "f : D", "f n = 1", "f′ : D", "f′ n = f n"]);
    assert_eq!(lines(None, "fixes"), ["value⟦call⟧ = fix′ fix", "fix Repairs it.", "fix′ The least fixed point."]);
}

#[test]
fn an_alias_is_shown_as_its_declaration_and_an_undeclared_namesake_is_not() {
    assert_eq!(lines(None, "alias"), ["value⟦call⟧ = f (f′ n)", "f : D", "f n = 1"]);
}

#[test]
fn an_equation_with_no_origins_goes_by_name() {
    assert_eq!(lines(None, "by-name"), ["value⟦call⟧ = fix", "fix Repairs it."]);
}

#[test]
fn a_difference_keeps_the_names_of_its_base() {
    assert_eq!(lines(Some("first"), "second"), ["value⟦call⟧ = f′ n changed", "f′ : D", "f′ n = f n"]);
    assert_eq!(lines(Some("second"), "first"), ["value⟦call⟧ = f n changed"]);
    assert_eq!(lines(Some("first"), "unknown"), ["value⟦call⟧ = f′ n changed"]);
}
