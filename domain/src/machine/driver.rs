//! The loop that resumes frames, and the start and the end of a run.

use super::{
    Machine, Step, Suspended,
    budget::Budget,
    computation::Computation,
    control::{STACK_SHARE, Signal, stack_address},
    frames::{Frames, Passed},
    limits::{Limit, Stop},
    moment::Moment,
    plain_rust::Callers,
};
use crate::{
    domains::bottom::Bottom,
    heap::marking::{Storable, Trace},
    names::place::Site,
};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

impl<V: Storable> Machine<V> {
    /// Applies `computation` to the final continuation and the current store.
    ///
    /// Every location that is in use beforehand stays so, since the caller may hold it. A run keeps
    /// nothing else of an earlier one, however that ended.
    ///
    /// A [`primitive`](crate::primitive) may start a run inside its own. The two share their limits,
    /// and a limit that ends the inner one ends the outer one too.
    pub fn run<X: 'static>(&mut self, computation: impl Computation<V, Output = X>) -> Result<X, Stop> {
        let start = |machine: &mut Self| {
            computation.run_in_notation(machine, machine.here()).map(|value| Box::new(value) as Passed)
        };
        let value = if self.is_running { self.run_inner(start) } else { self.run_outermost(start) }?;
        value.downcast().map(|value| *value).map_err(|_| Stop::Bottom {
            bottom: Bottom::new("resumed a continuation from a run with another domain of answers").placed(self.site()),
            site: self.site(),
        })
    }

    fn run_outermost(&mut self, start: impl FnOnce(&mut Self) -> Step<Passed>) -> Result<Passed, Stop> {
        self.forget_control();
        self.budget = Budget::new();
        self.locations_left = self.limits.locations.unwrap_or(u64::MAX);
        self.was_refused_files.set(false);
        self.moment = Moment::of_new_run();
        self.go_to(Site::default());
        self.cells.pin_all();
        self.is_running = true;
        let run = |machine: &mut Self| {
            let result =
                machine.finally(|machine| machine.on_own_stack(|machine| machine.drive(start)), Self::forget_control);
            if machine.is_past_its_fuel() { Err(Stop::Exhausted(Limit::Fuel)) } else { result }
        };
        let result = self.with_pure_steps(self.most_bytes_at_once(), run).map_err(Stop::Exhausted).flatten();
        if let Err(Stop::Exhausted(Limit::Memory)) = result {
            // What filled the store would otherwise count against every later run.
            self.cells.collect(std::iter::empty());
            self.cells.shrink();
        }
        self.record_writes();
        let delivered = self.deliver_output();
        let value = result?;
        delivered.map_err(Stop::Exhausted)?;
        Ok(value)
    }

    fn forget_control(&mut self) {
        (self.frames, self.callers) = (Frames::new(), Callers::default());
        (self.is_running, self.has_attempts) = (false, false);
        self.take_signal();
    }

    fn run_inner(&mut self, start: impl FnOnce(&mut Self) -> Step<Passed>) -> Result<Passed, Stop> {
        if self.expect_quiet().is_err() {
            return Err(self.take_stop());
        }
        let (site, outer) = (self.site(), std::mem::replace(&mut self.frames, Frames::new()));
        let outer_bytes = outer.bytes();
        let result = self.finally(
            |machine| machine.under_plain_rust(outer_bytes, |machine| machine.drive(start)),
            |machine| machine.frames = outer,
        );
        self.go_to(site);
        if let Err(Stop::Exhausted(limit)) = result {
            self.exhausted(limit);
        }
        result
    }

    /// Between runs, frees every location that `roots` does not reach.
    ///
    /// Panics during a run, whose own roots it cannot see.
    pub fn retain(&mut self, roots: &impl Trace) {
        assert!(!self.is_running, "`retain` would free the locations of the run that called it: call it between runs");
        self.cells.pin(Vec::new());
        self.cells.collect([roots as &dyn Trace].into_iter());
    }

    /// Does `work` and then `restore`, even after a panic, which the caller may catch.
    pub(super) fn finally<R>(&mut self, work: impl FnOnce(&mut Self) -> R, restore: impl FnOnce(&mut Self)) -> R {
        let result = catch_unwind(AssertUnwindSafe(|| work(self)));
        restore(self);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Does `work` with a whole share of the native stack.
    fn on_own_stack<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let floor = self.stack_floor;
        stacker::maybe_grow(4 * STACK_SHARE, 16 * STACK_SHARE, || {
            self.stack_floor = stack_address().saturating_sub(STACK_SHARE);
            self.finally(work, |machine| machine.stack_floor = floor)
        })
    }

    /// Does `work` while plain Rust waits on the native stack, and holds `bytes` besides.
    ///
    /// The collector cannot see what waits there, so every location that is in use stays so until the end.
    fn under_plain_rust<R>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> R) -> R {
        let stack = STACK_SHARE.saturating_sub(stack_address().saturating_sub(self.stack_floor));
        let (pinned, collections) = (self.cells.pin_all(), self.cells.collections());
        self.bytes_waiting += bytes + stack;
        self.skips_collection = true;
        self.finally(
            |machine| machine.on_own_stack(work),
            |machine| {
                machine.cells.pin(pinned);
                machine.bytes_waiting -= bytes + stack;
                machine.skips_collection = false;
                // The garbage of the rest of the run was pinned, and is still there.
                if machine.cells.collections() != collections || machine.collection_is_due() {
                    machine.cells.call_for_collection();
                    machine.budget.pause_soon();
                }
            },
        )
    }

    /// Finishes a computation that has paused, and whose frames are those above `base`.
    pub(super) fn resume_frames_above(&mut self, base: usize, paused: Suspended) -> Step<Passed> {
        let step = self.under_plain_rust(0, |machine| machine.resume_frames(Err(paused), Some(base)));
        if self.signal.saves_frames() {
            // The native stack goes on unwinding, and expects the newest frame first.
            self.frames.settle(base);
        }
        step
    }

    fn drive(&mut self, start: impl FnOnce(&mut Self) -> Step<Passed>) -> Result<Passed, Stop> {
        let first = start(self);
        self.resume_frames(first, None).map_err(|_| self.take_stop())
    }

    /// A limit stays in force, for any run around this one.
    fn take_stop(&mut self) -> Stop {
        let Signal::Stop(stop) = self.take_signal() else { unreachable!("only a stop ends the frames of a whole run") };
        if let Stop::Exhausted(limit) = stop {
            self.exhausted(limit);
        }
        stop
    }

    /// Resumes frames until none is left. With a `base`, it resumes only those above it, and gives up at
    /// a capture or a jump, which concern the whole continuation.
    fn resume_frames(&mut self, mut step: Step<Passed>, base: Option<usize>) -> Step<Passed> {
        let mut height = base.unwrap_or(0);
        loop {
            let (frame, value) = match step {
                Ok(value) => (self.frames.pop_above(base), value),
                Err(_) => {
                    self.frames.settle(height);
                    match self.take_signal() {
                        Signal::Pause => {
                            self.look_at_limits().map_err(|limit| self.exhausted(limit))?;
                            (self.frames.pop(), Box::new(()) as Passed)
                        }
                        Signal::Capture(typed) if base.is_none() => (self.frames.pop(), typed(self.frames.capture())),
                        Signal::Throw(frames, value) if base.is_none() => {
                            self.frames = Frames::from_captured(frames);
                            (self.frames.pop(), value)
                        }
                        Signal::Stop(ref stop @ Stop::Bottom { .. }) if let Some(value) = self.recover(stop, base) => {
                            (self.frames.pop_above(base), value)
                        }
                        Signal::Quiet => {
                            panic!("plain Rust returned a `Suspended` of another machine or an earlier run")
                        }
                        signal => return Err(self.raise(signal)),
                    }
                }
            };
            let Some(frame) = frame else { return Ok(value) };
            height = self.frames.height();
            step = frame.resume(value, self);
        }
    }
}
