//! The procedures that §7.2.4 defines. Each is an element of `E* → K → C`.
//!
//! Its `add` and `less` take two arguments. `sum` and `ascending`, at the end, extend them to any number.

use super::{
    arity::{MANY, check_arity},
    auxiliary::{applicate, hold, new, onearg, send, single, twoarg},
    domains::{
        E, Ep, F,
        M::{self, Null, Unspecified},
        R,
    },
};
use crate::number::cost::afford;
use denota_domain::{internal::Work, pass, prelude::*};
use std::cmp::Ordering;

/// `list`
#[notation]
pub fn list(εs: Seq<E>) -> Comp<Seq<E>, E> {
    cond(εs.length().equals(0), send(E::inject(Null)), list(εs.tail(1)).then(single(|ε| cons(seq![εs.at(1), ε]))))
}

/// `cons`
#[notation]
pub fn cons(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2)| new(ε1).then(|α1| new(ε2).then(|α2| send(E::inject((α1, α2, true))))))
}

/// `<` of two numbers
#[notation]
pub fn less(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2): (E, E)| match (ε1, ε2) {
        (E::R(r1), E::R(r2)) => is_less(r1, r2).then(|t: bool| send(truth(t))),
        (E::R(_), ε) | (ε, _) => wrong("non-numeric argument to <").about(ε),
    })
}

/// `+` of two numbers
#[notation]
pub fn add(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2): (E, E)| match (ε1, ε2) {
        (E::R(r1), E::R(r2)) => plus(r1, r2).then(|r: R| send(E::inject(r))),
        (E::R(_), ε) | (ε, _) => wrong("non-numeric argument to +").about(ε),
    })
}

/// `car`
#[notation]
pub fn car(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| {
        cond(ε.is::<Ep>(), hold(ε.project::<Ep>().component::<1>()), wrong("non-pair argument to car").about(ε))
    })
}

/// `cdr`
#[notation]
pub fn cdr(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| {
        cond(ε.is::<Ep>(), hold(ε.project::<Ep>().component::<2>()), wrong("non-pair argument to cdr").about(ε))
    })
}

/// `set-car!`
#[notation]
pub fn setcar(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2): (E, E)| {
        cond(
            ε1.is::<Ep>(),
            cond(
                ε1.project::<Ep>().component::<3>(),
                assign(ε1.project::<Ep>().component::<1>(), ε2).then(|()| send(E::inject(Unspecified))),
                wrong("immutable argument to set-car!"),
            ),
            wrong("non-pair argument to set-car!").about(ε1),
        )
    })
}

/// `set-cdr!`
#[notation]
pub fn setcdr(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2): (E, E)| {
        cond(
            ε1.is::<Ep>(),
            cond(
                ε1.project::<Ep>().component::<3>(),
                assign(ε1.project::<Ep>().component::<2>(), ε2).then(|()| send(E::inject(Unspecified))),
                wrong("immutable argument to set-cdr!"),
            ),
            wrong("non-pair argument to set-cdr!").about(ε1),
        )
    })
}

/// `eqv?`
#[notation]
pub fn eqv(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2)| send(truth(same(&ε1, &ε2))))
}

/// The test that `eqv` makes. No two vectors or strings share a location, so the first tells.
#[notation]
pub(super) fn same(ε1: &E, ε2: &E) -> bool {
    match (ε1, ε2) {
        (E::M(μ1), E::M(μ2)) => μ1 == μ2,
        (E::Q(q1), E::Q(q2)) => q1 == q2,
        (E::H(h1), E::H(h2)) => h1 == h2,
        (E::R(r1), E::R(r2)) => r1 == r2,
        (E::Ep(p1), E::Ep(p2)) => p1.0 == p2.0 && p1.1 == p2.1,
        // These are the locations of each, written as projections because this equation is typeset.
        (E::Ev(v1), E::Ev(v2)) => v1.locations().first() == v2.locations().first(),
        (E::Es(s1), E::Es(s2)) => s1.locations().first() == s2.locations().first(),
        (E::F(φ1), E::F(φ2)) => φ1.clone().component::<1>() == φ2.clone().component::<1>(),
        (E::O(o1), E::O(o2)) => o1 == o2,
        _ => false,
    }
}

