//! Input and output (§6.6).

use super::{
    call::{Call, Primitive, checked, define, test},
    control::wind,
    data::{Origin, stored},
    opaque::Opaque,
    ports::{
        Direction::{self, Input, Output},
        Inlet, Port,
    },
    printing::Audience,
};
use crate::{
    printer::print,
    r5rs::{
        auxiliary::{applicate, send},
        domains::{E, F, H, M},
        expander::datum::Syntax,
        letter_case::spelling,
        next_form::run_file,
        procedures::truth,
        semantics::R5rs,
        top_level::Registers,
    },
};
use denota_domain::{Step, fetch, pass, prelude::*};

pub(super) const TABLE: &[Primitive] = &[
    define("port?", 1..=1, |call| test(call, |ε| Port::of(ε).is_some())),
    define("input-port?", 1..=1, |call| test(call, |ε| Port::of(ε).is_some_and(|port| port.direction() == Input))),
    define("output-port?", 1..=1, |call| test(call, |ε| Port::of(ε).is_some_and(|port| port.direction() == Output))),
    define("current-input-port", 0..=0, |call| Ok(call.fetch(Input.register()))),
    define("current-output-port", 0..=0, |call| Ok(call.fetch(Output.register()))),
    define("open-input-file", 1..=1, |call| Port::open(Input, call)),
    define("open-output-file", 1..=1, |call| Port::open(Output, call)),
    define("close-input-port", 1..=1, |call| close(call, Input, "non-input-port")),
    define("close-output-port", 1..=1, |call| close(call, Output, "non-output-port")),
    define("read-char", 0..=1, |call| reading(call, |inlet, call| inlet.character(true, call)).map(or_end)),
    define("peek-char", 0..=1, |call| reading(call, |inlet, call| inlet.character(false, call)).map(or_end)),
    define("char-ready?", 0..=1, |call| reading(call, Inlet::is_ready).map(truth)),
    define("eof-object?", 1..=1, |call| test(call, |ε| matches!(Opaque::of(ε), Some(Opaque::EndOfFile)))),
    define("write", 1..=2, |call| show(call, Audience::Reader)),
    define("display", 1..=2, |call| show(call, Audience::People)),
    define("newline", 0..=1, |call| write(call, 1, "\n")),
    define("write-char", 1..=2, |call| call.get::<H>(1).and_then(|_| show(call, Audience::People))),
    define("transcript-on", 1..=1, |call| {
        Port::open(Output, call).and_then(|port| call.store(Registers::TRANSCRIPT, port))
    }),
    define("transcript-off", 0..=0, |call| call.store(Registers::TRANSCRIPT, E::inject(M::Null))),
];

/// The argument at `position`, or else the current port.
fn port(call: &Call<'_>, position: usize, direction: Direction) -> E {
    call.optional(position).cloned().unwrap_or_else(|| call.fetch(direction.register()))
}

fn close(call: &mut Call<'_>, direction: Direction, fault: &str) -> Step<E> {
    let port = Port::of(call.at(1)).filter(|port| port.direction() == direction);
    port.ok_or_else(|| call.refuse(fault, call.at(1)))?.close();
    Ok(E::inject(M::Unspecified))
}

fn reading<X>(call: &mut Call<'_>, work: impl FnOnce(&mut Inlet, &mut Call<'_>) -> Step<X>) -> Step<X> {
    Port::reading(&port(call, 1, Input), call, work)
}

fn or_end(character: Option<H>) -> E {
    character.map_or_else(|| Opaque::EndOfFile.into(), E::inject)
}

fn show(call: &mut Call<'_>, audience: Audience) -> Step<E> {
    print(&audience, call.at(1), usize::MAX, call.machine).and_then(|text| write(call, 2, &text))
}

fn write(call: &mut Call<'_>, position: usize, text: &str) -> Step<E> {
    Port::write(&port(call, position, Output), text, call).map(|()| E::inject(M::Unspecified))
}

fn next_form(semantics: &Semantics<R5rs>, inlet: &mut Inlet, call: &mut Call<'_>) -> Step<Option<Syntax>> {
    Ok(inlet.datum(call)?.map(|datum| Syntax::from_port(&datum, &|name| semantics.denote(spelling, &name))))
}

/// Reads a datum from a port.
pub(super) fn read(semantics: Semantics<R5rs>, εs: Seq<E>) -> impl Computation<E, Output = Seq<E>> {
    checked("read", 0..=1, εs, move |call| {
        let form = reading(call, |inlet, call| next_form(&semantics, inlet, call))?;
        Ok(seq![form.map_or_else(|| Ok(Opaque::EndOfFile.into()), |form| stored(&form, Origin::Read, call.machine))?])
    })
}

#[notation]
pub(super) fn load(semantics: Semantics<R5rs>, εs: Seq<E>) -> Comp<Seq<E>, E> {
    forms_of_file(semantics, εs).then(|forms| run_file(semantics, forms).then(|_| send(E::inject(M::Unspecified))))
}

/// The forms in the file that the argument names.
fn forms_of_file(semantics: Semantics<R5rs>, εs: Seq<E>) -> impl Computation<E, Output = Seq<Syntax>> {
    checked("load", 1..=1, εs, move |call| {
        Port::reading(&Port::open(Input, call)?, call, |inlet, call| {
            let (forms, is_placed) = inlet.program(call)?;
            let syntax = if is_placed { Syntax::from_text } else { Syntax::from_port };
            Ok(forms.iter().map(|form| syntax(form, &|name| semantics.denote(spelling, &name))).collect())
        })
    })
}

/// The port for the file that the first argument names, and the second argument, a procedure.
fn opened(name: &'static str, direction: Direction, εs: Seq<E>) -> impl Computation<E, Output = (E, E)> {
    checked(name, 2..=2, εs, move |call| {
        call.get::<F>(2)?;
        Ok((Port::open(direction, call)?, call.at(2).clone()))
    })
}

/// Closes the port, and passes on the values.
fn closed(port: E, εs: Seq<E>) -> impl Computation<E, Output = Seq<E>> {
    primitive(move |_| {
        Port::of(&port).into_iter().for_each(Port::close);
        Ok(εs)
    })
}

#[notation]
pub(super) fn call_with_file(name: &'static str, direction: Direction, εs: Seq<E>) -> Comp<Seq<E>, E> {
    opened(name, direction, εs).then(|(port, ε)| applicate(ε, seq![port]).then(|εs| closed(port, εs)))
}

/// The file is the current port while the thunk runs, also after a jump back into it.
#[notation]
pub(super) fn with_file(name: &'static str, direction: Direction, εs: Seq<E>) -> Comp<Seq<E>, E> {
    opened(name, direction, εs).then(|(port, ε)| {
        let α = direction.register();
        fetch(α).then(|usual: E| {
            wind(|| switch(α, port), || applicate(ε, seq![]), || switch(α, usual)).then(|εs| closed(port, εs))
        })
    })
}

#[notation]
fn switch(register: Loc, port: E) -> Comp<Seq<E>, E> {
    assign(register, port).then(|()| pass(seq![]))
}
