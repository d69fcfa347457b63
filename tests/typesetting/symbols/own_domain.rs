//! A language with a domain of its own, which is made of another crate's type.

use super::{assert_shows, language, lines};
use Exp::*;
use denota::{
    domain::recording::{Sketch, Sketcher},
    textbook::*,
    workbench::Document,
};
use serde_json::Number as Decimal;

#[derive(Syntax)]
#[written("twice _", level = 1, means = |e: Phrase<Exp>| twice(e))]
enum Exp {
    Number(u8),
    Nil,
    #[written("loop _", level = 1)]
    Loop(Phrase<Exp>),
}

/// Two loops around a phrase.
fn twice(e: Phrase<Exp>) -> Exp {
    Loop(Phrase::new(Loop(e)))
}

/// Q = [0, 1], probabilities.
#[derive(Clone)]
struct Q(Decimal);

impl Trace for Q {
    fn trace(&self, _: &mut denota::domain::Tracer) {}
}

impl std::fmt::Display for Q {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

#[derive(Clone, Trace)]
struct Σ(Int, Int);

/// `1`
fn one() -> Q {
    Q(1.into())
}

/// `∫ _ d_`
fn integral(q: Q, _: u8) -> Q {
    q
}

fn weight(_: Ide) -> Q {
    one()
}

struct Weights;

#[semantics]
#[style(direct)]
impl Equations for Weights {
    fn ℰ(phrase: Phrase<Exp>) -> Fun<Σ, Q> {
        match phrase {
            Number(n) => |σ| send(integral(one(), n)),
            Nil => |σ| send(weight(Ide::new("nil"))),
            Loop(e) => fix(|w| |σ| ℰ[e](σ).then(|q| w(σ))),
        }
    }

    fn 𝒫(e: Phrase<Exp>) -> Comp<Q> {
        ℰ[e](Σ(0, 1))
    }
}

language!(
    Weights,
    𝒫,
    Variation::new("upto2", "", |semantics| Ok(semantics.approximating("loop", 2).unwrap())),
    Variation::new("given", "", |semantics| Ok(semantics.given(1)))
);

#[test]
fn a_comment_gives_the_equation_that_the_type_cannot() {
    assert_shows(&document(), &["Q = [0, 1] probabilities"]);
}

#[test]
fn a_constant_and_a_place_beside_a_letter_are_symbols_too() {
    assert_shows(&document(), &["ℰ⟦n⟧σ = ∫ 1 dn"]);
}

#[test]
fn an_identifier_is_a_constant() {
    assert_shows(&document(), &["ℰ⟦nil⟧σ = weight ‘nil’"]);
}

#[test]
fn a_function_in_a_derived_form_stands_outside_the_brackets() {
    assert_shows(&document(), &["⟦twice e⟧ ≡ twice ⟦e⟧", "twice Two loops around a phrase."]);
}

#[test]
fn a_constructor_keeps_its_capital_in_a_trace() {
    assert!(matches!(Σ(0.into(), 1.into()).sketch(&mut Sketcher::default()), Sketch::Tagged("Σ", _)));
}

#[test]
fn an_approximation_is_a_change() {
    let runner = |name| Weights::workbench().runner(name).unwrap();
    let difference = |base, language| Document::of_difference(&runner(base), &runner(language));
    let cut = "fix F = F²(⊥) the fixed point loop is cut at 2";
    assert_shows(&Document::of(&runner("language+upto2")), &[cut]);
    assert_shows(&difference("language", "language+upto2"), &[cut]);
    assert_shows(&difference("language+upto2", "language"), &["fix F = ⨆ₙFⁿ(⊥) the fixed point loop is not cut"]);
    assert_eq!(
        lines(&difference("language", "language+given")),
        ["language+given adds no equation to language, and changes none"]
    );
}
