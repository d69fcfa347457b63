//! Danvy and Filinski's `shift` and `reset`. Try `cargo run --example control -- --help`.

pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use denota::textbook::*;
use semantics::{Control, 𝒫};

impl SimpleLanguage for Control {
    const NAME: &str = "control";
    const SUMMARY: &str = "Delimited continuations, with a continuation and a meta-continuation";
    type Meaning = 𝒫;
}

fn main() -> std::process::ExitCode {
    Control::main()
}
