//! Recursion that cannot overflow the native stack.

/// Calls `work`, on a fresh piece of stack if the present one is nearly used up.
///
/// Wrap each level of a recursion over syntax in it, and nesting cannot overflow the stack.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, work)
}
