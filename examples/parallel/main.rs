//! Hennessy and Plotkin's resumptions, for a While language with `||`. Try `cargo run --example parallel -- --help`.

#[path = "../imp"]
#[allow(dead_code, reason = "only its expressions are used")]
pub(crate) mod imp {
    pub mod semantics;
    pub mod standard;
    pub mod syntax;
}
pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use denota::textbook::*;
use semantics::{Parallel, ℳ};

impl SimpleLanguage for Parallel {
    const NAME: &str = "parallel";
    const SUMMARY: &str = "Interleaving, with the set of all final states as the result";
    type Meaning = ℳ;
}

fn main() -> std::process::ExitCode {
    Parallel::main()
}
