//! Operations on R, applied to sequences of values.

use super::{R, Value, auxiliary::wrong_count};
use crate::number::Work;
use denota_domain::prelude::*;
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

/// Combines a number with each of a sequence in turn, by an operation.
#[inline(always)]
pub(super) fn fold<E: Value>(operation: Operation, first: R, εs: Seq<E>) -> impl Computation<E, Output = E> {
    primitive(
        #[inline(always)]
        move |machine| {
            let mut total = first;
            for ε in εs.iter() {
                let next = number(ε).map_err(|reason| machine.bottom(reason))?;
                let bytes = total.heap_bytes() + next.heap_bytes();
                if bytes > 0 {
                    let is_linear = matches!(operation, Operation::Add | Operation::Subtract);
                    let work = if is_linear { Work::Sum } else { Work::Product };
                    machine.spend(work.steps(total.heap_bytes(), next.heap_bytes()), bytes)?;
                }
                let result = match operation {
                    Operation::Add => Some(&total + next),
                    Operation::Subtract => Some(&total - next),
                    Operation::Multiply => Some(&total * next),
                    Operation::Quotient => total.quotient(next),
                    Operation::Remainder => total.remainder(next),
                };
                total = result.ok_or_else(|| machine.bottom("divided by zero"))?;
            }
            Ok(E::inject(total))
        },
    )
}

/// Whether a relation holds between each of two or more numbers and the next.
#[inline(always)]
pub(super) fn ordered<E: Value>(relation: impl Fn(Ordering) -> bool, εs: &Seq<E>) -> Lifted<bool> {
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
