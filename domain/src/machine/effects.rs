//! Telling whether a run has had any effect between two points.
//!
//! An effect is a write to the store or to a reference, an output, or a jump. While there is none, a function of the
//! notation gives the same result each time, so `fix_by_table` may reuse its results.

use super::Machine;
use crate::heap::marking::Storable;
use std::sync::atomic::{AtomicU64, Ordering};

/// A point in a run, as far as effects can tell. Two stamps are equal if they come from the same run, with no effect
/// between them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct EffectStamp {
    run_number: u64,
    effect_count: u64,
}

impl EffectStamp {
    pub(super) fn of_new_run() -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        Self { run_number: RUNS.fetch_add(1, Ordering::Relaxed), effect_count: 0 }
    }

    /// A number that no other run in this process has.
    pub(super) fn run_number(self) -> u64 {
        self.run_number
    }

    /// Makes this stamp differ from all earlier stamps.
    pub(super) fn note_effect(&mut self) {
        self.effect_count += 1;
    }
}

impl<V: Storable> Machine<V> {
    /// The current stamp. Asking sends the next write to the store down the slow path, where the write is noticed.
    pub(crate) fn effect_stamp(&mut self) -> EffectStamp {
        if self.cells.take_was_written() {
            self.effect_stamp.note_effect();
        }
        self.effect_stamp
    }
}
