//! PCF: typed and call by name, with Y at every type. Try `cargo run --example pcf -- --help`.

pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod typing;

use denota::textbook::*;
use semantics::{Pcf, 𝒫};
use syntax::Term;

impl SimpleLanguage for Pcf {
    const NAME: &str = "pcf";
    const SUMMARY: &str = "PCF: typed and call by name, with Y at every type";
    const APPLY: Option<fn(Phrase<Term>, Phrase<Term>) -> Phrase<Term>> =
        Some(|function, input| Phrase::at(function.span(), Term::Apply(function, input)));

    type Meaning = 𝒫;

    fn check(program: &Phrase<Term>) -> Result<(), SyntaxError> {
        typing::check(program)
    }
}

fn main() -> std::process::ExitCode {
    Pcf::main()
}
