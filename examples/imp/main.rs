//! A While language in direct style, with infix syntax. Try `cargo run --example imp -- --help`.

mod parser;
pub(crate) mod semantics;
pub(crate) mod syntax;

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
        let forms = "Plus: ({} + {})|Minus: ({} - {})|Times: ({} * {})|Truth: true|Equal: {} = {}|Less: {} < {}|\
            Not: not ({})|And: ({} and {})|Or: ({} or {})|Assign: {} := {}|Sequence: {}; {}|\
            If: if {} then {} else {} end|While: while {} do {} end";
        Some(Generator::of::<Self::Program>().written(&Vec::from_iter(forms.split('|'))).unbound(2.0))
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
        || command(σ).then(|σ: S| send(Answer::of(&σ, σ)))
    }
}

fn main() -> std::process::ExitCode {
    Workbench::new("imp").language::<Imp>().main()
}

#[test]
fn the_samples_give_their_final_states() {
    let run = |text| {
        let mut runner = Workbench::new("imp").language::<Imp>().runner("imp").unwrap();
        runner.run(Source::new("sample", text), Limits::default())
    };
    assert_eq!(run(include_str!("factorial.imp")).value(), Some("{f = 120, n = 0}"));
    assert_eq!(run(include_str!("gcd.imp")).value(), Some("{a = 21, b = 21}"));
}

#[test]
fn states_are_compared_as_functions() {
    use denota::workbench::Verdict;
    let workbench = Workbench::new("imp").language::<Imp>();
    let run = |text| workbench.runner("imp").unwrap().run(Source::new("sample", text), Limits::default());
    assert_eq!(run("x := 0").value(), Some("{x = 0}"));
    assert_eq!(Verdict::of(&[run("x := 0"), run("skip")]), Verdict::Agree);
    assert_eq!(Verdict::of(&[run("x := 1"), run("skip")]), Verdict::Differ);
}
