//! Sequences that a domain can have of its own elements.

use super::{
    bottom::{Bottom, Pointed},
    sequence::Seq,
};
use crate::heap::{
    marking::{Trace, Tracer},
    shared::Shared,
    sketch::{Sketch, Sketcher},
    stack::with_stack,
};
use std::{fmt, ops};

/// `D*` in an equation such as `D = … + D*`.
///
/// A [`Seq`] keeps its first element in itself, so `D` cannot hold one. This is a `Seq` on the heap, with all its
/// methods. `List::from` makes one.
///
/// ```
/// use denota_domain::textbook::*;
///
/// #[derive(Clone, Debug, PartialEq, Sum, Trace)]
/// enum D {
///     N(i64),
///     L(List<D>),
///     Bottom(Bottom),
/// }
///
/// let inner = List::from(seq![D::N(2)]);
/// let outer = List::from(seq![D::L(inner.clone())]) + inner;
/// assert_eq!((outer.length(), outer.at(2)), (eta(2), D::N(2)));
/// ```
pub struct List<D: 'static>(Shared<Seq<D>>);

impl<D> From<Seq<D>> for List<D> {
    fn from(sequence: Seq<D>) -> Self {
        Self(Shared::new(sequence))
    }
}

impl<D> ops::Deref for List<D> {
    type Target = Seq<D>;

    fn deref(&self) -> &Seq<D> {
        &self.0
    }
}

impl<D: Clone> List<D> {
    /// `d* † count`.
    #[must_use]
    pub fn tail(&self, count: usize) -> Self {
        self.0.tail(count).into()
    }
}

impl<D: Clone> ops::Add for List<D> {
    type Output = Self;

    fn add(self, rest: Self) -> Self {
        (Seq::clone(&self) + Seq::clone(&rest)).into()
    }
}

impl<D> Clone for List<D> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<D> Pointed for List<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Seq::bottom(reason).into()
    }
}

impl<D: Trace> Trace for List<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Seq::sketch(self, sketcher)
    }
}

impl<D: PartialEq> PartialEq for List<D> {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| **self == **other)
    }
}

impl<D: fmt::Debug> fmt::Debug for List<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| Seq::fmt(self, formatter))
    }
}

/// `⟨1, 2⟩`.
impl<D: fmt::Display> fmt::Display for List<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.length().is_bottom() {
            return formatter.write_str("⊥");
        }
        formatter.write_str("⟨")?;
        for (position, item) in self.iter().enumerate() {
            with_stack(|| write!(formatter, "{}{item}", if position > 0 { ", " } else { "" }))?;
        }
        formatter.write_str("⟩")
    }
}
