//! Operations on R, applied to sequences of values.

use super::{
    auxiliary::wrong_count,
    domains::{R, Value},
};
use denota_domain::{Step, internal::Work, prelude::*};
use std::cmp::Ordering;

/// Operations on numbers.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
}

#[inline(always)]
fn number<E: Value>(ε: &E) -> Result<&R, Bottom> {
    ε.summand().ok_or_else(|| not_a_number(ε))
}

#[cold]
fn not_a_number<E: Value>(ε: &E) -> Bottom {
    ε.project::<R>().proper().expect_err("the value was found not to be a number")
}

/// The usual case, which needs no loop.
#[inline(always)]
fn two_numbers<E: Value>(εs: &Seq<E>) -> Option<(&R, &R)> {
    εs.as_pair().and_then(|(ε1, ε2)| Has::<R>::summand(ε1).zip(ε2.summand()))
}

/// Combines numbers from the left, by an operation. Fewer than two are combined with its unit.
#[inline(always)]
pub(super) fn fold<E: Value>(operation: Operation, εs: Seq<E>) -> impl Computation<E, Output = E> {
    primitive(
        #[inline(always)]
        move |machine| match two_numbers(&εs) {
            Some((left, right)) => operation.apply(left, right, machine).map(E::inject),
            None => fold_any(operation, &εs.clone(), machine),
        },
    )
}

#[inline(never)]
fn fold_any<E: Value>(operation: Operation, εs: &Seq<E>, machine: &mut Machine<E>) -> Step<E> {
    let mut numbers = εs.iter().map(number);
    let mut total = match (operation, εs.iter().take(2).count()) {
        (Operation::Subtract, 0) => return Err(machine.bottom(wrong_count("at least 1 argument", εs))),
        (Operation::Add, _) | (Operation::Subtract, 1) => R::from(0),
        (Operation::Multiply, _) => R::from(1),
        _ => numbers.next().transpose().map_err(|reason| machine.bottom(reason))?.cloned().unwrap_or(R::from(0)),
    };
    for next in numbers {
        total = operation.apply(&total, next.map_err(|reason| machine.bottom(reason))?, machine)?;
    }
    Ok(E::inject(total))
}

impl Operation {
    #[inline(always)]
    fn apply<E: Value>(self, left: &R, right: &R, machine: &mut Machine<E>) -> Step<R> {
        if left.to_i64().is_none() || right.to_i64().is_none() {
            let work = if matches!(self, Self::Add | Self::Subtract) { Work::Sum } else { Work::Product };
            work.afford(left.heap_bytes(), right.heap_bytes(), machine)?;
        }
        let result = match self {
            Self::Add => Some(left + right),
            Self::Subtract => Some(left - right),
            Self::Multiply => Some(left * right),
            Self::Quotient => left.quotient(right),
            Self::Remainder => left.remainder(right),
        };
        result.ok_or_else(|| machine.bottom("divided by zero"))
    }
}

/// Whether a relation holds between each of two or more numbers and the next.
#[inline(always)]
pub(super) fn ordered<E: Value>(relation: impl Fn(Ordering) -> bool, εs: &Seq<E>) -> Lifted<bool> {
    match two_numbers(εs) {
        Some((left, right)) => eta(relation(left.cmp(right))),
        None => ordered_any(relation, &εs.clone()),
    }
}

#[inline(never)]
fn ordered_any<E: Value>(relation: impl Fn(Ordering) -> bool, εs: &Seq<E>) -> Lifted<bool> {
    let mut numbers = εs.iter().map(number);
    let (Some(first), Some(second)) = (numbers.next(), numbers.next()) else {
        return bottom(wrong_count("at least 2 arguments", εs));
    };
    let chain = || {
        let (first, mut last) = (first?, second?);
        let mut holds = relation(first.cmp(last));
        for next in numbers {
            holds &= relation(std::mem::replace(&mut last, next?).cmp(last));
        }
        Ok::<_, Bottom>(holds)
    };
    chain().map_or_else(bottom, eta)
}
