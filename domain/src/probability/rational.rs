//! Exact rational numbers.

use super::fraction;
use crate::{
    domains::{
        integer::Int,
        lifted::{Lifted, bottom, eta},
    },
    heap::{
        marking::{Trace, Tracer},
        shared::Shared,
        sketch::{Sketch, Sketcher},
    },
    machine::arithmetic::Work,
};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::{cmp::Ordering, fmt, ops};

/// The set of rational numbers. `Lifted<Rational>` is its flat domain.
///
/// ```
/// use denota_domain::{prelude::*, probability::Rational};
///
/// let sum = Rational::ratio(1, 2).combine(Rational::ratio(1, 6), |p, q| p + q);
/// assert_eq!(sum.to_string(), "2/3");
/// assert!(Rational::ratio(1, 0).is_bottom());
/// ```
// It is always in lowest terms, with a positive denominator.
#[derive(Clone)]
pub struct Rational(Shared<BigRational>);

impl Rational {
    /// `dividend / divisor`, of integers or of rationals. It is ⊥ if the divisor is zero.
    pub fn ratio(dividend: impl Into<Self>, divisor: impl Into<Self>) -> Lifted<Self> {
        match divisor.into() {
            divisor if divisor.is_zero() => bottom("division by zero"),
            divisor => eta(dividend.into().operate(&divisor, fraction::div)),
        }
    }

    /// The numerator in lowest terms. It has the sign.
    pub fn numerator(&self) -> Int {
        self.0.numer().clone().into()
    }

    /// The denominator in lowest terms.
    pub fn denominator(&self) -> Int {
        self.0.denom().clone().into()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub(super) fn is_one(&self) -> bool {
        self.0.is_one()
    }

    pub(super) fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    /// The bytes that the digits take.
    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.0)
    }

    fn new(number: BigRational) -> Self {
        let bytes = bytes_of(&number);
        Self(Shared::weighing(number, bytes))
    }

    fn operate(&self, other: &Self, operation: fn(BigRational, BigRational) -> BigRational) -> Self {
        let (left, right) = (self.bytes(), other.bytes());
        if !(Work::Product.charge(left, right) && Work::Reduction.charge(left.min(right), left.min(right))) {
            // The run is over, and will discard whatever is made of this.
            return self.clone();
        }
        Self::new(operation(BigRational::clone(&self.0), BigRational::clone(&other.0)))
    }
}

fn bytes_of(number: &BigRational) -> usize {
    let words = number.numer().bits().div_ceil(64) + number.denom().bits().div_ceil(64);
    8 * words as usize
}

macro_rules! operator {
    ($name:ident $method:ident) => {
        impl ops::$name for &Rational {
            type Output = Rational;

            fn $method(self, other: Self) -> Rational {
                self.operate(other, fraction::$method)
            }
        }

        impl ops::$name for Rational {
            type Output = Rational;

            fn $method(self, other: Self) -> Rational {
                ops::$name::$method(&self, &other)
            }
        }
    };
}

operator!(Add add);
operator!(Sub sub);
operator!(Mul mul);

impl ops::Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-&*self.0)
    }
}

impl From<Int> for Rational {
    fn from(number: Int) -> Self {
        Self::new(number.to_big().into_owned().into())
    }
}

impl From<i64> for Rational {
    fn from(number: i64) -> Self {
        Self::from(Int::from(number))
    }
}

// The library's own comparisons recurse once for each term of a continued fraction, and so can overflow the stack.

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.0.numer() == other.0.numer() && self.0.denom() == other.0.denom()
    }
}

impl Eq for Rational {}

/// By size. It is not ⊑.
impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        // An order must stay lawful, so it is worked out even if the run has no room for the work.
        _ = Work::Product.charge(self.bytes(), other.bytes());
        (self.0.numer() * other.0.denom()).cmp(&(other.0.numer() * self.0.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Trace for Rational {
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        /// A longer number takes too long to write out at every step, and would be cut.
        const SHORT: usize = 56;
        if self.bytes() <= SHORT {
            Sketch::text(self)
        } else {
            sketcher.tagged("ratio", &[self.0.numer(), self.0.denom()])
        }
    }
}

/// As `-2/3`, or as `2` if it is an integer.
impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&*self.0, formatter)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
