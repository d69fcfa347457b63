//! Least fixed points by iteration on a table, which holds only the arguments that are needed.
//!
//! An argument is worked out when it is first needed, just as `fix` would unfold it. The two part only
//! where an argument is needed again while it is still being worked out, so that `fix` would never end.
//! Its result so far, at first ⊥, is then taken as a guess, and whatever read a result that later
//! changes is worked out again.
//!
//! A table is good for one [`Moment`]. After any effect the same argument may have another result.

use super::{
    fixed_point::Functional,
    function::{Comp, Fun},
};
use crate::{
    domains::bottom::Pointed,
    heap::{
        canonical::tie_break,
        marking::{Storable, Trace, Tracer},
        shared::Shared,
    },
    machine::{
        computation::{Computation, operation, send, suspending},
        limits::Stop,
        moment::Moment,
    },
};
use denota_macros::notation;
use std::{
    cell::RefCell,
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};

/// About what a row takes besides its argument and its result, for the memory limit.
const ROW_BYTES: usize = 256;

/// What is known so far of the fixed point.
struct Table<A: 'static, D>(RefCell<Rows<A, D>>);

struct Rows<A: 'static, D> {
    moment: Moment,
    numbers: BTreeMap<Key<A>, usize>,
    rows: Vec<Row<A, D>>,
    /// The rows that are being worked out. Each waits for the next.
    unfinished: Vec<usize>,
    /// The rows to work out again. Taking the newest first settles a loop in one pass.
    stale: BTreeSet<usize>,
    has_guessed: bool,
}

/// Equal states that print differently get a row each, so that a result prints as it would under `fix`.
struct Key<A>(A);

impl<A: Ord> Ord for Key<A> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (order, preference) = tie_break(|| self.0.cmp(&other.0));
        order.then(preference)
    }
}

impl<A: Ord> PartialOrd for Key<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<A: Ord> PartialEq for Key<A> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<A: Ord> Eq for Key<A> {}

struct Row<A: 'static, D> {
    argument: Shared<A>,
    result: D,
    readers: Vec<usize>,
    is_unfinished: bool,
    /// The ⊥ answer with which it last ended. A better guess may yet mend that.
    failure: Option<Stop>,
}

impl<A: Trace, D: Trace> Trace for Table<A, D> {
    fn trace(&self, tracer: &mut Tracer) {
        for row in &self.0.borrow().rows {
            row.argument.trace(tracer);
            row.result.trace(tracer);
        }
    }
}

impl<A: Clone + Ord, D: Clone + Pointed + PartialEq> Table<A, D> {
    fn new(moment: Moment) -> Shared<Self> {
        let (numbers, rows, unfinished, stale) = Default::default();
        Shared::new(Self(RefCell::new(Rows { moment, numbers, rows, unfinished, stale, has_guessed: false })))
    }

    fn is_in_use_at(&self, moment: Moment) -> bool {
        let table = self.0.borrow();
        table.moment == moment && !table.unfinished.is_empty()
    }

    /// The number of the row for `argument`, and whether that is new.
    fn row_for(&self, argument: A) -> (usize, bool) {
        let Rows { numbers, rows, .. } = &mut *self.0.borrow_mut();
        let next = rows.len();
        let number = *numbers.entry(Key(argument)).or_insert_with_key(|Key(argument)| {
            let argument = Shared::weighing(argument.clone(), ROW_BYTES + size_of::<(A, D)>());
            let result = D::bottom("the loop may never end");
            rows.push(Row { argument, result, readers: Vec::new(), is_unfinished: false, failure: None });
            next
        });
        (number, number == next)
    }

    /// The result so far. The row that is being worked out becomes stale if that changes.
    fn read(&self, number: usize) -> D {
        let Rows { rows, unfinished, has_guessed, .. } = &mut *self.0.borrow_mut();
        let row = &mut rows[number];
        *has_guessed |= row.is_unfinished;
        if row.readers.last() != unfinished.last() {
            row.readers.extend(unfinished.last());
        }
        row.result.clone()
    }

    /// Starts to work a row out, and gives its argument.
    fn open(&self, number: usize) -> A {
        let Rows { rows, unfinished, .. } = &mut *self.0.borrow_mut();
        unfinished.push(number);
        rows[number].is_unfinished = true;
        A::clone(&rows[number].argument)
    }

