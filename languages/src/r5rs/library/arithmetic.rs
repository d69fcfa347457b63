//! Numbers (§6.2): their kinds and order, and the operations that keep exactness.

use super::call::{Call, Primitive, chained, define, test};
use crate::{
    number::{NO_COMPLEX, cost::afford},
    printer::spend_on_numeral,
    r5rs::{
        arity::MANY,
        domains::{E, Es, M, R},
        procedures::truth,
    },
};
use denota_domain::{Step, internal::Work, prelude::*, probability::fraction::gcd};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;
use std::cmp::Ordering;

pub(super) const TABLE: &[Primitive] = &[
    define("number?", 1..=1, |call| kind(call, |_| true)),
    define("complex?", 1..=1, |call| kind(call, |_| true)),
    define("real?", 1..=1, |call| kind(call, |_| true)),
    define("rational?", 1..=1, |call| kind(call, |r| r.is_exact() || r.to_f64().is_finite())),
    define("integer?", 1..=1, |call| kind(call, R::is_whole)),
    define("exact?", 1..=1, |call| property(call, R::is_exact)),
    define("inexact?", 1..=1, |call| property(call, |r| !r.is_exact())),
    define("=", 2..=MANY, |call| ordered(call, Ordering::is_eq)),
    define(">", 2..=MANY, |call| ordered(call, Ordering::is_gt)),
    define("<=", 2..=MANY, |call| ordered(call, Ordering::is_le)),
    define(">=", 2..=MANY, |call| ordered(call, Ordering::is_ge)),
    define("zero?", 1..=1, |call| property(call, |r| r.sign() == Some(Ordering::Equal))),
    define("positive?", 1..=1, |call| property(call, |r| r.sign() == Some(Ordering::Greater))),
    define("negative?", 1..=1, |call| property(call, |r| r.sign() == Some(Ordering::Less))),
    define("odd?", 1..=1, |call| is_even(call).map(|is_even| truth(!is_even))),
    define("even?", 1..=1, |call| is_even(call).map(truth)),
    define("max", 1..=MANY, |call| {
        fold(call, None, Work::Sum, |left, right| Some(extreme(left, right, Ordering::Less)))
    }),
    define("min", 1..=MANY, |call| {
        fold(call, None, Work::Sum, |left, right| Some(extreme(left, right, Ordering::Greater)))
    }),
    define("*", 0..=MANY, |call| {
        fold(call, call.optional(1).is_none().then_some(1), Work::Product, |left, right| Some(left * right))
    }),
    define("-", 1..=MANY, |call| match call.optional(2) {
        Some(_) => fold(call, None, Work::Sum, |left, right| Some(left - right)),
        None => unary(call, |r| -r),
    }),
    define("/", 1..=MANY, |call| fold(call, call.optional(2).is_none().then_some(1), Work::Reduction, R::divide)),
    define("abs", 1..=1, |call| unary(call, R::abs)),
    define("quotient", 2..=2, |call| fold_integers(call, None, Work::Product, Int::quotient)),
    define("remainder", 2..=2, |call| fold_integers(call, None, Work::Product, Int::remainder)),
    define("modulo", 2..=2, |call| fold_integers(call, None, Work::Product, modulo)),
    define("gcd", 0..=MANY, |call| fold_integers(call, Some(0), Work::Reduction, |m, n| large(m, n, gcd))),
    define("lcm", 0..=MANY, |call| fold_integers(call, Some(1), Work::Reduction, |m, n| large(m, n, BigInt::lcm))),
    define("numerator", 1..=1, |call| of_ratio(call, |ratio| ratio.into_raw().0)),
    define("denominator", 1..=1, |call| of_ratio(call, |ratio| ratio.into_raw().1)),
    define("floor", 1..=1, |call| unary(call, |r| r.map(|ratio| ratio.floor(), f64::floor))),
    define("ceiling", 1..=1, |call| unary(call, |r| r.map(|ratio| ratio.ceil(), f64::ceil))),
    define("truncate", 1..=1, |call| unary(call, |r| r.map(|ratio| ratio.trunc(), f64::trunc))),
    define("round", 1..=1, |call| unary(call, |r| r.map(round_to_even, f64::round_ties_even))),
    define("rationalize", 2..=2, |call| fold(call, None, Work::Reduction, |r, within| Some(rationalize(r, within)))),
    define("exact->inexact", 1..=1, |call| unary(call, |r| r.to_f64().into())),
    define("inexact->exact", 1..=1, |call| ratio(call).map(|ratio| E::inject(R::from(ratio)))),
    define("number->string", 1..=2, |call| {
        let (number, radix) = (call.get::<R>(1)?, radix(call)?);
        spend_on_numeral(number.heap_bytes(), call.machine)?;
        call.string(&number.in_radix(radix), true)
    }),
    define("string->number", 1..=2, |call| {
        let (text, radix) = (call.get::<Es>(1).and_then(|string| call.text(string))?, radix(call)?);
        Work::Reduction.afford(text.len() / 2, 0, call.machine)?;
        match R::read(&text, radix) {
            Some(Ok(number)) => Ok(E::inject(number)),
            Some(Err(NO_COMPLEX)) => Err(call.fail(NO_COMPLEX)),
            _ => Ok(E::inject(M::False)),
        }
    }),
];

