//! R5RS as a language of the workbench.

use super::{
    domains::{E, M},
    expander::{datum::Syntax, expand_all, scopes::Keywords},
    letter_case::{Folding, lower_case, spelling},
    library::{Primitives, Procedures, printing::written},
    semantics::R5rs,
    top_level::{Batch, Registers, TopLevel, initial, run},
    variations::variations,
};
use crate::reader::{Sexp, read};
use denota_domain::prelude::*;
use denota_workbench::{Answer, Generator, Input, Language, SyntaxError, Variation};

/// A program whose macros and derived forms are expanded, as far as they can be before the run.
#[derive(Clone, Trace)]
pub struct Program(Shared<Batch>);

fn program(forms: &[Phrase<Sexp>], spell: &dyn Fn(Ide) -> Ide, keywords: Keywords) -> Result<Program, SyntaxError> {
    let forms = forms.iter().map(|form| Syntax::from_text(form, spell)).collect();
    Batch::expand(forms, keywords).map(|batch| Program(Shared::new(batch)))
}

/// Whether `forms` are a program of R5RS.
pub(crate) fn accepts(forms: &[Phrase<Sexp>]) -> bool {
    program(forms, &lower_case, Keywords::default()).is_ok()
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
        program(&read(input)?, &lower_case, Keywords::default())
    }

    fn parse_in(
        semantics: &Semantics<Self>,
        _: &Registers,
        σ: &Store<E>,
        input: Input<'_>,
    ) -> Result<Program, SyntaxError> {
        let keywords = TopLevel::held_in(&σ[Registers::TOP_LEVEL]).keywords;
        program(&read(input)?, &|name| semantics.denote(spelling, &name), keywords)
    }

    fn initial(semantics: &Semantics<Self>) -> (Registers, Store<E>) {
        (Registers, initial(semantics).1)
    }

    fn meaning(semantics: &Semantics<Self>, program: &Program, _: &Registers) -> Comp<Answer<Registers>, E> {
        answer(semantics.clone(), program.0.clone())
    }
}

#[notation]
fn answer(semantics: Semantics<R5rs>, batch: Shared<Batch>) -> Fun<(), Answer<Registers>, E> {
    || run(semantics, batch).then(|εs| finished(εs))
}

/// The final continuation. Several values are written one after another.
fn finished(εs: Seq<E>) -> impl Computation<E, Output = Answer<Registers>> {
    primitive(move |machine| {
        let texts = εs.iter().map(|ε| written(ε, machine)).collect::<Result<Vec<_>, _>>()?;
        Ok(Answer::new(texts.join(" "), Registers).printed(εs.iter().any(|ε| *ε != M::Unspecified)))
    })
}