    /// Finishes a row. A ⊥ answer that no guess can have caused is given back, as the answer of the run.
    fn close(&self, number: usize, outcome: Result<D, Stop>, now: Moment) -> Result<(), Stop> {
        let Rows { moment, rows, unfinished, stale, has_guessed, .. } = &mut *self.0.borrow_mut();
        assert!(
            *moment == now || !*has_guessed,
            "`fix_by_table` must repeat its functional here, which has used the store, the output or a jump: \
            keep what changes in the argument, or use `fix`"
        );
        let row = &mut rows[number];
        unfinished.pop();
        row.is_unfinished = false;
        match outcome {
            Ok(result) => {
                if *has_guessed && row.result != result {
                    stale.extend(row.readers.drain(..));
                }
                (row.result, row.failure) = (result, None);
            }
            Err(bottom) if *has_guessed => row.failure = Some(bottom),
            Err(bottom) => return Err(bottom),
        }
        Ok(())
    }

    fn next_stale(&self) -> Option<usize> {
        self.0.borrow_mut().stale.pop_last()
    }

    /// The result of the first row, once none is stale.
    fn conclusion(&self) -> Result<D, Stop> {
        let rows = &self.0.borrow().rows;
        rows.iter().rev().find_map(|row| row.failure.clone()).map_or_else(|| Ok(rows[0].result.clone()), Err)
    }
}

/// The recursive variable. A result may hold it, and apply it when its table is no longer in use.
struct Recursion<A: 'static, D: 'static, V: 'static> {
    functional: Functional<A, D, V>,
    table: RefCell<Option<Shared<Table<A, D>>>>,
}

impl<A: Trace, D: Trace, V> Trace for Recursion<A, D, V> {
    fn trace(&self, tracer: &mut Tracer) {
        self.functional.trace(tracer);
        self.table.borrow().trace(tracer);
    }
}

impl<A: Storable + Ord, D: Storable + Pointed + PartialEq, V: Storable> Recursion<A, D, V> {
    fn new(functional: Functional<A, D, V>) -> Shared<Self> {
        Shared::new(Self { functional, table: RefCell::new(None) })
    }

    /// The table that is in use, or else a new one.
    fn table_at(&self, moment: Moment) -> Shared<Table<A, D>> {
        let table = &mut *self.table.borrow_mut();
        table.take_if(|table| !table.is_in_use_at(moment));
        table.get_or_insert_with(|| Table::new(moment)).clone()
    }

    /// Passes on the conclusion of `table`, and lets go of it: its results may hold this.
    fn conclude(&self, table: &Table<A, D>) -> impl Computation<V, Output = D> + use<A, D, V> {
        self.table.take();
        unless_stopped(table.conclusion())
    }
}

fn now<V: Storable>() -> impl Computation<V, Output = Moment> {
    operation(|machine| Ok(machine.moment()))
}

fn unless_stopped<X, V: Storable>(outcome: Result<X, Stop>) -> impl Computation<V, Output = X> {
    operation(|machine| outcome.map_err(|stop| machine.stop(stop)))
}

fn attempt<X: 'static, V: Storable>(
    computation: impl Computation<V, Output = X>,
) -> impl Computation<V, Output = Result<X, Stop>> {
    suspending(|machine, here| {
        let step = computation.run_in_notation(machine, here);
        machine.attempt(step)
    })
}

#[notation]
pub(crate) fn least<A, D, V>(functional: Functional<A, D, V>) -> Fun<A, D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    |argument| look_up(Recursion::new(functional), argument)
}

#[notation]
fn look_up<A, D, V>(recursion: Shared<Recursion<A, D, V>>, argument: A) -> Comp<D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    now().then(|moment| {
        let table = recursion.table_at(moment);
        match table.row_for(argument) {
            (row, false) => send(table.read(row)),
            (0, true) => work_out(recursion, table, 0).then(|()| settle(recursion, table)),
            (row, true) => work_out(recursion, table, row).then(|()| send(table.read(row))),
        }
    })
}

#[notation]
fn work_out<A, D, V>(recursion: Shared<Recursion<A, D, V>>, table: Shared<Table<A, D>>, row: usize) -> Comp<(), V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    let functional = recursion.functional;
    let unfolding = functional(|argument| look_up(recursion, argument));
    attempt(unfolding(table.open(row))).then(|outcome| close(table, row, outcome))
}

fn close<A: Clone + Ord, D: Clone + Pointed + PartialEq, V: Storable>(
    table: Shared<Table<A, D>>,
    row: usize,
    outcome: Result<D, Stop>,
) -> impl Computation<V, Output = ()> {
    operation(move |machine| unless_stopped(table.close(row, outcome, machine.moment())).run(machine))
}

#[notation]
fn settle<A, D, V>(recursion: Shared<Recursion<A, D, V>>, table: Shared<Table<A, D>>) -> Comp<D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    match table.next_stale() {
        Some(row) => work_out(recursion, table, row).then(|()| settle(recursion, table)),
        None => recursion.conclude(&table),
    }
}
