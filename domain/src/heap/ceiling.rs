//! The most memory that this thread may hold, and the way out of Rust code that has passed a limit.
//!
//! The machine checks its limits between steps. One step can double a value, and reading a program takes no step at
//! all, so each allocation of a shared value is held to a ceiling too.

use super::thread::CEILING;
use std::panic::resume_unwind;

/// The payload with which the stack unwinds when a limit is passed. The machine catches this payload.
pub(crate) struct CutShort;

/// A bound on the bytes in shared values.
#[derive(Clone, Copy)]
pub(crate) struct Ceiling {
    bytes: usize,
    was_passed: bool,
}

impl Ceiling {
    pub(crate) const NONE: Self = Self::at(usize::MAX);

    pub(crate) const fn at(bytes: usize) -> Self {
        Self { bytes, was_passed: false }
    }

    /// Makes this the thread's ceiling, and gives the previous ceiling.
    pub(crate) fn install(self) -> Self {
        CEILING.replace(self)
    }
}

/// Whether an allocation has passed the thread's current ceiling.
pub(crate) fn was_passed() -> bool {
    CEILING.get().was_passed
}

/// Cuts the run short if the thread may not hold `bytes` in all.
#[inline]
pub(super) fn check_total(bytes: usize) {
    if bytes > CEILING.get().bytes {
        note_passed_and_cut_short();
    }
}

#[cold]
fn note_passed_and_cut_short() {
    // The ceiling is lifted, since tidying up may need some memory.
    CEILING.set(Ceiling { bytes: usize::MAX, was_passed: true });
    cut_short();
}

/// Unwinds the stack as far as the machine. This is no panic, and prints nothing.
///
/// The call returns only where the stack cannot be unwound, as under `panic = "abort"`. The run then ends at its next
/// check of the limits, and nothing that the run does until then is shown.
pub(crate) fn cut_short() {
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        resume_unwind(Box::new(CutShort));
    }
}
