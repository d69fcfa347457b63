//! Gordon's SMALL, with labels and `goto`. Try `cargo run --example small -- --help`.

pub(crate) mod domains;
pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use denota::textbook::*;
use semantics::{Small, 𝒫};

impl SimpleLanguage for Small {
    const NAME: &str = "small";
    const SUMMARY: &str = "Blocks, procedures, functions, input, output and jumps";
    type Meaning = 𝒫;
}

fn main() -> std::process::ExitCode {
    Small::main()
}
