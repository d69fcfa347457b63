//! Arithmetic on fractions in lowest terms, which is quick where one operand is short.
//!
//! `num-rational` reduces each whole result, in time that is quadratic in its length. These take their divisors from
//! the operands (Knuth, Seminumerical Algorithms, §4.5.1), so a step of a long sum or product takes linear time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

/// The library's method is quadratic in the longer operand, so one division first makes the two alike in length.
pub fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (longer, shorter) = if left.bits() >= right.bits() { (left, right) } else { (right, left) };
    if shorter.is_zero() { longer.gcd(shorter) } else { shorter.gcd(&(longer % shorter)) }
}

pub fn add(left: BigRational, right: BigRational) -> BigRational {
    let shared = gcd(left.denom(), right.denom());
    let (left_own, right_own) = (left.denom() / &shared, right.denom() / &shared);
    let numerator = left.numer() * right_own + right.numer() * &left_own;
    let divisor = gcd(&numerator, &shared);
    BigRational::new_raw(numerator / &divisor, left_own * (right.denom() / divisor))
}

pub fn sub(left: BigRational, right: BigRational) -> BigRational {
    add(left, -right)
}

pub fn mul(left: BigRational, right: BigRational) -> BigRational {
    let (first, second) = (gcd(left.numer(), right.denom()), gcd(right.numer(), left.denom()));
    let numerator = (left.numer() / &first) * (right.numer() / &second);
    BigRational::new_raw(numerator, (left.denom() / second) * (right.denom() / first))
}

/// `right` is not zero.
pub fn div(left: BigRational, right: BigRational) -> BigRational {
    mul(left, right.recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_is_the_librarys_in_lowest_terms() {
        let long = BigInt::from(6).pow(40);
        let numerators = [-12, -5, -1, 0, 1, 2, 9, 35].map(BigInt::from).into_iter().chain([long.clone(), -&long + 1]);
        let denominators = [1, 2, 6, 14, 45].map(BigInt::from).into_iter().chain([&long * 7]);
        let fractions: Vec<_> = numerators
            .flat_map(|above| denominators.clone().map(move |below| BigRational::new(above.clone(), below)))
            .collect();
        for (left, right) in fractions.iter().flat_map(|left| fractions.iter().map(move |right| (left, right))) {
            assert_eq!(add(left.clone(), right.clone()).into_raw(), (left + right).into_raw());
            assert_eq!(sub(left.clone(), right.clone()).into_raw(), (left - right).into_raw());
            assert_eq!(mul(left.clone(), right.clone()).into_raw(), (left * right).into_raw());
            assert_eq!(gcd(left.numer(), right.numer()), left.numer().gcd(right.numer()));
            if !right.is_zero() {
                assert_eq!(div(left.clone(), right.clone()).into_raw(), (left / right).into_raw());
            }
        }
    }
}
