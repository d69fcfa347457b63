//! Domains and semantic functions. A resumption takes one step, which is an assignment or a test, and then has
//! either finished or paused.

use super::{
    imp::{
        semantics::{Expressions, Imperative, ℬ, 𝒜},
        standard::Integers,
    },
    syntax::{Com, Com::*},
};
use Step::{Finished, Paused};
use denota::textbook::*;

/// S, states.
pub type S = State<Int>;
/// R, resumptions.
pub type R = Function<S, Choices<Step>>;

/// Step, what one step leads to.
#[derive(Clone, Trace)]
pub enum Step {
    Finished(S),
    Paused(S, R),
}

pub struct Parallel;

impl Imperative for Parallel {
    type Values = Integers;
}

#[semantics]
#[including(Expressions, Integers)]
#[style(direct)]
impl Equations for Parallel {
    pub fn 𝒞(phrase: Phrase<Com>) -> R {
        match phrase {
            Skip => |σ| Choices::unit(Finished(σ)),
            Assign(x, a) => |σ| Choices::unit(Finished(σ.update(x, 𝒜[a](σ)))),
            Sequence(c1, c2) => sequence(𝒞[c1], 𝒞[c2]),
            Both(c1, c2) => parallel(𝒞[c1], 𝒞[c2]),
            If(b, c1, c2) => |σ| Choices::unit(Paused(σ, cond(ℬ[b](σ), 𝒞[c1], 𝒞[c2]))),
            While(b, c) => {
                fix(|w| |σ| Choices::unit(if ℬ[b](σ) { Paused(σ, sequence(𝒞[c], w)) } else { Finished(σ) }))
            }
        }
    }

    /// The final states.
    pub fn ℳ(c: Phrase<Com>) -> Comp<Convex<Lifted<S>>> {
        outcomes(𝒞[c], State::constant(0))
    }
}

/// `_ ∗ _`
#[notation]
pub fn sequence(r1: R, r2: R) -> R {
    |σ| {
        image(r1(σ), |step| match step {
            Finished(σʹ) => Paused(σʹ, r2),
            Paused(σʹ, rʹ) => Paused(σʹ, sequence(rʹ, r2)),
        })
    }
}

/// `_ ∥ _`
#[notation]
pub fn parallel(r1: R, r2: R) -> R {
    |σ| left_first(r1, r2)(σ).union(left_first(r2, r1)(σ))
}

#[notation]
pub fn left_first(r1: R, r2: R) -> R {
    |σ| {
        image(r1(σ), |step| match step {
            Finished(σʹ) => Paused(σʹ, r2),
            Paused(σʹ, rʹ) => Paused(σʹ, parallel(rʹ, r2)),
        })
    }
}

#[notation]
fn outcomes(r: R, σ: S) -> Comp<Convex<Lifted<S>>> {
    union_over(r(σ), |step| match step {
        Finished(σʹ) => send(Convex::unit(eta(σʹ))),
        Paused(σʹ, rʹ) => outcomes(rʹ, σʹ),
    })
}
