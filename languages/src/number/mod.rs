//! Scheme's real numbers: exact integers and rationals of any size, and inexact doubles.
//!
//! The arithmetic is here, numerals are in `text`, and what a run pays is in `cost`. `wide` and
//! `turns` are for exact operands that no double can hold. They use no language.

pub(crate) mod cost;
mod text;
pub(crate) mod turns;
pub(crate) mod wide;

use denota_domain::{
    Int, Shared, Trace, Tracer,
    probability::fraction,
    recording::{Sketch, Sketcher},
};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::{cmp::Ordering, ops};
use wide::Wide;

/// Why there is no result where the report has a complex number.
pub(crate) const NO_COMPLEX: &str = "complex numbers are not supported";

/// A real number, exact or inexact. `==` is `eqv?`, so an exact number never equals an inexact one.
#[derive(Debug)]
pub struct Number(Form);

/// `Ratio` never holds an integer. The narrow tag leaves twelve bytes for the other summands of a sixteen-byte value.
#[derive(Debug)]
#[repr(u32)]
enum Form {
    Integer(Int),
    Ratio(Shared<BigRational>),
    Inexact(f64),
}

// The derived method is not inlined, and a call would keep every value out of registers.
impl Clone for Number {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Form::Integer(integer) => Form::Integer(integer.clone()),
            Form::Ratio(ratio) => Form::Ratio(ratio.clone()),
            Form::Inexact(real) => Form::Inexact(*real),
        })
    }
}

impl Number {
    /// The number, if it is an exact integer.
    #[inline]
    pub fn as_integer(&self) -> Option<&Int> {
        if let Form::Integer(integer) = &self.0 { Some(integer) } else { None }
    }

    /// Whether it is exact.
    #[inline]
    pub fn is_exact(&self) -> bool {
        !matches!(self.0, Form::Inexact(_))
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Form::Inexact(real) => *real,
            Form::Integer(integer) if let Some(small) = integer.to_i64() => small as f64,
            Form::Integer(integer) => integer.to_big().to_f64().unwrap_or(f64::NAN),
            Form::Ratio(ratio) => ratio.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The exact value. Infinities and NaN have none.
    pub(crate) fn to_ratio(&self) -> Option<BigRational> {
        match &self.0 {
            Form::Integer(integer) => Some(integer.to_big().into_owned().into()),
            Form::Ratio(ratio) => Some((**ratio).clone()),
            Form::Inexact(real) => BigRational::from_float(*real),
        }
    }

    /// Whether it is an integer, exact or not.
    pub(crate) fn is_whole(&self) -> bool {
        match self.0 {
            Form::Integer(_) => true,
            Form::Ratio(_) => false,
            Form::Inexact(real) => real.fract() == 0.0,
        }
    }

    #[inline]
    pub(crate) fn is_exactly(&self, small: i64) -> bool {
        self.as_integer().and_then(Int::to_i64) == Some(small)
    }

    /// The number itself if `exact`, and otherwise the nearest inexact one.
    pub(crate) fn exact_if(self, exact: bool) -> Self {
        if exact { self } else { self.to_f64().into() }
    }

    /// The numerical order. It is exact even between an exact and an inexact number, so it is transitive.
    #[inline(always)]
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Form::Integer(left), Form::Integer(right)) => Some(left.cmp(right)),
            (Form::Inexact(left), Form::Inexact(right)) => left.partial_cmp(right),
            _ => self.clone().compare_mixed(&other.clone()),
        }
    }

    fn compare_mixed(&self, other: &Self) -> Option<Ordering> {
        let double = |number: &Self| match &number.0 {
            Form::Inexact(real) => Some(*real),
            Form::Integer(integer) => i32::try_from(integer.to_i64()?).ok().map(f64::from),
            Form::Ratio(_) => None,
        };
        if let (Some(left), Some(right)) = (double(self), double(other)) {
            return left.partial_cmp(&right);
        }
        match (self.to_ratio(), other.to_ratio()) {
            // The library's own comparison recurses once for each term of a continued fraction.
            (Some(left), Some(right)) => Some((left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))),
            (None, _) => self.to_f64().partial_cmp(&0.0),
            (_, None) => 0.0.partial_cmp(&other.to_f64()),
        }
    }

    /// The order against zero.
    #[inline]
    pub(crate) fn sign(&self) -> Option<Ordering> {
        self.compare(&0.into())
    }

    /// The quotient. There is none for a divisor that is exactly zero.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        if let (Form::Integer(left), Form::Integer(right)) = (&self.0, &divisor.0)
            && left.remainder(right)? == 0.into()
        {
            return left.quotient(right).map(Self::from);
        }
        (!divisor.is_exactly(0)).then(|| self.operate(divisor, fraction::div, ops::Div::div, ops::Div::div))
    }

    pub(crate) fn abs(&self) -> Self {
        self.map(|ratio| ratio.abs(), f64::abs)
    }

    /// Applies whichever function suits the number's exactness.
    pub(crate) fn map(&self, exact: fn(BigRational) -> BigRational, inexact: fn(f64) -> f64) -> Self {
        match self.is_exact().then(|| self.to_ratio()).flatten() {
            Some(ratio) => exact(ratio).into(),
            None => inexact(self.to_f64()).into(),
        }
    }

    #[inline]
    fn operate(
        &self,
        other: &Self,
        exact: fn(BigRational, BigRational) -> BigRational,
        inexact: fn(f64, f64) -> f64,
        wide: fn(Wide, Wide) -> Wide,
    ) -> Self {
        match (self.is_exact() && other.is_exact()).then(|| self.to_ratio().zip(other.to_ratio())).flatten() {
            Some((left, right)) => exact(left, right).into(),
            None if self.is_out_of_range() || other.is_out_of_range() => {
                wide(self.to_wide(), other.to_wide()).to_f64().into()
            }
            None => inexact(self.to_f64(), other.to_f64()).into(),
        }
    }

    /// Whether it fits a machine word.
    #[inline(always)]
    pub(crate) fn is_small(&self) -> bool {
        !self.is_exact() || self.as_integer().and_then(Int::to_i64).is_some()
    }

    /// The bytes that the digits take on the heap.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Form::Integer(integer) => integer.heap_bytes(),
            Form::Ratio(ratio) => ratio_bytes(ratio),
            Form::Inexact(_) => 0,
        }
    }
}

