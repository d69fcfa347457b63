//! Semantic functions. `Fun<S, S>` is S → S⊥, and `m.then(|x| n)` is the strict `let x ⇐ m in n`.

use super::syntax::{Aexp, Aexp::*, Bexp, Bexp::*, Com, Com::*};
use denota::prelude::*;

pub type S = State<Int>;

pub struct Imp;

#[semantics]
impl Equations for Imp {
    pub fn 𝒜(phrase: Phrase<Aexp>) -> Fun<S, Int> {
        match phrase {
            Number(n) => |σ| send(n),
            Variable(x) => |σ| send(σ[x]),
            Plus(a1, a2) => |σ| 𝒜[a1](σ).then(|m| 𝒜[a2](σ).then(|n| send(m + n))),
            Minus(a1, a2) => |σ| 𝒜[a1](σ).then(|m| 𝒜[a2](σ).then(|n| send(m - n))),
            Times(a1, a2) => |σ| 𝒜[a1](σ).then(|m| 𝒜[a2](σ).then(|n| m.times(n))),
        }
    }

    pub fn ℬ(phrase: Phrase<Bexp>) -> Fun<S, bool> {
        match phrase {
            Truth(t) => |σ| send(t),
            Equal(a1, a2) => |σ| 𝒜[a1](σ).then(|m| 𝒜[a2](σ).then(|n| send(m == n))),
            Less(a1, a2) => |σ| 𝒜[a1](σ).then(|m| 𝒜[a2](σ).then(|n| send(m < n))),
            Not(b) => |σ| ℬ[b](σ).then(|t| send(!t)),
            And(b1, b2) => |σ| ℬ[b1](σ).then(|t| cond(t, ℬ[b2](σ), send(false))),
            Or(b1, b2) => |σ| ℬ[b1](σ).then(|t| cond(t, send(true), ℬ[b2](σ))),
        }
    }

    pub fn 𝒞(phrase: Phrase<Com>) -> Fun<S, S> {
        match phrase {
            Skip => |σ| send(σ),
            Assign(x, a) => |σ| 𝒜[a](σ).then(|n| send(σ.update(x, n))),
            Sequence(c1, c2) => |σ| 𝒞[c1](σ).then(|σ| 𝒞[c2](σ)),
            If(b, c1, c2) => |σ| ℬ[b](σ).then(|t| cond(t, 𝒞[c1](σ), 𝒞[c2](σ))),
            While(b, c) => fix(|w| |σ| ℬ[b](σ).then(|t| cond(t, 𝒞[c](σ).then(|σ| w(σ)), send(σ)))),
        }
    }
}
