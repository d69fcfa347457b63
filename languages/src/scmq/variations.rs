//! ScmQ's surprise, the lost quote mark: its repair, and how to find it in a program.

use super::{
    Quoting,
    domains::{Q, X},
    semantics::𝒟,
    syntax::{
        Dat::{self, Quoted},
        Exp, Key,
    },
};
use crate::{
    scm::{self, Value, list},
    surprises::{LOST_QUOTE, Survey},
};
use denota_domain::prelude::*;
use denota_workbench::Variation;

/// The variations of ScmQ, Scm's included, for the level `L`.
pub fn variations<L: Quoting>() -> Vec<Variation<L>> {
    let nested_quote = Variation::new("nested-quote", "'Δ inside a datum denotes the list (quote Δ)", |semantics| {
        semantics.with(NestedQuote)
    });
    scm::variations().into_iter().chain([nested_quote]).collect()
}

/// The variation `nested-quote`.
#[derive(Clone, Copy, Debug)]
pub struct NestedQuote;

#[semantics]
impl<L: Quoting<E = E>, E: Value + Has<Q> + Has<X>> Equations<L> for NestedQuote {
    #[replace]
    fn 𝒟(phrase: Phrase<Dat>) -> Comp<E, E> {
        match phrase {
            Quoted(Δ) => 𝒟[Δ].then(|ε| list(seq![E::inject(Key::Quote), ε])),
        }
    }
}

/// Notes each quote mark that will be lost, if `phrase` is a quotation.
pub fn survey_addition<L: Quoting>(phrase: &Phrase<L::Exp>, survey: &mut Survey<'_, L>) {
    let Some(Exp::Quote(datum)) = phrase.form().filter(|_| !survey.semantics().includes(NestedQuote)) else { return };
    let (mut waiting, mut marks) = (vec![datum], Vec::new());
    while let Some(datum) = waiting.pop() {
        match &**datum {
            Quoted(_) => marks.push(datum.span()),
            Dat::List(items) => waiting.extend(items.iter()),
            Dat::Dotted(items, tail) => waiting.extend(items.reversed().chain([tail])),
            Dat::Con(_) | Dat::Ide(_) | Dat::Key(_) | Dat::Proc => {}
        }
    }
    marks.sort_by_key(|span| span.map(|span| span.range().start));
    for span in marks {
        let help = format!(
            "the variation `nested-quote` keeps it (as in --lang {}+nested-quote); or spell out (quote …)",
            L::NAME
        );
        let message = "this quote mark is lost: inside a datum, 𝒟⟦'Δ⟧ = 𝒟⟦Δ⟧";
        survey.remark(Remark::new(LOST_QUOTE, message).at(span).help(help));
    }
}
