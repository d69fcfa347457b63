//! Numbers (§6.2): powers, roots, the transcendental functions, and complex numbers that are real.

use super::{
    arithmetic::unary,
    call::{Call, Primitive, define},
};
use crate::{
    number::{NO_COMPLEX, cost::afford, turns::sine_and_cosine, wide::scaled},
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
    define("sin", 1..=1, |call| circular(call, 0, f64::sin, |sine, _| sine)),
    define("cos", 1..=1, |call| circular(call, 1, f64::cos, |_, cosine| cosine)),
    define("tan", 1..=1, |call| circular(call, 0, f64::tan, |sine, cosine| sine / cosine)),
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

/// A function of an angle: its value at zero, for a double, and in terms of the sine and the cosine.
fn circular(call: &mut Call<'_>, at_zero: i64, inexact: fn(f64) -> f64, of_both: fn(f64, f64) -> f64) -> Step<E> {
    let r = call.get::<R>(1)?;
    let Some(huge) = (r.is_exact() && r.to_f64().is_infinite()).then(|| r.to_ratio()).flatten() else {
        return unary(call, |r| if r.is_exactly(0) { at_zero.into() } else { inexact(r.to_f64()).into() });
    };
    afford(Work::Reduction, r, r, call.machine)?;
    let (sine, cosine) = sine_and_cosine(&huge);
    Ok(E::inject(R::from(of_both(sine, cosine))))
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
    if y.is_exactly(0) && x.sign() == Some(Ordering::Greater) {
        0.into()
    } else if y.is_out_of_range() || x.is_out_of_range() {
        let (y, x, _) = y.to_wide().aligned(x.to_wide());
        y.atan2(x).into()
    } else {
        y.to_f64().atan2(x.to_f64()).into()
    }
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
        _ => {
            afford(Work::Reduction, base, exponent, call.machine)?;
            real(call, (sign_of_power(base, exponent) * magnitude_of_power(&base.abs(), exponent)).into())
        }
    }
}

/// 1, −1, or NaN if the power is not real. A double cannot tell whether a large exact exponent is odd, or even whole.
fn sign_of_power(base: &R, exponent: &R) -> f64 {
    let (real, fraction) = (base.to_f64(), exponent.to_ratio());
    match fraction.filter(|_| real.is_sign_negative()) {
        Some(whole) if whole.is_integer() && whole.numer().is_odd() => -1.0,
        Some(fraction) if !fraction.is_integer() && (base.is_exact() || (real.is_finite() && real != 0.0)) => f64::NAN,
        _ => 1.0,
    }
}

/// `base` is not negative.
fn magnitude_of_power(base: &R, exponent: &R) -> f64 {
    /// A base outside the range of doubles stays outside it under any exponent as large as this.
    const LARGE: f64 = 4.0;
    // An exponent that is not zero must not become so, as the powers of zero and of infinity leap there.
    let real = match exponent.to_f64() {
        tiny @ 0.0 if exponent.is_exact() => f64::MIN_POSITIVE.copysign(tiny),
        real => real,
    };
    match exponent.to_ratio() {
        Some(exact) if base.is_out_of_range() && real.abs() < LARGE => {
            let wide = base.to_wide();
            let twos = exact * BigInt::from(wide.exponent);
            let fraction = twos.fract().to_f64().unwrap_or(f64::NAN);
            scaled(wide.mantissa.powf(real) * fraction.exp2(), twos.to_integer().to_i64().unwrap_or_default())
        }
        Some(_) if base.is_exact() && base.to_f64() == 1.0 => (&(base - &1.into()) * exponent).to_f64().exp(),
        _ => base.to_f64().powf(real),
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
