//! Doubles whose exponent has no bound, so that an exact operand outside their range does not spoil a result inside it.

use super::{Form, Number};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::ops;

/// Scaling by more than this takes every double to zero or to infinity.
const BEYOND_RANGE: i64 = 2_200;
/// The exponent of zero, which is below every other.
const OF_ZERO: i64 = i64::MIN / 4;

/// `mantissa × 2^exponent`. Unless it is zero or not finite, the mantissa of an operand is between ½ and 2.
#[derive(Clone, Copy)]
pub(crate) struct Wide {
    pub(crate) mantissa: f64,
    pub(crate) exponent: i64,
}

/// `real × 2^exponent`.
pub(crate) fn scaled(real: f64, exponent: i64) -> f64 {
    // A third of it fits one double.
    let exponent = exponent.clamp(-BEYOND_RANGE, BEYOND_RANGE) as i32;
    let (third, power) = (exponent / 3, |exponent: i32| 2.0_f64.powi(exponent));
    real * power(third) * power(third) * power(exponent - 2 * third)
}

impl Number {
    /// Whether it is exact, and too large or too small for a double to have all its usual digits.
    #[inline]
    pub(crate) fn is_out_of_range(&self) -> bool {
        !self.is_small() && !self.to_f64().is_normal()
    }

    pub(crate) fn to_wide(&self) -> Wide {
        let Some(ratio) = self.to_ratio().filter(|_| self.sign().is_some_and(|sign| sign.is_ne())) else {
            let real = if let Form::Inexact(real) = self.0 { real } else { 0.0 };
            return Wide { mantissa: real, exponent: if real == 0.0 { OF_ZERO } else { 0 } };
        };
        let (above, below) = ratio.into_raw();
        let exponent = above.bits() as i64 - below.bits() as i64;
        let near_one = BigRational::new_raw(above << (-exponent).max(0), below << exponent.max(0));
        Wide { mantissa: near_one.to_f64().unwrap_or(f64::NAN), exponent }
    }
}

impl Wide {
    pub(crate) fn to_f64(self) -> f64 {
        scaled(self.mantissa, self.exponent)
    }

    /// The two as multiples of one power of two, and its exponent.
    pub(crate) fn aligned(self, other: Self) -> (f64, f64, i64) {
        let exponent = self.exponent.max(other.exponent);
        let [left, right] = [self, other].map(|own| scaled(own.mantissa, own.exponent - exponent));
        (left, right, exponent)
    }
}

impl ops::Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (left, right, exponent) = self.aligned(other);
        Self { mantissa: left + right, exponent }
    }
}

impl ops::Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let (left, right, exponent) = self.aligned(other);
        Self { mantissa: left - right, exponent }
    }
}

impl ops::Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent.saturating_add(other.exponent) }
    }
}

impl ops::Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, exponent: self.exponent.saturating_sub(other.exponent) }
    }
}