fn kind(call: &mut Call<'_>, predicate: impl FnOnce(&R) -> bool) -> Step<E> {
    test(call, |ε| ε.summand().is_some_and(predicate))
}

fn property(call: &mut Call<'_>, predicate: impl FnOnce(&R) -> bool) -> Step<E> {
    call.get(1).map(predicate).map(truth)
}

pub(super) fn unary(call: &mut Call<'_>, function: impl FnOnce(&R) -> R) -> Step<E> {
    let r = call.get(1)?;
    afford(Work::Sum, r, r, call.machine).map(|()| E::inject(function(r)))
}

#[inline]
fn ordered(call: &mut Call<'_>, relation: impl Fn(Ordering) -> bool) -> Step<E> {
    if let Some((E::R(left), E::R(right))) = call.two()
        && left.is_small()
        && right.is_small()
    {
        return Ok(truth(left.compare(right).is_some_and(&relation)));
    }
    ordered_any(call, &relation)
}

#[inline(never)]
fn ordered_any(call: &mut Call<'_>, relation: &dyn Fn(Ordering) -> bool) -> Step<E> {
    chained(call, |call, left, right| {
        let (left, right) = (call.expect(left)?, call.expect(right)?);
        afford(Work::Sum, left, right, call.machine).map(|()| left.compare(right).is_some_and(relation))
    })
}

/// Combines the arguments from the left, after `unit` if there is one. `None` is a division by zero.
#[inline]
fn fold(call: &mut Call<'_>, unit: Option<i64>, work: Work, operation: impl Fn(&R, &R) -> Option<R>) -> Step<E> {
    if let (None, Some((E::R(left), E::R(right)))) = (unit, call.two())
        && left.is_small()
        && right.is_small()
        && let Some(result) = operation(left, right)
    {
        return Ok(E::inject(result));
    }
    fold_any(call, unit, work, &operation)
}

#[inline(never)]
fn fold_any(call: &mut Call<'_>, unit: Option<i64>, work: Work, operation: &dyn Fn(&R, &R) -> Option<R>) -> Step<E> {
    let mut total = match unit {
        Some(unit) => R::from(unit),
        None => call.get::<R>(1)?.clone(),
    };
    for ε in call.all().skip(usize::from(unit.is_none())) {
        let next = call.expect(ε)?;
        afford(work, &total, next, call.machine)?;
        total = operation(&total, next).ok_or_else(|| call.fail("division by zero"))?;
    }
    Ok(E::inject(total))
}

/// As [`fold`], for arguments that must be integers. An inexact one makes the result inexact.
#[inline]
fn fold_integers(
    call: &mut Call<'_>,
    unit: Option<i64>,
    work: Work,
    operation: impl Fn(&Int, &Int) -> Option<Int>,
) -> Step<E> {
    for ε in call.all() {
        whole(call, ε)?;
    }
    fold(call, unit, work, |left, right| {
        let exact = left.is_exact() && right.is_exact();
        // The least common multiple of inexact numbers may have overflowed.
        let result = exact_integer(left).zip(exact_integer(right)).map(|(left, right)| operation(&left, &right));
        result.map_or(Some(left.clone()), |result| Some(R::from(result?).exact_if(exact)))
    })
}

