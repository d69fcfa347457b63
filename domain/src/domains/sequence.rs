//! Finite sequences `D*`.

use super::{
    bottom::{Bottom, Order, Pointed},
    lifted::{Lifted, eta},
};
use crate::heap::{
    chain::{Chained, Linked},
    last_use::LastUse,
    marking::{Trace, Tracer},
    sketch::{Sketch, Sketcher},
    words::{out_of_line, rarely},
};
use denota_macros::Trace;
use std::{fmt, hint::cold_path, ops::Add};

/// `⟨d₁, …, dₙ⟩`.
#[macro_export]
macro_rules! seq {
    () => { $crate::Seq::empty() };
    ($first:expr $(, $rest:expr)* $(,)?) => { $crate::Seq::prefix($first, $crate::seq![$($rest),*]) };
}

/// The domain `D*` of finite sequences, counted from 1. `+` is concatenation, `§`.
///
/// Adding or removing an element at the front takes constant time, and a sequence of one
/// element does not touch the heap.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let numbers = seq![eta(1)] + seq![eta(2), eta(3)];
/// assert_eq!(numbers.length(), eta(3));
/// assert_eq!(numbers.tail(1).at(1), eta(2));
/// assert!(numbers.at(4).is_bottom());
/// ```
pub struct Seq<D: 'static>(Items<D>);

/// Room for more elements here makes a sequence slower to move than the heap makes it to build.
/// With a fourth variant, each look at it would be a jump through a table.
#[derive(Trace)]
enum Items<D: 'static> {
    /// It is ⊥ if there is a reason, and otherwise empty.
    Zero(Option<Bottom>),
    One(D),
    More(Chained<Link<D>>),
}

#[derive(Trace)]
struct Link<D: 'static> {
    first: D,
    rest: Seq<D>,
    length: usize,
}

impl<D> Linked for Link<D> {
    #[inline(always)]
    fn into_next(self) -> Option<Chained<Self>> {
        let Self { first, rest: Seq(rest), .. } = self;
        drop(first);
        // Each case drops its own part, as a drop of the whole would be a call that looks at the tag again.
        match rest {
            Items::More(next) => return Some(next),
            Items::One(last) => drop(last),
            Items::Zero(reason) => drop(reason),
        }
        None
    }
}

impl<D: Trace> Trace for Seq<D> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        if let Items::Zero(Some(reason)) = &self.0 {
            reason.sketch(sketcher)
        } else {
            Sketch::Sequence(sketcher.items(self.iter()))
        }
    }
}

impl<D> Seq<D> {
    /// `⟨⟩`.
    #[inline]
    pub fn empty() -> Self {
        Self(Items::Zero(None))
    }

    /// `⟨first⟩ § rest`.
    #[inline(always)]
    pub fn prefix(first: D, rest: Self) -> Self {
        match &rest.0 {
            Items::Zero(None) => {
                // There is nothing to drop, and a call to find that out might not be inlined.
                std::mem::forget(rest);
                Self(Items::One(first))
            }
            Items::One(_) => Self(Items::More(Chained::new(Link { first, rest, length: 2 }))),
            _ => out_of_line((first, rest), |(first, rest)| match &rest.0 {
                Items::More(link) => Self(Items::More(Chained::new(Link { length: link.length + 1, first, rest }))),
                _ => rest,
            }),
        }
    }

    /// `# d*`.
    #[inline(always)]
    pub fn length(&self) -> Lifted<usize> {
        match &self.0 {
            Items::Zero(None) => eta(0),
            Items::One(_) => eta(1),
            // The bound tells the compiler that a test for a shorter length need not look inside.
            Items::More(link) => eta(if link.length < 2 { 2 } else { link.length }),
            Items::Zero(Some(reason)) => {
                cold_path();
                Lifted::Bottom(reason.clone())
            }
        }
    }

    /// The elements, if there are exactly two.
    #[inline(always)]
    #[doc(hidden)]
    pub fn as_pair(&self) -> Option<(&D, &D)> {
        let Items::More(link) = &self.0 else { return None };
        if let Items::One(second) = &link.rest.0 { Some((&link.first, second)) } else { None }
    }

    /// The first element and the rest, unless there is no element.
    pub(crate) fn first_and_rest(&self) -> Option<(&D, &Self)> {
        match &self.0 {
            Items::Zero(_) => None,
            Items::One(only) => Some((only, const { &Self(Items::Zero(None)) })),
            Items::More(link) => Some((&link.first, &link.rest)),
        }
    }

    /// The elements in order. The sequence ⊥ has none.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = &D> + Clone {
        let mut rest = Some(self);
        std::iter::from_fn(move || match &rest.take()?.0 {
            Items::Zero(_) => None,
            Items::One(last) => Some(last),
            Items::More(link) => {
                rest = Some(&link.rest);
                Some(&link.first)
            }
        })
    }
}

