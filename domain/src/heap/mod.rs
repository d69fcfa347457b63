//! Shared values, and how the collector and a recorded run look inside one. All the `unsafe` code is here.
//!
//! It uses `names`. The one exception is `Bottom`, which a hidden method of `Trace` gives.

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
