//! Arithmetic that the limits of a run can stop.

use crate::{Computation, Int, Storable, primitive};

impl Int {
    /// `send (self × other)`, at a cost in steps and memory that follows the size of the numbers.
    ///
    /// Use it in place of `*` in a language with loops: a few dozen squarings would fill any memory.
    pub fn times<V: Storable>(&self, other: Self) -> impl Computation<V, Output = Self> + use<V> {
        let left = self.clone();
        primitive(move |machine| {
            let [short, long] = [usize::min, usize::max].map(|pick| pick(left.heap_bytes(), other.heap_bytes()));
            let words = |bytes: usize| bytes as u64 / 8;
            machine.spend(words(long) * words(short).isqrt().max(1) / 4, short + long)?;
            Ok(left * other)
        })
    }
}
