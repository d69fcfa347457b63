//! The steps of pure functions, which run outside the machine and yet belong to its run.
//!
//! Such a function cannot suspend, and has no value to give when it passes a limit. So the limit is noted in the
//! thread's state, and the stack unwinds to the machine. Outside a run there are no limits.

use super::{
    Machine,
    coverage::log_step,
    limits::{Limit, Limits, Stop},
    recording::Recorder,
    thread::{PURE_COUNTS, PureCounts, RUN_SETTINGS, RunSettings},
};
use crate::{
    domains::bottom::Pointed,
    heap::{
        ceiling::{self, Ceiling, CutShort, cut_short},
        marking::{Storable, Trace},
        memory::ceiling_above,
        stack::with_stack,
    },
    names::place::Site,
};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// About the native stack that one unfolding of a pure fixed point takes, in a build that is not optimised.
const BYTES_FOR_AN_UNFOLDING: usize = 4 << 10;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 10;
/// However low the memory limit is, reading a program and building its denotation may use this many bytes.
const FEWEST_BYTES_FOR_BUILDING: usize = 64 << 20;
/// However little fuel there is, building a denotation may use this many clauses.
const FEWEST_CLAUSES_FOR_BUILDING: u64 = 1 << 20;

/// The steps that the pure functions of this run have taken.
pub(super) fn steps() -> u64 {
    PURE_COUNTS.with(|counts| counts.steps.get())
}

/// The limit that this run has passed outside the machine, if any.
pub(super) fn passed_limit() -> Option<Limit> {
    PURE_COUNTS.with(|counts| counts.passed_limit.get()).or(ceiling::was_passed().then_some(Limit::Memory))
}

/// Ends the current run at `limit`, by unwinding. Returns only outside a run, or where [`cut_short`] cannot unwind.
#[cold]
pub(super) fn end_run(limit: Limit) {
    if RUN_SETTINGS.with_borrow(Option::is_some) {
        PURE_COUNTS.with(|counts| counts.passed_limit.set(passed_limit().or(Some(limit))));
        cut_short();
    }
}

/// Ends the present run if it is interrupted, or if `passed` finds a limit.
fn check_limits(passed: impl FnOnce(&Limits) -> Option<Limit>) {
    let limit = RUN_SETTINGS.with_borrow(|run| {
        let limits = &run.as_ref()?.limits;
        passed_limit().or(limits.is_interrupted().then_some(Limit::Interrupt)).or_else(|| passed(limits))
    });
    limit.into_iter().for_each(end_run);
}

impl<V: Storable> Machine<V> {
    /// Does `work` under this machine's limits and recorder. It is for what comes before a run: reading a program, or
    /// building its denotation.
    #[doc(hidden)]
    pub fn build<D>(&mut self, work: impl FnOnce() -> D) -> Result<D, Stop> {
        let bytes = self.limits.memory.map(|bytes| bytes.max(FEWEST_BYTES_FOR_BUILDING));
        self.with_limits_on_pure_code(bytes, |_| work()).map_err(Stop::Exhausted)
    }

    /// Does `work` with this machine's limits in force for pure functions, and room for `bytes` more in shared values.
    pub(super) fn with_limits_on_pure_code<R>(
        &mut self,
        bytes: Option<usize>,
        work: impl FnOnce(&mut Self) -> R,
    ) -> Result<R, Limit> {
        // Plain Rust in this run may use a second machine, so the outer settings are put back afterwards.
        let outer_settings =
            RUN_SETTINGS.replace(Some(RunSettings { limits: self.limits.clone(), recorder: self.recorder.clone() }));
        let outer_counts = PureCounts::new(self.recorder.is_some());
        PURE_COUNTS.with(|counts| counts.swap(&outer_counts));
        let outer_ceiling = bytes.map_or(Ceiling::NONE, ceiling_above).install();

        let result = catch_unwind(AssertUnwindSafe(|| work(self)));

        let limit = passed_limit();
        self.pure_steps = steps();
        outer_ceiling.install();
        PURE_COUNTS.with(|counts| counts.swap(&outer_counts));
        RUN_SETTINGS.set(outer_settings);
        match (result, limit) {
            (Ok(value), None) => Ok(value),
            (Ok(_), Some(limit)) => Err(limit),
            (Err(cause), Some(limit)) if cause.is::<CutShort>() => Err(limit),
            (Err(panic), _) => resume_unwind(panic),
        }
    }
}

