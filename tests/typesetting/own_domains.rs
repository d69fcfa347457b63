//! A language whose types are phrases, and whose domains have names that the toolkit uses too.

use Exp::*;
use denota::{
    domain::EquationStyle,
    textbook::*,
    workbench::{Document, Format, Runner},
};

mod types {
    use denota::textbook::*;

    #[derive(Syntax, Trace)]
    pub enum Type {
        #[written("int")]
        Integer,
        #[written("_ -> _", right = 1)]
        Arrow(Phrase<Type>, Phrase<Type>),
    }

    pub type T = Phrase<Type>;
}

#[derive(Syntax, Trace)]
enum Exp {
    #[written("range of _")]
    Range(Phrase<types::Type>),
}

/// Outcomes.
#[derive(Clone, Trace)]
enum C {
    Normal,
    Thrown(Int),
}

#[derive(Clone, Sum, Trace)]
enum A {
    Truth(bool),
    Place(Loc),
    Bottom(Bottom),
}

/// Locations.
type L = Loc;

struct Ranges;

#[semantics]
impl Equations for Ranges {
    fn 𝒯(phrase: Phrase<Exp>) -> Comp<types::T> {
        match phrase {
            Range(τ) => range(τ),
        }
    }

    fn outcome(phrase: Phrase<Exp>) -> Fun<(A, L), C, A> {
        match phrase {
            Range(τ) => |a, α| cond(a.is::<bool>(), send(C::Normal), send(C::Thrown(0.into()))),
        }
    }

    fn swapped(_phrase: Phrase<Exp>) -> Comp<(Int, Int)> {
        send(swap((0.into(), 1.into())))
    }
}

#[notation]
fn range(φ: types::T) -> Comp<types::T> {
    match &*φ {
        types::Type::Arrow(_, τ) => send(τ.clone()),
        _ => wrong("not a function"),
    }
}

#[notation]
fn swap<Z: Clone>(pair: (Z, Z)) -> (Z, Z) {
    (pair.1.clone(), pair.0.clone())
}

impl SimpleLanguage for Ranges {
    const NAME: &str = "ranges";
    const SUMMARY: &str = "The range of a type";

    type Meaning = 𝒯;
}

fn runner() -> Runner {
    Ranges::workbench().runner("ranges").unwrap()
}

fn assert_shows(style: EquationStyle, expected: &[&str]) {
    let text = Document::styled(None, &runner(), Some(style)).typeset(Format::Text);
    let lines: Vec<_> = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in expected {
        assert!(lines.contains(&line.to_string()), "no `{line}` in\n{text}");
    }
}

#[test]
fn a_language_keeps_its_names_and_the_toolkits_domains_are_primed() {
    assert_shows(
        EquationStyle::Continuations,
        &[
            "T = Type",
            "A = T′ + L",
            "L Locations",
            "S = L → A stores",
            "C′ = S → A′ command continuations",
            "A′ answers",
            "T′ truth values",
            "𝒯 : Exp → (T → C′) → C′",
            "outcome⟦range of τ⟧ a α κ = a ∈ T′ → κ normal, κ (Thrown 0)",
        ],
    );
}

#[test]
fn the_monad_the_types_and_the_truth_values_have_three_names() {
    assert_shows(EquationStyle::Monadic, &["T′ = Type", "A = T″ + L", "T″ truth values", "𝒯 : Exp → T T′"]);
}

#[test]
fn a_type_parameter_is_not_taken_for_the_toolkits_domain() {
    assert_shows(EquationStyle::Monadic, &["swap : Z × Z → Z × Z", "swapped : Exp → T (Z′ × Z′)", "Z′ integers"]);
}

#[test]
fn domains_have_the_constructors_and_the_currying_of_their_clauses() {
    assert_shows(
        EquationStyle::Monadic,
        &[
            "C = Thrown Z′ + {normal} Outcomes",
            "outcome : Exp → A → L → T C",
            "range φ = case φ of ⟦_ -> τ⟧ ⇒ η τ; _ ⇒ wrong \"not a function\"",
        ],
    );
}
