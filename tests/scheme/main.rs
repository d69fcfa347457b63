//! The Schemes that Denota ships: their results, their explanations and their limits.

#[path = "../common/mod.rs"]
mod common;

mod baseline;
mod cases;
mod depth;
mod exercises;
mod explanations;
mod extreme_numbers;
mod limits;
mod plt_r5rs;
mod r5rs_depth;
mod r5rs_programs;

// `exercises` compiles a file of the languages, which looks for this at the root of its crate.
use denota::languages::r5rs;
