//! Finite sets over any domain, even one whose elements cannot be compared.

use super::bottom::{Bottom, Pointed};
use crate::heap::{
    marking::{Trace, Tracer},
    shared::Shared,
    sketch::{Sketch, Sketcher},
};

/// `𝒫(D⊥)` where `D` may hold functions, as in the resumptions `R = S → 𝒫(S + S × R)`.
///
/// Functions cannot be compared, so it keeps every element and has no equality. What can be observed of it
/// comes by way of [`union_over`](crate::textbook::union_over), in a [`Powerdomain`](crate::Powerdomain).
#[derive(Clone)]
pub struct Choices<D: 'static> {
    pub(crate) elements: Shared<Vec<D>>,
    /// It is there if ⊥ is among them. Otherwise there is at least one other.
    pub(crate) undefined: Option<Bottom>,
}

impl<D> Choices<D> {
    pub(crate) fn new(elements: Vec<D>, undefined: Option<Bottom>) -> Self {
        let bytes = elements.capacity() * size_of::<D>();
        Self { elements: Shared::weighing(elements, bytes), undefined }
    }

    /// `{d}`.
    pub fn unit(element: D) -> Self {
        Self::new(vec![element], None)
    }

    /// `A ∪ B`.
    #[must_use]
    pub fn union(&self, other: Self) -> Self
    where
        D: Clone,
    {
        Self::new([&self.elements[..], &other.elements].concat(), self.undefined.clone().or(other.undefined))
    }
}

/// `{⊥}`.
impl<D> Pointed for Choices<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::new(Vec::new(), Some(reason.into()))
    }
}

impl<D: Trace> Trace for Choices<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.elements.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Sketch::Set([sketcher.items(&self.undefined), sketcher.items(self.elements.iter())].concat())
    }
}
