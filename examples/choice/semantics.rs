//! Domains and semantic functions, for any of the three orders `K` on sets.
//!
//! Here ⊥ is one outcome among others, so a loop cannot mean it by running for ever. `fix_by_table`
//! finds the least fixed point whenever the loop can reach only finitely many states.

use super::syntax::{Aexp, Aexp::*, Bexp, Bexp::*, Com, Com::*, Guarded};
use denota::textbook::*;
use std::marker::PhantomData;

pub type S = State<Int>;
/// 𝒫(S⊥)
pub type Outcomes<K> = Powerdomain<K, Lifted<S>>;

pub struct Choice<K>(PhantomData<K>);

#[semantics]
#[style(direct)]
impl<K: SetOrder> Equations for Choice<K> {
    fn 𝒜(phrase: Phrase<Aexp>) -> Fun<S, Int> {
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
        }
    }

    fn 𝒞(phrase: Phrase<Com>) -> Fun<S, Outcomes<K>> {
        match phrase {
            Skip => |σ| send(only(σ)),
            Abort => |σ| send(Outcomes::bottom("aborted")),
            Assign(x, a) => |σ| 𝒜[a](σ).then(|n| send(only(σ.update(x, n)))),
            If(gs) => |σ| 𝒢[gs](σ).then(|chosen| send(chosen.unwrap_or(Outcomes::bottom("no guard holds")))),
            Do(gs) => fix_by_table(|w| {
                |σ| 𝒢[gs](σ).then(|chosen| if let Some(σs) = chosen { kleisli(w, σs) } else { send(only(σ)) })
            }),
        }
    }

    pub fn 𝒞s(phrase: Phrases<Com>) -> Fun<S, Outcomes<K>> {
        match phrase {
            [] => |σ| send(only(σ)),
            [c, cs @ ..] => |σ| 𝒞[c](σ).then(|σs| kleisli(𝒞s[cs], σs)),
        }
    }

    /// The outcomes of all the commands whose guards hold, if any does.
    pub fn 𝒢(phrase: Phrases<Guarded>) -> Fun<S, Option<Outcomes<K>>> {
        match phrase {
            [] => |σ| send(None),
            [Guarded(b, cs), gs @ ..] => {
                |σ| ℬ[b](σ).then(|t| cond(t, 𝒞s[cs](σ).then(|σs| 𝒢[gs](σ).then(|others| join(σs, others))), 𝒢[gs](σ)))
            }
        }
    }

    pub fn 𝒫(cs: Phrases<Com>) -> Comp<Outcomes<K>> {
        𝒞s[cs](State::constant(0))
    }
}

/// {σ}
fn only<K>(σ: S) -> Outcomes<K> {
    Powerdomain::unit(eta(σ))
}

#[notation]
fn join<K: SetOrder>(σs: Outcomes<K>, others: Option<Outcomes<K>>) -> Comp<Option<Outcomes<K>>> {
    if let Some(others) = others { send(Some(σs.union(others))) } else { send(Some(σs)) }
}
