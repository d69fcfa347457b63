//! An exact angle that is too large for a double, as quarter turns and a rest.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

/// Enough for the digits of the rest, even one that is very near zero, and for the roundings of the series.
const SPARE_BITS: u64 = 256;

/// `arctan(1/n) × 2^bits`, by its power series.
fn arctangent(n: u32, bits: u64) -> BigInt {
    let (mut power, mut sum, mut divisor) = ((BigInt::from(1) << bits) / n, BigInt::ZERO, 1_i64);
    while !power.is_zero() {
        sum += &power / if divisor % 4 == 1 { divisor } else { -divisor };
        (power, divisor) = (power / (n * n), divisor + 2);
    }
    sum
}

/// The sine and the cosine of `angle`.
pub(crate) fn sine_and_cosine(angle: &BigRational) -> (f64, f64) {
    let bits = angle.numer().bits() + SPARE_BITS;
    // Machin's formula.
    let quarter: BigInt = arctangent(5, bits) * 8 - arctangent(239, bits) * 2;
    let eighth: BigInt = &quarter / 2;
    let (quarters, rest) = ((angle.numer() << bits) / angle.denom() + &eighth).div_mod_floor(&quarter);
    let rest = BigRational::new_raw(rest - eighth, BigInt::from(1) << bits);
    let (sine, cosine) = rest.to_f64().unwrap_or(f64::NAN).sin_cos();
    match quarters.mod_floor(&BigInt::from(4)).to_u8() {
        Some(0) => (sine, cosine),
        Some(1) => (cosine, -sine),
        Some(2) => (-sine, -cosine),
        _ => (-cosine, sine),
    }
}
