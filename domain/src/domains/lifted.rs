//! Flat domains `A⊥`, and the McCarthy conditional.

use super::bottom::{Bottom, Order, Pointed};
use crate::heap::canonical::is_canonical;
use denota_macros::Trace;
use std::fmt;

/// The flat domain `A⊥`: the set `A` with a least element added.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let half = |n: i32| if n % 2 == 0 { eta(n / 2) } else { bottom("odd") };
/// assert_eq!(eta(6).sharp(half), eta(3));
/// assert!(eta(3).sharp(half).is_bottom());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Trace)]
#[must_use]
pub enum Lifted<A> {
    /// η a.
    Proper(A),
    /// ⊥.
    Bottom(Bottom),
}

/// η, the inclusion of a set in its flat domain.
#[inline]
pub fn eta<A>(element: A) -> Lifted<A> {
    Lifted::Proper(element)
}

/// The ⊥ of a flat domain. Where a computation is expected, it is the ⊥ answer.
#[cold]
pub fn bottom<A>(reason: impl Into<Bottom>) -> Lifted<A> {
    Lifted::Bottom(reason.into())
}

/// `strict f`: the function that maps ⊥ to ⊥, and otherwise agrees with `f`.
pub fn strict<A, D: Pointed>(function: impl Fn(Lifted<A>) -> D) -> impl Fn(Lifted<A>) -> D {
    move |argument| argument.sharp(|element| function(eta(element)))
}

/// `t → d₁, d₂`: strict in the test, and only the chosen branch is evaluated.
///
/// In the notation the branches are written without `||`.
#[inline]
pub fn cond<D: Pointed>(test: impl Into<Lifted<bool>>, yes: impl FnOnce() -> D, no: impl FnOnce() -> D) -> D {
    test.into().sharp(|truth| if truth { yes() } else { no() })
}

impl<A> Lifted<A> {
    /// `f♯`, the Kleisli extension: `f♯ (η a) = f a` and `f♯ ⊥ = ⊥`.
    #[inline]
    pub fn sharp<D: Pointed>(self, function: impl FnOnce(A) -> D) -> D {
        match self {
            Self::Proper(element) => function(element),
            Self::Bottom(reason) => D::bottom(reason),
        }
    }

    /// Extends an operation on sets strictly to their flat domains.
    #[inline]
    pub fn map<B>(self, function: impl FnOnce(A) -> B) -> Lifted<B> {
        self.sharp(|element| eta(function(element)))
    }

    /// Extends a binary operation, strictly in both arguments.
    #[inline]
    pub fn combine<B, C>(self, other: Lifted<B>, function: impl FnOnce(A, B) -> C) -> Lifted<C> {
        self.sharp(|left| other.map(|right| function(left, right)))
    }

    /// `==⊥`, strict equality.
    #[inline]
    pub fn equals(self, other: A) -> Lifted<bool>
    where
        A: PartialEq,
    {
        self.map(|element| element == other)
    }

    /// Merges the added ⊥ with the one that `A` has already.
    #[inline]
    pub fn flatten(self) -> A
    where
        A: Pointed,
    {
        self.sharp(|element| element)
    }

    /// Whether this is ⊥. The test is not monotone, so it has no place in an equation.
    pub fn is_bottom(&self) -> bool {
        matches!(self, Self::Bottom(_))
    }

    /// The proper element, or the reason why there is none.
    #[inline]
    pub fn proper(self) -> Result<A, Bottom> {
        match self {
            Self::Proper(element) => Ok(element),
            Self::Bottom(reason) => Err(reason),
        }
    }
}

impl<A> From<A> for Lifted<A> {
    #[inline]
    fn from(element: A) -> Self {
        Self::Proper(element)
    }
}

impl<A> Pointed for Lifted<A> {
    #[inline]
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::Bottom(reason.into())
    }
}

impl<A: PartialEq> Order for Lifted<A> {
    fn below(&self, other: &Self) -> bool {
        self.is_bottom() || self == other
    }
}

impl<A: fmt::Display> fmt::Display for Lifted<A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // The element may have a ⊥ of its own, which is above the added one.
            Self::Proper(element) if is_canonical() => {
                let text = element.to_string();
                let mark = if text.trim_start_matches("η ") == "⊥" { "η " } else { "" };
                formatter.pad(&format!("{mark}{text}"))
            }
            Self::Proper(element) => element.fmt(formatter),
            Self::Bottom(_) => formatter.write_str("⊥"),
        }
    }
}
