//! Keeping a run within its limits: when they are checked, when the collector runs, and when the run ends.

use super::{Machine, Step, limits::Limit, pure};
use crate::heap::marking::Storable;

const STEPS_BETWEEN_PAUSES: u64 = 1 << 16;
/// Garbage may exceed the memory limit by at least this much between two collections.
const FEWEST_BYTES_FOR_GARBAGE: usize = 16 << 20;
/// With no memory limit, a loop of tail calls in plain Rust must still stop growing somewhere.
const MOST_BYTES_WITH_WAITING_RUST: usize = 2 << 30;

impl<V: Storable> Machine<V> {
    /// What a run does at a pause: delivers output, checks each limit, collects if due, and grants the next batch of
    /// steps.
    pub(super) fn check_limits(&mut self) -> Result<(), Limit> {
        if self.budget.has_steps() {
            // Only the native stack ran out.
            return Ok(());
        }
        self.deliver_output()?;
        let fuel = self.fuel_left()?;
        if fuel == 0 {
            return Err(Limit::Fuel);
        }
        let (was_over, is_recorded) = (self.bytes() > self.memory_limit(), self.recorder.is_some());
        let is_due = if is_recorded { was_over } else { self.limits.collect_always || self.collection_is_due() };
        if is_due && !std::mem::take(&mut self.skips_next_collection) {
            self.cells.collect(self.frames.roots());
            self.budget.note_collection(self.bytes());
            // Without some room to spare, the run would do little but collect.
            let nearly_full = self.bytes() > self.memory_limit() - self.memory_limit() / 8;
            if (was_over && nearly_full) || self.cells.is_full() {
                return Err(Limit::Memory);
            }
        }
        let steps = fuel.min(if self.limits.collect_always || is_recorded { 1 } else { STEPS_BETWEEN_PAUSES });
        self.budget.grant(steps, self.watcher.is_some() || is_recorded);
        Ok(())
    }

    /// The steps that remain, or the limit that has already ended the run.
    fn fuel_left(&self) -> Result<u64, Limit> {
        if self.limits.is_interrupted() {
            return Err(Limit::Interrupt);
        }
        pure::passed_limit().map_or(Ok(self.limits.fuel.unwrap_or(u64::MAX).saturating_sub(self.steps_so_far())), Err)
    }

    /// The steps of the machine and of pure functions, during a run.
    fn steps_so_far(&self) -> u64 {
        self.budget.steps_taken().saturating_add(pure::steps())
    }

    /// Whether unchecked steps have gone past the fuel. Nothing that such steps do may show.
    pub(super) fn is_past_fuel(&self) -> bool {
        self.limits.fuel.is_some_and(|fuel| self.steps_so_far() > fuel)
    }

    /// Hands the output so far to the sink, and ends the run if it has been interrupted.
    ///
    /// A language calls this before it waits for input, and now and then while it waits.
    pub fn flush(&mut self) -> Step<()> {
        self.deliver_output().and_then(|()| self.fuel_left()).map(drop).map_err(|limit| self.exhausted(limit))
    }

    pub(super) fn deliver_output(&mut self) -> Result<(), Limit> {
        let Some(sink) = self.sink.as_mut().filter(|_| !self.output.is_empty()) else { return Ok(()) };
        let flow = sink(&self.output);
        self.output.clear();
        flow.continue_value().ok_or(Limit::OutputClosed)
    }

    fn memory_limit(&self) -> usize {
        self.limits.memory.unwrap_or(usize::MAX)
    }

    /// The most bytes in shared values at any time. This exceeds the memory limit, to leave room for the garbage
    /// between two collections.
    pub(super) fn allocation_ceiling(&self) -> Option<usize> {
        self.limits.memory.map(|limit| limit.saturating_add(FEWEST_BYTES_FOR_GARBAGE.max(limit / 2)))
    }

    /// Whether more plain Rust may wait on the native stack. Half of the memory is kept for the rest of the run.
    pub(super) fn has_room_for_waiting_rust(&self) -> bool {
        self.bytes() < self.limits.memory.map_or(MOST_BYTES_WITH_WAITING_RUST, |limit| limit / 2)
    }

    /// All the memory that counts towards the limit, garbage included.
    fn bytes(&self) -> usize {
        let continuation = self.frames.bytes() + self.waiting_rust_bytes;
        self.budget.shared_bytes() + self.cells.bytes() + continuation + self.output.len()
    }

    pub(super) fn collection_is_due(&self) -> bool {
        self.cells.collection_is_due() || self.bytes() > self.budget.collection_threshold().min(self.memory_limit())
    }

    /// Accounts for work done in plain Rust, which is worth `steps` and needs `bytes` at once.
    ///
    /// A loop that the program can make long must call this, or no limit could end the loop. The call stops the run if
    /// need be, but never suspends, so `?` is enough to handle the result.
    pub fn spend(&mut self, steps: u64, bytes: usize) -> Step<()> {
        if self.budget.spend_quickly(steps, bytes) {
            return Ok(());
        }
        let verdict = self.fuel_left().and_then(|fuel| {
            if self.budget.bytes_in_use().saturating_add(bytes) > self.memory_limit() {
                return Err(Limit::Memory);
            }
            if self.collection_is_due() {
                self.budget.pause_soon();
            }
            self.budget.spend(steps.min(fuel));
            if steps > fuel { Err(Limit::Fuel) } else { Ok(()) }
        });
        verdict.map_err(|limit| self.exhausted(limit))
    }
}
