//! Kleene iteration itself, on demand, for a table whose guesses do not settle.
//!
//! With a nested call such as `f (f x)`, a better guess leads to another argument, whose row may lag behind. A result
//! can then go down again, and without a join nothing stops that. So here each `Fⁿ(⊥) x` has a row, which reads only
//! rows of `Fⁿ⁻¹(⊥)`. The chain has ended when `Fⁿ(⊥)` and `Fⁿ⁻¹(⊥)` agree on the first argument, on the arguments that
//! the first needs, and so on. This method takes a row for each argument at each level, so the guesses are tried first.

use super::table::Row;
use crate::domains::bottom::Pointed;
use std::collections::{HashMap, HashSet};

/// An argument, by the number of its first row in the table.
type Argument = usize;

pub(super) struct Approximants {
    /// The row of `Fⁿ(⊥) x` by n and x.
    rows: HashMap<(usize, Argument), usize>,
    /// The n and the x of each row.
    level_and_argument: HashMap<usize, (usize, Argument)>,
    /// The n of the later of the two approximants that are being compared.
    level: usize,
    /// The arguments that the comparison has reached.
    reached: HashSet<Argument>,
    /// The reached arguments that are yet to be compared.
    waiting: Vec<Argument>,
}

impl Approximants {
    pub(super) fn new() -> Self {
        Self {
            rows: HashMap::new(),
            level_and_argument: HashMap::new(),
            level: 1,
            reached: HashSet::from([0]),
            waiting: vec![0],
        }
    }

    /// The row of `Fⁿ(⊥) argument`, and whether it has yet to be worked out.
    fn row<A: Clone, D: Pointed>(&mut self, n: usize, argument: Argument, rows: &mut Vec<Row<A, D>>) -> (usize, bool) {
        let next = rows.len();
        let number = *self.rows.entry((n, argument)).or_insert(next);
        if number == next {
            rows.push(rows[argument].with_same_argument());
            self.level_and_argument.insert(number, (n, argument));
        }
        (number, number == next && n > 0)
    }

    /// As [`row`](Self::row), for a call from the row `reader`.
    pub(super) fn row_read_by<A: Clone, D: Pointed>(
        &mut self,
        reader: usize,
        argument: Argument,
        rows: &mut Vec<Row<A, D>>,
    ) -> (usize, bool) {
        self.row(self.level_and_argument[&reader].0 - 1, argument, rows)
    }

    /// The row that the comparison needs next, unless the chain has ended.
    pub(super) fn next_row<A: Clone, D: Pointed + PartialEq>(&mut self, rows: &mut Vec<Row<A, D>>) -> Option<usize> {
        while let Some(&argument) = self.waiting.last() {
            let earlier = match self.row(self.level - 1, argument, rows) {
                (number, true) => return Some(number),
                (number, false) => number,
            };
            let later = match self.row(self.level, argument, rows) {
                (number, true) => return Some(number),
                (number, false) => number,
            };
            if rows[earlier].result == rows[later].result {
                self.waiting.pop();
                let needed = rows[later].reads.iter().map(|read| self.level_and_argument[read].1);
                self.waiting.extend(needed.filter(|argument| self.reached.insert(*argument)));
            } else {
                (self.level, self.reached, self.waiting) = (self.level + 1, HashSet::from([0]), vec![0]);
            }
        }
        None
    }

    /// Once the chain has ended, the row of the last approximant at the same argument as the row `number`.
    pub(super) fn latest(&self, number: usize) -> usize {
        self.rows[&(self.level, self.level_and_argument[&number].1)]
    }

    pub(super) fn latest_at_first_argument(&self) -> usize {
        self.rows[&(self.level, 0)]
    }
}
