//! Domains, and the auxiliary functions on them.
//!
//! One sum serves for the book's expressible, denotable and storable values. `check` tells them apart.

use denota::textbook::*;
use std::fmt;

/// Ev, values.
#[derive(Clone, Sum, Trace)]
pub enum Ev {
    #[summand("a number")]
    Number(Int),
    #[summand("a truth value")]
    Bool(bool),
    #[summand("a location")]
    Location(Loc),
    #[summand("a procedure")]
    Proc(Proc),
    #[summand("a function")]
    Func(Func),
    #[summand("a label")]
    Label(Cc),
    #[summand("a file")]
    File(Seq<Int>),
    Unbound,
    Bottom(Bottom),
}

/// Proc, procedures.
pub type Proc = Fun<Ev, (), Ev>;
/// Func, functions.
pub type Func = Fun<Ev, Ev, Ev>;
/// Cc, command continuations.
pub type Cc = Continuation<(), Ev>;
/// U, environments.
pub type U = Env<Ev>;

/// The location of the input that is not read yet.
pub const INPUT: Loc = Loc::nth(0);

/// Stop, the end of the output.
#[derive(Clone, Trace)]
pub struct Stop;

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("stop")
    }
}

#[notation]
pub fn empty() -> U {
    Env::constant(Ev::Unbound)
}

/// `(_ / _)`
#[notation]
pub fn binding(e: Ev, i: Ide) -> U {
    empty().update(i, e)
}

#[notation]
pub fn check<D: Storable>(e: Ev) -> Comp<D, Ev>
where
    Ev: Has<D>,
{
    cond(e.is::<D>(), e.project::<D>(), wrong("error").about(expected::<D>(&e)))
}

fn expected<D>(e: &Ev) -> String
where
    Ev: Has<D>,
{
    format!("expected {}, and found {}", <Ev as Has<D>>::SUMMAND, e.describe())
}

#[notation]
pub fn deref(e: Ev) -> Comp<Ev, Ev> {
    cond(e.is::<Loc>(), hold(e.project::<Loc>()), send(e))
}

#[notation]
pub fn r_value(e: Ev) -> Comp<Ev, Ev> {
    match e {
        Ev::Number(_) | Ev::Bool(_) => send(e),
        _ => wrong("error").about(expected::<Int>(&e)),
    }
}

/// A value as a line of text.
pub fn line(e: Ev) -> String {
    e.describe() + "\n"
}

/// `_`
pub fn file(ns: Vec<Int>) -> Seq<Int> {
    ns.into_iter().collect()
}
