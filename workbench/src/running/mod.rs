//! Running a program, and saying what came of it. It uses `language`, and all under that.

pub(crate) mod diagnostic;
pub(crate) mod engine;
pub(crate) mod runner;
mod session;
