//! The derives. They use only `notation`.

pub mod sum;
pub mod syntax;
pub mod trace;
