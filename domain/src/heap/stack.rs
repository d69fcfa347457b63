//! Recursion that cannot overflow the native stack.

use super::memory::Weight;

/// One level of a recursion may need this much, in a build that is not optimised.
const SPARE_BYTES: usize = 128 << 10;
const PIECE_BYTES: usize = 2 << 20;

/// Calls `work`, on a fresh piece of stack if the current piece is nearly used up.
///
/// Wrap each level of a recursion over syntax in this function, and nesting cannot overflow the stack. The fresh pieces
/// count towards the memory limit of a run.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|bytes| bytes >= SPARE_BYTES) {
        return work();
    }
    let _piece = Weight::new(PIECE_BYTES);
    stacker::grow(PIECE_BYTES, work)
}
