//! Numbers (§6.2): powers, roots, the transcendental functions, and complex numbers that are real.

use super::{
    arithmetic::unary,
    call::{Call, Primitive, define},
};
use crate::{
    number::{NO_COMPLEX, cost::afford},
    r5rs::domains::{E, R},
};
use denota_domain::{Step, internal::Work, prelude::*};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive};
use std::{cmp::Ordering, f64::consts};

pub(super) const TABLE: &[Primitive] = &[
    define("exp", 1..=1, |call| function(call, (0, 1), |r| r.to_f64().exp())),
    define("log", 1..=1, |call| function(call, (1, 0), logarithm)),
    define("sin", 1..=1, |call| unary(call, |r| exact_at(r, (0, 0), |r| r.to_f64().sin()))),
    define("cos", 1..=1, |call| unary(call, |r| exact_at(r, (0, 1), |r| r.to_f64().cos()))),
    define("tan", 1..=1, |call| unary(call, |r| exact_at(r, (0, 0), |r| r.to_f64().tan()))),
    define("asin", 1..=1, |call| function(call, (0, 0), |r| r.to_f64().asin())),
    define("acos", 1..=1, |call| function(call, (1, 0), |r| r.to_f64().acos())),
    define("atan", 1..=2, |call| match call.optional(2) {
        None => function(call, (0, 0), |r| r.to_f64().atan()),
        Some(_) => Ok(E::inject(angle(call.get(1)?, call.get(2)?))),
    }),
    define("sqrt", 1..=1, square_root),
    define("expt", 2..=2, power),
    define("make-rectangular", 2..=2, on_the_real_line),
    define("make-polar", 2..=2, on_the_real_line),
    define("real-part", 1..=1, |call| unary(call, R::clone)),
    define("imag-part", 1..=1, |call| unary(call, |_| 0.into())),
    define("magnitude", 1..=1, |call| unary(call, R::abs)),
    define("angle", 1..=1, |call| unary(call, |r| angle(&0.into(), r))),
];

/// `inexact(r)`, except at the one argument for which the result is exact.
fn exact_at(r: &R, (argument, result): (i64, i64), inexact: fn(&R) -> f64) -> R {
    if r.is_exactly(argument) { result.into() } else { inexact(r).into() }
}

/// A function whose value is complex wherever doubles have none.
fn function(call: &mut Call<'_>, exact: (i64, i64), inexact: fn(&R) -> f64) -> Step<E> {
    let result = exact_at(call.get(1)?, exact, inexact);
    real(call, result)
}

fn real(call: &mut Call<'_>, result: R) -> Step<E> {
    let is_nan = |r: &R| r.sign().is_none();
    if is_nan(&result) && !call.all().any(|ε| ε.summand().is_some_and(is_nan)) {
        return Err(call.fail(NO_COMPLEX));
    }
    Ok(E::inject(result))
}

/// Also for exact numbers that are too large or too small for a double.
fn logarithm(r: &R) -> f64 {
    let of_integer = |integer: &BigInt| {
        let excess = integer.bits().saturating_sub(64);
        (integer >> excess).to_f64().map_or(f64::NAN, f64::ln) + excess as f64 * consts::LN_2
    };
    let extreme = (!r.to_f64().is_normal()).then(|| r.to_ratio()).flatten();
    extreme.map_or_else(|| r.to_f64().ln(), |ratio| of_integer(ratio.numer()) - of_integer(ratio.denom()))
}

/// The angle of the point (x, y).
fn angle(y: &R, x: &R) -> R {
    if y.is_exactly(0) && x.sign() == Some(Ordering::Greater) { 0.into() } else { y.to_f64().atan2(x.to_f64()).into() }
}

fn square_root(call: &mut Call<'_>) -> Step<E> {
    let r = call.get::<R>(1)?;
    if r.sign() == Some(Ordering::Less) {
        return Err(call.fail(NO_COMPLEX));
    }
    afford(Work::Reduction, r, r, call.machine)?;
    let Some(ratio) = r.is_exact().then(|| r.to_ratio()).flatten() else {
        return Ok(E::inject(R::from(r.to_f64().sqrt())));
    };
    let (above, below) = (ratio.numer().sqrt(), ratio.denom().sqrt());
    Ok(E::inject(if (&above * &above, &below * &below) == (ratio.numer().clone(), ratio.denom().clone()) {
        R::from(BigRational::new_raw(above, below))
    } else if r.to_f64().is_normal() {
        r.to_f64().sqrt().into()
    } else {
        // √(n/d) = √(nd)/d, and nd is so large that rounding its root loses nothing.
        R::from(BigRational::new((ratio.numer() * ratio.denom()).sqrt(), ratio.denom().clone())).exact_if(false)
    }))
}

fn power(call: &mut Call<'_>) -> Step<E> {
    let (base, exponent) = (call.get::<R>(1)?, call.get::<R>(2)?);
    match (base.is_exact().then(|| base.to_ratio()).flatten(), exponent.as_integer()) {
        _ if exponent.is_exactly(0) || base.is_exactly(1) => Ok(E::inject(R::from(1))),
        _ if base.is_exactly(0) && exponent.sign() == Some(Ordering::Less) => Err(call.fail("division by zero")),
        _ if base.is_exactly(0) && exponent.sign() == Some(Ordering::Greater) => Ok(E::inject(R::from(0))),
        (_, Some(count)) if base.is_exactly(-1) => {
            Ok(E::inject(R::from(if count.to_big().is_even() { 1 } else { -1 })))
        }
        (Some(ratio), Some(count)) => {
            let count = count.to_i64().unwrap_or(i64::MAX);
            let bits = logarithm(&(ratio.numer().abs() * ratio.denom()).into()) / consts::LN_2;
            let half = (bits * count.unsigned_abs() as f64 / 16.0) as usize;
            Work::Product.afford(half, half, call.machine)?;
            Ok(E::inject(R::from(Pow::pow(ratio, count))))
        }
        _ if exponent.is_exact() && (exponent + exponent).is_exactly(1) => square_root(call),
        _ => real(call, base.to_f64().powf(exponent.to_f64()).into()),
    }
}

/// A complex number whose second coordinate, the imaginary part or the angle, is zero.
fn on_the_real_line(call: &mut Call<'_>) -> Step<E> {
    let (first, second) = (call.get::<R>(1)?, call.get::<R>(2)?);
    if second.sign() != Some(Ordering::Equal) {
        return Err(call.fail(NO_COMPLEX));
    }
    Ok(E::inject(first.clone().exact_if(second.is_exact())))
}
