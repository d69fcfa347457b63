//! `run --print-values`: the value of each top-level expression is printed as it is found.

use denota_domain::{Step, prelude::*};

/// The parameter of a semantics that asks for this.
#[derive(Clone, Trace)]
pub(crate) struct EveryValue;

impl EveryValue {
    pub(crate) fn is_asked_of<L>(semantics: &Semantics<L>) -> bool {
        semantics.parameter::<Self>().is_some()
    }
}

/// Prints a value on a line of its own.
pub(crate) fn print_line<V: Storable>(text: &str, machine: &mut Machine<V>) -> Step<()> {
    output(format!("{}{text}\n", if machine.is_in_a_line() { "\n" } else { "" })).run(machine)
}
