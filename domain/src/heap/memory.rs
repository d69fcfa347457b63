//! The allocator for nodes. It counts the bytes that this thread holds, and keeps a few freed blocks of each small size
//! on a *shelf* for reuse.
//!
//! Most nodes are the links of argument sequences and environments, which are freed newest first. Handing the same few
//! blocks round is several times cheaper than any allocator.
//!
//! This is sound because of two invariants, which the `SAFETY` comments name.
//!
//! - **Place.** A block for an `N` has the layout `shelf_and_layout::<N>()`, from its allocation until it is freed.
//! - **Shelf.** A block on a shelf has that shelf's layout, belongs to that shelf alone, and starts with the pointer to
//!   the next block. The shelves have no destructor, so they outlast any thread-local value that holds a node.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use super::{
    ceiling::{self, Ceiling},
    thread::{HAS_ALLOCATED, LIVE_BYTES, SHELF_EMPTIER, SHELVES},
};
use crate::names::identifier::identifier_bytes;
use std::{
    alloc::{self, Layout},
    cell::Cell,
    ptr::NonNull,
};

/// The sizes of shelved blocks are rounded up to a multiple of this.
const GRAIN: usize = 8;
/// There is a shelf for each size up to `GRAIN * SHELF_COUNT` bytes.
pub(super) const SHELF_COUNT: usize = 16;
/// Shelved blocks count as memory in use, so there are few.
const MOST_BLOCKS_ON_A_SHELF: usize = 128;

/// Free blocks of one size. Each block starts with the pointer to the next.
pub(super) struct Shelf {
    first: Cell<Option<NonNull<u8>>>,
    /// How many more blocks the shelf may take. This is 0 before the thread has a [`ShelfEmptier`], and after that is
    /// dropped.
    room: Cell<usize>,
}

impl Shelf {
    /// An empty shelf that takes no blocks.
    pub(super) const fn closed() -> Self {
        Self { first: Cell::new(None), room: Cell::new(0) }
    }
}

/// Frees the shelved blocks when it is dropped, at the end of the thread.
pub(super) struct ShelfEmptier;

/// The bytes that this thread holds in [`Shared`](crate::Shared) values and identifiers.
pub(crate) fn live_bytes() -> usize {
    LIVE_BYTES.get() + identifier_bytes()
}

/// The ceiling that leaves room for `bytes` more than the thread holds now.
pub(crate) fn ceiling_above(bytes: usize) -> Ceiling {
    Ceiling::at(LIVE_BYTES.get().saturating_add(bytes))
}

/// Adds `bytes` to the thread's total, or cuts the run short if that would pass the ceiling.
fn count_bytes(bytes: usize) {
    let total = LIVE_BYTES.get() + bytes;
    ceiling::check_total(total);
    LIVE_BYTES.set(total);
}

/// Memory outside any node, such as a string's, which counts towards the memory limit until the `Weight` is dropped.
#[derive(Default)]
pub struct Weight(usize);

impl Weight {
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        let bytes = bytes.min(u32::MAX as usize);
        count_bytes(bytes);
        Self(bytes)
    }

    /// Counts `bytes` more. A run that has no room for them is cut short.
    #[inline]
    pub fn add(&mut self, bytes: usize) {
        count_bytes(bytes);
        self.0 += bytes;
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.0);
    }
}

/// The shelf for blocks that hold an `N`, if any, and the layout of those blocks.
const fn shelf_and_layout<N>() -> (Option<usize>, Layout) {
    let shelf = size_of::<N>().div_ceil(GRAIN) - 1;
    if shelf < SHELF_COUNT && align_of::<N>() <= GRAIN {
        (Some(shelf), layout_of_shelf(shelf))
    } else {
        (None, Layout::new::<N>())
    }
}

const fn layout_of_shelf(shelf: usize) -> Layout {
    let Ok(layout) = Layout::from_size_align(GRAIN * (shelf + 1), GRAIN) else { unreachable!() };
    layout
}

/// A block for an `N`, from its shelf or else from the global allocator. `N` must not have size zero.
#[inline(always)]
pub(super) fn take<N>() -> NonNull<N> {
    let (shelf, layout) = const { shelf_and_layout::<N>() };
    let kept = shelf.and_then(|shelf| {
        SHELVES.with(|shelves| {
            let (Shelf { first, room }, block) = (&shelves[shelf], shelves[shelf].first.get()?);
            // SAFETY: by Shelf the block starts with the pointer to the next.
            first.set(unsafe { block.cast().read() });
            room.set(room.get() + 1);
            Some(block)
        })
    });
    kept.unwrap_or_else(|| allocate(layout)).cast()
}

#[inline(never)]
fn allocate(layout: Layout) -> NonNull<u8> {
    if !HAS_ALLOCATED.replace(true) && SHELF_EMPTIER.try_with(|_| ()).is_ok() {
        SHELVES.with(|shelves| shelves.iter().for_each(|shelf| shelf.room.set(MOST_BLOCKS_ON_A_SHELF)));
    }
    count_bytes(layout.size());
    // SAFETY: by Place the layout comes from `shelf_and_layout`, which refuses to compile for a size of zero.
    NonNull::new(unsafe { alloc::alloc(layout) }).unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// Puts `block` on its shelf, or frees the block if there is no room.
///
/// # Safety
///
/// `block` came from `take::<N>` on this thread, and is not used again.
#[inline(always)]
pub(super) unsafe fn give_back<N>(block: NonNull<N>) {
    let (shelf, layout) = const { shelf_and_layout::<N>() };
    let is_kept = shelf.is_some_and(|shelf| {
        SHELVES.with(|shelves| {
            let Shelf { first, room } = &shelves[shelf];
            let Some(left) = room.get().checked_sub(1) else { return false };
            room.set(left);
            // SAFETY: the block is ours, and by Place has room for a pointer. Writing the pointer establishes Shelf.
            unsafe { block.cast().write(first.replace(Some(block.cast()))) };
            true
        })
    });
    if !is_kept {
        // SAFETY: by Place the block has this layout, and is not used again.
        unsafe { free(block.cast(), layout) }
    }
}

/// # Safety
///
/// `block` came from `allocate` with this layout, and is not used again.
#[inline(never)]
unsafe fn free(block: NonNull<u8>, layout: Layout) {
    LIVE_BYTES.set(LIVE_BYTES.get() - layout.size());
    // SAFETY: by Place or by Shelf, the global allocator gave the block for this layout.
    unsafe { alloc::dealloc(block.as_ptr(), layout) }
}

impl Drop for ShelfEmptier {
    fn drop(&mut self) {
        SHELVES.with(|shelves| {
            for (shelf, Shelf { first, room }) in shelves.iter().enumerate() {
                room.set(0);
                while let Some(block) = first.get() {
                    // SAFETY: by Shelf the block is ours, starts with the next, and has the shelf's layout.
                    unsafe {
                        first.set(block.cast().read());
                        free(block, layout_of_shelf(shelf));
                    }
                }
            }
        });
    }
}
