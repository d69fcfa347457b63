//! What may lie beneath the bindings of an environment, which makes environments a domain: ⊥, `r[r′]` and `fix`.

use super::environment::Env;
use crate::{
    heap::{
        marking::{Trace, Tracer},
        stack::with_stack,
    },
    names::identifier::Ide,
};
use std::cell::OnceCell;

/// An environment that is not worked out yet.
pub(crate) trait Later<D: 'static>: Trace {
    fn force(&self) -> Env<D>;

    /// Calls `look`, which may lead here again, unless the run has passed a limit.
    fn within_limits(&self, look: &mut dyn FnMut());
}

/// Whether such an environment is kept, once a copy of one of its values has been asked for.
///
/// One whose value was lent is always kept.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Memory {
    Remembers,
    Forgets,
}

pub(super) enum Beneath<D: 'static> {
    /// ⊥, which no other environment shows through.
    Undefined(D),
    /// `lower[upper]`.
    Layers { lower: Env<D>, upper: Env<D> },
    /// An environment that is worked out when it is needed.
    Later {
        later: Box<dyn Later<D>>,
        memory: Memory,
        known: OnceCell<Env<D>>,
        /// For a run that is cut short, and whose stack cannot be unwound.
        bottom: D,
    },
}

impl<D: Clone> Beneath<D> {
    /// What `name` is bound to, and whether it is bound at all.
    pub(super) fn find(&self, name: Ide) -> (&D, bool) {
        match self {
            Self::Undefined(bottom) => (bottom, true),
            Self::Layers { lower, upper } => with_stack(|| match upper.find(name) {
                (_, false) => lower.find(name),
                found => found,
            }),
            Self::Later { later, known, bottom, .. } => {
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
            Self::Later { later, memory, known, bottom } => {
                let mut found = (bottom.clone(), true);
                later.within_limits(&mut || {
                    found = match (known.get(), memory) {
                        (None, Memory::Forgets) => later.force().find_copy(name),
                        _ => known.get_or_init(|| later.force()).find_copy(name),
                    }
                });
                found
            }
        }
    }

    /// Oldest first.
    pub(super) fn bindings(&self) -> Vec<(Ide, D)> {
        let mut all = Vec::new();
        match self {
            Self::Undefined(_) => {}
            Self::Layers { lower, upper } => all = with_stack(|| [lower.bindings(), upper.bindings()].concat()),
            Self::Later { later, known, .. } => {
                later.within_limits(&mut || all = known.get_or_init(|| later.force()).bindings());
            }
        }
        all
    }
}

/// What has been worked out holds no location that its function does not.
impl<D: Trace> Trace for Beneath<D> {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Undefined(_) => {}
            Self::Layers { lower, upper } => [lower, upper].into_iter().for_each(|layer| layer.trace(tracer)),
            Self::Later { later, .. } => later.trace(tracer),
        }
    }
}
