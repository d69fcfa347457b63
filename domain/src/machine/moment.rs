//! Telling whether a run has had any effect between two points.

use super::Machine;
use crate::heap::marking::Storable;
use std::sync::atomic::{AtomicU64, Ordering};

/// A stretch of a run with no write to the store, no output and no jump. In it, a function of the
/// notation gives the same result each time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Moment {
    run: u64,
    effects: u64,
}

impl Moment {
    pub(super) fn of_new_run() -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        Self { run: RUNS.fetch_add(1, Ordering::Relaxed), effects: 0 }
    }

    pub(super) fn run(self) -> u64 {
        self.run
    }

    pub(super) fn end(&mut self) {
        self.effects += 1;
    }
}

impl<V: Storable> Machine<V> {
    /// The present moment. Asking makes the next write to the store a slow one, so that it is noticed.
    pub(crate) fn moment(&mut self) -> Moment {
        if self.cells.take_was_written() {
            self.moment.end();
        }
        self.moment
    }
}
