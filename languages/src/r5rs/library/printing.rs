//! External representations, for `write`, `display` and messages.

use crate::{
    printer::{Shape, Style, print, spend_on_numeral},
    r5rs::domains::{E, Es, H, M},
    reader::written_string,
};
use denota_domain::{Step, prelude::*};

/// The most bytes of a value that a message quotes.
const LONGEST_EXCERPT: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audience {
    /// `write`
    Reader,
    /// `display`
    People,
}

pub(super) fn characters<'a>(string: &'a Es, machine: &'a Machine<E>) -> impl Iterator<Item = H> + 'a {
    string.locations().iter().filter_map(|α| Has::<H>::summand(machine.contents(*α)).copied())
}

impl Style<E> for Audience {
    fn shape<'a>(&self, ε: &'a E) -> Shape<'a> {
        match ε {
            E::M(M::Null) => Shape::Null,
            E::Ep((first, rest, _)) => Shape::Pair(*first, *rest),
            E::Ev(vector) => Shape::Vector(vector.locations()),
            _ => Shape::Atom,
        }
    }

    fn atom(&self, ε: &E, machine: &mut Machine<E>) -> Step<String> {
        Ok(match ε {
            E::H(character) if *self == Self::People => character.to_string(),
            E::Es(string) => {
                machine.spend(string.locations().len() as u64 / 4, string.locations().len())?;
                let characters = characters(string, machine);
                if *self == Self::People { characters.collect() } else { written_string(characters) }
            }
            E::R(number) => spend_on_numeral(number.heap_bytes(), machine).map(|()| number.to_string())?,
            _ => ε.to_string(),
        })
    }
}

/// A value as `display` shows it. The work counts towards the limits of the run.
pub fn displayed_form(ε: &E, machine: &mut Machine<E>) -> Step<String> {
    print(&Audience::People, ε, usize::MAX, machine)
}

/// A value as `write` shows it. The work counts towards the limits of the run.
pub fn written_form(ε: &E, machine: &mut Machine<E>) -> Step<String> {
    print(&Audience::Reader, ε, usize::MAX, machine)
}

/// The start of the written form.
pub(super) fn excerpt(ε: &E, machine: &mut Machine<E>) -> Step<String> {
    let mut text = print(&Audience::Reader, ε, LONGEST_EXCERPT, machine)?;
    if text.len() > LONGEST_EXCERPT {
        text.replace_range(text.floor_char_boundary(LONGEST_EXCERPT).., "…");
    }
    Ok(text)
}
