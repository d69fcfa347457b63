//! Least fixed points by iteration on a table, which holds only the arguments that are needed.
//!
//! An argument is worked out when it is first needed, just as `fix` would unfold it. The two methods differ only where
//! an argument is needed again while it is still being worked out, so that `fix` would never end. Its result so far, at
//! first ⊥, is then taken as a guess, and whatever read a result that later changes is worked out again. If those
//! guesses go round in a circle, `approximants` takes over.
//!
//! A table is valid only while the run's [`EffectStamp`] stays the same. After any effect an argument may have another
//! result.

mod approximants;
mod table;

use super::{
    fixed_point::Functional,
    function::{Comp, Fun},
};
use crate::{
    domains::bottom::Pointed,
    heap::{
        marking::{Storable, Trace, Tracer},
        shared::Shared,
    },
    machine::{
        computation::{Computation, operation, send, suspending},
        effects::EffectStamp,
        limits::Stop,
    },
};
use denota_macros::notation;
use std::cell::RefCell;

/// A table that the steps of a run share. Each borrow ends within a method, so no borrow lasts across a step.
struct Table<A: 'static, D>(RefCell<table::Table<A, D>>);

impl<A: Trace, D: Trace> Trace for Table<A, D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.borrow().trace(tracer);
    }
}

impl<A: Clone + Ord, D: Clone + Pointed + PartialEq> Table<A, D> {
    fn row_for(&self, argument: A) -> (usize, bool) {
        self.0.borrow_mut().row_for(argument)
    }

    fn read(&self, row: usize) -> D {
        self.0.borrow_mut().read(row)
    }

    fn open(&self, row: usize) -> A {
        self.0.borrow_mut().open(row)
    }

    fn next_row(&self) -> Option<usize> {
        self.0.borrow_mut().next_row()
    }
}

/// The recursive variable `f` of the functional. A result may hold `f`, and apply `f` when its table is no longer in
/// use.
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

    /// The table that is in use, or else a new table.
    fn table_at(&self, stamp: EffectStamp) -> Shared<Table<A, D>> {
        let table = &mut *self.table.borrow_mut();
        table.take_if(|table| !table.0.borrow().is_in_use_at(stamp));
        table.get_or_insert_with(|| Shared::new(Table(table::Table::new(stamp).into()))).clone()
    }

    /// Passes on the conclusion of `table`, and drops the table. Its results may hold `self`, and that cycle would
    /// never be freed.
    fn conclude(&self, table: &Table<A, D>) -> impl Computation<V, Output = D> + use<A, D, V> {
        self.table.take();
        unless_stopped(table.0.borrow().conclusion())
    }
}

fn now<V: Storable>() -> impl Computation<V, Output = EffectStamp> {
    operation(|machine| Ok(machine.effect_stamp()))
}

/// Passes on the value in `outcome`, or ends the run with its `Stop`.
fn unless_stopped<X, V: Storable>(outcome: Result<X, Stop>) -> impl Computation<V, Output = X> {
    operation(|machine| outcome.map_err(|stop| machine.stop(stop)))
}

/// Runs `computation`, and passes on its value or the ⊥ answer with which it ended.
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
    operation(move |machine| {
        unless_stopped(table.0.borrow_mut().close(row, outcome, machine.effect_stamp())).run(machine)
    })
}

#[notation]
fn settle<A, D, V>(recursion: Shared<Recursion<A, D, V>>, table: Shared<Table<A, D>>) -> Comp<D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    match table.next_row() {
        Some(row) => work_out(recursion, table, row).then(|()| settle(recursion, table)),
        None => recursion.conclude(&table),
    }
}
