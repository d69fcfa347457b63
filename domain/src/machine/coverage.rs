//! A log of the equations that a run applies, the branches that it takes and the locations that it uses. It steers a search.

use super::{
    here::Here,
    thread::{IS_LOGGING, LOG},
};
use crate::{equation::Equation, names::location::Loc};

/// A long run mostly repeats itself.
const MOST_EVENTS: usize = 1 << 12;

/// An equation is applied, or takes one of its [`branches`](Equation::branches).
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// The equation.
    pub equation: &'static Equation,
    /// The position of the branch.
    pub branch: Option<u16>,
}

/// A use of a location by `hold` or `assign`.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// Whether it is by `assign`.
    pub is_write: bool,
    /// The location.
    pub location: Loc,
    /// The equation that makes it.
    pub equation: Option<&'static Equation>,
    /// The position of the next event.
    pub before: usize,
}

/// What a run did, or the start of that.
#[derive(Debug, Default)]
pub struct Log {
    /// In order.
    pub events: Vec<Event>,
    /// Those from the first write on.
    pub accesses: Vec<Access>,
}

/// Does `work`, and gives what it logged.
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
