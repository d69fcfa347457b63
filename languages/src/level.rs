//! What Scm, ScmQ and ScmQE have in common, and how each becomes a language of the workbench.

use crate::{
    every_value::EveryValue,
    programs,
    reader::{Sexp, read},
    scm::{self, Body, Exp, M, Prog, U, Value, 𝒫},
    surprises::{self, Survey},
};
use denota_domain::prelude::*;
use denota_workbench::{
    Answer, Generator, Input, Language, SyntaxError, Variation,
    internal::{Abilities, Compiled},
};
use std::marker::PhantomData;

/// A language that has Scm's forms and values, and perhaps more. Scm's equations hold for each.
pub trait Level: Sized + 'static {
    /// The name that `--lang` takes.
    const NAME: &'static str;
    /// A line of explanation.
    const SUMMARY: &'static str;

    /// Whether its parser is known to read every program of Scm as Scm's does, so that a search may do without it.
    #[doc(hidden)]
    const READS_SCM_AS_IT_IS: bool = false;

    /// Expressions.
    type Exp: Has<Exp<Self::Exp>> + Trace + 'static;
    /// Expressed values.
    type E: Value;

    /// The published equations.
    fn semantics() -> Result<Semantics<Self>, DefinitionError>;

    /// The variations that the command line offers.
    fn variations() -> Vec<Variation<Self>> {
        scm::variations()
    }

    /// The programs that `check` and `equiv` try. By default they have only Scm's forms.
    fn generator() -> Generator {
        programs::scm()
    }

    /// Reads `form`, if it is one of the forms that this level adds to Scm.
    fn parse_addition(_form: &Phrase<Sexp>) -> Option<Result<Self::Exp, SyntaxError>> {
        None
    }

    /// Looks for surprises in one of the forms that this level adds to Scm.
    fn survey_addition(_phrase: &Phrase<Self::Exp>, _survey: &mut Survey<'_, Self>) {}

    /// Reads a program.
    fn parse_program<'a>(text: impl Into<Input<'a>>) -> Result<Prog<Self::Exp>, SyntaxError> {
        scm::program::<Self>(&read(text)?)
    }

    /// Reads one expression.
    fn parse_expression<'a>(text: impl Into<Input<'a>>) -> Result<Phrase<Self::Exp>, SyntaxError> {
        match &read(text)?[..] {
            [form] => scm::expression::<Self>(form),
            forms => Err(SyntaxError::new(forms.get(1).and_then(Phrase::span), "expected exactly one expression")),
        }
    }
}

/// The level `L` as a [`Language`] of the workbench.
pub struct Scheme<L>(PhantomData<L>);

impl<L: Level> Language for Scheme<L> {
    const NAME: &'static str = L::NAME;
    const SUMMARY: &'static str = L::SUMMARY;

    type Definition = L;
    type Program = Prog<L::Exp>;
    type Stored = L::E;
    type Context = U;

    fn semantics() -> Result<Semantics<L>, DefinitionError> {
        L::semantics()
    }

    fn variations() -> Vec<Variation<L>> {
        L::variations()
    }

    fn generator() -> Option<Generator> {
        Some(L::generator())
    }

    fn parse(input: Input<'_>) -> Result<Self::Program, SyntaxError> {
        L::parse_program(input)
    }

    fn initial(semantics: &Semantics<L>) -> (U, Store<L::E>) {
        scm::initial(semantics)
    }

    fn meaning(semantics: &Semantics<L>, program: &Self::Program, ρ: &U) -> Comp<Answer<U>, L::E> {
        let prints_values = EveryValue::is_asked_of(semantics);
        let program = match program {
            Prog::Empty => Prog::Empty,
            Prog::Forms(forms) if prints_values => Prog::Forms(observed(&scm::printed(forms))),
            Prog::Forms(forms) => Prog::Forms(observed(forms)),
        };
        let program = semantics.denote(𝒫, &program);
        afresh(if prints_values { scm::with_printer(program) } else { program }, ρ.clone())
    }

    fn add_abilities(_: &Semantics<L>, abilities: &mut Abilities<Compiled<Self>>) {
        abilities.printing_values = Some(|Compiled(semantics)| Compiled(semantics.given(EveryValue)));
        if L::READS_SCM_AS_IT_IS {
            abilities.taking_trees = Some((programs::SORT, programs::in_scm));
        }
    }

    fn carry_on(before: &U, answered: U) -> U {
        answered.changes_from(before).into_iter().fold(before.clone(), |ρ, (name, location)| ρ.update(name, location))
    }

    fn review(semantics: &Semantics<L>, program: &Self::Program, ρ: &U) -> Vec<Remark> {
        surprises::in_program(semantics, program, ρ)
    }

    fn advice(remark: &Remark) -> Option<String> {
        (remark.kind == Remark::BOTTOM_VALUE).then(|| surprises::BOTTOM_VALUE_HELP.to_owned())
    }

    fn causes<'a>(bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark> {
        surprises::causes(bottom, remarks)
    }
}

/// Runs a program after forgetting the result of the one before it.
#[notation]
fn afresh<E: Value>(program: Fun<U, Answer<U>, E>, ρ: U) -> Fun<(), Answer<U>, E> {
    || assign(ρ[scm::result()], E::inject(M::Unspecified)).then(|()| program(ρ))
}

/// Makes the last form assign its value to the location that `finished` reads.
fn observed<X: Has<Exp<X>>>(forms: &Phrases<Body<X>>) -> Phrases<Body<X>> {
    let mut forms: Vec<_> = forms.iter().cloned().collect();
    if let Some(last) = forms.last_mut() {
        let form = match &**last {
            Body::Effect(e) => Body::Effect(Phrase::new(Exp::Set(scm::result(), e.clone()))),
            Body::Begin(inner) => Body::Begin(with_stack(|| observed(inner))),
            Body::Define(i, e) => Body::Define(*i, e.clone()),
        };
        *last = Phrase::at(last.span(), form);
    }
    forms.into_iter().collect()
}
