//! The steps of pure functions, which run outside the machine and yet belong to its run.
//!
//! Such a function has no way to suspend. So where it would pass a limit, it notes that here and goes on with any
//! value at all. The machine then ends the run before anything that follows can be seen.

use super::{
    Machine,
    coverage::log_step,
    limits::{Limit, Limits, Stop},
    recording::Recorder,
};
use crate::{
    domains::{bottom::Pointed, integer::Int},
    heap::{
        marking::{Storable, Trace},
        stack::with_stack,
    },
    machine::arithmetic::{LARGEST_NUMBER, Work},
    names::place::Site,
};
use std::{
    cell::{Cell, RefCell},
    sync::atomic::Ordering,
};

/// About the native stack that one unfolding of a pure fixed point takes, in a build that is not optimised.
const BYTES_FOR_AN_UNFOLDING: usize = 4 << 10;

/// What the pure functions of one run share.
#[derive(Default)]
pub(super) struct Run {
    limits: Limits,
    recorder: Option<Recorder>,
}

struct Counts {
    steps: Cell<u64>,
    /// How many clauses are being applied, and how many fixed points unfolded.
    clauses: Cell<usize>,
    unfoldings: Cell<usize>,
    is_recorded: Cell<bool>,
    overrun: Cell<Option<Limit>>,
}

thread_local! {
    static RUN: RefCell<Run> = RefCell::default();
    static COUNTS: Counts = const {
        Counts {
            steps: Cell::new(0),
            clauses: Cell::new(0),
            unfoldings: Cell::new(0),
            is_recorded: Cell::new(false),
            overrun: Cell::new(None),
        }
    };
}

/// What a run inside another's plain Rust must put back.
pub(super) struct Outer(Run, (u64, usize, usize, bool, Option<Limit>));

fn exchange(Outer(run, (steps, clauses, unfoldings, is_recorded, overrun)): Outer) -> Outer {
    let counts = COUNTS.with(|own| {
        let depths = (own.clauses.replace(clauses), own.unfoldings.replace(unfoldings));
        (
            own.steps.replace(steps),
            depths.0,
            depths.1,
            own.is_recorded.replace(is_recorded),
            own.overrun.replace(overrun),
        )
    });
    Outer(RUN.replace(run), counts)
}

/// The limit that a pure function of this run has passed, if one has.
pub(super) fn overrun() -> Option<Limit> {
    COUNTS.with(|counts| counts.overrun.get())
}

fn pass(limit: Limit) {
    COUNTS.with(|counts| counts.overrun.set(counts.overrun.get().or(Some(limit))));
}

impl<V: Storable> Machine<V> {
    /// Builds a denotation under the limits and the recorder, since a clause that is no function may apply those that are.
    #[doc(hidden)]
    pub fn build<D>(&mut self, denotation: impl FnOnce() -> D) -> Result<D, Stop> {
        let (outer, mut overrun) = (self.begin_pure_steps(), None);
        let built = self.finally(|_| denotation(), |machine| overrun = machine.end_pure_steps(outer));
        overrun.map_or(Ok(built), |limit| Err(Stop::Exhausted(limit)))
    }

    pub(super) fn begin_pure_steps(&self) -> Outer {
        let run = Run { limits: self.limits.clone(), recorder: self.recorder.clone() };
        exchange(Outer(run, (0, 0, 0, self.recorder.is_some(), None)))
    }

    /// Gives the limit that was passed, if one was.
    pub(super) fn end_pure_steps(&mut self, outer: Outer) -> Option<Limit> {
        let Outer(_, (steps, .., overrun)) = exchange(outer);
        self.pure_steps = steps;
        overrun
    }
}

/// Applies a pure clause, or a pure λ inside one.
#[inline]
pub(crate) fn step<C: Trace, A: Trace, B: Trace>(
    site: Site,
    captures: &C,
    argument: A,
    code: impl Fn(&C, A) -> B,
) -> B {
    COUNTS.with(|counts| {
        counts.steps.set(counts.steps.get() + 1);
        counts.clauses.set(counts.clauses.get() + 1);
        site.equation.into_iter().for_each(log_step);
        let call = if counts.is_recorded.get() { record(site, captures, &argument) } else { None };
        let result = code(captures, argument);
        if let Some((recorder, call)) = call {
            recorder.record_value(call, &result);
        }
        counts.clauses.set(counts.clauses.get().saturating_sub(1));
        result
    })
}

#[cold]
fn record(site: Site, captures: &dyn Trace, argument: &dyn Trace) -> Option<(Recorder, usize)> {
    let recorder = RUN.with_borrow(|run| run.recorder.clone()).filter(|_| overrun().is_none())?;
    let call = recorder.record_pure_call(site, captures, argument).unwrap_or_else(|limit| {
        pass(limit);
        None
    });
    Some((recorder, call?))
}

/// Counts `steps` of work. False if the run has no room for it, or has passed a limit already.
fn afford(steps: u64) -> bool {
    let (taken, unfoldings) = COUNTS.with(|counts| {
        counts.steps.set(counts.steps.get().saturating_add(steps));
        (counts.steps.get(), counts.unfoldings.get())
    });
    RUN.with_borrow(|Run { limits, .. }| match limits {
        _ if limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) => pass(Limit::Interrupt),
        _ if limits.fuel.is_some_and(|fuel| taken > fuel) => pass(Limit::Fuel),
        _ if limits.memory.is_some_and(|memory| unfoldings > memory / BYTES_FOR_AN_UNFOLDING) => pass(Limit::Memory),
        _ => {}
    });
    overrun().is_none()
}

/// Does `work`, which may lead back here without end, unless the run has passed a limit.
pub(crate) fn unfold<D: Pointed>(work: impl FnOnce() -> D) -> D {
    if !afford(1) {
        return D::bottom("the run was cut short");
    }
    COUNTS.with(|counts| {
        counts.unfoldings.set(counts.unfoldings.get() + 1);
        let result = with_stack(work);
        counts.unfoldings.set(counts.unfoldings.get().saturating_sub(1));
        result
    })
}

/// The product of large numbers. Only in a pure clause is it under the limits, as any other can say `times`.
#[cold]
fn product(left: &Int, right: &Int, multiply: impl FnOnce() -> Int) -> Int {
    let (left, right) = (left.heap_bytes(), right.heap_bytes());
    if COUNTS.with(|counts| counts.clauses.get()) == 0 {
        return multiply();
    }
    if left + right > LARGEST_NUMBER {
        pass(Limit::Size);
    }
    if afford(Work::Product.steps(left, right)) { multiply() } else { Int::from(1) }
}

impl std::ops::Mul for &Int {
    type Output = Int;

    #[inline(always)]
    fn mul(self, other: Self) -> Int {
        self.operate_with(other, i64::checked_mul, |left, right| {
            product(left, right, || Int::from(&*left.to_big() * &*right.to_big()))
        })
    }
}

impl std::ops::Mul for Int {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}