fn ratio_bytes(ratio: &BigRational) -> usize {
    ((ratio.numer().bits() + ratio.denom().bits()) / 8) as usize
}

macro_rules! operator {
    ($name:ident $method:ident) => {
        impl ops::$name for &Number {
            type Output = Number;

            #[inline(always)]
            fn $method(self, other: Self) -> Number {
                match (&self.0, &other.0) {
                    (Form::Integer(left), Form::Integer(right)) => ops::$name::$method(left, right).into(),
                    (Form::Inexact(left), Form::Inexact(right)) => ops::$name::$method(left, right).into(),
                    _ => self.clone().operate(
                        &other.clone(),
                        fraction::$method,
                        ops::$name::$method,
                        ops::$name::$method,
                    ),
                }
            }
        }
    };
}

operator!(Add add);
operator!(Sub sub);
operator!(Mul mul);

impl ops::Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        self * &(-1).into()
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Integer(left), Form::Integer(right)) => left == right,
            (Form::Ratio(left), Form::Ratio(right)) => (left.numer(), left.denom()) == (right.numer(), right.denom()),
            (Form::Inexact(left), Form::Inexact(right)) => left == right || (left.is_nan() && right.is_nan()),
            _ => false,
        }
    }
}

impl Trace for Number {
    #[inline]
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        match &self.0 {
            Form::Integer(integer) => integer.sketch(sketcher),
            Form::Ratio(ratio) if ratio_bytes(ratio) > 128 => {
                Sketch::Tagged("", vec![Sketch::text(&"a long fraction")])
            }
            _ => Sketch::text(self),
        }
    }
}

impl From<Int> for Number {
    #[inline]
    fn from(integer: Int) -> Self {
        Self(Form::Integer(integer))
    }
}

impl From<i64> for Number {
    /// `_`
    #[inline]
    fn from(integer: i64) -> Self {
        Int::from(integer).into()
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(real: f64) -> Self {
        Self(Form::Inexact(real))
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        Int::from(integer).into()
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        if ratio.is_integer() {
            return ratio.into_raw().0.into();
        }
        let bytes = ratio_bytes(&ratio);
        Self(Form::Ratio(Shared::weighing(ratio, bytes)))
    }
}
