//! What may cut a run short, and how a run ends without a value.

use crate::{domains::bottom::Bottom, names::place::Site};
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

/// Bounds on a run. The default sets no bounds, and allows no files.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub(super) fuel: Option<u64>,
    pub(super) memory: Option<usize>,
    pub(super) locations: Option<u64>,
    pub(super) files: bool,
    pub(super) interrupt: Option<Arc<AtomicBool>>,
    pub(super) collect_always: bool,
}

impl Limits {
    /// Allows each run this many steps. A step is one application of a clause or function.
    #[must_use]
    pub fn fuel(self, steps: u64) -> Self {
        Self { fuel: Some(steps), ..self }
    }

    /// Allows about this many bytes for the store, the continuation, kept output, and the values that a run makes.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// The limit that [`memory`](Self::memory) set.
    #[doc(hidden)]
    pub fn most_memory(&self) -> Option<usize> {
        self.memory
    }

    /// Lets [`try_alloc`](crate::try_alloc) succeed this many times in a run. Unlike the other limits, this count is
    /// part of the meaning, so locations that the collector has freed do not come back.
    #[must_use]
    pub fn locations(self, count: u64) -> Self {
        Self { locations: Some(count), ..self }
    }

    /// Lets the program use files and standard input. A language asks [`Machine::has_files`](crate::Machine::has_files).
    #[must_use]
    pub fn files(self) -> Self {
        Self { files: true, ..self }
    }

    /// Ends a run soon after `flag` is set.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Suspends and collects at every step. It is slow, and shows up a faulty [`Trace`](crate::Trace).
    #[must_use]
    pub fn collect_always(self) -> Self {
        Self { collect_always: true, ..self }
    }
}

/// Why a run gave no value.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Stop {
    /// The equations give the ⊥ answer.
    #[error("⊥: {}", bottom.reason())]
    #[non_exhaustive]
    Bottom {
        /// The ⊥, which knows where it arose.
        bottom: Bottom,
        /// Where the ⊥ became the answer. That is later than where it arose if it was first passed on as a value.
        site: Site,
    },
    /// The equations give an error answer.
    #[error("{message}")]
    #[non_exhaustive]
    Wrong {
        /// The message of the equation, and perhaps what the error is about.
        message: String,
        /// Where the error arose.
        site: Site,
    },
    /// The run was cut short, so the meaning is not known.
    #[error(transparent)]
    Exhausted(Limit),
}

/// The limit that cut a run short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::fuel`].
    #[error("out of fuel")]
    Fuel,
    /// See [`Limits::memory`].
    #[error("out of memory")]
    Memory,
    /// One number, string or vector would be larger than the largest size allowed.
    #[error("a value is past the limit of size")]
    Size,
    /// See [`Limits::interrupt`].
    #[error("interrupted")]
    Interrupt,
    /// Another implementation, run as a command, took longer than it was allowed.
    #[error("out of time")]
    Time,
    /// Whoever was reading the output has stopped.
    #[error("the output was closed")]
    OutputClosed,
}
