//! The base that may lie beneath the bindings of an environment: ⊥, `r[r′]`, or the result of `fix`.
//!
//! A lookup goes to the base when the environment's bindings lack the identifier. Bases make environments a domain.

use super::environment::Env;
use crate::{
    heap::{
        marking::{Trace, Tracer},
        stack::with_stack,
    },
    names::identifier::Ide,
};
use std::cell::OnceCell;

/// An environment that is not worked out yet. This is a trait because functions lie in a higher layer.
pub(crate) trait DeferredEnv<D: 'static>: Trace {
    /// Works the environment out.
    fn force(&self) -> Env<D>;

    /// Calls `lookup`, which may lead here again, unless the run has passed a limit.
    fn within_limits(&self, lookup: &mut dyn FnMut());
}

/// Whether a deferred environment is kept after it has been worked out for the copy of a value.
///
/// An environment that has lent a value is always kept.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Caching {
    Cached,
    Uncached,
}

/// What answers for the identifiers that an environment's bindings lack.
pub(super) enum Base<D: 'static> {
    /// ⊥, which no other environment shows through.
    Undefined(D),
    /// `lower[upper]`.
    Layers { lower: Env<D>, upper: Env<D> },
    /// An environment that is worked out when it is needed.
    Deferred {
        later: Box<dyn DeferredEnv<D>>,
        caching: Caching,
        known: OnceCell<Env<D>>,
        /// The answer in a run that is cut short, and whose stack cannot be unwound.
        bottom: D,
    },
}

impl<D: Clone> Base<D> {
    /// What `name` is bound to, and whether it is bound at all.
    pub(super) fn find(&self, name: Ide) -> (&D, bool) {
        match self {
            Self::Undefined(bottom) => (bottom, true),
            Self::Layers { lower, upper } => with_stack(|| match upper.find(name) {
                (_, false) => lower.find(name),
                found => found,
            }),
            Self::Deferred { later, known, bottom, .. } => {
                let mut found = (bottom, true);
                later.within_limits(&mut || found = known.get_or_init(|| later.force()).find(name));
                found
            }
        }
    }

    /// As [`find`](Self::find), with a copy of the value, so that nothing has to be kept for its sake.
    pub(super) fn find_copy(&self, name: Ide) -> (D, bool) {
        match self {
            Self::Undefined(bottom) => (bottom.clone(), true),
            Self::Layers { lower, upper } => with_stack(|| match upper.find_copy(name) {
                (_, false) => lower.find_copy(name),
                found => found,
            }),
            Self::Deferred { later, caching, known, bottom } => {
                let mut found = (bottom.clone(), true);
                later.within_limits(&mut || {
                    found = match (known.get(), caching) {
                        (None, Caching::Uncached) => later.force().find_copy(name),
                        _ => known.get_or_init(|| later.force()).find_copy(name),
                    }
                });
                found
            }
        }
    }

    /// All the bindings, oldest first.
    pub(super) fn bindings(&self) -> Vec<(Ide, D)> {
        let mut all = Vec::new();
        match self {
            Self::Undefined(_) => {}
            Self::Layers { lower, upper } => all = with_stack(|| [lower.bindings(), upper.bindings()].concat()),
            Self::Deferred { later, known, .. } => {
                later.within_limits(&mut || all = known.get_or_init(|| later.force()).bindings());
            }
        }
        all
    }
}

/// A deferred environment holds only locations that its function holds, so `known` need not be traced.
impl<D: Trace> Trace for Base<D> {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Undefined(_) => {}
            Self::Layers { lower, upper } => [lower, upper].into_iter().for_each(|layer| layer.trace(tracer)),
            Self::Deferred { later, .. } => later.trace(tracer),
        }
    }
}
