//! A log of the equations that a run applies and the branches that it takes, by which a search is steered.

use crate::equation::Equation;
use std::cell::{Cell, RefCell};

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

thread_local! {
    static IS_KEPT: Cell<bool> = const { Cell::new(false) };
    static LOG: RefCell<Vec<Event>> = const { RefCell::new(Vec::new()) };
}

/// Does `work`, and gives what it logged.
pub fn logged<R>(work: impl FnOnce() -> R) -> (R, Vec<Event>) {
    let (was_kept, outer) = (IS_KEPT.replace(true), LOG.replace(Vec::with_capacity(256)));
    let result = work();
    IS_KEPT.set(was_kept);
    (result, LOG.replace(outer))
}

/// Notes that `equation` is applied.
#[inline(always)]
pub fn log_step(equation: &'static Equation) {
    if IS_KEPT.get() {
        push(Event { equation, branch: None });
    }
}

/// Notes that `equation` takes a branch.
#[inline(always)]
pub fn log_branch(equation: &'static Equation, branch: u16) {
    if IS_KEPT.get() {
        push(Event { equation, branch: Some(branch) });
    }
}

#[cold]
#[inline(never)]
fn push(event: Event) {
    LOG.with_borrow_mut(|log| log.extend((log.len() < MOST_EVENTS).then_some(event)));
}
