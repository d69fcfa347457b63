//! Other choices for what the report leaves open or fixes in an unusual way.

use super::{
    auxiliary::{applicate, single},
    domains::{E, U},
    letter_case::spelling,
    next_form::NextForm,
    semantics::{R5rs, ℰ, ℰs},
    syntax::Exp::{self, Call},
};
use denota_domain::{pass, prelude::*};
use denota_workbench::Variation;

pub(super) fn variations() -> Vec<Variation<R5rs>> {
    vec![
        Variation::new(
            "right-to-left",
            "a call evaluates its last operand first, and its operator last",
            |semantics| semantics.with(RightToLeft),
        ),
        Variation::new("case-sensitive", "identifiers and symbols keep their letter case", |semantics| {
            semantics.with(CaseSensitive)
        }),
        Variation::new(
            "next-form",
            "when a top-level form returns again, the next unread form follows, as in most Schemes",
            |semantics| Ok(semantics.given(NextForm)),
        ),
        Variation::new(
            "sicp",
            "case-sensitive and next-form, with nil, error, cons-stream and the rest of `#lang sicp`",
            crate::sicp::sicp,
        ),
    ]
}

/// The variation `right-to-left`: the report's `permute` reverses its sequence.
#[derive(Clone, Copy, Debug)]
pub struct RightToLeft;

#[semantics]
impl Equations<R5rs> for RightToLeft {
    #[replace]
    fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Seq<E>, E> {
        match phrase {
            Call(e0, es) => |ρ| ℰs[es](ρ).then(|εs| ℰ[e0](ρ).then(single(|ε0| applicate(ε0, εs)))),
        }
    }

    #[replace]
    fn ℰs(phrase: Phrases<Exp>) -> Fun<U, Seq<E>, E> {
        match phrase {
            [e0, es @ ..] => |ρ| ℰs[es](ρ).then(|εs| ℰ[e0](ρ).then(single(|ε0| pass(seq![ε0] + εs)))),
        }
    }
}

/// The variation `case-sensitive`.
#[derive(Clone, Copy, Debug)]
pub struct CaseSensitive;

#[semantics]
impl Equations<R5rs> for CaseSensitive {
    #[replace]
    fn spelling(i: Ide) -> Ide {
        i
    }
}
