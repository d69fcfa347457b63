//! Moving a part out of a value that is not needed again.

use std::ops::Deref;

/// A value at its last use. The notation calls `at` and `project` on this, so that they need not clone.
///
/// For a type that is neither a sequence nor a sum, the call goes to that type's own method.
pub struct LastUse<T>(pub T);

impl<T> Deref for LastUse<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
