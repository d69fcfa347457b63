//! PCF: typed and call by name, with Y at every type. Try `cargo run --example pcf -- --help`.

pub(crate) mod semantics;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod typing;

use denota::prelude::*;
use semantics::{Pcf, 𝒫};
use syntax::Term;

impl SimpleLanguage for Pcf {
    const NAME: &str = "pcf";
    const SUMMARY: &str = "PCF: typed and call by name, with Y at every type";
    const APPLY: Option<fn(Phrase<Term>, Phrase<Term>) -> Phrase<Term>> =
        Some(|function, input| Phrase::at(function.span(), Term::Apply(function, input)));

    type Meaning = 𝒫;

    /// Most random terms have no type. This advice makes fewer of them be drawn in vain.
    fn generator() -> Generator {
        Generator::of::<Phrase<Term>>()
            .forms(&[
                "Numeral: any -> nat",
                "Truth: any -> bool",
                "Succ Pred IsZero: -> procedure",
                "Plus Times: nat nat -> nat",
                "If: bool result result",
                "Lambda: binds:nat any body -> procedure",
                "Apply: operator nat",
                "Y: procedure/1/nat -> nat",
            ])
            .weight("Nat", 5.0)
            .weight("Arrow Y", 0.1)
            .unbound(0.0)
    }

    fn check(program: &Phrase<Term>) -> Result<(), SyntaxError> {
        typing::check(program)
    }
}

fn main() -> std::process::ExitCode {
    Pcf::main()
}