#[cold]
fn out_of_range(length: Lifted<usize>, position: usize) -> Bottom {
    match length {
        Lifted::Proper(length) => format!("a sequence of length {length} has no element {position}").into(),
        Lifted::Bottom(reason) => reason,
    }
}

impl<D: Clone> Seq<D> {
    /// `d* ↓ position`, for a sequence over a set.
    #[inline(always)]
    pub fn get(&self, position: usize) -> Lifted<D> {
        let element = match (position, &self.0) {
            (1, Items::One(first)) => Some(first),
            (1, Items::More(link)) => Some(&link.first),
            (2, _) if let Some((_, second)) = self.as_pair() => Some(second),
            _ => self.iter().nth(position.wrapping_sub(1)),
        };
        match element {
            Some(element) => eta(element.clone()),
            None => Lifted::Bottom(out_of_range(self.length(), position)),
        }
    }

    /// `d* ↓ position`.
    #[inline(always)]
    pub fn at(&self, position: usize) -> D
    where
        D: Pointed,
    {
        self.get(position).flatten()
    }

    /// `d* † count`: all but the first `count` elements.
    #[inline(always)]
    pub fn tail(&self, count: usize) -> Self {
        let (mut rest, mut remaining) = (self, count);
        while let (Items::More(link), 1..) = (&rest.0, remaining) {
            (rest, remaining) = (&link.rest, remaining - 1);
        }
        match (remaining, &rest.0) {
            (0, _) => rest.clone(),
            (1, Items::One(_)) => Self::empty(),
            _ => Self::bottom(out_of_range(self.length(), count)),
        }
    }

    fn concatenate(self, rest: Self) -> Self {
        self.length().sharp(|_| Self::before(self.iter().cloned().collect(), rest))
    }
}

impl<D: Clone + Pointed> LastUse<Seq<D>> {
    /// As [`Seq::at`].
    #[inline(always)]
    pub fn at(self, position: usize) -> D {
        let Self(Seq(items)) = self;
        match items {
            Items::One(only) if position == 1 => only,
            Items::More(link) if position == 2 => match link.into_link() {
                Ok(Link { rest: Seq(Items::One(second)), .. }) => second,
                Ok(Link { rest, .. }) => rest.at(1),
                Err(shared) => shared.rest.at(1),
            },
            items => Seq(items).at(position),
        }
    }
}

/// The notation brings this into scope at the last use of a variable. Rust then prefers it to [`Seq::tail`].
pub trait TailAtLastUse {
    /// As [`Seq::tail`].
    #[must_use]
    fn tail(self, count: usize) -> Self;
}

impl<D: Clone> TailAtLastUse for Seq<D> {
    #[inline(always)]
    fn tail(self, count: usize) -> Self {
        match self.0 {
            Items::More(link) if count == 1 => match link.into_link() {
                Ok(Link { rest, .. }) => rest,
                Err(shared) => shared.rest.clone(),
            },
            items => Self::tail(&Self(items), count),
        }
    }
}

impl<D> Seq<D> {
    fn before(front: Vec<D>, rest: Self) -> Self {
        front.into_iter().rev().fold(rest, |rest, first| Self::prefix(first, rest))
    }
}

impl<D: Clone> Add for Seq<D> {
    type Output = Self;

    #[inline(always)]
    fn add(self, rest: Self) -> Self {
        match self.0 {
            Items::One(first) => Self::prefix(first, rest),
            items => rarely((Self(items), rest), |(front, rest)| front.concatenate(rest)),
        }
    }
}

impl<D> FromIterator<D> for Seq<D> {
    fn from_iter<I: IntoIterator<Item = D>>(elements: I) -> Self {
        Self::before(elements.into_iter().collect(), Self::empty())
    }
}

impl<D: Clone> Clone for Seq<D> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Items::Zero(reason) => Items::Zero(reason.clone()),
            Items::One(only) => Items::One(only.clone()),
            Items::More(link) => Items::More(link.clone()),
        })
    }
}

impl<D> Pointed for Seq<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self(Items::Zero(Some(reason.into())))
    }
}

impl<D: PartialEq> PartialEq for Seq<D> {
    fn eq(&self, other: &Self) -> bool {
        self.length() == other.length() && self.iter().eq(other.iter())
    }
}

impl<D: Order> Order for Seq<D> {
    fn below(&self, other: &Self) -> bool {
        self.length().below(&other.length()) && self.iter().zip(other.iter()).all(|(lower, upper)| lower.below(upper))
    }
}

impl<D: fmt::Debug> fmt::Debug for Seq<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Items::Zero(Some(reason)) => reason.fmt(formatter),
            _ => formatter.debug_list().entries(self.iter()).finish(),
        }
    }
}
