//! The allocator of the binary: mimalloc, with a clear end when the system refuses it memory.
//!
//! The limits of a run come first. That end is for what they do not count, where Rust would abort.
//!
//! This is sound because of three invariants, which the `SAFETY` comments name.
//!
//! - **Aligned.** mimalloc aligns every block for a word. A stricter layout goes to its `aligned` functions, which
//!   need a power of two, as the alignment of a `Layout` is.
//! - **Ours.** `GlobalAlloc` hands back only live blocks that this gave, and mimalloc takes those of either kind.
//! - **No unwinding.** `give_up` neither allocates nor unwinds.

#![allow(unsafe_code, reason = "see above; docs/performance.md has the gain")]

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned, mi_zalloc_aligned};
use std::{
    alloc::{GlobalAlloc, Layout},
    ffi::c_void,
    io::{self, Write},
    panic,
    sync::atomic::{AtomicBool, Ordering},
};

pub struct Allocator;

static WANTS_JSON: AtomicBool = AtomicBool::new(false);

/// Does what cannot be done once there is no memory.
pub fn prepare() {
    WANTS_JSON.store(std::env::args_os().any(|argument| argument == "--json"), Ordering::Relaxed);
    // The first use allocates its buffer.
    let _ = io::stdout();
    // `stacker` takes its stacks from the system directly, and can only panic if it gets none.
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |report| match report.payload_as_str() {
        Some(message) if message.contains("mmap failed") => give_up(),
        _ => usual(report),
    }));
}

#[inline(always)]
fn is_plain(layout: Layout) -> bool {
    layout.align() <= align_of::<usize>()
}

#[inline(always)]
fn granted(block: *mut c_void) -> *mut u8 {
    if block.is_null() { give_up() } else { block.cast() }
}

#[cold]
fn give_up() -> ! {
    const MESSAGE: &str = "out of memory: the system gives this process no more";
    let _ = writeln!(io::stderr(), "error: {MESSAGE}");
    if WANTS_JSON.load(Ordering::Relaxed) {
        let _ = writeln!(io::stdout(), r#"{{"error":"{MESSAGE}"}}"#);
    }
    std::process::exit(3)
}

// SAFETY: every block is Aligned for its layout, and there is No unwinding.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, alignment) = (layout.size(), layout.align());
        // SAFETY: by Aligned.
        granted(unsafe { if is_plain(layout) { mi_malloc(size) } else { mi_malloc_aligned(size, alignment) } })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by Aligned.
        granted(unsafe { mi_zalloc_aligned(layout.size(), layout.align()) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, alignment) = (block.cast(), layout.align());
        // SAFETY: the block is Ours, and the new one is Aligned as it was.
        granted(unsafe {
            if is_plain(layout) { mi_realloc(block, size) } else { mi_realloc_aligned(block, size, alignment) }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block is Ours.
        unsafe { mi_free(block.cast()) }
    }
}
