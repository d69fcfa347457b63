//! The constructions that add a ⊥ or merge several: `D⊥`, `D ⊗ E` and `D ⊕ E`.

use super::{
    bottom::{Bottom, Order, Pointed},
    lifted::Lifted,
    sequence::Seq,
    sum::{Either, Sum},
};
use denota_macros::Trace;

/// A domain in which ⊥ can be told from the other elements, so that a function can be made strict.
#[diagnostic::on_unimplemented(
    message = "⊥ cannot be told from the other elements of `{Self}`",
    note = "no program can tell whether a function is ⊥; lift the domain with `Up<{Self}>`"
)]
pub trait Definedness: Pointed {
    /// The reason, if this is ⊥. The test is not monotone, so it has no place in an equation.
    fn undefined(&self) -> Option<Bottom>;
}

impl<D: Sum> Definedness for D {
    fn undefined(&self) -> Option<Bottom> {
        self.as_bottom().cloned()
    }
}

impl<A> Definedness for Lifted<A> {
    fn undefined(&self) -> Option<Bottom> {
        if let Self::Bottom(reason) = self { Some(reason.clone()) } else { None }
    }
}

impl<D, E> Definedness for Either<D, E> {
    fn undefined(&self) -> Option<Bottom> {
        self.is_left().undefined()
    }
}

impl<D> Definedness for Seq<D> {
    fn undefined(&self) -> Option<Bottom> {
        self.length().undefined()
    }
}

impl<D: Definedness, E: Definedness> Definedness for (D, E) {
    fn undefined(&self) -> Option<Bottom> {
        self.1.undefined().and(self.0.undefined())
    }
}

/// The lifting `D⊥` of a domain: a new ⊥ below all of `D`, which keeps its own order.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let (least, old) = (Up::bottom("new"), Up::new(bottom::<u8>("old")));
/// assert!(least.below(&old) && !old.below(&least) && old.below(&Up::new(eta(1))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Trace)]
pub struct Up<D>(Lifted<D>);

impl<D> Up<D> {
    /// `up d`, which is above ⊥ even if d is ⊥.
    pub fn new(element: D) -> Self {
        Self(Lifted::Proper(element))
    }

    /// `f♯`: `f♯ (up d) = f d` and `f♯ ⊥ = ⊥`.
    pub fn sharp<E: Pointed>(self, function: impl FnOnce(D) -> E) -> E {
        self.0.sharp(function)
    }
}

impl<D: Order> Order for Up<D> {
    fn below(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Lifted::Proper(lower), Lifted::Proper(upper)) => lower.below(upper),
            (lower, _) => lower.is_bottom(),
        }
    }
}

/// The strict or smash product `D ⊗ E`, in which a pair is ⊥ if either component is.
///
/// ```
/// use denota_domain::prelude::*;
///
/// assert_eq!(Smash::new(eta(1), eta(2)).left(), eta(1));
/// assert!(Smash::new(eta(1), bottom::<u8>("lost")).left().is_bottom());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Trace)]
pub struct Smash<D, E>(Up<(D, E)>);

impl<D: Definedness, E: Definedness> Smash<D, E> {
    /// The strict pair of `left` and `right`.
    pub fn new(left: D, right: E) -> Self {
        left.undefined().or_else(|| right.undefined()).map_or_else(|| Self(Up::new((left, right))), Self::bottom)
    }

    /// The first component.
    pub fn left(self) -> D {
        self.sharp(|left, _| left)
    }

    /// The second component.
    pub fn right(self) -> E {
        self.sharp(|_, right| right)
    }

    /// `function` of the two components, which are proper, or ⊥ for ⊥.
    pub fn sharp<F: Pointed>(self, function: impl FnOnce(D, E) -> F) -> F {
        self.0.sharp(|(left, right)| function(left, right))
    }
}

impl<D: Order, E: Order> Order for Smash<D, E> {
    fn below(&self, other: &Self) -> bool {
        self.0.below(&other.0)
    }
}

/// The coalesced sum `D ⊕ E`, in which the two summands share their ⊥.
///
/// ```
/// use denota_domain::prelude::*;
///
/// type Value = Coalesced<Lifted<u8>, Lifted<char>>;
/// assert_eq!(Value::inject_left(bottom("left")), Value::inject_right(bottom("right")));
/// assert_eq!(Value::inject_right(eta('a')).case(|_| eta(false), |_| eta(true)), eta(true));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Trace)]
pub struct Coalesced<D, E>(Either<D, E>);

impl<D: Definedness, E: Definedness> Coalesced<D, E> {
    /// inj₁ d, which is ⊥ if d is.
    pub fn inject_left(element: D) -> Self {
        element.undefined().map_or_else(|| Self(Either::Left(element)), Self::bottom)
    }

    /// inj₂ e, which is ⊥ if e is.
    pub fn inject_right(element: E) -> Self {
        element.undefined().map_or_else(|| Self(Either::Right(element)), Self::bottom)
    }

    /// `[f, g]`, case analysis. Neither function is given ⊥.
    pub fn case<F: Pointed>(self, left: impl FnOnce(D) -> F, right: impl FnOnce(E) -> F) -> F {
        self.0.case(left, right)
    }

    /// `x | D`.
    pub fn left(self) -> D {
        self.0.left()
    }

    /// `x | E`.
    pub fn right(self) -> E {
        self.0.right()
    }
}

impl<D: Order, E: Order> Order for Coalesced<D, E> {
    fn below(&self, other: &Self) -> bool {
        self.0.below(&other.0)
    }
}

macro_rules! has_the_bottom_of_its_field {
    ($($name:ident<$($parameter:ident),+>),+) => {$(
        impl<$($parameter),+> Pointed for $name<$($parameter),+> {
            fn bottom(reason: impl Into<Bottom>) -> Self {
                Self(Pointed::bottom(reason))
            }
        }

        impl<$($parameter),+> Definedness for $name<$($parameter),+> {
            fn undefined(&self) -> Option<Bottom> {
                self.0.undefined()
            }
        }
    )+};
}

has_the_bottom_of_its_field!(Up<D>, Smash<D, E>, Coalesced<D, E>);
