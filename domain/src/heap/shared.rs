//! The pointer that ties recursive domains together.

use super::{
    marking::{Trace, Tracer},
    memory::Weight,
    node::{Counted, SmallDrop},
    sketch::{Sketch, Sketcher},
    stack::with_stack,
};
use std::{fmt, ops::Deref};

/// An immutable value that is cheap to clone.
///
/// Use `Shared` in place of `Rc` or `Box` in a recursive domain. A chain of any length is dropped, marked, compared and
/// debug-printed without overflowing the stack, and counts towards the memory limit of a run.
pub struct Shared<T: 'static>(SmallDrop<T>);

impl<T> Shared<T> {
    /// Shares `value`.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self(Counted::new(value).into())
    }

    /// Shares a value that owns `extra_bytes` on the heap besides, as a long string does.
    #[inline]
    pub fn weighing(value: T, extra_bytes: usize) -> Self {
        Self(Counted::with_tail(value, Weight::new(extra_bytes)).into())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Clone for Shared<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(Counted::clone(&self.0).into())
    }
}

impl<T: Trace> Trace for Shared<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        Counted::trace(&self.0, tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        (**self).sketch(sketcher)
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| **self == **other)
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| (**self).fmt(formatter))
    }
}
