//! The untyped λ-calculus, with results read back as normal forms. Try `cargo run --example lambda -- --help`.

pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use denota::textbook::*;
use semantics::{Calculus, CallByNeed, CallByValue, 𝒩};

impl SimpleLanguage for Calculus {
    const NAME: &str = "lambda";
    const SUMMARY: &str = "The untyped λ-calculus, with results read back as normal forms";

    type Meaning = 𝒩;

    fn variations() -> Vec<Variation<Self>> {
        vec![
            Variation::new("call-by-value", "an argument is evaluated before the call", |base| base.with(CallByValue)),
            Variation::new("call-by-need", "an argument is evaluated at most once", |base| base.with(CallByNeed)),
        ]
    }
}

fn main() -> std::process::ExitCode {
    Calculus::main()
}
