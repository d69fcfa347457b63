//! Dijkstra's guarded commands in three powerdomains. Try `cargo run --example choice -- --help`.

pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use denota::textbook::*;
use semantics::{Choice, 𝒫};

impl SimpleLanguage for Choice<EgliMilner> {
    const NAME: &str = "choice";
    const SUMMARY: &str = "Guarded commands in the convex powerdomain: every outcome, ⊥ included";
    type Meaning = 𝒫;
}

impl SimpleLanguage for Choice<Hoare> {
    const NAME: &str = "angelic";
    const SUMMARY: &str = "The same in the lower powerdomain, where ⊥ is avoided if it can be";
    type Meaning = 𝒫;
}

impl SimpleLanguage for Choice<Smyth> {
    const NAME: &str = "demonic";
    const SUMMARY: &str = "The same in the upper powerdomain, where a possible ⊥ spoils everything";
    type Meaning = 𝒫;
}

fn workbench() -> Workbench {
    Choice::<EgliMilner>::workbench().language::<Choice<Hoare>>().language::<Choice<Smyth>>()
}

fn main() -> std::process::ExitCode {
    workbench().main()
}
