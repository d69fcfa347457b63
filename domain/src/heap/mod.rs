//! Shared values, and how the collector and a recorded run look inside them. All the `unsafe` code is here.
//!
//! Values are immutable and reference-counted. The collector frees only the cells of the store, but has to walk through
//! values to find the locations that they hold.
//!
//! - Pointers: `node` is the counted pointer, on which `shared`, `closure`, `chain` and `small_or` are built.
//! - Memory: `memory` allocates and counts bytes, `ceiling` limits them, and `stack` grows the native stack.
//! - Looking inside: `marking` finds locations, and `sketch` outlines a value for a trace.
//! - Text: `text` writes values under the memory limit, and `canonical` and `structure` write them for a verdict, which
//!   is the comparison of two answers.
//! - Speed: `words` and `last_use` keep values in registers.
//!
//! `thread` has all the thread-local state of these modules. They use only `names`, except that a hidden method of
//! `Trace` gives a `Bottom`.

pub(crate) mod canonical;
pub(crate) mod ceiling;
pub(crate) mod chain;
pub(crate) mod closure;
pub(crate) mod last_use;
pub(crate) mod marking;
pub(crate) mod memory;
pub(crate) mod node;
pub(crate) mod shared;
pub(crate) mod sketch;
pub(crate) mod small_or;
pub(crate) mod stack;
pub(crate) mod structure;
pub(crate) mod text;
mod thread;
pub(crate) mod words;
