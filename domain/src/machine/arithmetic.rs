//! Arithmetic that the limits of a run can stop.

use super::{
    Machine, Step,
    computation::{Computation, primitive},
    limits::Limit,
};
use crate::{domains::integer::Int, heap::marking::Storable};

/// The most bytes in one number: about ten million digits.
/// No limit can stop an operation once it has begun, and a product of this size takes seconds.
pub(super) const LARGEST_NUMBER: usize = 4 << 20;

/// The work of an operation on numbers, so that fuel bounds time.
#[derive(Clone, Copy)]
pub enum Work {
    /// That of adding or comparing.
    Sum,
    /// That of multiplying, dividing or writing out.
    Product,
    /// That of a greatest common divisor, which every operation on fractions needs.
    Reduction,
}

impl Work {
    /// The steps that it is worth, for operands that take this many bytes.
    pub fn steps(self, left: usize, right: usize) -> u64 {
        let words = |bytes: usize| bytes.min(LARGEST_NUMBER) as u64 / 8;
        let (larger, smaller) = (words(left.max(right)), words(left.min(right)));
        match self {
            Self::Sum => (larger + smaller) / 8,
            Self::Product => larger * smaller.isqrt().max(1) / 4,
            Self::Reduction => larger * larger,
        }
    }

    /// Accounts for the operation, or ends the run if it is too much.
    pub fn afford<V: Storable>(self, left: usize, right: usize, machine: &mut Machine<V>) -> Step<()> {
        let bytes = left.saturating_add(right);
        machine.spend(self.steps(left, right), bytes)?;
        let size = if matches!(self, Self::Product) { bytes } else { left.max(right) };
        if size > LARGEST_NUMBER { Err(machine.exhausted(Limit::Size)) } else { Ok(()) }
    }
}

impl Int {
    /// `send (self × other)`, at a cost in steps and memory that follows the size of the numbers.
    ///
    /// Use it in place of `*` in a language with loops: a few dozen squarings would fill any memory.
    /// A product of more than about ten million digits ends the run with [`Limit::Size`].
    pub fn times<V: Storable>(&self, other: Self) -> impl Computation<V, Output = Self> + use<V> {
        let left = self.clone();
        primitive(move |machine| {
            Work::Product.afford(left.heap_bytes(), other.heap_bytes(), machine).map(|()| left * other)
        })
    }
}
