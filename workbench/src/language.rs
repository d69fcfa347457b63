//! What the workbench needs to know about a language.

use crate::{
    search::{generator::Generator, property::Property},
    text::input::{Input, SyntaxError},
};
use denota_domain::{
    Bottom, Comp, DefinitionError, Limits, Machine, Remark, Semantics, Stop, Storable, Store, Trace, Tracer,
    grammar::{Sort, Tree},
    internal::{Gap, canonical, displayed, log_step, noting_gaps},
    recording::{Recorder, Sketch, Sketcher},
};
use std::{
    any::Any,
    fmt::{self, Display},
    rc::Rc,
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

    /// The type of a program in its written form, if a semantic function gives one.
    #[doc(hidden)]
    fn typing(
        _semantics: &Semantics<Self::Definition>,
        _program: &Self::Program,
        _observers: &Observers,
    ) -> Option<Result<String, Stop>> {
        None
    }

    /// Whether it has a [`typing`](Self::typing).
    #[doc(hidden)]
    const HAS_TYPES: bool = false;

    /// The sort of the generated programs that it can take with no text, and how. Each means what its text would.
    #[doc(hidden)]
    const TREES: Option<(Sort, FromTree<Self::Program>)> = None;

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

    /// Whether its answers have something [`Kept`].
    #[doc(hidden)]
    const KEEPS: bool = false;

    /// As [`meaning`](Self::meaning), after an input that left something.
    #[doc(hidden)]
    fn meaning_after(
        semantics: &Semantics<Self::Definition>,
        program: &Self::Program,
        context: &Self::Context,
        _earlier: &Kept,
    ) -> Comp<Answer<Self::Context>, Self::Stored> {
        Self::meaning(semantics, program, context)
    }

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

    /// A semantics whose programs print the value of each top-level expression, if they have such.
    #[doc(hidden)]
    fn printing_values(_semantics: &Semantics<Self::Definition>) -> Option<Semantics<Self::Definition>> {
        None
    }

    /// The names that a program need not define.
    #[doc(hidden)]
    fn given_names(_semantics: &Semantics<Self::Definition>) -> Vec<&'static str> {
        Vec::new()
    }

    /// Where a name that it lacks can be had, or what to write instead.
    #[doc(hidden)]
    fn whereabouts(_name: &str) -> Option<String> {
        None
    }

    /// Advice on an error answer whose message is the definition's own, and may puzzle a user.
    #[doc(hidden)]
    fn advice_on_error(_message: &str) -> Option<&'static str> {
        None
    }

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
pub(crate) type FromTree<P> = fn(&Tree) -> Option<P>;
type Expand<P> = fn(&P) -> Result<String, SyntaxError>;

/// What every machine that works on one program is given.
pub struct Observers {
    pub(crate) limits: Limits,
    pub(crate) recorder: Option<Recorder>,
    /// Whether a search wants to know each step.
    pub(crate) is_logged: bool,
}

impl Observers {
    pub(crate) fn attached<V: Storable>(&self, machine: Machine<V>) -> Machine<V> {
        let machine =
            self.recorder.iter().cloned().fold(machine.with_limits(self.limits.clone()), Machine::with_recorder);
        if self.is_logged { machine.with_watcher(|site| site.equation.into_iter().for_each(log_step)) } else { machine }
    }
}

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

/// A value with each state in it written by its meaning, and each summand that has no `Display` by its parts.
#[derive(Clone, Debug)]
pub(crate) struct Canonical {
    pub(crate) text: String,
    /// The written form that it stands for. That is public, so a caller may have put another in its place.
    pub(crate) printed: String,
    pub(crate) gap: Option<Gap>,
}

/// The state or the value of a `SimpleLanguage`. The context cannot hold a state, as its type is known to be `()`.
#[derive(Clone, Default)]
pub struct Kept(Option<Rc<dyn AnyState>>);

trait AnyState: Any + Trace {}

impl<S: Any + Trace> AnyState for S {}

impl Kept {
    pub(crate) fn new(value: impl Trace + 'static) -> Self {
        Self(Some(Rc::new(value)))
    }

    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }
}

impl Trace for Kept {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|state| (**state).trace(tracer));
    }
}

impl fmt::Debug for Kept {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Kept").finish_non_exhaustive()
    }
}

/// A proper answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<C> {
    /// The value, in its written form.
    pub value: String,
    /// Whether `run` and the REPL print the value.
    pub printed: bool,
    /// The context that the program leaves behind.
    pub context: C,
    pub(crate) canonical: Option<Box<Canonical>>,
    /// There is one if the value turned out to be ⊥.
    pub(crate) bottom: Option<Bottom>,
    pub(crate) kept: Kept,
    /// The value itself, if it is a `SimpleLanguage`'s.
    pub(crate) typed: Kept,
}

impl<C: Trace> Trace for Answer<C> {
    fn trace(&self, tracer: &mut Tracer) {
        self.context.trace(tracer);
        self.kept.trace(tracer);
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        match (Sketch::text(&self.value), &self.canonical) {
            (Sketch::Text(text), Some(canonical)) => Sketch::Inexact(text, canonical.text.clone()),
            (sketch, _) => sketch,
        }
    }
}

impl<C> Answer<C> {
    /// An answer whose value is printed. Verdicts compare that text.
    pub fn new(value: impl Into<String>, context: C) -> Self {
        Self {
            value: value.into(),
            printed: true,
            context,
            canonical: None,
            bottom: None,
            kept: Kept::default(),
            typed: Kept::default(),
        }
    }

    /// An answer that prints as `value` displays itself. Verdicts compare each [`State`](denota_domain::State) in it
    /// as a function, however it prints, and a summand with no `Display` by all its parts.
    /// If `value` is the ⊥ of a sum or of a flat domain, the answer is ⊥.
    pub fn of(value: &(impl Display + Trace), context: C) -> Self {
        let (printed, is_inexact) = displayed(value);
        let (text, gap) = noting_gaps(|| if is_inexact { canonical(value) } else { None });
        let canonical = text.map(|text| Box::new(Canonical { text, printed: printed.clone(), gap }));
        Self { canonical, bottom: value.own_bottom().cloned(), ..Self::new(printed, context) }
    }

    /// Sets whether the value is printed. Scheme's unspecified value is not, for example.
    #[must_use]
    pub fn printed(self, printed: bool) -> Self {
        Self { printed, ..self }
    }
}
