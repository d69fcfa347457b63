//! The memory of nodes: how much this thread holds, and a few freed blocks of each small size.
//!
//! Most nodes are the links of argument sequences and environments, which die in the order opposite to
//! that of their birth. Handing the same few blocks round is several times cheaper than any allocator.

#![allow(unsafe_code, reason = "see the argument in `node`")]

use std::{
    alloc::{self, Layout},
    cell::Cell,
    ptr::NonNull,
};

/// Blocks of up to `GRAIN * SIZES` bytes are kept, with their sizes rounded up to a multiple of this.
const GRAIN: usize = 8;
const SIZES: usize = 16;
/// Kept blocks count as memory in use, so there are few.
const MOST_KEPT: usize = 128;

/// Free blocks of one size. Each starts with the pointer to the next.
struct Shelf {
    first: Cell<Option<NonNull<u8>>>,
    /// How many more it may take. It is 0 until the thread has a [`Tidier`], and again after that.
    room: Cell<usize>,
}

/// Gives the kept blocks back when the thread ends.
struct Tidier;

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    static SHELVES: [Shelf; SIZES] = const { [const { Shelf { first: Cell::new(None), room: Cell::new(0) } }; SIZES] };
    static HAS_TIDIER: Cell<bool> = const { Cell::new(false) };
    static TIDIER: Tidier = const { Tidier };
}

/// The bytes that this thread holds in [`Shared`](crate::Shared) values.
pub(crate) fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// Adds bytes that are never freed to [`live_bytes`].
pub(crate) fn count_for_good(bytes: usize) {
    LIVE_BYTES.set(LIVE_BYTES.get() + bytes);
}

/// Bytes that count for as long as this lives.
pub(super) struct Weight(usize);

impl Weight {
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        let bytes = bytes.min(u32::MAX as usize);
        count_for_good(bytes);
        Self(bytes)
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.0);
    }
}

/// The shelf for blocks that hold an `N`, if there is one, and the layout of those blocks.
const fn place<N>() -> (Option<usize>, Layout) {
    let shelf = size_of::<N>().div_ceil(GRAIN) - 1;
    if shelf < SIZES && align_of::<N>() <= GRAIN { (Some(shelf), shelved(shelf)) } else { (None, Layout::new::<N>()) }
}

const fn shelved(shelf: usize) -> Layout {
    let Ok(layout) = Layout::from_size_align(GRAIN * (shelf + 1), GRAIN) else { unreachable!() };
    layout
}

/// Room for an `N`, which is not of size zero.
#[inline(always)]
pub(super) fn take<N>() -> NonNull<N> {
    let (shelf, layout) = const { place::<N>() };
    let kept = shelf.and_then(|shelf| {
        SHELVES.with(|shelves| {
            let (Shelf { first, room }, block) = (&shelves[shelf], shelves[shelf].first.get()?);
            // SAFETY: `give_back` wrote this pointer, and nothing has touched the block since.
            first.set(unsafe { block.cast().read() });
            room.set(room.get() + 1);
            Some(block)
        })
    });
    kept.unwrap_or_else(|| allocate(layout)).cast()
}

#[inline(never)]
fn allocate(layout: Layout) -> NonNull<u8> {
    if !HAS_TIDIER.replace(true) && TIDIER.try_with(|_| ()).is_ok() {
        SHELVES.with(|shelves| shelves.iter().for_each(|shelf| shelf.room.set(MOST_KEPT)));
    }
    count_for_good(layout.size());
    // SAFETY: `place` refuses to compile for a size of zero.
    NonNull::new(unsafe { alloc::alloc(layout) }).unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// # Safety
///
/// `block` came from `take::<N>` on this thread, and is not used again.
#[inline(always)]
pub(super) unsafe fn give_back<N>(block: NonNull<N>) {
    let (shelf, layout) = const { place::<N>() };
    let is_kept = shelf.is_some_and(|shelf| {
        SHELVES.with(|shelves| {
            let Shelf { first, room } = &shelves[shelf];
            let Some(left) = room.get().checked_sub(1) else { return false };
            room.set(left);
            // SAFETY: the block is ours, and has the size and the alignment of at least a pointer.
            unsafe { block.cast().write(first.replace(Some(block.cast()))) };
            true
        })
    });
    if !is_kept {
        // SAFETY: `take` allocated it with this layout.
        unsafe { free(block.cast(), layout) }
    }
}

#[inline(never)]
unsafe fn free(block: NonNull<u8>, layout: Layout) {
    LIVE_BYTES.set(LIVE_BYTES.get() - layout.size());
    // SAFETY: the caller's.
    unsafe { alloc::dealloc(block.as_ptr(), layout) }
}

impl Drop for Tidier {
    fn drop(&mut self) {
        SHELVES.with(|shelves| {
            for (shelf, Shelf { first, room }) in shelves.iter().enumerate() {
                room.set(0);
                while let Some(block) = first.get() {
                    // SAFETY: as in `take`, and all blocks on a shelf have its layout.
                    unsafe {
                        first.set(block.cast().read());
                        free(block, shelved(shelf));
                    }
                }
            }
        });
    }
}
