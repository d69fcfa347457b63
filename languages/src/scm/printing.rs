//! What Scm and its extensions do to print the value of each top-level expression.

use super::{
    auxiliary::is,
    domains::{F, M, U, Value},
    syntax::{Body, Exp},
};
use crate::{every_value::print_line, printer::written};
use denota_domain::prelude::*;
use denota_workbench::Answer;

/// The name of the procedure that prints a top-level value. No program can write it.
const PRINTER: &str = "the printer";

/// Makes each top-level expression hand its value to the printer.
pub(crate) fn printed<X: Has<Exp<X>>>(forms: &Phrases<Body<X>>) -> Phrases<Body<X>> {
    let call = |e: &Phrase<X>| Exp::Call(Phrase::new(Exp::Ide(Ide::new(PRINTER))), [e.clone()].into());
    let each = forms.iter().map(|form| match &**form {
        Body::Effect(e) => Phrase::at(form.span(), Body::Effect(Phrase::new(call(e)))),
        Body::Begin(inner) => Phrase::at(form.span(), Body::Begin(with_stack(|| printed(inner)))),
        Body::Define(..) => form.clone(),
    });
    each.collect()
}

#[notation]
pub(crate) fn with_printer<E: Value>(program: Fun<U, Answer<U>, E>) -> Fun<U, Answer<U>, E> {
    |ρ| {
        alloc(E::inject(printer::<E>()))
            .then(|α| program(ρ.update(Ide::new(PRINTER), α)).then(|answer: Answer<U>| send(answer.printed(false))))
    }
}

#[notation]
fn printer<E: Value>() -> F<E> {
    |εs| print_value(εs.at(1))
}

#[notation]
fn print_value<E: Value>(ε: E) -> Comp<E, E> {
    cond(is(&ε, M::Unspecified), send(ε), written(ε).then(|text| on_a_line(text).then(|()| send(ε))))
}

fn on_a_line<E: Value>(text: String) -> impl Computation<E, Output = ()> {
    primitive(move |machine| print_line(&text, machine))
}
