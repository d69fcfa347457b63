//! `initial-env` and `initial-store`. The first six procedures are the papers'.
//!
//! The others are strict in their arguments, and give the ⊥ answer on a wrong type or count.

use super::{
    arithmetic::{Operation::*, fold, ordered},
    auxiliary::{car, cdr, cons, is, list, result, setcar, setcdr, truish, wrong_count},
    domains::{
        F,
        M::{self, Null, Unallocated, Unspecified},
        P, R, T, U, Value,
    },
};
use crate::{level::Level, printer::written};
use denota_domain::{expansion::SemanticFunction, prelude::*};
use std::cmp::Ordering;

/// The equations of the initial procedures.
#[derive(Clone, Copy, Debug)]
pub struct Procedures;

#[semantics]
impl<L: Level<E = E>, E: Value> Equations<L> for Procedures {
    /// The procedure that a name has at first. Each clause, an added one too, binds its name.
    pub fn procedure(name: &'static str) -> F<E> {
        match name {
            "cons" => |εs| cons(εs),
            "list" => |εs| list(εs),
            "car" => |εs| car(εs),
            "cdr" => |εs| cdr(εs),
            "set-car!" => |εs| setcar(εs),
            "set-cdr!" => |εs| setcdr(εs),
            "pair?" => |εs| onearg(εs).then(|ε| truth(ε.is::<P>())),
            "null?" => |εs| onearg(εs).then(|ε| truth(is_null(&ε))),
            "boolean?" => |εs| onearg(εs).then(|ε| truth(ε.is::<T>())),
            "number?" => |εs| onearg(εs).then(|ε| truth(ε.is::<R>())),
            "symbol?" => |εs| onearg(εs).then(|ε| truth(is_symbol(&ε))),
            "procedure?" => |εs| onearg(εs).then(|ε| truth(ε.is::<F<E>>())),
            "not" => |εs| onearg(εs).then(|ε| truth(truish(ε).equals(false))),
            "eq?" => |εs| twoargs(εs).then(|(ε1, ε2)| truth(same(&ε1, &ε2))),
            "eqv?" => |εs| twoargs(εs).then(|(ε1, ε2)| truth(same(&ε1, &ε2))),
            "equal?" => |εs| twoargs(εs).then(|(ε1, ε2)| equal(ε1, ε2).then(|t| truth(eta(t)))),
            "+" => |εs| fold(Add, εs),
            "*" => |εs| fold(Multiply, εs),
            "-" => |εs| fold(Subtract, εs),
            "quotient" => |εs| twoargs(εs).then(|(ε1, ε2)| fold(Quotient, seq![ε1, ε2])),
            "remainder" => |εs| twoargs(εs).then(|(ε1, ε2)| fold(Remainder, seq![ε1, ε2])),
            "=" => |εs| truth(ordered(Ordering::is_eq, &εs)),
            "<" => |εs| truth(ordered(Ordering::is_lt, &εs)),
            ">" => |εs| truth(ordered(Ordering::is_gt, &εs)),
            "<=" => |εs| truth(ordered(Ordering::is_le, &εs)),
            ">=" => |εs| truth(ordered(Ordering::is_ge, &εs)),
            "apply" => |εs| twoargs(εs).then(|(ε1, ε2)| spread(ε2).then(|εs| ε1.project::<F<E>>()(εs))),
            "call/cc" => |εs| onearg(εs).then(|ε| with_continuation(|κ| ε.project::<F<E>>()(seq![escape(κ)]))),
            "display" => |εs| onearg(εs).then(|ε| written(ε).then(|text| display(text))),
            "newline" => {
                |εs| cond(εs.length().equals(0), display("\n".into()), bottom(wrong_count("no arguments", &εs)))
            }
        }
    }
}

