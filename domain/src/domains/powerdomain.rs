//! The finite elements of the lower, upper and convex powerdomains.

use super::{
    bottom::{Bottom, Order, Pointed},
    strictness::Definedness,
};
use crate::heap::{
    canonical::{self, tie_break},
    marking::{Storable, Trace, Tracer},
    shared::Shared,
    sketch::{Sketch, Sketcher},
    text::each_written,
};
use denota_macros::Trace;
use std::{fmt, marker::PhantomData};

/// One of the three ways to order sets by the order of their elements.
pub trait SetOrder: Storable {
    /// Whether `A ⊑ B` needs each element of A to be below one of B.
    const LOWER: bool;
    /// Whether `A ⊑ B` needs each element of B to be above one of A.
    const UPPER: bool;
}

macro_rules! set_order {
    ($(#[$summary:meta] $name:ident, $lower:literal, $upper:literal;)+) => {$(
        #[$summary]
        #[derive(Clone, Copy, Debug, Trace)]
        pub struct $name;

        impl SetOrder for $name {
            const LOWER: bool = $lower;
            const UPPER: bool = $upper;
        }
    )+};
}

set_order! {
    /// The order of the [`Lower`] powerdomain.
    Hoare, true, false;
    /// The order of the [`Upper`] powerdomain.
    Smyth, false, true;
    /// The order of the [`Convex`] powerdomain.
    EgliMilner, true, true;
}

/// The lower powerdomain, of what may happen: `{⊥, d} = {d}`.
pub type Lower<D> = Powerdomain<Hoare, D>;
/// The upper powerdomain, of what must happen: `{⊥, d} = {⊥}`.
pub type Upper<D> = Powerdomain<Smyth, D>;
/// Plotkin's convex powerdomain, in which `{⊥} ⊏ {⊥, d} ⊏ {d}`.
pub type Convex<D> = Powerdomain<EgliMilner, D>;

/// A finite set of elements of `D` that is never empty, under the order `K`. Its ⊥ is `{⊥}`.
///
/// It keeps only the elements that matter to `K`: the maximal ones, the minimal ones, or both.
///
/// ```
/// use denota_domain::prelude::*;
///
/// fn shown<K: SetOrder>() -> String {
///     Powerdomain::<K, _>::unit(eta(1)).union(Powerdomain::bottom("a loop")).to_string()
/// }
/// assert_eq!([shown::<Hoare>(), shown::<Smyth>(), shown::<EgliMilner>()], ["{1}", "{⊥}", "{⊥, 1}"]);
/// ```
#[derive(Clone)]
pub struct Powerdomain<K, D: 'static>(Shared<Vec<D>>, PhantomData<K>);

impl<K, D: Trace> Trace for Powerdomain<K, D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Sketch::Set(sketcher.items(self.elements()))
    }
}

impl<K, D> Powerdomain<K, D> {
    /// `{d}`.
    pub fn unit(element: D) -> Self {
        Self::from_elements(vec![element])
    }

    fn from_elements(elements: Vec<D>) -> Self {
        let bytes = elements.capacity() * size_of::<D>();
        Self(Shared::weighing(elements, bytes), PhantomData)
    }

    /// The elements that the set keeps.
    pub fn elements(&self) -> &[D] {
        &self.0
    }
}

impl<K: SetOrder, D: Order + Clone> Powerdomain<K, D> {
    /// The work of [`union`](Self::union), which is in `functions` as it counts steps.
    pub(crate) fn merged(&self, other: Self) -> Self {
        if other.0.len() > self.0.len() {
            return other.merged(self.clone());
        }
        let (mut elements, mut related) = (self.0.to_vec(), Vec::new());
        for element in other.elements() {
            let known = self.0.iter().enumerate();
            let comparable: Vec<_> = known.filter(|(_, known)| known.below(element) || element.below(known)).collect();
            match comparable.iter().find(|(_, known)| known.below(element) && element.below(known)) {
                // Equal elements may print differently, and the order of a union must not show.
                Some((position, known)) => {
                    if tie_break(|| known.below(element)).1.is_lt() {
                        elements[*position] = element.clone();
                    }
                }
                None => {
                    related.extend(comparable.first().map(|_| elements.len()));
                    related.extend(comparable.iter().map(|(position, _)| position));
                    elements.push(element.clone());
                }
            }
        }
        // Each side kept only what matters, so an element can lose its place only through the other side.
        related.sort_unstable();
        related.dedup();
        for position in related.into_iter().rev() {
            let element = &elements[position];
            let mut others = elements.iter().enumerate().filter(|(other, _)| *other != position);
            let is_maximal = || !others.clone().any(|(_, other)| element.below(other));
            if !((K::LOWER && is_maximal()) || (K::UPPER && !others.any(|(_, other)| other.below(element)))) {
                elements.remove(position);
            }
        }
        Self::from_elements(elements)
    }

    /// The union of `function d` for each d in the set. `function` must be monotone.
    pub fn bind<E: Order + Clone>(&self, function: impl Fn(D) -> Powerdomain<K, E>) -> Powerdomain<K, E> {
        self.0[1..].iter().fold(function(self.0[0].clone()), |union, element| union.union(function(element.clone())))
    }

    /// The image of the set under `function`, which must be monotone.
    pub fn map<E: Order + Clone>(self, function: impl Fn(D) -> E) -> Powerdomain<K, E> {
        self.bind(|element| Powerdomain::unit(function(element)))
    }
}

impl<K, D: Pointed> Pointed for Powerdomain<K, D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::unit(D::bottom(reason))
    }
}

impl<K, D: Definedness> Definedness for Powerdomain<K, D> {
    fn undefined(&self) -> Option<Bottom> {
        if let [only] = self.elements() { only.undefined() } else { None }
    }
}

/// Whether each of `these` is related to one of `those`. The search starts where the last one ended,
/// so it takes linear time on sets that were built in the same order.
fn each_has<D>(these: &[D], those: &[D], related: impl Fn(&D, &D) -> bool) -> bool {
    let mut start = 0;
    these.iter().all(|this| {
        let found = (start..those.len()).chain(0..start).find(|position| related(this, &those[*position]));
        found.inspect(|position| start = *position).is_some()
    })
}

impl<K: SetOrder, D: Order> Order for Powerdomain<K, D> {
    fn below(&self, other: &Self) -> bool {
        (!K::LOWER || each_has(&self.0, &other.0, D::below))
            && (!K::UPPER || each_has(&other.0, &self.0, |upper, lower| lower.below(upper)))
    }
}

impl<K: SetOrder, D: Order> PartialEq for Powerdomain<K, D> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.below(other) && other.below(self)
    }
}

/// The elements in the order of their texts, shortest first, so that equal sets look the same.
impl<K, D: fmt::Display> fmt::Display for Powerdomain<K, D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut texts: Vec<_> = each_written(self.0.iter()).into_iter().map(canonical::item).collect();
        texts.sort_by_cached_key(|text| (text != "⊥", text.len(), text.clone()));
        write!(formatter, "{{{}}}", texts.join(", "))
    }
}

impl<K, D: fmt::Debug> fmt::Debug for Powerdomain<K, D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut elements: Vec<_> = self.0.iter().collect();
        elements.sort_by_cached_key(|element| {
            let text = format!("{element:?}");
            (text.len(), text)
        });
        formatter.debug_set().entries(elements).finish()
    }
}
