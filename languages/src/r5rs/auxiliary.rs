//! Auxiliary functions (§7.2.4). `wrong`, `assign` and `update` are the toolkit's.
//!
//! `pass(x)` is `κ x`. A function that takes a ψ or a ζ in the report passes on its argument here,
//! so `tievals (λα*. θ) ε*` is `tievals(εs).then(|αs| θ)`.

use super::{
    domains::{
        E, F, L,
        M::{self, False},
        N, U,
    },
    procedures::list,
};
use denota_domain::{fetch, pass, prelude::*};

/// lookup : U → Ide → L
#[notation]
pub fn lookup(ρ: &U, i: Ide) -> L {
    ρ[i]
}

/// extends : U → Ide* → L* → U
#[notation]
pub fn extends(ρ: U, is: Seq<Ide>, αs: Seq<L>) -> Comp<U, E> {
    cond(
        is.length().equals(0),
        pass(ρ),
        is.get(1).then(|i| αs.get(1).then(|α| extends(ρ.update(i, α), is.tail(1), αs.tail(1)))),
    )
}

/// send : E → K → C
#[notation]
pub fn send(ε: E) -> Comp<Seq<E>, E> {
    pass(seq![ε])
}

/// single : (E → C) → K
#[notation]
pub fn single(εs: Seq<E>) -> Comp<E, E> {
    cond(
        εs.length().equals(1),
        pass(εs.at(1)),
        wrong("wrong number of return values").about(expected(eta(1), εs.length())),
    )
}

/// new : S → (L + {error}), with the test and the `update` that follow each use of it in the report.
#[notation]
pub fn new(ε: E) -> Comp<L, E> {
    try_alloc(ε).then(|found: Option<L>| match found {
        Some(α) => pass(α),
        None => wrong("out of memory"),
    })
}

/// hold : L → K → C
#[notation]
pub fn hold(α: Lifted<L>) -> Comp<Seq<E>, E> {
    fetch(α).then(|ε| send(ε))
}

/// tievals : (L* → C) → E* → C
#[notation]
pub fn tievals(εs: Seq<E>) -> Comp<Seq<L>, E> {
    cond(εs.length().equals(0), pass(seq![]), new(εs.at(1)).then(|α| tievals(εs.tail(1)).then(|αs| pass(seq![α] + αs))))
}

/// tievalsrest : (L* → C) → E* → N → C
#[notation]
pub fn tievalsrest(εs: Seq<E>, ν: N) -> Comp<Seq<L>, E> {
    dropfirst(εs, ν)
        .then(|rest| list(rest).then(single(|ε| takefirst(εs, ν).then(|first: Seq<E>| tievals(first + seq![ε])))))
}

/// dropfirst : E* → N → E*
#[notation]
pub fn dropfirst(εs: Seq<E>, ν: N) -> Comp<Seq<E>, E> {
    cond(ν.clone().equals(0), pass(εs), dropfirst(εs.tail(1), pred(ν)))
}

/// takefirst : E* → N → E*
#[notation]
pub fn takefirst(εs: Seq<E>, ν: N) -> Comp<Seq<E>, E> {
    cond(ν.clone().equals(0), pass(seq![]), takefirst(εs.tail(1), pred(ν)).then(|rest| pass(seq![εs.at(1)] + rest)))
}

/// truish : E → T
#[notation]
pub fn truish(ε: E) -> Lifted<bool> {
    cond(ε.is::<M>(), eta(ε != False), eta(true))
}

/// applicate : E → E* → K → C
#[notation]
pub fn applicate(ε: E, εs: Seq<E>) -> Comp<Seq<E>, E> {
    cond(ε.is::<F>(), ε.project::<F>().component::<2>()(εs), wrong("bad procedure").about(ε))
}

/// onearg : (E → K → C) → (E* → K → C)
#[notation]
pub fn onearg(εs: Seq<E>) -> Comp<E, E> {
    cond(εs.length().equals(1), pass(εs.at(1)), wrong("wrong number of arguments").about(expected(eta(1), εs.length())))
}

/// twoarg : (E → E → K → C) → (E* → K → C)
#[notation]
pub fn twoarg(εs: Seq<E>) -> Comp<(E, E), E> {
    cond(
        εs.length().equals(2),
        pass((εs.at(1), εs.at(2))),
        wrong("wrong number of arguments").about(expected(eta(2), εs.length())),
    )
}

/// `ν − 1`.
#[inline]
fn pred(ν: N) -> N {
    ν.map(|n| n - 1)
}

/// `ν₁ ≥ ν₂`.
#[inline]
pub(super) fn at_least(ν1: N, ν2: N) -> Lifted<bool> {
    ν1.combine(ν2, |m, n| m >= n)
}

#[cold]
pub(super) fn expected(wanted: N, found: N) -> String {
    format!("got {}, expected {}", found.proper().unwrap_or_default(), wanted.proper().unwrap_or_default())
}
