//! A language that is written in Rust, as a type and as a value.

use super::{
    Core, Meaning,
    abilities::{Abilities, Guidance},
    generator::Generator,
    property::Property,
};
use crate::{
    results::answer::Answer,
    text::input::{Input, SyntaxError},
};
use denota_domain::{
    Bottom, Comp, DefinitionError, Remark, Semantics, Storable, Store, Trace, Tracer, definition::Definition,
};

/// A language with a denotational semantics.
pub trait Language: 'static {
    /// The name that `--lang` takes.
    const NAME: &'static str;
    /// A line of explanation.
    const SUMMARY: &'static str;

    /// The type that the equations are for: the `L` of `Equations<L>`. Often `Self`.
    type Definition: 'static;
    /// The abstract syntax of programs.
    type Program;
    /// What the store holds, or `()` if there is none.
    type Stored: Storable;
    /// What one input of the REPL leaves for the next besides the store, such as an environment.
    type Context: Storable;

    /// The published equations.
    fn semantics() -> Result<Semantics<Self::Definition>, DefinitionError>;

    /// The variations that may follow the name, as in `scm+strict`.
    fn variations() -> Vec<Variation<Self::Definition>> {
        Vec::new()
    }

    /// How `check` and `equiv` make programs. Without it they cannot start from this language.
    fn generator() -> Option<Generator> {
        None
    }

    /// What should hold of every program, for `check --property`.
    fn properties() -> Vec<Property> {
        Vec::new()
    }

    /// Reads a program.
    fn parse(input: Input<'_>) -> Result<Self::Program, SyntaxError>;

    /// Reads a program, where that depends on the variations or on earlier inputs, as macros do.
    ///
    /// [`parse`](Self::parse) then serves only to tell the REPL whether an input is unfinished.
    fn parse_in(
        _semantics: &Semantics<Self::Definition>,
        _context: &Self::Context,
        _store: &Store<Self::Stored>,
        input: Input<'_>,
    ) -> Result<Self::Program, SyntaxError> {
        Self::parse(input)
    }

    /// The static semantics, such as typing. A program that fails it is not run.
    fn check(_program: &Self::Program) -> Result<(), SyntaxError> {
        Ok(())
    }

    /// Applies a program to an input of `approx`. Without this, the input runs first, as in the REPL.
    const APPLY: Option<Apply<Self::Program>> = None;

    /// For a language with derived forms, how `expand` shows a program in the core language.
    const EXPAND: Option<Expand<Self::Program>> = None;

    /// The context and the store in which a program starts.
    fn initial(semantics: &Semantics<Self::Definition>) -> (Self::Context, Store<Self::Stored>);

    /// The denotation of a program, in a context.
    fn meaning(
        semantics: &Semantics<Self::Definition>,
        program: &Self::Program,
        context: &Self::Context,
    ) -> Comp<Answer<Self::Context>, Self::Stored>;

    /// The context for the next input of the REPL.
    ///
    /// It is `answered`, unless an input can resume the continuation of an earlier one, whose
    /// answer then knows nothing of the inputs between them.
    fn carry_on(_before: &Self::Context, answered: Self::Context) -> Self::Context {
        answered
    }

    /// What a user should know about a program, from its text alone.
    fn review(
        _semantics: &Semantics<Self::Definition>,
        _program: &Self::Program,
        _context: &Self::Context,
    ) -> Vec<Remark> {
        Vec::new()
    }

    /// Adds the abilities for which this trait has no member.
    #[doc(hidden)]
    fn add_abilities(_semantics: &Semantics<Self::Definition>, _abilities: &mut Abilities<Compiled<Self>>) {}

    /// Advice on a remark that comes without any, such as those that the toolkit makes.
    fn advice(_remark: &Remark) -> Option<String> {
        None
    }

    /// Those of `remarks` that explain why the answer is `bottom`. The others become warnings.
    fn causes<'a>(_bottom: &Bottom, _remarks: &'a [Remark]) -> Vec<&'a Remark> {
        Vec::new()
    }
}

pub(crate) type Apply<P> = fn(P, P) -> P;
type Expand<P> = fn(&P) -> Result<String, SyntaxError>;

/// A named change to some clauses of a language.
pub struct Variation<L: 'static> {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) apply: Vary<L>,
}

type Vary<L> = fn(&Semantics<L>) -> Result<Semantics<L>, DefinitionError>;

impl<L> Variation<L> {
    /// A variation. `apply` is usually `|semantics| semantics.with(SomeEquations)`.
    ///
    /// Panics if `name` is empty or has a `+`.
    pub fn new(name: &'static str, summary: &'static str, apply: Vary<L>) -> Self {
        assert!(!name.is_empty() && !name.contains('+'), "`--lang` could not choose a variation called `{name}`");
        Self { name, summary, apply }
    }
}

/// The language `L` under some variations, as a value.
pub struct Compiled<L: Language + ?Sized>(pub Semantics<L::Definition>);

impl<L: Language + ?Sized> Trace for Compiled<L> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<L: Language + ?Sized> Core for Compiled<L> {
    type Program = L::Program;
    type Stored = L::Stored;
    type Context = L::Context;

    fn definition(&self) -> Definition {
        self.0.definition()
    }

    fn initial(&self) -> (L::Context, Store<L::Stored>) {
        L::initial(&self.0)
    }

    fn read(
        &self,
        context: &L::Context,
        store: &Store<L::Stored>,
        input: Input<'_>,
    ) -> Result<L::Program, SyntaxError> {
        L::parse_in(&self.0, context, store, input)
    }

    fn meaning(&self, program: &L::Program, context: &L::Context) -> Meaning<Self> {
        L::meaning(&self.0, program, context)
    }

    fn abilities(&self) -> Abilities<Self> {
        let mut abilities = Abilities::<Self> {
            checking: Some(L::check),
            reviewing: Some(|Self(semantics), program, context| L::review(semantics, program, context)),
            expanding: L::EXPAND,
            applying: L::APPLY,
            seeing_unfinished: Some(|input| L::parse(input).is_err_and(|error| error.unfinished)),
            carrying_on: Some(L::carry_on),
            approximating: Some(|Self(semantics), name, n| semantics.approximating(name, n).map(Self)),
            watching: Some(|Self(semantics), watcher| Self(semantics.watched(move |clause| watcher(clause)))),
            guidance: Guidance {
                fixed_points: self.0.fixed_points(),
                generator: Box::new(L::generator),
                properties: Box::new(L::properties),
                advice_on_remark: L::advice,
                causes: L::causes,
                ..Guidance::default()
            },
            ..Abilities::default()
        };
        L::add_abilities(&self.0, &mut abilities);
        abilities
    }
}
