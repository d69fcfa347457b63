//! The short way to a command line, for a language that derives its syntax.

use crate::{
    language::{
        abilities::{Abilities, Observers},
        compiled::{Apply, Compiled, Language, Variation},
        generator::Generator,
        property::Property,
    },
    printable::Printable,
    results::answer::Answer,
    text::{
        input::{Input, SyntaxError},
        reader::read,
    },
    workbench::Workbench,
};
use denota_domain::{expansion::SemanticFunction, prelude::*};
use std::process::ExitCode;

/// A language that derives its [`Syntax`], and whose answers can be displayed.
///
/// It is a [`Language`]. Implement that instead for a parser of your own.
///
/// The [crate's first page](crate) has an example.
pub trait SimpleLanguage: Equations + Sized {
    /// The name that `--lang` takes.
    const NAME: &'static str;
    /// A line of explanation.
    const SUMMARY: &'static str;

    /// The semantic function of whole programs. It maps a `Phrase`, or `Phrases`, to a `Comp`, or to a
    /// function of a state that the REPL then keeps: see [`Printable`].
    /// If that passes on the ⊥ of a sum or of a flat domain, the answer is ⊥.
    type Meaning: SemanticFunction<Self, Phrase: Syntax, Denotation: Printable>;

    /// See [`Language::APPLY`].
    const APPLY: Option<Apply<Program<Self>>> = None;

    /// The type checker, if that is a semantic function.
    const TYPING: Option<Typing<Self>> = None;

    /// See [`Language::properties`].
    fn properties() -> Vec<Property> {
        Vec::new()
    }

    /// See [`Language::variations`].
    fn variations() -> Vec<Variation<Self>> {
        Vec::new()
    }

    /// See [`Language::generator`].
    fn generator() -> Generator {
        Generator::of::<Program<Self>>()
    }

    /// See [`Language::check`].
    fn check(_program: &Program<Self>) -> Result<(), SyntaxError> {
        Ok(())
    }

    /// A command line for this language alone.
    fn workbench() -> Workbench {
        Workbench::new(<Self as SimpleLanguage>::NAME).language::<Self>()
    }

    /// Carries out the command in the arguments of the process.
    fn main() -> ExitCode {
        Self::workbench().main()
    }
}

type Program<L> = <<L as SimpleLanguage>::Meaning as SemanticFunction<L>>::Phrase;
type Denotation<L> = <<L as SimpleLanguage>::Meaning as SemanticFunction<L>>::Denotation;

/// The type checker of a [`SimpleLanguage`], as in `const TYPING: Option<Typing<Self>> = Some(Typing::of(𝒯))`.
///
/// It runs before each program, on a store of its own. Where it gives `wrong` or ⊥, the text is not a program.
/// Like any semantic function it is typeset, traced and open to variations, and `check` is steered by it.
pub struct Typing<L: SimpleLanguage>(Judge<L>);

/// It gives the type in its written form.
type Judge<L> = fn(&Compiled<L>, &Program<L>, &Observers) -> Result<String, Stop>;

impl<L: SimpleLanguage> Typing<L> {
    /// `function` maps a whole program to a computation of something that displays, such as its type.
    pub const fn of<F>(_function: F) -> Self
    where
        F: SemanticFunction<L, Phrase = Program<L>, Denotation: Printable>,
    {
        Self(|Compiled(semantics), program, observers| {
            let store = Store::constant(Pointed::bottom("nothing is stored at this location"));
            let mut machine = observers.attached(Machine::new(store));
            let judgement = machine.build(|| semantics.denote(F::default(), program).printed())?;
            machine.run(judgement).map(|answer| answer.value)
        })
    }
}

impl<L: SimpleLanguage> Language for L {
    const NAME: &'static str = <L as SimpleLanguage>::NAME;
    const SUMMARY: &'static str = <L as SimpleLanguage>::SUMMARY;
    const APPLY: Option<Apply<Program<L>>> = <L as SimpleLanguage>::APPLY;

    type Definition = L;
    type Program = Program<L>;
    type Stored = <Denotation<L> as Printable>::Stored;
    type Context = ();

    fn semantics() -> Result<Semantics<L>, DefinitionError> {
        Semantics::of::<L>()
    }

    fn variations() -> Vec<Variation<L>> {
        <L as SimpleLanguage>::variations()
    }

    fn generator() -> Option<Generator> {
        Some(<L as SimpleLanguage>::generator())
    }

    fn parse(input: Input<'_>) -> Result<Program<L>, SyntaxError> {
        read(input)
    }

    fn check(program: &Program<L>) -> Result<(), SyntaxError> {
        <L as SimpleLanguage>::check(program)
    }

    fn properties() -> Vec<Property> {
        <L as SimpleLanguage>::properties()
    }

    fn initial(_: &Semantics<L>) -> ((), Store<Self::Stored>) {
        ((), Store::constant(Pointed::bottom("nothing is stored at this location")))
    }

    fn meaning(semantics: &Semantics<L>, program: &Program<L>, (): &()) -> Comp<Answer<()>, Self::Stored> {
        semantics.denote(L::Meaning::default(), program).printed()
    }

    fn add_abilities(_: &Semantics<L>, abilities: &mut Abilities<Compiled<L>>) {
        abilities.taking_trees = Some((Program::<L>::SORT, Syntax::from_tree));
        abilities.typing = L::TYPING.map(|Typing(judge)| judge);
        if Denotation::<L>::KEEPS {
            abilities.resuming = Some(|Compiled(semantics), program, earlier| {
                semantics.denote(L::Meaning::default(), program).printed_after(earlier)
            });
        }
    }
}
