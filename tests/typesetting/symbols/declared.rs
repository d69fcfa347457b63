//! Each symbol that a comment declares is used, or refused with a warning.

use super::{assert_shows, language};
use denota::{domain::probability::*, prelude::*, workbench::Format};
use std::ops::Add;

#[derive(Syntax)]
enum Exp {
    Number(i64),
    /// `(both E)`
    Both(Phrase<Exp>, Phrase<Exp>),
    Coin,
    Refused,
}

#[derive(Clone, Trace)]
struct Cost(i64);

impl Cost {
    /// `_ ⊓ _`: The cheaper.
    fn least(&self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// `∞`
    fn never() -> Self {
        Self(i64::MAX)
    }
}

impl Add for Cost {
    type Output = Self;

    /// `_ ⊗ _`
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// `_ ⊕ _ ⊕ _`
fn too_many(a: Cost, _: Cost) -> Cost {
    a
}

/// `⊕`
fn no_places(a: Cost, _: Cost) -> Cost {
    a
}

/// `no_places` is not a symbol here.
fn prose(a: Cost) -> Cost {
    a
}

/// `_ ⋆ _`
fn least(a: Cost, _: Cost) -> Cost {
    a
}

struct Costs;

#[semantics]
#[style(direct)]
impl Equations for Costs {
    fn cost(phrase: Phrase<Exp>) -> Comp<Cost> {
        match phrase {
            Exp::Number(n) => send(Cost(n).least(Cost::never())),
            Exp::Both(a, b) => cost[a].then(|m| cost[b].then(|n| send(least(m + n, m)))),
            Exp::Coin => send([Cost(1)].into_iter().next().unwrap().least(Cost(2))),
            Exp::Refused => send(prose(too_many(Cost(1), no_places(Cost(2), Cost(3))))),
        }
    }

    fn coin(_phrase: Phrase<Exp>) -> Fun<Rational, Distribution<bool>> {
        |p| choice(p, Distribution::unit(true), Distribution::unit(false))
    }

    fn program(e: Phrase<Exp>) -> Comp<i64> {
        cost[e].then(|c| send(c.0))
    }
}

language!(Costs, program);

#[test]
fn methods_and_operators_have_the_symbols_that_they_declare() {
    assert_shows(
        &document(),
        &[
            "cost⟦n⟧ = n ⊓ ∞",
            "cost⟦(both a b)⟧ = let m ⇐ cost⟦a⟧ in let n ⇐ cost⟦b⟧ in (m ⊗ n) ⋆ m",
            "_ ⊓ _ The cheaper.",
            "prose no_places is not a symbol here.",
        ],
    );
}

#[test]
fn a_symbol_that_cannot_be_used_is_refused() {
    assert_shows(&document(), &["cost⟦refused⟧ = prose (too-many 1 (no-places 2 3))"]);
    let mut warnings = document().warnings(Format::Text);
    warnings.sort();
    let starts = [
        "`Both` is not shown as `(both E)`",
        "`no_places` is not shown as `⊕`",
        "`too_many` is not shown as `_ ⊕ _ ⊕ _`",
        "a call of `least` is not shown by its symbol",
    ];
    assert!(
        warnings.len() == 4 && warnings.iter().zip(starts).all(|(own, start)| own.starts_with(start)),
        "{warnings:#?}"
    );
}

#[test]
fn an_equation_by_itself_does_not_give_a_method_the_symbol_of_a_function() {
    let definition = Semantics::new(Costs).unwrap().definition();
    let shown = |name: &str| {
        definition.layout(definition.clauses.iter().find(|clause| clause.name == name).unwrap()).to_string()
    };
    assert_eq!(shown("Number"), "cost⟦n⟧ = n ⊓ ∞");
    assert_eq!(shown("Coin"), "cost⟦coin⟧ = least (unwrap (next (into-iter ⟨1⟩))) 2");
}

#[test]
fn distributions_have_their_symbols() {
    assert_shows(&document(), &["coin : Exp → ℚ → (Dist T)⊥", "coin⟦phrase⟧ p = choice p (δ true) (δ false)"]);
}
