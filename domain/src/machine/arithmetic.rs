//! Arithmetic that the limits of a run can stop.

use super::{
    Machine, Step,
    computation::{Computation, primitive},
    limits::Limit,
    pure,
};
use crate::{domains::integer::Int, heap::marking::Storable};
use std::ops::Mul;

/// The most bytes in one number: about ten million digits. No limit can stop an operation that has begun, and a product
/// of this size takes seconds.
const LARGEST_NUMBER: usize = 4 << 20;

/// A class of operations on numbers, by how their cost grows. Counting that cost as steps lets fuel bound time.
#[derive(Clone, Copy)]
pub enum Work {
    /// Adding or comparing.
    Sum,
    /// Multiplying, dividing or writing out.
    Product,
    /// Finding a greatest common divisor, which every operation on fractions needs.
    Reduction,
}

impl Work {
    /// The steps that the operation is worth, for operands that take this many bytes.
    pub fn steps(self, left: usize, right: usize) -> u64 {
        let words = |bytes: usize| bytes.min(LARGEST_NUMBER) as u64 / 8;
        let (larger, smaller) = (words(left.max(right)), words(left.min(right)));
        match self {
            Self::Sum => (larger + smaller) / 8,
            Self::Product => larger * smaller.isqrt().max(1) / 4,
            Self::Reduction => larger * larger,
        }
    }

    /// Counts the operation's steps and bytes beforehand, and ends the run if they pass a limit.
    pub fn afford<V: Storable>(self, left: usize, right: usize, machine: &mut Machine<V>) -> Step<()> {
        let steps = self.steps(left, right);
        machine.spend(steps, left.saturating_add(right))?;
        pure::prepay(steps);
        if self.is_too_large(left, right) { Err(machine.exhausted(Limit::Size)) } else { Ok(()) }
    }

    /// As [`afford`](Self::afford), for an operator, which has no machine at hand. Outside a run it does nothing.
    ///
    /// Says whether the operation may go ahead. The answer is false only if the run has passed a limit and its stack
    /// cannot be unwound.
    pub(crate) fn charge(self, left: usize, right: usize) -> bool {
        if self.is_too_large(left, right) {
            pure::end_run(Limit::Size);
        }
        pure::spend_on_operation(self.steps(left, right));
        pure::passed_limit().is_none()
    }

    fn is_too_large(self, left: usize, right: usize) -> bool {
        LARGEST_NUMBER < if matches!(self, Self::Product) { left.saturating_add(right) } else { left.max(right) }
    }
}

impl Int {
    /// `send (self × other)`, at a cost in steps and memory that follows the size of the numbers.
    ///
    /// `*` costs the same, but must unwind the stack to stop at a limit, which takes longer.
    /// A product of more than about ten million digits ends the run with [`Limit::Size`].
    pub fn times<V: Storable>(&self, other: Self) -> impl Computation<V, Output = Self> + use<V> {
        let left = self.clone();
        primitive(move |machine| {
            Work::Product.afford(left.heap_bytes(), other.heap_bytes(), machine).map(|()| left * other)
        })
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline(always)]
    fn mul(self, other: Self) -> Int {
        self.operate_with(other, i64::checked_mul, large_product)
    }
}

#[cold]
fn large_product(left: &Int, right: &Int) -> Int {
    match Work::Product.charge(left.heap_bytes(), right.heap_bytes()) {
        true => Int::from(&*left.to_big() * &*right.to_big()),
        // The run is over, and will discard whatever is made of this.
        false => left.clone(),
    }
}

impl Mul for Int {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}
