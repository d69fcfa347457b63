//! Integers of any size.

use crate::heap::{
    marking::{Trace, Tracer},
    shared::Shared,
    sketch::{Sketch, Sketcher},
    words::rarely,
};
use denota_macros::Trace;
use num_bigint::{BigInt, ParseBigIntError};
use std::{borrow::Cow, cmp::Ordering, fmt, ops, str::FromStr};

/// The set of integers. Those that fit a machine word do not touch the heap.
#[derive(Clone, PartialEq, Eq)]
pub struct Int(Digits);

/// `Large` never holds a number that fits `Small`, so equal numbers look the same.
/// The narrow tag leaves twelve bytes for the other summands of a sixteen-byte value.
#[derive(Clone, PartialEq, Eq, Trace)]
#[repr(u32)]
enum Digits {
    Small(i64),
    Large(Shared<BigInt>),
}

impl Trace for Int {
    #[inline]
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        self.0.sketch(sketcher)
    }
}

impl Int {
    /// The quotient, rounded towards zero. There is none for a divisor of zero.
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        (*divisor != Self::from(0)).then(|| self.operate(divisor, i64::checked_div, |left, right| left / right))
    }

    /// The remainder, with the sign of `self`. There is none for a divisor of zero.
    pub fn remainder(&self, divisor: &Self) -> Option<Self> {
        (*divisor != Self::from(0)).then(|| self.operate(divisor, i64::checked_rem, |left, right| left % right))
    }

    /// The bytes that the digits take on the heap: 0 for a small number.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        match &self.0 {
            Digits::Small(_) => 0,
            Digits::Large(number) => (number.bits() / 8) as usize,
        }
    }

    /// The number, if it fits a machine word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Digits::Small(number) = self.0 { Some(number) } else { None }
    }

    /// The number as `num-bigint` has it, for the operations that this type lacks.
    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Digits::Small(number) => Cow::Owned(BigInt::from(*number)),
            Digits::Large(number) => Cow::Borrowed(number),
        }
    }

    fn from_large(number: BigInt) -> Self {
        let bytes = (number.bits() / 8) as usize;
        Self(i64::try_from(&number).map_or_else(|_| Digits::Large(Shared::weighing(number, bytes)), Digits::Small))
    }

    #[inline(always)]
    fn operate(&self, other: &Self, small: fn(i64, i64) -> Option<i64>, large: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        self.operate_with(other, small, move |left, right| Self::from_large(large(&left.to_big(), &right.to_big())))
    }

    #[inline(always)]
    pub(crate) fn operate_with(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        large: impl FnOnce(&Self, &Self) -> Self,
    ) -> Self {
        if let (Digits::Small(left), Digits::Small(right)) = (&self.0, &other.0)
            && let Some(result) = small(*left, *right)
        {
            return result.into();
        }
        rarely((self.clone(), other.clone()), |(left, right)| large(&left, &right))
    }
}

macro_rules! operator {
    ($name:ident $method:ident $checked:ident) => {
        impl ops::$name for &Int {
            type Output = Int;

            #[inline(always)]
            fn $method(self, other: Self) -> Int {
                self.operate(other, i64::$checked, |left, right| ops::$name::$method(left, right))
            }
        }

        impl ops::$name for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                ops::$name::$method(&self, &other)
            }
        }
    };
}

operator!(Add add checked_add);
operator!(Sub sub checked_sub);
// The product is in `machine::pure`, as it is under the limits of a run.

impl ops::Neg for Int {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(number: i64) -> Self {
        Self(Digits::Small(number))
    }
}

impl From<BigInt> for Int {
    fn from(number: BigInt) -> Self {
        Self::from_large(number)
    }
}

impl FromStr for Int {
    type Err = ParseBigIntError;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        digits.parse::<i64>().map(Self::from).or_else(|_| digits.parse().map(Self::from_large))
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Digits::Small(left), Digits::Small(right)) => left.cmp(right),
            _ => rarely((self.clone(), other.clone()), |(left, right)| left.to_big().cmp(&right.to_big())),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Digits::Small(number) => number.fmt(formatter),
            Digits::Large(number) => (**number).fmt(formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
