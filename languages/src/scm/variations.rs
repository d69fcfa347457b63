//! Repairs of Scm's surprises. Each replaces single clauses, and holds at every level.

use super::{
    auxiliary::{finished, is},
    domains::{
        F,
        M::{Undefined, Unspecified},
        P, U, Value,
    },
    procedures::{onearg, procedure},
    semantics::{ℬs, ℰ, 𝒫},
    syntax::{
        Exp::{Ide, Set},
        Prog::{self, Forms},
        defined,
    },
};
use crate::level::Level;
use denota_domain::prelude::*;
use denota_workbench::{Answer, Variation};

/// The variations of Scm, for the level `L`.
pub fn variations<L: Level>() -> Vec<Variation<L>> {
    vec![
        Variation::new(
            "strict",
            "an unbound or undefined identifier, or car or cdr of a non-pair, is the ⊥ answer",
            |semantics| semantics.with(Strict),
        ),
        Variation::new(
            "recursive-define",
            "every identifier that the program defines is bound from the start",
            |semantics| semantics.with(RecursiveDefine),
        ),
    ]
}

/// The variation `strict`.
#[derive(Clone, Copy, Debug)]
pub struct Strict;

#[semantics]
impl<L: Level<E = E>, E: Value> Equations<L> for Strict {
    #[replace]
    fn ℰ(phrase: Phrase<L::Exp>) -> Fun<U, E, E> {
        match phrase {
            Ide(i) => |ρ| {
                bound(&ρ, i).then(|α| {
                    hold(α).then(|ε| {
                        cond(is(&ε, Undefined), bottom(format!("`{i}` is read before its definition")), send(ε))
                    })
                })
            },
            Set(i, e) => |ρ| ℰ[e](ρ).then(|ε| assign(bound(&ρ, i), ε).then(|()| send(E::inject(Unspecified)))),
        }
    }

    #[replace]
    fn procedure(name: &'static str) -> F<E> {
        match name {
            "car" => |εs| onearg(εs).then(|ε| ε.project::<P>().then(|(α1, α2)| hold(α1))),
            "cdr" => |εs| onearg(εs).then(|ε| ε.project::<P>().then(|(α1, α2)| hold(α2))),
        }
    }
}

/// `ρ I`, or ⊥ if that is `unknown`.
#[notation]
fn bound(ρ: &U, i: denota_domain::Ide) -> Lifted<Loc> {
    cond(ρ[i] == Loc::UNKNOWN, bottom(format!("`{i}` is unbound")), eta(ρ[i]))
}

/// The variation `recursive-define`.
#[derive(Clone, Copy, Debug)]
pub struct RecursiveDefine;

#[semantics]
impl<L: Level<E = E>, E: Value> Equations<L> for RecursiveDefine {
    #[replace]
    fn 𝒫(phrase: Prog<L::Exp>) -> Fun<U, Answer<U>, E> {
        match phrase {
            Forms(bs) => |ρ| declare(defined(&bs), ρ).then(|ρʹ| ℬs[bs](ρʹ).then(|ρʺ| finished(ρʺ))),
        }
    }
}

/// Binds each identifier that is not bound yet to a location that holds `undefined`.
#[notation]
fn declare<E: Value>(names: Seq<denota_domain::Ide>, ρ: U) -> Comp<U, E> {
    cond(
        names.length().equals(0),
        send(ρ),
        names.get(1).then(|i| {
            cond(
                ρ[i] == Loc::UNKNOWN,
                alloc(E::inject(Undefined)).then(|α| declare(names.tail(1), ρ.update(i, α))),
                declare(names.tail(1), ρ),
            )
        }),
    )
}
