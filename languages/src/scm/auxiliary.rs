//! Auxiliary functions. `assign`, `hold`, `alloc` and `ρ[α/I]` are the toolkit's.

use super::domains::{
    M::{self, Null, Unspecified},
    P, T, U, Value,
};
use crate::printer::written;
use denota_domain::prelude::*;
use denota_workbench::{Answer, internal::PLACE_OF_THE_RESULT};
use std::sync::LazyLock;

/// `truish : E → T` is true for every proper value except `#f`.
#[notation]
pub fn truish<E: Value>(ε: E) -> Lifted<bool> {
    cond(ε.is::<T>(), cond(ε.project::<T>().equals(T(false)), eta(false), eta(true)), eta(true))
}

/// `cons : F` allocates and initialises a pair.
#[notation]
pub fn cons<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(
        εs.length().equals(2),
        alloc(εs.at(1)).then(|α1| alloc(εs.at(2)).then(|α2| send(E::inject((α1, α2))))),
        bottom(wrong_count("2 arguments", &εs)),
    )
}

/// `list : F` allocates and initialises a list.
#[notation]
pub fn list<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(εs.length().equals(0), send(E::inject(Null)), list(εs.tail(1)).then(|ε| cons(seq![εs.at(1), ε])))
}

/// `car : F`. For a value that is not a pair it passes on the *value* ⊥.
#[notation]
pub fn car<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(εs.length().equals(1), hold(εs.at(1).project::<P>().component::<1>()), bottom(wrong_count("1 argument", &εs)))
}

/// `cdr : F`. For a value that is not a pair it passes on the *value* ⊥.
#[notation]
pub fn cdr<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(εs.length().equals(1), hold(εs.at(1).project::<P>().component::<2>()), bottom(wrong_count("1 argument", &εs)))
}

/// `setcar : F`.
#[notation]
pub fn setcar<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(
        εs.length().equals(2),
        assign(εs.at(1).project::<P>().component::<1>(), εs.at(2)).then(|()| send(E::inject(Unspecified))),
        bottom(wrong_count("2 arguments", &εs)),
    )
}

/// `setcdr : F`.
#[notation]
pub fn setcdr<E: Value>(εs: Seq<E>) -> Comp<E, E> {
    cond(
        εs.length().equals(2),
        assign(εs.at(1).project::<P>().component::<2>(), εs.at(2)).then(|()| send(E::inject(Unspecified))),
        bottom(wrong_count("2 arguments", &εs)),
    )
}

/// `finished : C` makes the answer from the value of the program's last form.
///
/// The papers leave it open. Here it reads a location that no program can name, and keeps `ρ` for
/// the REPL.
#[notation]
pub fn finished<E: Value>(ρ: U) -> Comp<Answer<U>, E> {
    hold(ρ[result()]).then(|ε: E| written(ε).then(|text| send(answer(ε, text, ρ))))
}

/// The answer with this value, its written form, and the environment for a later program.
fn answer<E: Value>(ε: E, text: String, ρ: U) -> Answer<U> {
    Answer::new(text, ρ).printed(!is(&ε, Unspecified))
}

/// The identifier of the location that `finished` reads.
///
/// The reader never gives one with a space.
pub(crate) fn result() -> Ide {
    static RESULT: LazyLock<Ide> = LazyLock::new(|| Ide::new(PLACE_OF_THE_RESULT));
    *RESULT
}

/// Whether `ε` is this miscellaneous value.
#[inline]
pub(crate) fn is<E: Value>(ε: &E, misc: M) -> bool {
    ε.summand() == Some(&misc)
}

#[inline(always)]
pub(super) fn wrong_count<E>(expected: &str, εs: &Seq<E>) -> String {
    #[cold]
    fn message(expected: &str, count: Lifted<usize>) -> String {
        format!("the procedure takes {expected}, and was given {}", count.proper().unwrap_or_default())
    }
    message(expected, εs.length())
}
