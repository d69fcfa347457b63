//! Definitions as `equations` sets them.

#[path = "../common/mod.rs"]
mod common;

mod equations;
mod names_and_brackets;
mod namesakes;
mod own_domains;
mod scoping;
mod symbols;
