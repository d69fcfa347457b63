//! The domains of functions, and their fixed points. A function runs, so this uses `machine` and all under it.

pub(crate) mod choice;
pub(crate) mod composition;
pub(crate) mod fixed_point;
pub(crate) mod function;
pub(crate) mod iteration;
pub(crate) mod likely;
pub(crate) mod strict;
mod tabulation;
