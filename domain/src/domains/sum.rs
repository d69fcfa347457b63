//! Separated sums: `D + E`, and sums of any number of summands derived for an enum.

use super::{
    bottom::{Bottom, Order, Pointed},
    lifted::{Lifted, eta},
};
use crate::heap::{
    canonical::{self, Gap},
    last_use::LastUse,
    marking::Trace,
    structure::parts_of,
    text::written,
    words::rarely,
};
use denota_macros::Trace;
use std::fmt::Display;

/// `S` is a summand of `Self`. `#[derive(Sum)]` implements this trait for each variant with one field.
///
/// Equations that are shared between languages ask for the summands that they use, and no more.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no summand `{S}`",
    label = "this needs that summand",
    note = "give `{Self}` a variant that holds just a `{S}`, and `#[derive(Sum)]`"
)]
pub trait Has<S>: Sized {
    /// What messages call an element of the summand: "a pair".
    const SUMMAND: &'static str;

    /// The injection.
    fn from_summand(element: S) -> Self;

    /// The element, if `self` lies in this summand.
    fn summand(&self) -> Option<&S>;

    /// The element, if `self` lies in this summand, and otherwise `self` back.
    fn into_summand(self) -> Result<S, Self>;
}

impl<S> Has<S> for S {
    const SUMMAND: &'static str = "an element";

    fn from_summand(element: S) -> S {
        element
    }

    fn summand(&self) -> Option<&S> {
        Some(self)
    }

    fn into_summand(self) -> Result<S, S> {
        Ok(self)
    }
}

/// A separated sum, derived for an enum that has a variant `Bottom(Bottom)`.
///
/// A variant that holds a set `A` stands for the proper elements of the summand `A⊥`. If the equations ever inject ⊥,
/// let the variant hold `Lifted<A>`: that ⊥ is then distinct from the sum's.
///
/// ```
/// use denota_domain::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Sum)]
/// enum Value {
///     #[summand("a number")]
///     N(i64),
///     #[summand("a truth value")]
///     T(bool),
///     Bottom(Bottom),
/// }
///
/// let seven = Value::inject(7_i64);
/// assert_eq!(seven.is::<i64>(), eta(true));
/// let reason = seven.project::<bool>().proper().unwrap_err();
/// assert_eq!(reason.reason(), "got 7, which is not a truth value");
/// ```
pub trait Sum: Pointed {
    /// The reason, if this is the ⊥ of the sum itself, and not of a summand.
    fn as_bottom(&self) -> Option<&Bottom>;

    /// The element as its summand displays it, or else the name of the summand.
    fn describe(&self) -> String;

    /// `s in D`.
    #[inline]
    fn inject<S>(element: S) -> Self
    where
        Self: Has<S>,
    {
        Self::from_summand(element)
    }

    /// `d ∈ S`, which is ⊥ for the sum's ⊥.
    #[inline]
    fn is<S>(&self) -> Lifted<bool>
    where
        Self: Has<S>,
    {
        match self.as_bottom() {
            Some(reason) => Lifted::Bottom(reason.clone()),
            None => eta(self.summand().is_some()),
        }
    }

    /// `d | S`, which is ⊥ unless `d` lies in `S`. If `S` has a ⊥ too, [`Lifted::flatten`] the result.
    #[inline(always)]
    fn project<S: Clone>(&self) -> Lifted<S>
    where
        Self: Has<S> + Clone,
    {
        match self.summand() {
            Some(element) => eta(element.clone()),
            None => Lifted::Bottom(projection_failure(&self.clone(), <Self as Has<S>>::SUMMAND)),
        }
    }
}

impl<D: Sum> LastUse<D> {
    /// As [`Sum::project`].
    #[inline(always)]
    pub fn project<S>(self) -> Lifted<S>
    where
        D: Has<S>,
    {
        match self.0.into_summand() {
            Ok(element) => eta(element),
            Err(other) => Lifted::Bottom(rarely(other, |other| projection_failure(&other, <D as Has<S>>::SUMMAND))),
        }
    }
}

/// The ⊥ that comes of projecting `element` onto the summand `expected`, in which it does not lie.
#[cold]
fn projection_failure(element: &impl Sum, expected: &str) -> Bottom {
    match element.as_bottom() {
        Some(reason) => reason.clone(),
        None => Bottom::mismatch(element.describe(), expected),
    }
}

