//! Control features (§6.4) and `eval` (§6.5).
//!
//! What is left to do is always in a continuation and never in a location, so re-entry is safe.

use super::{
    call::{Call, Primitive, allocate, checked, define, test},
    data::Reflection,
    opaque::{Opaque, Specifier},
};
use crate::r5rs::{
    arity::MANY,
    auxiliary::{applicate, onearg, send, single},
    domains::{
        E, F, L,
        M::{self, Null, Unspecified},
        R,
    },
    expander::datum::Syntax,
    procedures::{apply, cons, cwcc},
    semantics::R5rs,
    top_level::{Registers, run_form},
};
use denota_domain::{Step, fetch, pass, prelude::*};

pub(super) const TABLE: &[Primitive] = &[
    define("procedure?", 1..=1, |call| test(call, |ε| matches!(ε, E::F(_)))),
    define("#%make-promise", 1..=1, |call| {
        let is_forced = allocate(E::inject(M::False), call.machine)?;
        Ok(Opaque::Promise(is_forced, allocate(call.at(1).clone(), call.machine)?).into())
    }),
    define("scheme-report-environment", 1..=1, |call| of_this_report(call, Specifier::Report)),
    define("null-environment", 1..=1, |call| of_this_report(call, Specifier::Null)),
    define("interaction-environment", 0..=0, |_| Ok(Opaque::Environment(Specifier::Interaction).into())),
];

fn of_this_report(call: &mut Call<'_>, specifier: Specifier) -> Step<E> {
    let is_fifth = call.get::<R>(1)?.is_exactly(5);
    if is_fifth { Ok(Opaque::Environment(specifier).into()) } else { Err(call.refuse("unknown version", call.at(1))) }
}

/// The first argument, which must be a procedure, and at least one more.
fn procedure_first(name: &'static str, εs: Seq<E>) -> impl Computation<E, Output = (E, Seq<E>)> {
    let rest = εs.tail(1);
    checked(name, 2..=MANY, εs, |call| call.get::<F>(1).map(|_| (call.at(1).clone(), rest)))
}

/// `apply`, from the report's, which takes no arguments before the list.
#[notation]
pub(super) fn spread(εs: Seq<E>) -> Comp<Seq<E>, E> {
    cond(
        εs.length().equals(2),
        apply(εs),
        procedure_first("apply", εs).then(|(ε1, rest)| prefixed(rest).then(single(|ε2| apply(seq![ε1, ε2])))),
    )
}

/// The last of `εs`, with the others consed onto it.
#[notation]
fn prefixed(εs: Seq<E>) -> Comp<Seq<E>, E> {
    cond(εs.length().equals(1), pass(εs), prefixed(εs.tail(1)).then(single(|ε| cons(seq![εs.at(1), ε]))))
}

#[notation]
pub(super) fn map(εs: Seq<E>) -> Comp<Seq<E>, E> {
    procedure_first("map", εs).then(|(ε, lists)| mapped(ε, lists))
}

#[notation]
fn mapped(ε: E, lists: Seq<E>) -> Comp<Seq<E>, E> {
    split("map", lists).then(|parts: Option<(Seq<E>, Seq<E>)>| match parts {
        Some((cars, cdrs)) => {
            applicate(ε, cars).then(single(|ε1| mapped(ε, cdrs).then(single(|ε2| cons(seq![ε1, ε2])))))
        }
        None => send(E::inject(Null)),
    })
}

#[notation]
pub(super) fn for_each(εs: Seq<E>) -> Comp<Seq<E>, E> {
    procedure_first("for-each", εs).then(|(ε, lists)| each(ε, lists))
}

#[notation]
fn each(ε: E, lists: Seq<E>) -> Comp<Seq<E>, E> {
    split("for-each", lists).then(|parts: Option<(Seq<E>, Seq<E>)>| match parts {
        Some((cars, cdrs)) => applicate(ε, cars).then(|_| each(ε, cdrs)),
        None => send(E::inject(Unspecified)),
    })
}

/// The cars and the cdrs of `lists`, unless they are all empty.
fn split(name: &'static str, lists: Seq<E>) -> impl Computation<E, Output = Option<(Seq<E>, Seq<E>)>> {
    checked(name, 1..=MANY, lists, |call| {
        if let Some(improper) = call.all().find(|ε| **ε != Null && !matches!(ε, E::Ep(_))) {
            return Err(call.refuse("non-list", improper));
        }
        let pairs = call.all().filter_map(|ε| if let E::Ep(pair) = ε { Some(pair) } else { None });
        match pairs.clone().count() {
            0 => Ok(None),
            count if count < call.all().count() => Err(call.fail("the lists have different lengths")),
            _ => {
                let cars = pairs.clone().map(|pair| call.fetch(pair.0)).collect();
                Ok(Some((cars, pairs.map(|pair| call.fetch(pair.1)).collect())))
            }
        }
    })
}

/// A promise may force itself, and then the value that is ready first stands.
#[notation]
pub(super) fn force(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| match promise(&ε) {
        None => wrong("non-promise argument to force").about(ε),
        Some((is_forced, α)) => fetch(is_forced).then(|t: E| {
            cond(
                t == M::True,
                fetch(α).then(|ε| send(ε)),
                fetch(α).then(|thunk| applicate(thunk, seq![]).then(single(|ε| fulfil(is_forced, α, ε)))),
            )
        }),
    })
}