/// `initial-env` and `initial-store`, with a location for each clause of [`procedure`].
pub fn initial<L: Level>(semantics: &Semantics<L>) -> (U, Store<L::E>) {
    let clauses = semantics.equations().filter(|clause| clause.function == <procedure as SemanticFunction<L>>::NAME);
    let procedures =
        clauses.map(|clause| (Ide::new(clause.name), L::E::inject(semantics.denote(procedure, &clause.name))));
    let blank = (Env::constant(Loc::UNKNOWN), Store::constant(L::E::inject(Unallocated)));
    procedures.chain([(result(), L::E::inject(Unspecified))]).fold(blank, |(ρ, σ), (name, ε)| {
        let (α, σ) = σ.alloc(ε);
        (ρ.update(name, α), σ)
    })
}

#[notation]
pub(super) fn onearg<E: Value>(εs: Seq<E>) -> Lifted<E> {
    cond(εs.length().equals(1), eta(εs.at(1)), bottom(wrong_count("1 argument", &εs)))
}

#[notation]
fn twoargs<E: Value>(εs: Seq<E>) -> Lifted<(E, E)> {
    cond(εs.length().equals(2), eta((εs.at(1), εs.at(2))), bottom(wrong_count("2 arguments", &εs)))
}

/// Whether a value is null. It is strict.
#[inline]
fn is_null<E: Value>(ε: &E) -> Lifted<bool> {
    ε.is::<M>().map(|_| is(ε, Null))
}

/// Whether a value is a symbol or a keyword. It is strict.
#[inline]
fn is_symbol<E: Value>(ε: &E) -> Lifted<bool> {
    ε.is::<M>().map(|_| ε.symbol().is_some())
}

#[notation]
fn truth<E: Value>(test: Lifted<bool>) -> Lifted<E> {
    test.map(|t| E::inject(T(t)))
}

#[notation]
fn display<E: Value>(text: String) -> Comp<E, E> {
    output(text).then(|()| send(E::inject(Unspecified)))
}

/// A continuation as a procedure.
#[notation]
fn escape<E: Value>(κ: Continuation<E, E>) -> E {
    E::inject(|εs: Seq<E>| onearg(εs).then(|ε| κ.resume(ε)))
}

/// The items of a list.
#[notation]
fn spread<E: Value>(ε: E) -> Comp<Seq<E>, E> {
    cond(
        is_null(&ε),
        send(seq![]),
        ε.project::<P>()
            .then(|(α1, α2)| hold(α1).then(|ε1| hold(α2).then(|ε2| spread(ε2).then(|εs| send(seq![ε1] + εs))))),
    )
}

#[notation]
fn equal<E: Value>(ε1: E, ε2: E) -> Comp<bool, E> {
    cond(
        ε1.is::<P>().combine(ε2.is::<P>(), |t1, t2| t1 && t2),
        car(seq![ε1]).then(|a1| {
            car(seq![ε2]).then(|a2| {
                equal(a1, a2)
                    .then(|t| cond(t, cdr(seq![ε1]).then(|d1| cdr(seq![ε2]).then(|d2| equal(d1, d2))), send(false)))
            })
        }),
        same(&ε1, &ε2),
    )
}

#[notation]
fn same<E: Value>(ε1: &E, ε2: &E) -> Lifted<bool> {
    cond(
        ε1.is::<F<E>>().combine(ε2.is::<F<E>>(), |t1, t2| t1 && t2),
        bottom("compared two procedures, and F has no equality"),
        eta(identical(ε1, ε2)),
    )
}

/// Equality within each flat summand, and of the locations of pairs.
#[inline]
fn identical<E: Value>(ε1: &E, ε2: &E) -> bool {
    agree::<E, T>(ε1, ε2)
        || agree::<E, R>(ε1, ε2)
        || agree::<E, P>(ε1, ε2)
        || agree::<E, M>(ε1, ε2)
        || ε1.symbol().is_some_and(|name| ε2.symbol() == Some(name))
}

fn agree<E: Has<S>, S: PartialEq>(ε1: &E, ε2: &E) -> bool {
    ε1.summand().is_some_and(|element| ε2.summand() == Some(element))
}
