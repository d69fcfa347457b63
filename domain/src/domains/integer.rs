//! Integers of any size.

use crate::heap::{
    marking::{Trace, Tracer},
    sketch::{Sketch, Sketcher},
    small_or::SmallOr,
    words::rarely,
};
use num_bigint::{BigInt, ParseBigIntError};
use std::{borrow::Cow, cmp::Ordering, fmt, ops, str::FromStr};

/// The set of integers. Those that are shorter than a machine word do not touch the heap.
// A number that fits is never shared, so equal numbers look the same.
#[derive(Clone)]
pub struct Int(SmallOr<BigInt>);

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.get() == other.0.get()
    }
}

impl Eq for Int {}

impl Trace for Int {
    #[inline]
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        match self.0.get() {
            Ok(small) => small.sketch(sketcher),
            Err(large) => large.sketch(sketcher),
        }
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
        if self.to_i64().is_some() { 0 } else { (self.to_big().bits() / 8) as usize }
    }

    /// The number, if it fits a machine word.
    #[inline(always)]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0.get() {
            Ok(small) => Some(small),
            Err(large) => rarely(large, |large| large.try_into().ok()),
        }
    }

    /// The number as `num-bigint` has it, for the operations that this type lacks.
    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match self.0.get() {
            Ok(small) => Cow::Owned(BigInt::from(small)),
            Err(large) => Cow::Borrowed(large),
        }
    }

    fn from_large(number: BigInt) -> Self {
        let bytes = (number.bits() / 8) as usize;
        Self(i64::try_from(&number).ok().and_then(SmallOr::small).unwrap_or_else(|| SmallOr::shared(number, bytes)))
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
        if let (Ok(left), Ok(right)) = (self.0.get(), other.0.get())
            && let Some(result) = small(left, right)
            && let Some(result) = SmallOr::small(result)
        {
            return Self(result);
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
// The product is in `machine::arithmetic`, as it is under the limits of a run.

impl ops::Neg for Int {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}

impl From<i64> for Int {
    #[inline(always)]
    fn from(number: i64) -> Self {
        match SmallOr::small(number) {
            Some(small) => Self(small),
            None => rarely(number, |number| Self::from_large(number.into())),
        }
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
        match (self.0.get(), other.0.get()) {
            (Ok(left), Ok(right)) => left.cmp(&right),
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
        match self.0.get() {
            Ok(small) => fmt::Display::fmt(&small, formatter),
            Err(large) => fmt::Display::fmt(large, formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
