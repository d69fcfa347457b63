//! Programs (§5.1): the initial store, the top-level environment, and running forms in it.

use super::{
    definitions::Definitions,
    domains::{E, L, M, U},
    expander::{core::Expansion, datum::Syntax, expand, scopes::Keywords},
    letter_case::spelling,
    library::{
        self,
        opaque::{Opaque, Specifier},
    },
    link::link,
    next_form::{Unread, run_file},
    semantics::{R5rs, 𝒫},
    syntax::Prog,
};
use crate::reader::read;
use denota_domain::{
    Tracer,
    prelude::*,
    textbook::{Reference, extend},
};
use denota_workbench::SyntaxError;
use std::fmt;

/// The locations that hold the state of the implementation. No program can name them.
///
/// They are in the store so that going back to an earlier store undoes all of an input.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Registers;

impl Registers {
    pub(super) const TOP_LEVEL: L = L::nth(1);
    pub(super) const EXTENT: L = L::nth(2);
    pub(super) const INPUT: L = L::nth(3);
    pub(super) const OUTPUT: L = L::nth(4);
    pub(super) const TRANSCRIPT: L = L::nth(5);
    const ALL: [L; 5] = [Self::TOP_LEVEL, Self::EXTENT, Self::INPUT, Self::OUTPUT, Self::TRANSCRIPT];
}

impl Trace for Registers {
    fn trace(&self, tracer: &mut Tracer) {
        Self::ALL.trace(tracer);
    }
}

/// The interaction environment.
#[derive(Clone, Trace)]
pub(super) struct TopLevel {
    pub(super) keywords: Keywords,
    /// Each variable is added when a form first mentions it.
    variables: U,
    /// The standard procedures, in locations that no program assigns to.
    standard: U,
    /// Under `next-form`, the forms of the program that have not begun.
    pub(super) reader: Option<Reference<Unread>>,
}

impl TopLevel {
    fn new(standard: U) -> Self {
        Self { keywords: Keywords::default(), variables: Env::constant(L::UNKNOWN), standard, reader: None }
    }

    pub(super) fn held_in(register: &E) -> Self {
        match Opaque::of(register) {
            Some(Opaque::TopLevel(top_level)) => top_level.clone(),
            _ => Self::new(Env::constant(L::UNKNOWN)),
        }
    }

    fn current(machine: &Machine<E>) -> Self {
        Self::held_in(machine.contents(Registers::TOP_LEVEL))
    }
}

/// An environment with the standard procedures, and the initial store.
pub fn initial(semantics: &Semantics<R5rs>) -> (U, Store<E>) {
    let σ =
        Registers::ALL.iter().fold(Store::constant(E::inject(M::Undefined)), |σ, α| σ.update(*α, E::inject(M::Null)));
    let (ρ, σ) = library::install(semantics, σ);
    let with = |top_level: TopLevel, σ: Store<E>| {
        (top_level.standard.clone(), σ.update(Registers::TOP_LEVEL, Opaque::TopLevel(top_level).into()))
    };
    let (ρ, σ) = with(TopLevel::new(ρ), σ);
    let Some(Definitions(text)) = semantics.parameter() else { return (ρ, σ) };
    let mut machine = Machine::new(σ);
    let forms = read(text.as_str()).unwrap_or_else(|error| panic!("the initial definitions cannot be read: {error}"));
    let forms = forms.iter().map(|form| Syntax::from_port(form, &|name| semantics.denote(spelling, &name)));
    if let Err(stop) = machine.run(run_file(semantics.clone(), forms.collect())) {
        panic!("the initial definitions do not run: {stop}");
    }
    // They become standard, so a program gets copies of their variables.
    let TopLevel { keywords, variables, standard, .. } = TopLevel::current(&machine);
    with(TopLevel { keywords, ..TopLevel::new(extend(standard, variables)) }, machine.snapshot())
}

/// The first forms of a program, expanded, and those that must wait until these have run.
#[derive(Trace)]
pub(super) struct Batch {
    pub(super) expansion: Expansion,
    pub(super) later: Seq<Syntax>,
}

/// What a trace shows of it.
impl fmt::Display for Batch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("#<expanded forms>")
    }
}

impl Batch {
    pub(super) fn expand(forms: Seq<Syntax>, keywords: Keywords) -> Result<Self, SyntaxError> {
        expand(forms, keywords).map(|(expansion, later)| Self { expansion, later })
    }
}

/// Expands one form during the run, and runs it in the environment that is specified.
#[notation]
pub(super) fn run_form(semantics: Semantics<R5rs>, form: Syntax, specifier: Specifier) -> Comp<Seq<E>, E> {
    expanded(seq![form], specifier).then(|batch| run_batch(semantics, batch, specifier))
}

#[notation]
pub(super) fn run_batch(semantics: Semantics<R5rs>, batch: Shared<Batch>, specifier: Specifier) -> Comp<Seq<E>, E> {
    linked(batch, specifier).then(|(program, ρ): (Prog, U)| semantics.denote(𝒫, &program)(ρ))
}

/// A syntax error that is found during the run is an error answer.
pub(super) fn expanded(forms: Seq<Syntax>, specifier: Specifier) -> impl Computation<E, Output = Shared<Batch>> {
    primitive(move |machine| {
        let is_open = specifier == Specifier::Interaction;
        let keywords = if is_open { TopLevel::current(machine).keywords } else { Keywords::default() };
        let batch = Batch::expand(forms, keywords)
            .map_err(|error| machine.wrong_at(error.span, format!("bad syntax: {}", error.message)))?;
        machine.spend(batch.expansion.work / 8, 0)?;
        if batch.expansion.defines && !is_open {
            return Err(machine.wrong("bad argument to eval: only (interaction-environment) takes definitions"));
        }
        Ok(Shared::new(batch))
    })
}

/// The batch as abstract syntax, and an environment that binds its variables.
pub(super) fn linked(batch: Shared<Batch>, specifier: Specifier) -> impl Computation<E, Output = (Prog, U)> {
    primitive(move |machine| {
        let TopLevel { variables, standard, reader, .. } = TopLevel::current(machine);
        let variables = if specifier == Specifier::Interaction { variables } else { Env::constant(L::UNKNOWN) };
        let (program, variables) = link(&batch.expansion, variables, &standard, specifier, machine)?;
        if specifier == Specifier::Interaction {
            let top_level =
                TopLevel { keywords: batch.expansion.keywords.clone(), variables: variables.clone(), standard, reader };
            assign(Registers::TOP_LEVEL, Opaque::TopLevel(top_level).into()).run(machine)?;
        }
        Ok((program, variables))
    })
}
