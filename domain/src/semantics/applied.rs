//! The denotation that a clause gives without writing a function itself, as in `Neg(e) => negated(ℰ[e])`.
//!
//! Such a clause takes no step, so a trace or a log would not show that it was applied. This module adds the step, or
//! else tells the watcher. It also gives the denotation of a phrase that has no clause.

use super::Semantics;
use crate::{
    domains::bottom::Pointed,
    functions::function::{Fun, Function},
    heap::marking::{Storable, Trace},
    machine::computation::Computation,
    names::place::Site,
};
use std::marker::PhantomData;

/// A domain of functions that end in a computation.
pub trait Stepping: Sized {
    /// The same function, whose computation starts with a step at `site`.
    fn with_step(self, site: Site) -> Self;
}

impl<A: Storable, B: Trace, V: Storable> Stepping for Fun<A, B, V> {
    fn with_step(self, site: Site) -> Self {
        Self::of_notation(site, self, |function, argument, machine, here| {
            function.apply(argument).run_in_notation(machine, here)
        })
    }
}

impl<A, B: Stepping> Stepping for Function<A, B> {
    fn with_step(self, site: Site) -> Self {
        Self::new((self, site), |(function, site), argument| function.apply(argument).with_step(*site))
    }
}

/// `Applied(d).in_clause(…)` calls the method below if `d` can take a step, and the method of [`AppliedAtOnce`] if not.
pub struct Applied<D>(pub D);

impl<D: Stepping> Applied<D> {
    /// The denotation, with a step for the clause at `site`.
    pub fn in_clause<L>(self, site: Site, _: &Semantics<L>) -> D {
        self.0.with_step(site)
    }
}

/// The fallback of [`Applied`].
pub trait AppliedAtOnce<D> {
    /// The denotation unchanged. It can take no step later, so the watcher is told now of the clause at `site`.
    fn in_clause<L>(self, site: Site, semantics: &Semantics<L>) -> D;
}

impl<D> AppliedAtOnce<D> for Applied<D> {
    #[inline]
    fn in_clause<L>(self, site: Site, semantics: &Semantics<L>) -> D {
        semantics.draft.watcher.iter().zip(site.equation).for_each(|(watcher, clause)| watcher(clause));
        self.0
    }
}

/// `Missing::<D>(…).denotation(…)` calls the method below if `D` has a ⊥, and the method of [`MissingFromTotal`] if
/// not.
pub struct Missing<D>(pub PhantomData<D>);

impl<D: Pointed> Missing<D> {
    /// The denotation of a phrase that has no clause.
    pub fn denotation(self, reason: String) -> D {
        D::bottom(reason)
    }
}

/// The fallback of [`Missing`].
pub trait MissingFromTotal<D>: Sized {
    /// Panics, as this is a fault in the definition.
    fn denotation(self, reason: String) -> D {
        panic!("{reason}")
    }
}

impl<D> MissingFromTotal<D> for Missing<D> {}
