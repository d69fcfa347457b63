//! A While language in direct style, with infix syntax. Try `cargo run --example imp -- --help`.

mod parser;
pub mod semantics;
pub mod syntax;
#[cfg(test)]
mod tests;

use denota::prelude::*;
use semantics::{Imp, S, 𝒞};

impl Language for Imp {
    const NAME: &str = "imp";
    const SUMMARY: &str = "A While language in direct style";

    type Definition = Self;
    type Program = Phrase<syntax::Com>;
    type Stored = ();
    type Context = S;

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        Semantics::new(Self)
    }

    fn generator() -> Option<Generator> {
        Some(Generator::of::<Self::Program>().written(&Vec::from_iter(syntax::WRITTEN.split('|'))).unbound(2.0))
    }

    fn parse(input: Input<'_>) -> Result<Self::Program, SyntaxError> {
        parser::parse(input)
    }

    fn initial(_: &Semantics<Self>) -> (S, Store<()>) {
        (State::constant(0.into()), Store::default())
    }

    #[notation]
    fn meaning(semantics: &Semantics<Self>, program: &Self::Program, σ: &S) -> Fun<(), Answer<S>> {
        let (command, σ) = (semantics.denote(𝒞, program), S::clone(σ));
        || command(σ).then(|σ: S| send(Answer::new(σ.to_string(), σ)))
    }
}

fn main() -> std::process::ExitCode {
    Workbench::new("imp").language::<Imp>().main()
}
