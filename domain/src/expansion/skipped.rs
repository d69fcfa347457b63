//! A field under `#[trace(skip)]`: the check that it hides no location, and how it is shown.

use crate::{
    domains::{bottom::Bottom, integer::Int},
    heap::{
        marking::{Trace, Tracer},
        sketch::{Sketch, Sketcher},
    },
    names::{identifier::Ide, place::Span},
    probability::Rational,
};
use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque},
    fmt::{Debug, Display},
    marker::PhantomData,
};

/// A type that holds no location, except perhaps in its type arguments, which are checked in their turn.
#[diagnostic::on_unimplemented(
    message = "`{Self}` may hold a location, which `#[trace(skip)]` would hide from the collector",
    label = "the collector must see this",
    note = "skip only the other crate's type, in a struct of its own; or implement `Trace` by hand, and call `trace` on each `{Self}`"
)]
pub trait HoldsNoLocation {}

macro_rules! hold_no_location {
    ($($name:ident $(<$($parameter:ident),+>)?),+) => {$(
        impl $(<$($parameter),+>)? HoldsNoLocation for $name $(<$($parameter),+>)? {}
    )+};
}

hold_no_location!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, bool, char, str, String);
hold_no_location!(Int, Rational, Ide, Span, Bottom);
hold_no_location!(Option<T>, Vec<T>, VecDeque<T>, BTreeSet<T>, BTreeMap<K, T>, HashSet<T, S>, HashMap<K, T, S>);
impl HoldsNoLocation for num_bigint::BigInt {}
impl<T: ?Sized> HoldsNoLocation for Box<T> {}

/// A type that is written in a skipped field. The method below serves if it is `Trace`, and that of `Untraced` if not.
pub struct SkippedType<T: ?Sized>(pub PhantomData<T>);

impl<T: Trace + ?Sized> SkippedType<T> {
    /// Compiles only if the type holds no location.
    #[inline(always)]
    pub fn holds_no_location(self)
    where
        T: HoldsNoLocation,
    {
    }
}

/// The fallback of `SkippedType`.
pub trait Untraced: Sized {
    /// Nothing is known of the type, so the user's word is taken.
    #[inline(always)]
    fn holds_no_location(self) {}
}

impl<T: ?Sized> Untraced for SkippedType<T> {}

/// `Debugged(x).debugged()` finds the method below if `x` is `Debug`, and that of `NotDebugged` if not.
pub struct Debugged<'a, T>(pub &'a T);

impl<'a, T: Debug> Debugged<'a, T> {
    /// The value, to be written by its `Debug`.
    pub fn debugged(self) -> Option<&'a dyn Debug> {
        Some(self.0)
    }
}

/// The fallback of `Debugged`.
pub trait NotDebugged: Sized {
    /// None.
    fn debugged(self) -> Option<&'static dyn Debug> {
        None
    }
}

impl<T> NotDebugged for Debugged<'_, T> {}

/// Stands for a skipped field in a sketch.
pub struct SkippedField<'a> {
    /// The field, if it is `Display`.
    pub displayed: Option<&'a dyn Display>,
    /// The field, if it is `Debug`.
    pub debugged: Option<&'a dyn Debug>,
}

impl Trace for SkippedField<'_> {
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        match (self.displayed, self.debugged) {
            (Some(value), _) => Sketch::text(value),
            (None, Some(value)) => Sketch::text(&format_args!("{value:?}")),
            (None, None) => Sketch::Omitted,
        }
    }
}