#[notation]
fn fulfil(is_forced: L, α: L, ε: E) -> Comp<Seq<E>, E> {
    fetch(is_forced).then(|t: E| {
        cond(
            t == M::True,
            fetch(α).then(|ε| send(ε)),
            assign(is_forced, E::inject(M::True)).then(|()| assign(α, ε).then(|()| send(ε))),
        )
    })
}

/// The two locations of a promise, if this is one.
fn promise(ε: &E) -> Option<(L, L)> {
    if let Opaque::Promise(is_forced, α) = Opaque::of(ε)? { Some((*is_forced, *α)) } else { None }
}

/// The dynamic extent of a call of `dynamic-wind`'s thunk. The null value stands for the outermost one.
#[derive(Clone, Trace)]
pub(in crate::r5rs) struct Extent {
    before: Comp<Seq<E>, E>,
    after: Comp<Seq<E>, E>,
    outer: E,
    depth: usize,
}

fn extent(ε: &E) -> Option<&Extent> {
    if let Opaque::Extent(extent) = Opaque::of(ε)? { Some(extent) } else { None }
}

fn depth(ε: &E) -> usize {
    extent(ε).map_or(0, |extent| extent.depth)
}

#[notation]
pub(super) fn dynamic_wind(εs: Seq<E>) -> Comp<Seq<E>, E> {
    three_procedures(εs)
        .then(|[ε1, ε2, ε3]: [E; 3]| wind(|| applicate(ε1, seq![]), || applicate(ε2, seq![]), || applicate(ε3, seq![])))
}

/// The arguments, which must be three procedures.
fn three_procedures(εs: Seq<E>) -> impl Computation<E, Output = [E; 3]> {
    checked("dynamic-wind", 3..=3, εs, |call| {
        (1..=3).try_for_each(|position| call.get::<F>(position).map(drop))?;
        Ok([1, 2, 3].map(|position| call.at(position).clone()))
    })
}

#[notation]
pub(super) fn wind(before: Comp<Seq<E>, E>, during: Comp<Seq<E>, E>, after: Comp<Seq<E>, E>) -> Comp<Seq<E>, E> {
    fetch(Registers::EXTENT).then(|outer: E| {
        let inner = inside(outer, before, after);
        travel(outer, inner).then(|()| during.then(|εs| travel(inner, outer).then(|()| pass(εs))))
    })
}

/// A new dynamic extent inside another.
fn inside(outer: E, before: Comp<Seq<E>, E>, after: Comp<Seq<E>, E>) -> E {
    Opaque::Extent(Extent { before, after, depth: depth(&outer) + 1, outer }).into()
}

/// Leaves extents up to the one that `here` and `there` share, and enters those from it to `there`.
#[notation]
fn travel(here: E, there: E) -> Comp<(), E> {
    match crossing(&here, &there) {
        Crossing::None => pass(()),
        Crossing::Leave(after, outer) => {
            assign(Registers::EXTENT, outer).then(|()| after.then(|_| travel(outer, there)))
        }
        Crossing::Enter(before, outer) => {
            travel(here, outer).then(|()| before.then(|_| assign(Registers::EXTENT, there)))
        }
    }
}

/// The boundary of the deeper of two extents: its thunk, and the extent around it.
enum Crossing {
    None,
    Leave(Comp<Seq<E>, E>, E),
    Enter(Comp<Seq<E>, E>, E),
}

/// The next boundary on the way from one extent to another.
fn crossing(here: &E, there: &E) -> Crossing {
    match (extent(here), extent(there)) {
        (Some(left), Some(entered)) if std::ptr::eq(left, entered) => Crossing::None,
        (Some(left), _) if left.depth >= depth(there) => Crossing::Leave(left.after.clone(), left.outer.clone()),
        (_, Some(entered)) => Crossing::Enter(entered.before.clone(), entered.outer.clone()),
        _ => Crossing::None,
    }
}

/// The report's `cwcc`, with an escape procedure that first travels back to the present extent.
#[notation]
pub(super) fn call_cc(εs: Seq<E>) -> Comp<Seq<E>, E> {
    onearg(εs).then(|ε: E| {
        cond(ε.is::<F>(), fetch(Registers::EXTENT).then(|there| cwcc(seq![receiver(ε, there)])), cwcc(seq![ε]))
    })
}

/// No program sees this procedure or the escape procedure that it wraps, so they need no new locations.
#[notation]
fn receiver(ε: E, there: E) -> E {
    E::inject(F::new(L::UNKNOWN, |εs: Seq<E>| {
        let escape = εs.at(1);
        escape.project::<F>().component::<1>().then(|α| {
            let rewinding = F::new(α, |εs| {
                fetch(Registers::EXTENT).then(|here| travel(here, there).then(|()| applicate(escape, εs)))
            });
            applicate(ε, seq![E::inject(rewinding)])
        })
    }))
}

#[notation]
pub(super) fn eval(semantics: Semantics<R5rs>, εs: Seq<E>) -> Comp<Seq<E>, E> {
    eval_arguments(εs).then(|(form, specifier)| run_form(semantics, form, specifier))
}

/// The form and the environment, which many Schemes let be left out.
fn eval_arguments(εs: Seq<E>) -> impl Computation<E, Output = (Syntax, Specifier)> {
    checked("eval", 1..=2, εs, |call| {
        let specifier = match call.optional(2).map(|ε| (ε, Opaque::of(ε))) {
            None => Specifier::Interaction,
            Some((_, Some(Opaque::Environment(specifier)))) => *specifier,
            Some((ε, _)) => return Err(call.refuse("non-environment", ε)),
        };
        Ok((Reflection::default().syntax(call.at(1), call)?, specifier))
    })
}
