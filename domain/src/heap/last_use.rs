//! What the notation does with a value that is not needed again.

use super::words::rarely;
use std::ops::Deref;

/// Drops a value in a branch that is seldom taken. A plain drop there would keep the value out of registers.
#[inline(always)]
pub fn discard<T>(value: T) {
    rarely(value, drop);
}

/// A value at its last use. The notation calls `at` and `project` on this wrapper, so that those methods need not
/// clone.
///
/// For a type that is neither a sequence nor a sum, the call goes through `Deref` to the method of `T`.
pub struct LastUse<T>(pub T);

impl<T> Deref for LastUse<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
