//! The allocator of the binary: mimalloc, with a clear end when the system refuses it memory.
//!
//! The limits of a run come first. That end is for what they do not count, where Rust would abort.
//!
//! This is sound because mimalloc aligns every block for a word, a stricter layout goes to its `aligned`
//! functions, `mi_free` takes blocks of either kind, and `give_up` neither allocates nor unwinds.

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

// SAFETY: see the top of the file.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, alignment) = (layout.size(), layout.align());
        // SAFETY: the alignment of a layout is a power of two.
        granted(unsafe { if is_plain(layout) { mi_malloc(size) } else { mi_malloc_aligned(size, alignment) } })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        granted(unsafe { mi_zalloc_aligned(layout.size(), layout.align()) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, alignment) = (block.cast(), layout.align());
        // SAFETY: the caller has this block from us, with this layout.
        granted(unsafe {
            if is_plain(layout) { mi_realloc(block, size) } else { mi_realloc_aligned(block, size, alignment) }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller has this block from us.
        unsafe { mi_free(block.cast()) }
    }
}
