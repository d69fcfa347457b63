//! The derives. They use only `notation`.

mod checks;
mod productions;
pub mod sum;
pub mod syntax;
pub mod trace;
