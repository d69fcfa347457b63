//! Milner's ML, where well-typed programs do not go wrong. Try `cargo run --example ml -- --help`.

pub(crate) mod inference;
pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod types;

use denota::textbook::*;
use inference::{Unrestricted, 𝒯};
use semantics::{Ml, 𝒫};

impl SimpleLanguage for Ml {
    const NAME: &str = "ml";
    const SUMMARY: &str = "Let-polymorphism, lists and references, with types inferred";
    const TYPING: Option<Typing<Self>> = Some(Typing::of(𝒯));

    type Meaning = 𝒫;

    fn variations() -> Vec<Variation<Self>> {
        let summary = "`let` generalises any expression, which is unsound with references";
        vec![Variation::new("unrestricted", summary, |base| base.with(Unrestricted))]
    }
}

fn main() -> std::process::ExitCode {
    Ml::main()
}