/// `apply` of a procedure and one list
#[notation]
pub fn apply(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2): (E, E)| {
        cond(
            ε1.is::<F>(),
            valueslist(seq![ε2]).then(|εs| applicate(ε1, εs)),
            wrong("bad procedure argument to apply").about(ε1),
        )
    })
}

/// Passes on the items of a list.
#[notation]
pub fn valueslist(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| {
        cond(
            ε.is::<Ep>(),
            cdr(seq![ε]).then(|εs| valueslist(εs).then(|εs| car(seq![ε]).then(single(|ε| pass(seq![ε] + εs))))),
            cond(ε == Null, pass(seq![]), wrong("non-list argument to values-list").about(ε)),
        )
    })
}

/// `call-with-current-continuation`, which knows nothing of `dynamic-wind`
#[notation]
pub fn cwcc(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| {
        cond(
            ε.is::<F>(),
            with_continuation(|κ: Continuation<Seq<E>, E>| {
                new(E::inject(Unspecified)).then(|α| applicate(ε, seq![E::inject(F::new(α, |εs| κ.resume(εs)))]))
            }),
            wrong("bad procedure argument").about(ε),
        )
    })
}

/// `values`
#[notation]
pub fn values(εs: Seq<E>) -> Comp<Seq<E>, E> {
    pass(εs)
}

/// `call-with-values`
#[notation]
pub fn cwv(εs: Seq<E>) -> Comp<Seq<E>, E> {
    twoarg(εs).then(|(ε1, ε2)| applicate(ε1, seq![]).then(|εs| applicate(ε2, εs)))
}

/// `+`, from the report's `add`.
#[notation]
pub(super) fn sum(εs: Seq<E>) -> Comp<Seq<E>, E> {
    match εs.iter().take(3).count() {
        2 => add(εs),
        0 | 1 => sum(seq![E::inject(R::from(0))] + εs),
        _ => add(seq![εs.at(1), εs.at(2)]).then(single(|ε| sum(seq![ε] + εs.tail(2)))),
    }
}

/// `<`, from the report's `less`.
#[notation]
pub(super) fn ascending(εs: Seq<E>) -> Comp<Seq<E>, E> {
    match εs.iter().take(3).count() {
        2 => less(εs),
        0 | 1 => too_few(εs),
        _ => less(seq![εs.at(1), εs.at(2)]).then(single(|first: E| {
            ascending(εs.tail(1)).then(single(|rest: E| send(truth(first == M::True && rest == M::True))))
        })),
    }
}

/// `t → true, false`, in E.
#[inline]
pub(super) fn truth(t: bool) -> E {
    E::inject(M::from(t))
}

/// The error of having fewer than two arguments.
fn too_few(εs: Seq<E>) -> impl Computation<E, Output = Seq<E>> {
    primitive(move |machine| check_arity("<", &(2..=MANY), &εs, machine).map(|()| seq![]))
}

/// `r₁ + r₂`, with its cost.
#[inline]
fn plus(r1: R, r2: R) -> impl Computation<E, Output = R> {
    primitive(
        #[inline(always)]
        move |machine| {
            afford(Work::Sum, &r1, &r2, machine)?;
            Ok(&r1 + &r2)
        },
    )
}

/// `r₁ < r₂`, with its cost.
#[inline]
fn is_less(r1: R, r2: R) -> impl Computation<E, Output = bool> {
    primitive(
        #[inline(always)]
        move |machine| {
            afford(Work::Sum, &r1, &r2, machine)?;
            Ok(r1.compare(&r2) == Some(Ordering::Less))
        },
    )
}
