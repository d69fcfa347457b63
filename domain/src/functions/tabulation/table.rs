//! What is known so far of a fixed point, and which row to work out next.

use super::approximants::Approximants;
use crate::{
    domains::bottom::Pointed,
    heap::{
        canonical::tie_break,
        marking::{Trace, Tracer},
        shared::Shared,
    },
    machine::{effects::EffectStamp, limits::Stop},
};
use std::{
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};

/// About what a row takes besides its argument and its result, for the memory limit.
const ROW_BYTES: usize = 320;

pub(super) struct Table<A: 'static, D> {
    /// The stamp at which the table was made. Its results hold only until the next effect.
    stamp: EffectStamp,
    row_numbers: BTreeMap<ArgumentKey<A>, usize>,
    rows: Vec<Row<A, D>>,
    /// The rows that are being worked out. Each row waits for the next.
    unfinished: Vec<usize>,
    /// The rows to work out again. Taking the newest first settles a loop in one pass.
    stale: BTreeSet<usize>,
    /// Whether the result of an unfinished row has been read. Until then every result is final.
    has_guessed: bool,
    /// Whether a row has come back to a result that it had before.
    oscillates: bool,
    /// The approximants take over from `stale` once the table oscillates.
    approximants: Option<Approximants>,
}

/// Equal states that print differently get a row each, so that a result prints as it would under `fix`.
struct ArgumentKey<A>(A);

impl<A: Ord> Ord for ArgumentKey<A> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (order, preference) = tie_break(|| self.0.cmp(&other.0));
        order.then(preference)
    }
}

impl<A: Ord> PartialOrd for ArgumentKey<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<A: Ord> PartialEq for ArgumentKey<A> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<A: Ord> Eq for ArgumentKey<A> {}

/// An argument, with the best result that is known for it.
pub(super) struct Row<A: 'static, D> {
    argument: Shared<A>,
    pub(super) result: D,
    /// The rows that this row read when it was last worked out.
    pub(super) reads: Vec<usize>,
    /// The rows that have read this row's result, and become stale if the result changes.
    readers: Vec<usize>,
    is_unfinished: bool,
    /// The ⊥ answer with which this row last ended. A better guess may yet give a value.
    failure: Option<Stop>,
    /// How often the result has changed.
    changes: usize,
    /// The result when `changes` was last a power of two. Meeting it again shows a cycle (Brent's algorithm).
    earlier_result: Option<D>,
}

impl<A: Clone, D: Pointed> Row<A, D> {
    pub(super) fn new(argument: &A) -> Self {
        Self {
            argument: Shared::weighing(argument.clone(), ROW_BYTES + size_of::<(A, D, D)>()),
            result: D::bottom("the loop may never end"),
            reads: Vec::new(),
            readers: Vec::new(),
            is_unfinished: false,
            failure: None,
            changes: 0,
            earlier_result: None,
        }
    }

    /// A new row for the same argument.
    pub(super) fn with_same_argument(&self) -> Self {
        Self::new(&self.argument)
    }
}

impl<A: Trace, D: Trace> Trace for Table<A, D> {
    fn trace(&self, tracer: &mut Tracer) {
        for row in &self.rows {
            row.argument.trace(tracer);
            row.result.trace(tracer);
            row.earlier_result.trace(tracer);
        }
    }
}

impl<A: Clone + Ord, D: Clone + Pointed + PartialEq> Table<A, D> {
    pub(super) fn new(stamp: EffectStamp) -> Self {
        let (row_numbers, rows, unfinished, stale, has_guessed, oscillates, approximants) = Default::default();
        Self { stamp, row_numbers, rows, unfinished, stale, has_guessed, oscillates, approximants }
    }

    pub(super) fn is_in_use_at(&self, stamp: EffectStamp) -> bool {
        self.stamp == stamp && !self.unfinished.is_empty()
    }

    /// The number of the row for `argument`, and whether the row has yet to be worked out.
    pub(super) fn row_for(&mut self, argument: A) -> (usize, bool) {
        let next = self.rows.len();
        let number = *self.row_numbers.entry(ArgumentKey(argument)).or_insert_with_key(|ArgumentKey(argument)| {
            self.rows.push(Row::new(argument));
            next
        });
        match (&mut self.approximants, self.unfinished.last()) {
            (Some(approximants), Some(reader)) => approximants.row_read_by(*reader, number, &mut self.rows),
            _ => (number, number == next),
        }
    }

    /// The result so far of row `number`. The row that is being worked out becomes stale if that result changes.
    pub(super) fn read(&mut self, number: usize) -> D {
        self.has_guessed |= self.rows[number].is_unfinished;
        if let Some(&reader) = self.unfinished.last() {
            add_unless_last(&mut self.rows[number].readers, reader);
            add_unless_last(&mut self.rows[reader].reads, number);
        }
        self.rows[number].result.clone()
    }

    /// Starts to work a row out, and gives its argument.
    pub(super) fn open(&mut self, number: usize) -> A {
        self.unfinished.push(number);
        let row = &mut self.rows[number];
        row.is_unfinished = true;
        row.reads.clear();
        A::clone(&row.argument)
    }

    /// Finishes a row. A ⊥ answer that no guess can have caused is given back, as the answer of the run.
    pub(super) fn close(&mut self, number: usize, outcome: Result<D, Stop>, now: EffectStamp) -> Result<(), Stop> {
        assert!(
            self.stamp == now || !self.has_guessed,
            "`fix_by_table` must repeat its functional here, which has used the store, the output or a jump: \
            keep what changes in the argument, or use `fix`"
        );
        let row = &mut self.rows[number];
        self.unfinished.pop();
        row.is_unfinished = false;
        match outcome {
            Ok(result) => {
                if self.has_guessed && row.result != result {
                    self.stale.extend(row.readers.drain(..));
                    self.oscillates |= row.earlier_result.as_ref() == Some(&result);
                    row.changes += 1;
                    if row.changes.is_power_of_two() {
                        row.earlier_result = Some(result.clone());
                    }
                }
                (row.result, row.failure) = (result, None);
            }
            Err(bottom) if self.has_guessed => row.failure = Some(bottom),
            Err(bottom) => return Err(bottom),
        }
        Ok(())
    }

    /// The row to work out next, unless the table has settled.
    pub(super) fn next_row(&mut self) -> Option<usize> {
        match self.oscillates {
            true => self.approximants.get_or_insert_with(Approximants::new).next_row(&mut self.rows),
            false => self.stale.pop_last(),
        }
    }

    /// The result at the first argument, once the table has settled.
    ///
    /// The result is the ⊥ answer if a row that is still needed ended with ⊥. Only an earlier guess led to the other
    /// rows.
    pub(super) fn conclusion(&self) -> Result<D, Stop> {
        let first = self.approximants.as_ref().map_or(0, Approximants::latest_at_first_argument);
        let (mut needed, mut waiting) = (BTreeSet::from([first]), vec![first]);
        while self.has_guessed
            && let Some(number) = waiting.pop()
        {
            let reads = self.rows[number].reads.iter().copied();
            let latest = reads.map(|read| self.approximants.as_ref().map_or(read, |chain| chain.latest(read)));
            waiting.extend(latest.filter(|read| needed.insert(*read)));
        }
        let failure = needed.iter().rev().find_map(|number| self.rows[*number].failure.clone());
        failure.map_or_else(|| Ok(self.rows[first].result.clone()), Err)
    }
}

fn add_unless_last(numbers: &mut Vec<usize>, number: usize) {
    if numbers.last() != Some(&number) {
        numbers.push(number);
    }
}
