//! A log of the equations that a run applies, the branches that it takes and the locations that it uses.
//!
//! The search for counterexamples reads the log, and keeps the programs that did something new.

use super::{
    here::Here,
    thread::{IS_LOGGING, LOG},
};
use crate::{equation::Equation, names::location::Loc};

/// The log stops at this length, as a long run mostly repeats itself.
const MOST_EVENTS: usize = 1 << 12;

/// An equation is applied, or takes one of its [`branches`](Equation::branches).
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// The equation.
    pub equation: &'static Equation,
    /// The position of the branch, or `None` where the equation is applied.
    pub branch: Option<u16>,
}

/// A use of a location by `hold` or `assign`.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// Whether the use is by `assign`.
    pub is_write: bool,
    /// The location.
    pub location: Loc,
    /// The equation that uses the location.
    pub equation: Option<&'static Equation>,
    /// The position in [`Log::events`] of the next event.
    pub before: usize,
}

/// What a run did, or the first part if the run was long.
#[derive(Debug, Default)]
pub struct Log {
    /// The equations and branches, in order.
    pub events: Vec<Event>,
    /// The uses of locations, from the first write on.
    pub accesses: Vec<Access>,
}

/// Does `work`, and gives its result with the log of what it ran.
pub fn logged<R>(work: impl FnOnce() -> R) -> (R, Log) {
    let (was_logging, outer) =
        (IS_LOGGING.replace(true), LOG.replace(Log { events: Vec::with_capacity(256), ..Log::default() }));
    let result = work();
    IS_LOGGING.set(was_logging);
    (result, LOG.replace(outer))
}

/// Notes that `equation` is applied.
#[inline(always)]
pub fn log_step(equation: &'static Equation) {
    if IS_LOGGING.get() {
        push(Event { equation, branch: None });
    }
}

/// Notes that `equation` takes a branch.
#[inline(always)]
pub fn log_branch(equation: &'static Equation, branch: u16) {
    if IS_LOGGING.get() {
        push(Event { equation, branch: Some(branch) });
    }
}

#[inline(always)]
pub(super) fn log_read(here: Here, location: Loc) {
    if here.may_be_watched() && IS_LOGGING.get() {
        push_access(false, location, here.site.equation);
    }
}

#[inline(always)]
pub(super) fn log_write(here: Here, location: Loc) {
    if here.may_be_watched() && IS_LOGGING.get() {
        push_access(true, location, here.site.equation);
    }
}

#[cold]
#[inline(never)]
fn push(event: Event) {
    LOG.with_borrow_mut(|Log { events, .. }| {
        if events.len() < MOST_EVENTS {
            events.push(event);
        }
    });
}

#[inline(never)]
fn push_access(is_write: bool, location: Loc, equation: Option<&'static Equation>) {
    LOG.with_borrow_mut(|Log { events, accesses }| {
        if events.len() < MOST_EVENTS && (is_write || !accesses.is_empty()) {
            accesses.push(Access { is_write, location, equation, before: events.len() });
        }
    });
}
