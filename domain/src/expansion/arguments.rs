//! The arguments of an auxiliary function of a group.

use crate::{
    heap::{
        marking::{Trace, Tracer},
        sketch::{Sketch, Sketcher},
    },
    semantics::Semantics,
};

/// The arguments that were written, and the semantics in use, which a trace does not show.
pub struct WithSemantics<A, L: 'static>(pub A, pub Semantics<L>);

impl<A: Clone, L> Clone for WithSemantics<A, L> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}

impl<A: Trace, L> Trace for WithSemantics<A, L> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        self.0.sketch(sketcher)
    }
}
