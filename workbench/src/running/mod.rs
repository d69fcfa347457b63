//! Running a program, and saying what came of it. It uses `language`, `text` and `system`.

pub(crate) mod diagnostic;
pub(crate) mod engine;
pub(crate) mod report;
pub(crate) mod runner;
pub(crate) mod verdict;
