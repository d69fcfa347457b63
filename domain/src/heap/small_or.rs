//! A small integer or a shared value, in one word.
//!
//! An enum would need a tag, and the compiler would pack the tag of any enclosing sum into the same word. Each match on
//! that sum would then start by telling the two kinds of tag apart.
//!
//! This is sound because of the invariants of `node`, and this invariant:
//!
//! - **Parity.** An odd word is an integer, and is never followed. An even word is a pointer that `shared` made, to the
//!   node of a `T`, and is counted. Nodes are aligned, so their addresses are even.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use super::{
    memory::Weight,
    node::{Counted, Header, Pointer, drop_out_of_line, value_of},
};
use std::{marker::PhantomData, mem::ManuallyDrop, num::NonZeroUsize, ptr::NonNull};

/// An integer one bit shorter than a word, or a counted pointer to a `T`.
pub(crate) struct SmallOr<T: 'static>(NonNull<Header>, PhantomData<T>);

impl<T> SmallOr<T> {
    /// `number`, if it fits.
    #[inline(always)]
    pub(crate) fn small(number: i64) -> Option<Self> {
        let doubled = isize::try_from(number.checked_add(number)?).ok()?;
        Some(Self(NonNull::without_provenance(NonZeroUsize::MIN | doubled.cast_unsigned()), PhantomData))
    }

    /// A pointer to `value`, which owns `extra_bytes` on the heap besides.
    pub(crate) fn shared(value: T, extra_bytes: usize) -> Self {
        Self(ManuallyDrop::new(Counted::with_tail(value, Weight::new(extra_bytes))).pointer.node, PhantomData)
    }

    #[inline(always)]
    fn is_small(&self) -> bool {
        self.0.addr().get() & 1 == 1
    }

    /// The integer, or else the shared value.
    #[inline(always)]
    pub(crate) fn get(&self) -> Result<i64, &T> {
        if self.is_small() {
            return Ok((self.0.addr().get().cast_signed() >> 1) as i64);
        }
        // SAFETY: by Parity this is the node of a `T`, and by Count `self` keeps the node alive.
        Err(unsafe { value_of(self.0) })
    }
}

impl<T> Clone for SmallOr<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if !self.is_small() {
            std::hint::cold_path();
            std::mem::forget(Pointer::clone(&ManuallyDrop::new(Pointer { node: self.0 })));
        }
        Self(self.0, PhantomData)
    }
}

impl<T> Drop for SmallOr<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_small() {
            std::hint::cold_path();
            drop_out_of_line(Pointer { node: self.0 });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::rc::Rc;

    #[test]
    fn it_holds_each_integer_that_fits_and_refuses_the_others() {
        let most = (isize::MAX / 2) as i64;
        for number in [0, 1, -1, 2, most, -most - 1] {
            assert_eq!(SmallOr::<()>::small(number).unwrap().get(), Ok(number));
        }
        for number in [most + 1, -most - 2, i64::MAX, i64::MIN] {
            assert!(SmallOr::<()>::small(number).is_none());
        }
    }

    #[test]
    fn a_shared_value_is_dropped_with_its_last_copy() {
        let value = Rc::new(7);
        let first = SmallOr::shared(Rc::clone(&value), 0);
        let second = first.clone();
        drop(first);
        assert_eq!((second.get(), Rc::strong_count(&value)), (Err(&value), 2));
        drop(second);
        assert_eq!(Rc::strong_count(&value), 1);
    }
}
