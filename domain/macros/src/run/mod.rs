//! From the notation to the code that runs. It uses `notation` and `sources`, and never `show`.

pub mod brackets;
pub mod branches;
pub mod clauses;
mod computations;
pub mod coverage;
pub mod last_use;
pub mod likely;
mod lookups;
pub mod lower;
pub mod matcher;
pub mod members;
pub mod mutation;
pub mod scope;
mod sequences;
