//! Semantic functions.
//!
//! `ℰ[e]` is ℰ⟦E⟧, and `ℰs` and `ℬs` are ℰ* and ℬ⁺. The continuation is implicit:
//! `m.then(|ε| n)` is `m (λε. n κ)`, and `send(ε)` is `κ ε`. `Fun<U, X, E>` is `U → (X → C) → C`.

use super::{
    Scm,
    auxiliary::{finished, list, truish},
    domains::{F, M::Unspecified, T, U, Value},
    syntax::{
        self,
        Body::{self, Begin, Define, Effect},
        Con::{False, Integer, True},
        Exp::{Call, Con, Ide, If, Lambda, Set},
        Prog::{self, Empty, Forms},
    },
};
use crate::level::Level;
use denota_domain::prelude::*;
use denota_workbench::Answer;

#[semantics]
impl<L: Level<E = E>, E: Value> Equations<L> for Scm {
    /// 𝒦 : Con → E
    pub fn 𝒦(phrase: syntax::Con) -> E {
        match phrase {
            Integer(z) => E::inject(z),
            True => E::inject(T(true)),
            False => E::inject(T(false)),
        }
    }

    /// ℰ : Exp → U → (E → C) → C
    pub fn ℰ(phrase: Phrase<L::Exp>) -> Fun<U, E, E> {
        match phrase {
            Con(k) => |ρ| send(𝒦[k]),
            Ide(i) => |ρ| hold(ρ[i]),
            Call(e, es) => |ρ| ℰ[e](ρ).then(|ε| ℰs[es](ρ).then(|εs| ε.project::<F<E>>()(εs))),
            Lambda(i, e) => |ρ| send(E::inject(|εs| list(εs).then(|ε| alloc(ε).then(|α| ℰ[e](ρ.update(i, α)))))),
            If(e, e1, e2) => |ρ| ℰ[e](ρ).then(|ε| cond(truish(ε), ℰ[e1](ρ), ℰ[e2](ρ))),
            Set(i, e) => |ρ| ℰ[e](ρ).then(|ε| assign(ρ[i], ε).then(|()| send(E::inject(Unspecified)))),
        }
    }

    /// ℰ* : Exp* → U → (E* → C) → C
    pub fn ℰs(phrase: Phrases<L::Exp>) -> Fun<U, Seq<E>, E> {
        match phrase {
            [] => |ρ| send(seq![]),
            [e, es @ ..] => |ρ| ℰ[e](ρ).then(|ε| ℰs[es](ρ).then(|εs| send(seq![ε] + εs))),
        }
    }

    /// ℬ : Body → U → (U → C) → C
    pub fn ℬ(phrase: Phrase<Body<L::Exp>>) -> Fun<U, U, E> {
        match phrase {
            Effect(e) => |ρ| ℰ[e](ρ).then(|ε| send(ρ)),
            Define(i, e) => |ρ| {
                ℰ[e](ρ).then(|ε| {
                    cond(
                        ρ[i] == Loc::UNKNOWN,
                        alloc(ε).then(|α| send(ρ.update(i, α))),
                        assign(ρ[i], ε).then(|()| send(ρ)),
                    )
                })
            },
            Begin(bs) => |ρ| ℬs[bs](ρ),
        }
    }

    /// ℬ⁺ : Body⁺ → U → (U → C) → C
    pub fn ℬs(phrase: Phrases<Body<L::Exp>>) -> Fun<U, U, E> {
        match phrase {
            [b] => |ρ| ℬ[b](ρ),
            [b, bs @ ..] => |ρ| ℬ[b](ρ).then(|ρʹ| ℬs[bs](ρʹ)),
        }
    }

    /// 𝒫 : Prog → A, once it is applied to the environment and store from [`initial`](super::initial).
    pub fn 𝒫(phrase: Prog<L::Exp>) -> Fun<U, Answer<U>, E> {
        match phrase {
            Empty => |ρ| finished(ρ),
            Forms(bs) => |ρ| ℬs[bs](ρ).then(|ρʹ| finished(ρʹ)),
        }
    }
}
