//! R5RS as a language of the workbench.

use super::{
    domains::{E, F, L, M},
    expander::{HIDDEN, datum::Syntax, expand_all, keywords, received_by, scopes::Keywords},
    hints,
    letter_case::{Folding, lower_case, spelling},
    library::{Primitives, Procedures, printing::written_form},
    next_form::run,
    semantics::R5rs,
    top_level::{Batch, Registers, TopLevel, initial},
    variations::variations,
};
use crate::{
    every_value::{EveryValue, print_line},
    reader::{Sexp, read},
};
use denota_domain::{Site, prelude::*};
use denota_workbench::{
    Answer, Generator, Input, Language, SyntaxError, Variation,
    internal::{Abilities, Compiled},
};

/// A program whose macros and derived forms are expanded, as far as they can be before the run.
#[derive(Clone, Trace)]
pub struct Program(Shared<Batch>);

impl Program {
    fn of(forms: impl Iterator<Item = Syntax>, keywords: Keywords) -> Result<Self, SyntaxError> {
        Batch::expand(forms.collect(), keywords).map(|batch| Self(Shared::new(batch)))
    }

    /// Under the report's own rules.
    fn plain(forms: &[Phrase<Sexp>]) -> Result<Self, SyntaxError> {
        Self::of(forms.iter().map(|form| Syntax::from_text(form, &lower_case)), Keywords::default())
    }
}

/// Whether `forms` are a program of R5RS.
pub(crate) fn accepts(forms: &[Phrase<Sexp>]) -> bool {
    Program::plain(forms).is_ok()
}

impl Language for R5rs {
    const NAME: &'static str = "r5rs";
    const SUMMARY: &'static str = "R5RS Scheme, by the formal semantics of the report";

    type Definition = Self;
    type Program = Program;
    type Stored = E;
    type Context = Registers;

    const EXPAND: Option<fn(&Program) -> Result<String, SyntaxError>> =
        Some(|Program(batch)| expand_all(&batch.expansion, &batch.later));

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        Semantics::new(Self)?.with(Folding)?.with(Procedures)?.with(Primitives)
    }

    fn variations() -> Vec<Variation<Self>> {
        variations()
    }

    fn generator() -> Option<Generator> {
        Some(crate::programs::r5rs())
    }

    fn parse(input: Input<'_>) -> Result<Program, SyntaxError> {
        Program::plain(&read(input)?)
    }

    fn parse_in(
        semantics: &Semantics<Self>,
        _: &Registers,
        σ: &Store<E>,
        input: Input<'_>,
    ) -> Result<Program, SyntaxError> {
        let keywords = TopLevel::held_in(&σ[Registers::TOP_LEVEL]).keywords;
        let forms = read(input)?;
        let forms = forms.iter().map(|form| Syntax::from_text(form, &|name| semantics.denote(spelling, &name)));
        let printer = EveryValue::is_asked_of(semantics).then(printer);
        Program::of(forms.map(|form| printer.iter().fold(form, received_by)), keywords)
    }

    fn add_abilities(semantics: &Semantics<Self>, abilities: &mut Abilities<Compiled<Self>>) {
        let semantics = semantics.clone();
        abilities.printing_values = Some(|Compiled(semantics)| Compiled(semantics.given(EveryValue)));
        abilities.guidance.given_names = Box::new(move || given_names(&semantics));
        abilities.guidance.whereabouts = hints::whereabouts;
        abilities.guidance.advice_on_error = hints::advice_on_error;
    }

    fn initial(semantics: &Semantics<Self>) -> (Registers, Store<E>) {
        (Registers, initial(semantics).1)
    }

    fn meaning(semantics: &Semantics<Self>, program: &Program, _: &Registers) -> Comp<Answer<Registers>, E> {
        answer(semantics.clone(), program.0.clone())
    }
}

fn given_names(semantics: &Semantics<R5rs>) -> Vec<&'static str> {
    let names = initial(semantics).0.bindings().into_iter().map(|(name, _)| name.name());
    names.chain(keywords()).filter(|name| !name.starts_with(HIDDEN)).collect()
}

#[notation]
fn answer(semantics: Semantics<R5rs>, batch: Shared<Batch>) -> Fun<(), Answer<Registers>, E> {
    || run(semantics, batch).then(|εs| finished(εs, EveryValue::is_asked_of(&semantics)))
}

/// The final continuation. Several values are written one after another.
fn finished(εs: Seq<E>, are_printed: bool) -> impl Computation<E, Output = Answer<Registers>> {
    primitive(move |machine| {
        let texts = εs.iter().map(|ε| written_form(ε, machine)).collect::<Result<Vec<_>, _>>()?;
        Ok(Answer::new(texts.join(" "), Registers).printed(!are_printed && εs.iter().any(|ε| *ε != M::Unspecified)))
    })
}

/// A procedure that prints each of its arguments that is not unspecified, and returns them all.
fn printer() -> E {
    let code = Fun::new(Site::default(), (), |(), εs: Seq<E>, machine| {
        for ε in εs.iter().filter(|ε| **ε != M::Unspecified) {
            print_line(&written_form(ε, machine)?, machine)?;
        }
        Ok(εs)
    });
    E::inject(F::new(L::UNKNOWN, code))
}
