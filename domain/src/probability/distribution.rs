//! Finite sub-distributions.

use super::rational::Rational;
use crate::{
    domains::{
        bottom::{Bottom, Order, Pointed},
        lifted::{Lifted, bottom, eta},
        strictness::Definedness,
    },
    heap::{
        canonical::{self, tie_break},
        marking::{Trace, Tracer},
        shared::Shared,
        sketch::{Sketch, Sketcher},
    },
};
use std::{cmp::Ordering, fmt};

/// Finitely many elements of the set `A`, with probabilities whose sum is at most 1.
///
/// `μ ⊑ ν` if no element is more probable in μ than in ν, so ⊥ has no elements.
///
/// ```
/// use denota_domain::{prelude::*, probability::*};
///
/// let third = Rational::ratio(1, 3).proper().unwrap();
/// let μ = Distribution::unit(6).scaled(third).proper().unwrap();
/// assert_eq!(μ.bind(|n| Distribution::unit(n / 2)).to_string(), "{3 ↦ 1/3}");
/// assert_eq!(μ.expectation(Rational::from), 2.into());
/// assert!(μ.below(&Distribution::unit(6)));
/// assert!(μ.plus(Distribution::unit(7)).is_bottom());
/// ```
// The entries are in the order of their elements. Each element is there once, with a probability above 0.
#[derive(Clone)]
pub struct Distribution<A: 'static>(Shared<Vec<(A, Rational)>>);

impl<A> Distribution<A> {
    /// `δ a`, in which `element` is certain.
    pub fn unit(element: A) -> Self {
        Self::from_entries(vec![(element, 1.into())])
    }

    fn from_entries(entries: Vec<(A, Rational)>) -> Self {
        let bytes = entries.capacity() * size_of::<(A, Rational)>();
        Self(Shared::weighing(entries, bytes))
    }

    /// The elements whose probability is above 0, in order, each with that probability.
    pub fn entries(&self) -> &[(A, Rational)] {
        &self.0
    }

    /// The sum of the probabilities.
    pub fn mass(&self) -> Rational {
        self.0.iter().fold(0.into(), |sum, (_, probability)| &sum + probability)
    }
}

impl<A: Ord + Clone> Distribution<A> {
    /// `μ(a)`.
    pub fn probability(&self, element: &A) -> Rational {
        match self.0.binary_search_by(|(known, _)| known.cmp(element)) {
            Ok(position) => self.0[position].1.clone(),
            Err(_) => 0.into(),
        }
    }

    /// `p·μ`. There is none if `factor` is negative, or if the mass would be over 1.
    pub fn scaled(&self, factor: Rational) -> Lifted<Self> {
        if factor.is_negative() {
            return bottom(format!("a distribution cannot be scaled by {factor}, which is negative"));
        }
        self.times(&factor).unless_too_heavy()
    }

    /// `μ + ν`. There is none if the mass would be over 1.
    pub fn plus(&self, other: Self) -> Lifted<Self> {
        self.merged(&other).unless_too_heavy()
    }

    /// `Σ μ(a)·f(a)`, the Kleisli extension of `function`.
    pub fn bind<B: Ord + Clone>(&self, function: impl Fn(A) -> Distribution<B>) -> Distribution<B> {
        weighted_sum(&self.0, &function)
    }

    /// `Σ μ(a)·f(a)`. The mass that is missing counts for 0.
    pub fn expectation(&self, function: impl Fn(A) -> Rational) -> Rational {
        self.0.iter().fold(0.into(), |sum, (element, probability)| sum + probability * &function(element.clone()))
    }

    fn unless_too_heavy(self) -> Lifted<Self> {
        match self.mass() {
            mass if mass > 1.into() => bottom(format!("this distribution has the mass {mass}, which is over 1")),
            _ => eta(self),
        }
    }

    /// `p·μ`, where the caller knows that to be a sub-distribution.
    pub(super) fn times(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::from_entries(Vec::new());
        }
        let scale = |(element, probability): &(A, Rational)| (element.clone(), probability * factor);
        Self::from_entries(self.0.iter().map(scale).collect())
    }

    /// `μ + ν`, where the caller knows that to be a sub-distribution.
    pub(super) fn merged(&self, other: &Self) -> Self {
        let mut entries = Vec::with_capacity(self.0.len() + other.0.len());
        let (mut ours, mut theirs) = (self.entries(), other.entries());
        while let ([left, our_rest @ ..], [right, their_rest @ ..]) = (ours, theirs) {
            match tie_break(|| left.0.cmp(&right.0)) {
                (Ordering::Less, _) => {
                    entries.push(left.clone());
                    ours = our_rest;
                }
                (Ordering::Greater, _) => {
                    entries.push(right.clone());
                    theirs = their_rest;
                }
                // Equal states may print differently, and the order of a sum must not show.
                (Ordering::Equal, preference) => {
                    let element = if preference.is_lt() { &right.0 } else { &left.0 };
                    entries.push((element.clone(), &left.1 + &right.1));
                    (ours, theirs) = (our_rest, their_rest);
                }
            }
        }
        entries.extend(ours.iter().chain(theirs).cloned());
        Self::from_entries(entries)
    }
}

/// It adds the two halves, so that an element is copied only a logarithmic number of times.
fn weighted_sum<A: Clone, B: Ord + Clone>(
    entries: &[(A, Rational)],
    function: &impl Fn(A) -> Distribution<B>,
) -> Distribution<B> {
    match entries {
        [] => Distribution::from_entries(Vec::new()),
        [(element, probability)] => function(element.clone()).times(probability),
        _ => {
            let (first, second) = entries.split_at(entries.len() / 2);
            weighted_sum(first, function).merged(&weighted_sum(second, function))
        }
    }
}

/// The distribution with no elements. It is a value like any other, and keeps no reason.
impl<A> Pointed for Distribution<A> {
    fn bottom(_: impl Into<Bottom>) -> Self {
        Self::from_entries(Vec::new())
    }
}

impl<A> Definedness for Distribution<A> {
    fn undefined(&self) -> Option<Bottom> {
        self.0.is_empty().then(|| Bottom::new("this distribution has no mass"))
    }
}

impl<A: Ord + Clone> Order for Distribution<A> {
    fn below(&self, other: &Self) -> bool {
        self.0.iter().all(|(element, probability)| *probability <= other.probability(element))
    }
}

impl<A: PartialEq> PartialEq for Distribution<A> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<A: Eq> Eq for Distribution<A> {}

/// An order for keeping distributions in a table, or in another distribution. It is not ⊑.
impl<A: Ord> Ord for Distribution<A> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.entries().cmp(other.entries())
    }
}

impl<A: Ord> PartialOrd for Distribution<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<A: Trace> Trace for Distribution<A> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Sketch::Set(sketcher.items(self.entries()))
    }
}

/// As `{0 ↦ 1/2, 1 ↦ 1/4}`.
impl<A: fmt::Display> fmt::Display for Distribution<A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry =
            |(element, probability): &(A, _)| format!("{} ↦ {probability}", canonical::item(element.to_string()));
        let mut texts: Vec<_> = self.0.iter().map(entry).collect();
        // The order of the elements is no part of the meaning, and another language may have another.
        canonical::note_inexact();
        if canonical::is_canonical() {
            texts.sort_unstable();
        }
        write!(formatter, "{{{}}}", texts.join(", "))
    }
}

impl<A: fmt::Debug> fmt::Debug for Distribution<A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.0.iter().map(|(element, probability)| (element, probability))).finish()
    }
}
