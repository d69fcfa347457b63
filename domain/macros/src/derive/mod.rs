//! The derives `Sum`, `Syntax` and `Trace`. This folder uses only `notation`, and reads no source file.

mod checks;
mod productions;
pub mod sum;
pub mod syntax;
pub mod trace;
