//! What a procedure in plain Rust has to work with: its arguments, checked, and the store.
//!
//! Such a procedure never suspends, so no collection comes between its allocations.

use super::printing::excerpt;
use crate::r5rs::{
    arity::check_arity,
    domains::{Code, E, Ep, Es, Ev, F, H, L, M, Q, R},
};
use denota_domain::{
    Site, Step, Suspended, Tracer,
    prelude::*,
    recording::{Sketch, Sketcher},
};
use std::ops::RangeInclusive;

/// A standard procedure that calls no other.
pub(super) struct Primitive {
    pub(super) name: &'static str,
    arity: RangeInclusive<usize>,
    body: fn(&mut Call<'_>) -> Step<E>,
}

pub(super) const fn define(
    name: &'static str,
    arity: RangeInclusive<usize>,
    body: fn(&mut Call<'_>) -> Step<E>,
) -> Primitive {
    Primitive { name, arity, body }
}

impl Trace for &'static Primitive {
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::text(&self.name)
    }
}

impl Primitive {
    pub(super) fn code(&'static self) -> Code {
        Fun::new(
            Site::default(),
            self,
            #[inline(always)]
            |primitive, εs, machine| {
                Call::new(primitive.name, &primitive.arity, &εs, machine)
                    .and_then(|mut call| (primitive.body)(&mut call))
                    .map(|ε| seq![ε])
            },
        )
    }
}

/// Runs `body` as a part of the procedure `name`, which was given `εs`.
pub(super) fn checked<X>(
    name: &'static str,
    arity: RangeInclusive<usize>,
    εs: Seq<E>,
    body: impl FnOnce(&mut Call<'_>) -> Step<X>,
) -> impl Computation<E, Output = X> {
    primitive(move |machine| body(&mut Call::new(name, &arity, &εs, machine)?))
}

/// `new`, in plain Rust.
#[inline]
pub(in crate::r5rs) fn allocate(ε: E, machine: &mut Machine<E>) -> Step<L> {
    try_alloc(ε).run(machine)?.ok_or_else(|| machine.wrong("out of memory"))
}

/// A summand that a procedure may ask of an argument.
pub(super) trait Kind {
    /// What the report's messages call any other argument.
    const OTHER: &'static str;
}

macro_rules! kinds {
    ($($summand:ty: $other:literal),+) => {$(impl Kind for $summand { const OTHER: &'static str = $other; })+};
}

kinds!(Q: "non-symbol", H: "non-character", R: "non-numeric", Ep: "non-pair", Ev: "non-vector", Es: "non-string");
kinds!(F: "bad procedure");

pub(super) struct Call<'a> {
    pub(super) name: &'static str,
    arguments: &'a Seq<E>,
    pub(super) machine: &'a mut Machine<E>,
}

impl<'a> Call<'a> {
    #[inline]
    fn new(
        name: &'static str,
        arity: &RangeInclusive<usize>,
        arguments: &'a Seq<E>,
        machine: &'a mut Machine<E>,
    ) -> Step<Self> {
        check_arity(name, arity, arguments, machine)?;
        Ok(Self { name, arguments, machine })
    }

    #[inline]
    pub(super) fn all(&self) -> impl Iterator<Item = &'a E> + Clone + use<'a> {
        self.arguments.iter()
    }

    /// The arguments, if there are two. That is the usual case, and needs no loop.
    #[inline(always)]
    pub(super) fn two(&self) -> Option<(&'a E, &'a E)> {
        self.arguments.as_pair()
    }

    /// The argument at `position`, counted from 1, if it was given.
    #[inline]
    pub(super) fn optional(&self, position: usize) -> Option<&'a E> {
        self.all().nth(position - 1)
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> &'a E {
        self.optional(position).expect("the procedure's arity requires this argument")
    }

    #[inline]
    pub(super) fn expect<'e, S: Kind>(&mut self, ε: &'e E) -> Step<&'e S>
    where
        E: Has<S>,
    {
        ε.summand().ok_or_else(|| self.refuse(S::OTHER, ε))
    }

    #[inline]
    pub(super) fn get<S: Kind>(&mut self, position: usize) -> Step<&'a S>
    where
        E: Has<S>,
    {
        self.expect(self.at(position))
    }

    /// An argument that must be an exact integer below `end`.
    #[inline]
    pub(super) fn index(&mut self, position: usize, end: usize) -> Step<usize> {
        let ε = self.at(position);
        let integer = Has::<R>::summand(ε).and_then(R::as_integer).ok_or_else(|| self.refuse("non-index", ε))?;
        let index = integer.to_i64().and_then(|index| usize::try_from(index).ok());
        index.filter(|index| *index < end).ok_or_else(|| self.refuse("out-of-range", ε))
    }

    /// The error answer for an argument `ε` that is, say, a "non-pair".
    #[cold]
    pub(super) fn refuse(&mut self, fault: &str, ε: &E) -> Suspended {
        match excerpt(ε, self.machine) {
            Ok(text) => self.machine.wrong(format!("{fault} argument to {}: {text}", self.name)),
            Err(stopped) => stopped,
        }
    }

    /// The error answer for a fault that is not that of one argument.
    #[cold]
    pub(super) fn fail(&mut self, fault: impl std::fmt::Display) -> Suspended {
        self.machine.wrong(format!("{}: {fault}", self.name))
    }

    #[inline(always)]
    pub(super) fn fetch(&self, α: L) -> E {
        self.machine.contents(α).clone()
    }

    /// Assigns, and gives the unspecified value.
    #[inline]
    pub(super) fn store(&mut self, α: L, ε: E) -> Step<E> {
        assign(α, ε).run(self.machine).map(|()| E::inject(M::Unspecified))
    }

    /// Accounts for making or visiting `count` locations.
    #[inline]
    pub(super) fn spend(&mut self, count: usize) -> Step<()> {
        self.machine.spend(count as u64 / 4, count.saturating_mul(2 * size_of::<E>()))
    }
}

/// A predicate of one argument.
#[inline]
pub(super) fn test(call: &Call<'_>, predicate: impl FnOnce(&E) -> bool) -> Step<E> {
    Ok(E::inject(M::from(predicate(call.at(1)))))
}

/// Whether `relation` holds between each argument and the next. It is given all of them, to check their types.
#[inline]
pub(super) fn chained(call: &mut Call<'_>, mut relation: impl FnMut(&mut Call<'_>, &E, &E) -> Step<bool>) -> Step<E> {
    let mut holds = true;
    for (left, right) in call.all().zip(call.all().skip(1)) {
        holds &= relation(call, left, right)?;
    }
    Ok(E::inject(M::from(holds)))
}
