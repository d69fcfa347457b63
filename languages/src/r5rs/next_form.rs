//! Which top-level form runs next. The two ways differ only where a continuation makes a form return again.
//!
//! In the report, the later forms of a program are part of a form's continuation, and so they run again. Most Schemes
//! read the forms one by one, and go on with the first that is unread.

use super::{
    domains::{E, U},
    expander::datum::Syntax,
    library::opaque::{Opaque, Specifier},
    semantics::{R5rs, 𝒫},
    syntax::{Exp, Prog},
    top_level::{Batch, Registers, TopLevel, expanded, linked, run_batch},
};
use denota_domain::{fetch, pass, textbook::*};

/// The variation `next-form`, as a value for [`Semantics::given`]: no top-level form begins twice.
#[derive(Clone, Copy, Debug, Trace)]
pub struct NextForm;

/// The forms of a program or a file that have not begun.
#[derive(Clone, Trace)]
pub(super) struct Unread {
    linked: Phrases<Exp>,
    /// The environment of the forms that are linked.
    ρ: U,
    /// These are expanded when they are reached.
    later: Seq<Syntax>,
}

impl Unread {
    fn new(Prog(commands, last): Prog, ρ: U, later: Seq<Syntax>) -> Self {
        Self { linked: commands.iter().cloned().chain([last]).collect(), ρ, later }
    }

    fn is_empty(&self) -> bool {
        self.linked.split().is_none() && self.later.iter().next().is_none()
    }

    /// The first form that is linked, and all the others.
    fn split(&self) -> Option<(Phrase<Exp>, Self)> {
        let (first, rest) = self.linked.split()?;
        Some((first.clone(), Self { linked: rest.clone(), ..self.clone() }))
    }
}

/// Runs a program in the interaction environment.
#[notation]
pub(super) fn run(semantics: Semantics<R5rs>, batch: Shared<Batch>) -> Comp<Seq<E>, E> {
    if semantics.parameter::<NextForm>().is_some() {
        unread(batch).then(|forms| reader_of_programs(forms).then(|reader| read_on(semantics, reader)))
    } else if batch.expansion.keywords.may_capture {
        unread(batch).then(|forms| in_sequence(semantics, forms))
    } else {
        run_batch(semantics, batch, Specifier::Interaction)
    }
}

/// Runs the forms of a file in the interaction environment. None of them begins twice.
#[notation]
pub(super) fn run_file(semantics: Semantics<R5rs>, forms: Seq<Syntax>) -> Comp<Seq<E>, E> {
    expanded(forms, Specifier::Interaction)
        .then(|batch| unread(batch).then(|forms| reference(forms).then(|reader| read_on(semantics, reader))))
}

#[notation]
fn unread(batch: Shared<Batch>) -> Comp<Unread, E> {
    let later = batch.later.clone();
    linked(batch, Specifier::Interaction).then(|(program, ρ): (Prog, U)| pass(Unread::new(program, ρ, later)))
}

/// The first of `forms`, which are not empty, and the rest.
#[notation]
fn first_of(forms: Unread) -> Comp<(Phrase<Exp>, Unread), E> {
    match forms.split() {
        Some(parts) => pass(parts),
        None => expanded(forms.later, Specifier::Interaction).then(|batch| unread(batch).then(|forms| first_of(forms))),
    }
}

#[notation]
fn evaluate(semantics: Semantics<R5rs>, form: Phrase<Exp>, ρ: U) -> Comp<Seq<E>, E> {
    semantics.denote(𝒫, &Prog(Phrases::empty(), form))(ρ)
}

/// As 𝒞* runs commands, with a warning where a form returns again.
#[notation]
fn in_sequence(semantics: Semantics<R5rs>, forms: Unread) -> Comp<Seq<E>, E> {
    first_of(forms).then(|(form, rest): (Phrase<Exp>, Unread)| {
        if rest.is_empty() {
            evaluate(semantics, form, rest.ρ)
        } else {
            reference(false).then(|has_returned| {
                evaluate(semantics, form, rest.ρ)
                    .then(|_| note_return(has_returned, form.span()).then(|()| in_sequence(semantics, rest)))
            })
        }
    })
}

#[notation]
fn note_return(has_returned: Reference<bool>, place: Option<Span>) -> Comp<(), E> {
    contents(has_returned)
        .then(|is_again| if is_again { remark([running_again(place)]) } else { replace(has_returned, true) })
}

fn running_again(place: Option<Span>) -> Remark {
    let message = "a continuation made this top-level form return again, so the forms after it ran again";
    Remark::new("forms-run-again", message).at(place).help(
        "that is what §7.2 says, but most Schemes go on with the next unread form\n\
        the variation `next-form` does so (as in --lang r5rs+next-form)",
    )
}

/// Runs forms until `reader` has none left. It has one at first.
#[notation]
fn read_on(semantics: Semantics<R5rs>, reader: Reference<Unread>) -> Comp<Seq<E>, E> {
    contents(reader).then(|forms| first_of(forms)).then(|(form, rest): (Phrase<Exp>, Unread)| {
        replace(reader, rest).then(|()| evaluate(semantics, form, rest.ρ)).then(|εs| {
            contents(reader).then(|left: Unread| if left.is_empty() { pass(εs) } else { read_on(semantics, reader) })
        })
    })
}

/// All the inputs of a REPL share a reader, so that a continuation from an earlier input goes on with this one.
#[notation]
fn reader_of_programs(forms: Unread) -> Comp<Reference<Unread>, E> {
    fetch(Registers::TOP_LEVEL).then(|register: E| match TopLevel::held_in(&register).reader {
        Some(reader) => replace(reader, forms).then(|()| pass(reader)),
        None => reference(forms)
            .then(|reader| assign(Registers::TOP_LEVEL, with_reader(&register, reader)).then(|()| pass(reader))),
    })
}

fn with_reader(register: &E, reader: Reference<Unread>) -> E {
    let mut top_level = TopLevel::held_in(register);
    top_level.reader = Some(reader);
    Opaque::TopLevel(top_level).into()
}
