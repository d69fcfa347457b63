//! The loop that resumes frames, and the start and the end of a run.
//!
//! Every suspension unwinds the native stack as far as `resume_frames`. That loop acts on the signal, and then passes a
//! value to the newest frame.

use super::{
    Machine, Step, Suspended,
    budget::Budget,
    computation::Computation,
    control::{STACK_SHARE, Signal, stack_address},
    effects::EffectStamp,
    frames::{AnyValue, Frames},
    limits::{Limit, Stop},
    plain_rust::RustCallers,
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
    /// Every location that is in use beforehand stays in use, since the caller may hold it. A run keeps nothing else
    /// from an earlier run, however that run ended.
    ///
    /// A [`primitive`](crate::primitive) may start a nested run. The two runs share their limits, and a limit that ends
    /// the inner run ends the outer run too.
    pub fn run<X: 'static>(&mut self, computation: impl Computation<V, Output = X>) -> Result<X, Stop> {
        let start = |machine: &mut Self| {
            computation.run_in_notation(machine, machine.here()).map(|value| Box::new(value) as AnyValue)
        };
        let value = if self.is_running { self.run_nested(start) } else { self.run_outermost(start) }?;
        value.downcast().map(|value| *value).map_err(|_| Stop::Bottom {
            bottom: Bottom::new("resumed a continuation from a run with another domain of answers").placed(self.site()),
            site: self.site(),
        })
    }

    fn run_outermost(&mut self, start: impl FnOnce(&mut Self) -> Step<AnyValue>) -> Result<AnyValue, Stop> {
        self.reset_control();
        self.budget = Budget::new();
        self.locations_left = self.limits.locations.unwrap_or(u64::MAX);
        self.was_refused_files.set(false);
        self.effect_stamp = EffectStamp::of_new_run();
        self.set_site(Site::default());
        self.cells.pin_all_in_use();
        self.is_running = true;
        let run = |machine: &mut Self| {
            let result = machine.with_cleanup(
                |machine| machine.with_stack_share(|machine| machine.run_to_end(start)),
                Self::reset_control,
            );
            if machine.is_past_fuel() { Err(Stop::Exhausted(Limit::Fuel)) } else { result }
        };
        let result = self.with_limits_on_pure_code(self.allocation_ceiling(), run).map_err(Stop::Exhausted).flatten();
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

    /// Drops the continuation and the signal, so that no run is in progress.
    fn reset_control(&mut self) {
        (self.frames, self.rust_callers) = (Frames::new(), RustCallers::default());
        (self.is_running, self.has_attempts) = (false, false);
        self.take_signal();
    }

    /// A run that plain Rust starts during another run. The outer run's frames are put aside meanwhile.
    fn run_nested(&mut self, start: impl FnOnce(&mut Self) -> Step<AnyValue>) -> Result<AnyValue, Stop> {
        if self.expect_no_signal().is_err() {
            return Err(self.take_stop());
        }
        let (site, outer) = (self.site(), std::mem::replace(&mut self.frames, Frames::new()));
        let outer_bytes = outer.bytes();
        let result = self.with_cleanup(
            |machine| machine.while_plain_rust_waits(outer_bytes, |machine| machine.run_to_end(start)),
            |machine| machine.frames = outer,
        );
        self.set_site(site);
        if let Err(Stop::Exhausted(limit)) = result {
            self.exhausted(limit);
        }
        result
    }

    /// Between runs, frees every location that `roots` does not reach.
    ///
    /// Panics during a run, as the roots of that run are not among `roots`.
    pub fn retain(&mut self, roots: &impl Trace) {
        assert!(!self.is_running, "`retain` would free the locations of the run that called it: call it between runs");
        self.cells.pin(Vec::new());
        self.cells.collect([roots as &dyn Trace].into_iter());
    }

    /// Does `work` and then `restore`, even after a panic, which the caller may catch.
    pub(super) fn with_cleanup<R>(&mut self, work: impl FnOnce(&mut Self) -> R, restore: impl FnOnce(&mut Self)) -> R {
        let result = catch_unwind(AssertUnwindSafe(|| work(self)));
        restore(self);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Does `work` with a whole share of the native stack.
    fn with_stack_share<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let floor = self.stack_floor;
        stacker::maybe_grow(4 * STACK_SHARE, 16 * STACK_SHARE, || {
            self.stack_floor = stack_address().saturating_sub(STACK_SHARE);
            self.with_cleanup(work, |machine| machine.stack_floor = floor)
        })
    }

    /// Does `work` while plain Rust waits on the native stack, holding `bytes` of frames as well.
    ///
    /// The collector cannot see what waits there, so every location that is in use is pinned until `work` is done.
    fn while_plain_rust_waits<R>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> R) -> R {
        let stack = STACK_SHARE.saturating_sub(stack_address().saturating_sub(self.stack_floor));
        let (pinned, collections) = (self.cells.pin_all_in_use(), self.cells.collections());
        self.waiting_rust_bytes += bytes + stack;
        self.skips_next_collection = true;
        self.with_cleanup(
            |machine| machine.with_stack_share(work),
            |machine| {
                machine.cells.pin(pinned);
                machine.waiting_rust_bytes -= bytes + stack;
                machine.skips_next_collection = false;
                // The garbage from before the wait was pinned, and is still there.
                if machine.cells.collections() != collections || machine.collection_is_due() {
                    machine.cells.request_collection();
                    machine.budget.pause_soon();
                }
            },
        )
    }

    /// Finishes a computation that has paused, and whose frames are those above `base`.
    pub(super) fn resume_frames_above(&mut self, base: usize, paused: Suspended) -> Step<AnyValue> {
        let step = self.while_plain_rust_waits(0, |machine| machine.resume_frames(Err(paused), Some(base)));
        if self.signal.saves_frames() {
            // The native stack goes on unwinding, and expects the newest frame first.
            self.frames.reverse_above(base);
        }
        step
    }

    fn run_to_end(&mut self, start: impl FnOnce(&mut Self) -> Step<AnyValue>) -> Result<AnyValue, Stop> {
        let first = start(self);
        self.resume_frames(first, None).map_err(|_| self.take_stop())
    }

    /// Takes the reason why the run stopped. A limit is raised again, so that it also ends any enclosing run.
    fn take_stop(&mut self) -> Stop {
        let Signal::Stop(stop) = self.take_signal() else { unreachable!("only a stop ends the frames of a whole run") };
        if let Stop::Exhausted(limit) = stop {
            self.exhausted(limit);
        }
        stop
    }

    /// Resumes frames until none is left. With a `base`, resumes only the frames above that height, and gives up at a
    /// capture or a jump, which concern the whole continuation.
    fn resume_frames(&mut self, mut step: Step<AnyValue>, base: Option<usize>) -> Step<AnyValue> {
        let mut height = base.unwrap_or(0);
        loop {
            let (frame, value) = match step {
                Ok(value) => (self.frames.pop_above(base), value),
                Err(_) => {
                    self.frames.reverse_above(height);
                    match self.take_signal() {
                        Signal::Pause => {
                            self.check_limits().map_err(|limit| self.exhausted(limit))?;
                            (self.frames.pop(), Box::new(()) as AnyValue)
                        }
                        Signal::Capture(to_continuation) if base.is_none() => {
                            (self.frames.pop(), to_continuation(self.frames.capture()))
                        }
                        Signal::Throw(frames, value) if base.is_none() => {
                            self.frames = Frames::from_captured(frames);
                            (self.frames.pop(), value)
                        }
                        Signal::Stop(ref stop @ Stop::Bottom { .. }) if let Some(value) = self.recover(stop, base) => {
                            (self.frames.pop_above(base), value)
                        }
                        Signal::None => {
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
