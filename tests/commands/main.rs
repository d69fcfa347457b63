//! The commands, and the search behind `check` and `equiv`.

#[path = "../common/mod.rs"]
mod common;

mod approx;
mod command_line;
mod new;
mod saved_files;
mod search;
mod terminal;
mod trace;
mod trace_page;
mod trace_phrases;
mod verdicts;
