//! The pointer that ties recursive domains together.

use crate::{
    Trace, Tracer,
    recording::{Sketch, Sketcher},
};
use std::{
    any::Any,
    cell::{Cell, RefCell},
    fmt,
    ops::Deref,
    rc::Rc,
};

/// An immutable value that is cheap to clone.
///
/// Use it in place of `Rc` or `Box` in a recursive domain. A chain of any length is dropped,
/// traced, compared and debug-printed without overflowing the stack, and it counts towards the
/// memory limit of a run.
pub struct Shared<T: 'static>(Rc<Node<T>>);

struct Node<T: 'static> {
    /// The last collection that reached this node.
    mark: Cell<u32>,
    bytes: u32,
    /// Empty only while the node is being dropped.
    value: Option<T>,
}

/// Drops nested deeper than this wait in `POSTPONED` until the outermost one is done.
const DEEPEST_DROP: u32 = 64;

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The bytes that this thread holds in [`Shared`] values.
pub(crate) fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// Adds bytes that are never freed to [`live_bytes`].
pub(crate) fn count_for_good(bytes: usize) {
    LIVE_BYTES.set(LIVE_BYTES.get() + bytes);
}

/// Calls `work`, on a fresh piece of stack if the present one is nearly used up.
///
/// Wrap each level of a recursion over syntax in it, and nesting cannot overflow the stack.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, work)
}

impl<T> Shared<T> {
    /// Shares `value`.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self::weighing(value, 0)
    }

    /// Shares a value that owns `extra_bytes` on the heap besides, as a long string does.
    #[inline(always)]
    pub fn weighing(value: T, extra_bytes: usize) -> Self {
        let bytes = size_of::<Node<T>>() + 2 * size_of::<usize>() + extra_bytes;
        let bytes = u32::try_from(bytes).unwrap_or(u32::MAX);
        LIVE_BYTES.set(LIVE_BYTES.get() + bytes as usize);
        Self(Rc::new(Node { mark: Cell::new(0), bytes, value: Some(value) }))
    }
}

impl<T> Drop for Node<T> {
    #[inline]
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.bytes as usize);
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            return postpone(Box::new(self.value.take()));
        }
        DROP_DEPTH.set(depth + 1);
        self.value = None;
        if depth == 0 && ANY_POSTPONED.get() {
            drop_postponed();
        }
        DROP_DEPTH.set(depth);
    }
}

#[cold]
fn postpone(value: Box<dyn Any>) {
    let mut value = Some(value);
    let queued = POSTPONED.try_with(|queue| queue.borrow_mut().extend(value.take()));
    ANY_POSTPONED.set(queued.is_ok());
    // While a thread exits, the queue may be gone already. Leaking is safer than recursing.
    std::mem::forget(value);
}

#[cold]
fn drop_postponed() {
    while let Some(value) = POSTPONED.with_borrow_mut(Vec::pop) {
        drop(value);
    }
    ANY_POSTPONED.set(false);
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.0.value.as_ref().expect("a node is emptied only after its last owner is gone")
    }
}

impl<T> Clone for Shared<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T: Trace> Trace for Shared<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        if self.0.mark.replace(tracer.epoch()) != tracer.epoch() {
            tracer.visit_later(self.0.clone());
        }
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        (**self).sketch(sketcher)
    }
}

impl<T: Trace> Trace for Node<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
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
