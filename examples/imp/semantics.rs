//! Semantic functions, for any domain of values. `standard.rs` reads them over the integers.
//!
//! 𝒜 and ℬ are total, so each is a pure `Function`. `Fun<S, S>` is S → S⊥.

use super::syntax::{Aexp, Aexp::*, Bexp, Bexp::*, Com, Com::*};
use denota::textbook::*;
use std::ops::{self, Add, Mul, Sub};

/// What the clauses need to know of numbers and truth values.
pub trait Values: Sized + 'static {
    type Z: Storable + Add<Output = Self::Z> + Sub<Output = Self::Z> + Mul<Output = Self::Z>;
    type T: Storable + ops::Not<Output = Self::T>;

    fn number(n: Int) -> Self::Z;
    fn truth(t: bool) -> Self::T;
    fn equal(m: Self::Z, n: Self::Z) -> Self::T;
    fn less(m: Self::Z, n: Self::Z) -> Self::T;
    fn and(t1: Self::T, t2: Self::T) -> Self::T;
    fn or(t1: Self::T, t2: Self::T) -> Self::T;
    fn conditional(
        p: Function<S<Self>, Self::T>,
        g1: Fun<S<Self>, S<Self>>,
        g2: Fun<S<Self>, S<Self>>,
    ) -> Fun<S<Self>, S<Self>>;
}

/// A language that has these clauses.
pub trait Imperative: 'static {
    type Values: Values;
}

/// S, states.
pub type S<V> = State<<V as Values>::Z>;

pub struct Expressions;

#[semantics]
impl<L: Imperative<Values = V>, V: Values> Equations<L> for Expressions {
    pub fn 𝒜(phrase: Phrase<Aexp>) -> Function<S<V>, V::Z> {
        match phrase {
            Number(n) => |σ| V::number(n),
            Variable(x) => |σ| σ[x],
            Plus(a1, a2) => |σ| 𝒜[a1](σ) + 𝒜[a2](σ),
            Minus(a1, a2) => |σ| 𝒜[a1](σ) - 𝒜[a2](σ),
            Times(a1, a2) => |σ| 𝒜[a1](σ) * 𝒜[a2](σ),
        }
    }

    pub fn ℬ(phrase: Phrase<Bexp>) -> Function<S<V>, V::T> {
        match phrase {
            Truth(t) => |σ| V::truth(t),
            Equal(a1, a2) => |σ| V::equal(𝒜[a1](σ), 𝒜[a2](σ)),
            Less(a1, a2) => |σ| V::less(𝒜[a1](σ), 𝒜[a2](σ)),
            Not(b) => |σ| !ℬ[b](σ),
            And(b1, b2) => |σ| V::and(ℬ[b1](σ), ℬ[b2](σ)),
            Or(b1, b2) => |σ| V::or(ℬ[b1](σ), ℬ[b2](σ)),
        }
    }
}

pub struct Commands;

#[semantics]
impl<L: Imperative<Values = V>, V: Values> Equations<L> for Commands {
    pub fn 𝒞(phrase: Phrase<Com>) -> Fun<S<V>, S<V>> {
        match phrase {
            Skip => id(),
            Assign(x, a) => |σ| send(σ.update(x, 𝒜[a](σ))),
            Sequence(c1, c2) => compose(𝒞[c2], 𝒞[c1]),
            If(b, c1, c2) => V::conditional(ℬ[b], 𝒞[c1], 𝒞[c2]),
            While(b, c) => fix(|w| V::conditional(ℬ[b], compose(w, 𝒞[c]), id())),
        }
    }
}