#[inline]
fn exact_integer(r: &R) -> Option<Int> {
    r.as_integer()
        .cloned()
        .or_else(|| r.to_ratio().filter(BigRational::is_integer).map(|ratio| ratio.to_integer().into()))
}

#[inline]
fn whole(call: &mut Call<'_>, ε: &E) -> Step<Int> {
    exact_integer(call.expect(ε)?).ok_or_else(|| call.refuse("non-integer", ε))
}

fn is_even(call: &mut Call<'_>) -> Step<bool> {
    let integer = whole(call, call.at(1))?;
    Ok(integer.to_i64().map_or_else(|| integer.to_big().is_even(), |small| small.is_even()))
}

fn modulo(dividend: &Int, divisor: &Int) -> Option<Int> {
    let (remainder, zero) = (dividend.remainder(divisor)?, Int::from(0));
    Some(if remainder != zero && (remainder < zero) != (*divisor < zero) { &remainder + divisor } else { remainder })
}

fn large(left: &Int, right: &Int, operation: fn(&BigInt, &BigInt) -> BigInt) -> Option<Int> {
    Some(operation(&left.to_big(), &right.to_big()).into())
}

/// `left`, unless its order against `right` is `loses`.
fn extreme(left: &R, right: &R, loses: Ordering) -> R {
    let winner = left.compare(right).map_or(f64::NAN.into(), |order| if order == loses { right } else { left }.clone());
    winner.exact_if(left.is_exact() && right.is_exact())
}

fn ratio(call: &mut Call<'_>) -> Step<BigRational> {
    call.get::<R>(1)?.to_ratio().ok_or_else(|| call.refuse("non-rational", call.at(1)))
}

fn of_ratio(call: &mut Call<'_>, part: fn(BigRational) -> BigInt) -> Step<E> {
    let part = part(ratio(call)?);
    unary(call, |r| R::from(part).exact_if(r.is_exact()))
}

fn round_to_even(ratio: BigRational) -> BigRational {
    let rounded = ratio.round();
    let is_odd_tie = *ratio.denom() == BigInt::from(2) && rounded.numer().is_odd();
    if is_odd_tie { ratio.trunc() } else { rounded }
}

fn rationalize(r: &R, within: &R) -> R {
    match (r.to_ratio(), within.to_ratio()) {
        (Some(middle), Some(radius)) => {
            let (low, high) = (middle.abs() - radius.abs(), middle.abs() + radius.abs());
            let magnitude = if low.is_positive() { simplest(low, high) } else { BigRational::default() };
            R::from(magnitude * middle.signum()).exact_if(r.is_exact() && within.is_exact())
        }
        (None, Some(_)) => r.clone(),
        (Some(_), None) if !within.to_f64().is_nan() => 0.0.into(),
        _ => f64::NAN.into(),
    }
}

/// The simplest rational between two positive ones: their continued fractions, as far as they agree.
fn simplest(low: BigRational, high: BigRational) -> BigRational {
    let (mut low, mut high) = (low.into_raw(), high.into_raw());
    let (mut latest, mut before) = ((BigInt::from(1), BigInt::ZERO), (BigInt::ZERO, BigInt::from(1)));
    loop {
        let ((term, low_rest), (high_term, high_rest)) = (low.0.div_rem(&low.1), high.0.div_rem(&high.1));
        let is_last = !low_rest.is_positive() || term < high_term;
        let term = if is_last && low_rest.is_positive() { term + 1 } else { term };
        (latest, before) = ((&term * &latest.0 + before.0, &term * &latest.1 + before.1), latest);
        if is_last {
            return BigRational::new(latest.0, latest.1);
        }
        (low, high) = ((high.1, high_rest), (low.1, low_rest));
    }
}

fn radix(call: &mut Call<'_>) -> Step<u32> {
    match call.optional(2).map(|_| call.index(2, 37)).transpose()? {
        Some(0 | 1) => Err(call.refuse("out-of-range", call.at(2))),
        radix => Ok(radix.map_or(10, |radix| radix as u32)),
    }
}
