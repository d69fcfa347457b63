//! Least fixed points by iteration on a table, which holds only the arguments that are needed.

use crate::{Fun, Pointed, Shared, Storable, Trace, Tracer, fixed_point::Functional, notation, send};
use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet},
};

/// About what a row takes besides its argument and its result, for the memory limit.
const ROW_BYTES: usize = 192;

/// What is known so far of the fixed point. Each application of it has a table of its own.
struct Table<A: 'static, D>(RefCell<Rows<A, D>>);

struct Rows<A: 'static, D> {
    numbers: BTreeMap<A, usize>,
    rows: Vec<Row<A, D>>,
    /// The rows to work out again. Taking the newest first settles a loop in one pass each way.
    stale: BTreeSet<usize>,
    current: usize,
}

#[derive(Trace)]
struct Row<A: 'static, D> {
    argument: Shared<A>,
    result: D,
    readers: Vec<usize>,
}

impl<A: Trace, D: Trace> Trace for Table<A, D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.borrow().rows.trace(tracer);
    }
}

impl<A: Clone + Ord, D: Clone + Pointed + PartialEq> Table<A, D> {
    /// A table whose first row is for `argument`.
    fn new(argument: A) -> Shared<Self> {
        let rows = Rows { numbers: BTreeMap::new(), rows: Vec::new(), stale: BTreeSet::new(), current: 0 };
        let table = Self(RefCell::new(rows));
        table.read(argument);
        Shared::new(table)
    }

    /// The result so far. The current row will be worked out again if that changes.
    fn read(&self, argument: A) -> D {
        let Rows { numbers, rows, stale, current } = &mut *self.0.borrow_mut();
        let number = *numbers.entry(argument).or_insert_with_key(|argument| {
            let argument = Shared::weighing(argument.clone(), ROW_BYTES + size_of::<(A, D)>());
            rows.push(Row { argument, result: D::bottom("the loop may never end"), readers: Vec::new() });
            stale.insert(rows.len() - 1);
            rows.len() - 1
        });
        if rows[number].readers.last() != Some(current) {
            rows[number].readers.push(*current);
        }
        rows[number].result.clone()
    }

    /// Makes a stale row the current one, and gives its argument.
    fn next_stale(&self) -> Option<A> {
        let table = &mut *self.0.borrow_mut();
        table.current = table.stale.pop_last()?;
        Some(A::clone(&table.rows[table.current].argument))
    }

    /// Sets the result of the current row.
    fn write(&self, result: D) {
        let Rows { rows, stale, current, .. } = &mut *self.0.borrow_mut();
        let row = &mut rows[*current];
        if row.result != result {
            row.result = result;
            stale.extend(row.readers.drain(..));
        }
    }

    fn first_result(&self) -> D {
        self.0.borrow().rows[0].result.clone()
    }
}

#[notation]
pub(crate) fn least<A, D, V>(functional: Functional<A, D, V>) -> Fun<A, D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    |argument| {
        let table = Table::<A, D>::new(argument);
        settle(table, functional(|argument| send(table.read(argument))))
    }
}

#[notation]
fn settle<A, D, V>(table: Shared<Table<A, D>>, unfolding: Fun<A, D, V>) -> crate::Comp<D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    match table.next_stale() {
        None => send(table.first_result()),
        Some(argument) => unfolding(argument).then(|result| {
            let () = table.write(result);
            settle(table, unfolding)
        }),
    }
}