/// Lets a derived [`Sum::describe`] show a summand's element if it can be displayed.
///
/// `Described(x).describe(|| name)` calls the method below if `x` is `Display`, and the method of [`DescribedByName`]
/// if not.
pub struct Described<'a, S>(pub &'a S);

impl<S: Display> Described<'_, S> {
    /// The element as it displays itself.
    pub fn describe(&self, _name: impl FnOnce() -> String) -> String {
        written(self.0)
    }

    /// The element, to be displayed.
    pub fn displayed(&self) -> Option<&dyn Display> {
        Some(self.0)
    }
}

/// The fallback of [`Described`].
pub trait DescribedByName {
    /// The name of the summand.
    fn describe(&self, name: impl FnOnce() -> String) -> String {
        name()
    }

    /// `None`, as the element cannot be displayed.
    fn displayed(&self) -> Option<&dyn Display> {
        None
    }
}

impl<S> DescribedByName for Described<'_, S> {}

/// An element of a sum that is described by the name of its summand.
///
/// `(&Named(d)).named(name)` calls the method of [`NamedByParts`] if `d` is `Trace`, and otherwise the method of
/// [`NamedPlainly`].
pub struct Named<'a, D>(pub &'a D);

/// The method of [`Named`] for an element that is `Trace`.
pub trait NamedByParts {
    /// `name`, or for a verdict the parts of the element, since a name does not tell two elements apart.
    fn named(&self, name: &str) -> String;
}

impl<D: Trace> NamedByParts for Named<'_, D> {
    fn named(&self, name: &str) -> String {
        canonical::note_inexact();
        if canonical::is_canonical() { parts_of(self.0) } else { name.to_owned() }
    }
}

/// The fallback of [`Named`], for an element that is not `Trace`.
pub trait NamedPlainly {
    /// The name. A verdict cannot look into the element.
    fn named(&self, name: &str) -> String {
        canonical::note_inexact();
        canonical::note_gap(Gap::Unseen);
        name.to_owned()
    }
}

impl<D> NamedPlainly for &Named<'_, D> {}

/// As [`Named`], for a variant with no fields. Its `tag` is all its parts.
pub fn named_constant(name: &str, tag: &str) -> String {
    canonical::note_inexact();
    if canonical::is_canonical() { tag } else { name }.to_owned()
}

/// The separated sum `D + E` of two domains.
#[derive(Clone, Debug, PartialEq, Eq, Trace)]
pub enum Either<D, E> {
    /// inj₁ d, which is above ⊥ even if d is ⊥.
    Left(D),
    /// inj₂ e.
    Right(E),
    /// The ⊥ of the sum itself, which is below both injections of ⊥.
    Bottom(Bottom),
}

impl<D, E> Either<D, E> {
    /// `[f, g]`, case analysis.
    pub fn case<F: Pointed>(self, left: impl FnOnce(D) -> F, right: impl FnOnce(E) -> F) -> F {
        match self {
            Self::Left(element) => left(element),
            Self::Right(element) => right(element),
            Self::Bottom(reason) => F::bottom(reason),
        }
    }

    /// `x ∈ D`.
    pub fn is_left(&self) -> Lifted<bool> {
        match self {
            Self::Bottom(reason) => Lifted::Bottom(reason.clone()),
            _ => eta(matches!(self, Self::Left(_))),
        }
    }

    /// `x ∈ E`.
    pub fn is_right(&self) -> Lifted<bool> {
        self.is_left().map(|left| !left)
    }

    /// `x | D`.
    pub fn left(self) -> D
    where
        D: Pointed,
    {
        self.case(|element| element, |_| D::bottom("projected the right summand onto the left"))
    }

    /// `x | E`.
    pub fn right(self) -> E
    where
        E: Pointed,
    {
        self.case(|_| E::bottom("projected the left summand onto the right"), |element| element)
    }
}

impl<D, E> Pointed for Either<D, E> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::Bottom(reason.into())
    }
}

impl<D: Order, E: Order> Order for Either<D, E> {
    fn below(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bottom(_), _) => true,
            (Self::Left(lower), Self::Left(upper)) => lower.below(upper),
            (Self::Right(lower), Self::Right(upper)) => lower.below(upper),
            _ => false,
        }
    }
}