/// Applies a pure clause, or a pure λ inside a clause, as a step.
#[inline]
pub(crate) fn step<C: Trace, A: Trace, B: Trace>(
    site: Site,
    captures: &C,
    argument: A,
    code: impl Fn(&C, A) -> B,
) -> B {
    let is_recorded = PURE_COUNTS.with(|counts| {
        counts.steps.set(counts.steps.get() + 1);
        if counts.steps.get() > counts.next_check.get() {
            spend(0);
        }
        counts.is_recorded.get()
    });
    site.equation.into_iter().for_each(log_step);
    let call = if is_recorded { record(site, captures, &argument) } else { None };
    let result = code(captures, argument);
    if let Some((recorder, call)) = call {
        recorder.record_value(call, &result);
    }
    result
}

/// Records a pure call, if the recorder wants it. Gives the recorder and the number of the call.
#[cold]
fn record(site: Site, captures: &dyn Trace, argument: &dyn Trace) -> Option<(Recorder, usize)> {
    let recorder =
        RUN_SETTINGS.with_borrow(|run| run.as_ref()?.recorder.clone()).filter(|_| passed_limit().is_none())?;
    let call = recorder.record_pure_call(site, captures, argument).map_err(end_run).ok()??;
    Some((recorder, call))
}

/// Counts `steps` of work, and ends the run if it has no room for them.
#[inline(never)]
fn spend(steps: u64) {
    PURE_COUNTS.with(|counts| {
        if RUN_SETTINGS.with_borrow(Option::is_none) {
            return counts.steps.set(0);
        }
        let taken = counts.steps.get().saturating_add(steps);
        counts.steps.set(taken);
        check_limits(|limits| {
            let (fuel, memory) = (limits.fuel.unwrap_or(u64::MAX), limits.memory.unwrap_or(usize::MAX));
            counts.next_check.set(fuel.min(taken.saturating_add(STEPS_BETWEEN_CHECKS)));
            let is_too_deep = counts.unfoldings.get() > memory / BYTES_FOR_AN_UNFOLDING;
            (taken > fuel).then_some(Limit::Fuel).or(is_too_deep.then_some(Limit::Memory))
        });
    });
}

/// Notes that the machine has counted `steps` for the arithmetic that follows.
pub(super) fn prepay(steps: u64) {
    PURE_COUNTS.with(|counts| counts.prepaid_steps.set(counts.prepaid_steps.get().saturating_add(steps)));
}

/// Counts the steps of an operation on numbers or sets, as far as they were not [prepaid](prepay).
pub(crate) fn spend_on_operation(steps: u64) {
    let prepaid =
        PURE_COUNTS.with(|counts| counts.prepaid_steps.replace(counts.prepaid_steps.get().saturating_sub(steps)));
    if steps > prepaid {
        spend(steps - prepaid);
    }
}

/// Ends the run if one denotation has needed too many `clauses`. Clauses do not count as steps, as the size of a
/// program is no part of its running time, but a clause that makes new phrases can need any number of clauses.
pub(crate) fn check_clause_count(clauses: u64) {
    check_limits(|limits| (clauses > limits.fuel?.max(FEWEST_CLAUSES_FOR_BUILDING)).then_some(Limit::Fuel));
}

/// Does `work` as one step. It is for unfolding a fixed point, which may recurse without end and so must meet the
/// limits.
pub(crate) fn unfold<D: Pointed>(work: impl FnOnce() -> D) -> D {
    spend(1);
    if passed_limit().is_some() {
        // The stack could not be unwound, and the run will discard whatever is made of this.
        return D::bottom("the run was cut short");
    }
    PURE_COUNTS.with(|counts| {
        counts.unfoldings.set(counts.unfoldings.get() + 1);
        let result = with_stack(work);
        counts.unfoldings.set(counts.unfoldings.get() - 1);
        result
    })
}
