//! Counted pointers to the links of a chain, which a run makes and frees at nearly every call.
//!
//! A chain is freed by a loop, which counts as a single nested drop. The last pointer to a link can move the link's
//! parts out. The `SAFETY` comments name the invariants of `node`, and this invariant:
//!
//! - **No tail.** Only `Chained::new` makes a `Chained`, so each points to a `Node<T, ()>`.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use super::{
    marking::{Trace, Tracer},
    memory,
    node::{Counted, Header, NestedDrop, Node, value_of},
};
use std::{mem::ManuallyDrop, ops::Deref, ptr::NonNull};

/// A link of a chain: a value that may point to a next link of the same type.
pub(crate) trait Linked: Sized + 'static {
    /// Drops the link, except for its pointer to the next link.
    fn into_next(self) -> Option<Chained<Self>>;
}

/// A counted pointer to a link.
pub(crate) struct Chained<T: 'static>(Counted<T>);

/// Moves the value out of a dead node, and frees the node's memory.
///
/// # Safety
///
/// `node` is a `Node<T, ()>` to which no pointer is left.
#[inline(always)]
unsafe fn take_apart<T>(node: NonNull<Header>) -> T {
    // SAFETY: by Dead the node is ours, so its value is moved out once. By Types its block came from `take` on this
    // thread.
    unsafe {
        let value = std::ptr::read(value_of::<T>(node));
        memory::give_back(node.cast::<Node<T, ()>>());
        value
    }
}

/// # Safety
///
/// As for [`take_apart`].
unsafe fn release<T: Linked>(node: NonNull<Header>) {
    // SAFETY: no pointer to the node is left, and a postponed node is not used again.
    let Some(_nested) = (unsafe { NestedDrop::start_or_postpone(node) }) else { return };
    // SAFETY: by No tail the node has this type, and by Dead no pointer is left.
    if let Some(next) = unsafe { take_apart::<T>(node) }.into_next() {
        release_rest(next);
    }
}

/// Frees the links that no other pointer shares. The loop is kept out of line, as most chains have a single link.
#[inline(never)]
fn release_rest<T: Linked>(mut rest: Chained<T>) {
    while let Some(next) = rest.into_link().ok().and_then(T::into_next) {
        rest = next;
    }
}

impl<T: Linked> Chained<T> {
    #[inline(always)]
    pub(crate) fn new(link: T) -> Self {
        // SAFETY: `release` frees a `Node<T, ()>`, which gives Typed code and No tail.
        Self(unsafe { Counted::released_by(release::<T>, link, ()) })
    }

    /// The link itself, unless another pointer shares it.
    #[inline(always)]
    pub(crate) fn into_link(self) -> Result<T, Self> {
        if !self.0.pointer.is_unique() {
            return Err(self);
        }
        // SAFETY: by No tail the node has this type, and by Count this was the last pointer, which is forgotten here.
        Ok(unsafe { take_apart(ManuallyDrop::new(self).0.pointer.node) })
    }
}

impl<T> Deref for Chained<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Clone for Chained<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Trace> Trace for Chained<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::rc::Rc;

    struct Link(Rc<()>, Option<Chained<Link>>);

    impl Linked for Link {
        fn into_next(self) -> Option<Chained<Self>> {
            self.1
        }
    }

    fn longer(chain: Option<Chained<Link>>, links: usize, value: &Rc<()>) -> Chained<Link> {
        (0..links).fold(chain, |rest, _| Some(Chained::new(Link(Rc::clone(value), rest)))).unwrap()
    }

    #[test]
    fn a_long_chain_is_freed_up_to_the_part_that_is_shared() {
        let value = Rc::new(());
        let shared = longer(None, 3, &value);
        drop(longer(Some(shared.clone()), 1_000_000, &value));
        assert_eq!(Rc::strong_count(&value), 1 + 3);
        drop(shared);
        assert_eq!(Rc::strong_count(&value), 1);
    }

    #[test]
    fn only_the_last_pointer_takes_the_link() {
        let value = Rc::new(());
        let first = longer(None, 1, &value);
        assert!(first.clone().into_link().is_err());
        let link = first.into_link().ok().unwrap();
        assert!(Rc::ptr_eq(&link.0, &value) && Rc::strong_count(&value) == 2);
    }
}
