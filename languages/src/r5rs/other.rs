//! The inside of the summand O, which the equations never look at.
//!
//! They only compare and print its values. So here it is any type that can do those two things, and
//! the library supplies the type.

use denota_domain::{Tracer, prelude::*};
use std::any::Any;

/// All that the equations need of a value in O.
pub(super) trait OtherValue: Any + Trace {
    /// Whether the two are `eqv?`.
    fn is_same(&self, other: &Other) -> bool;
    /// What `write` shows of it.
    fn written(&self) -> &'static str;
}

/// A value in O, with its type forgotten.
pub(super) struct Other(Box<dyn OtherValue>);

impl Other {
    /// Shares `value`, which owns `extra_bytes` on the heap besides. Both count towards the memory limit.
    pub(super) fn share<T: OtherValue>(value: T, extra_bytes: usize) -> Shared<Self> {
        Shared::weighing(Self(Box::new(value)), size_of::<T>() + extra_bytes)
    }

    /// The value, if it is a `T`.
    #[inline]
    pub(super) fn downcast<T: OtherValue>(&self) -> Option<&T> {
        (self.value() as &dyn Any).downcast_ref()
    }

    #[inline]
    pub(super) fn value(&self) -> &dyn OtherValue {
        &*self.0
    }
}

impl Trace for Other {
    fn trace(&self, tracer: &mut Tracer) {
        self.value().trace(tracer);
    }
}
