//! Makes the code that runs. This folder uses `notation` and `sources`, and never `show`.
//!
//! `clauses` drives the work on a clause: `matcher` takes the phrase apart, `members` supplies the semantics to
//! auxiliary functions, `brackets` stages each `F[p]`, and `lower` and `computations` translate the right side. The
//! lowering asks `scope`, `last_use` and `mutation` whether to move, clone or borrow a variable. `sequences`,
//! `lookups`, `likely`, `branches` and `coverage` each add a single feature.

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
