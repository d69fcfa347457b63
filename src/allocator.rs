//! The allocator of the binary: mimalloc, with a clear end when the system refuses it memory.
//!
//! The limits of a run come first. This is for what they do not count, where Rust would abort.

#![allow(
    unsafe_code,
    reason = "each method hands its arguments to mimalloc, and gives back its result or never returns"
)]

use mimalloc::MiMalloc;
use std::{
    alloc::{GlobalAlloc, Layout},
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
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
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

// SAFETY: mimalloc keeps the contract, and `give_up` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's.
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's.
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's.
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
