//! The machine that runs elements of `(X → C) → C`.
//!
//! A computation runs directly on the native stack and returns its value. Continuations are built
//! only on demand: a computation returns [`Suspended`] instead, and each `then` on the way out
//! saves what it has left to do as a frame on the heap. A tail call has nothing left, so it saves
//! nothing. The driver loop then resumes the frames one by one.
//!
//! A run suspends when it has used its share of the native stack, when it captures a continuation,
//! and every few thousand steps to look at its limits. All roots are then in frames, so that is
//! when the collector runs.
//!
//! It uses `domains`, `heap` and `names`.

mod accounts;
pub(crate) mod arithmetic;
mod attempt;
mod budget;
mod cells;
pub(crate) mod computation;
pub(crate) mod control;
pub(crate) mod coverage;
mod driver;
mod frames;
pub(crate) mod here;
pub(crate) mod limits;
pub(crate) mod moment;
pub(crate) mod plain_rust;
pub(crate) mod pure;
mod recorder;
pub(crate) mod recording;
pub(crate) mod reference;
pub(crate) mod thread;

use crate::{
    domains::{bottom::Bottom, store::Store},
    equation::Equation,
    heap::{marking::Storable, words::rarely},
    machine::recording::Recorder,
    names::{
        location::Loc,
        place::{Remark, Site, Span},
    },
};
use budget::Budget;
use cells::Cells;
use control::Signal;
use frames::Frames;
use limits::Limits;
use moment::Moment;
use plain_rust::{Callers, PLAIN_RUST_REMARK};
use reference::Overwritten;
use std::{cell::Cell, ops::ControlFlow};

/// The result of running a computation directly: its value, or word that it has suspended.
pub type Step<X> = Result<X, Suspended>;

/// A computation has suspended or stopped. Pass this on at once, with `?` or through [`Machine::then`].
///
/// [`primitive`](crate::primitive) says when `?` will do. Going on as if there had been none is a panic.
#[derive(Debug)]
pub struct Suspended(());

type Sink = Box<dyn FnMut(&str) -> ControlFlow<()>>;

/// Output is handed on when this much has gathered, as well as at each look at the limits.
const OUTPUT_BATCH: usize = 8 << 10;
/// A run keeps no more remarks than anyone would read.
const MOST_REMARKS: usize = 32;
/// The kind of the remark that says so.
const LEFT_OUT: &str = "left-out";

/// Runs computations against a store of `V`s.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let (location, before) = Store::constant(0).alloc(1);
/// let mut machine = Machine::new(before.clone());
/// machine.run(assign(location, 2))?;
/// assert_eq!((before[location], machine.snapshot()[location]), (1, 2));
/// # Ok::<(), Stop>(())
/// ```
// The two halves of the current site are written apart. If they lay side by side they would be read
// back as one, which stalls the processor at every step.
#[repr(C)]
pub struct Machine<V: 'static = ()> {
    span: Option<Span>,
    budget: Budget,
    /// The lowest address of the native stack that a run may use. Between runs it may use none.
    stack_floor: usize,
    equation: Option<&'static Equation>,
    cells: Cells<V>,
    frames: Frames<V>,
    signal: Signal<V>,
    /// Whether the result of plain Rust needs a look: there is a signal, or `callers` waits for one.
    is_alert: bool,
    is_running: bool,
    has_attempts: bool,
    callers: Callers,
    moment: Moment,
    limits: Limits,
    locations_left: u64,
    watcher: Option<Box<dyn FnMut(Site)>>,
    /// The native stack and the frames of the plain Rust that waits for a computation.
    bytes_waiting: usize,
    /// Such Rust has just begun to wait. It seldom waits long, and until it is done little could be freed.
    skips_collection: bool,
    output: String,
    is_in_a_line: bool,
    sink: Option<Sink>,
    remarks: Vec<Remark>,
    recorder: Option<Recorder>,
    was_refused_files: Cell<bool>,
    /// Those of the last run, once it has ended.
    pure_steps: u64,
    overwritten: Overwritten,
}

impl<V: Storable> Machine<V> {
    /// A machine with this store and no limits.
    pub fn new(store: Store<V>) -> Self {
        Self {
            span: None,
            budget: Budget::new(),
            stack_floor: usize::MAX,
            equation: None,
            cells: Cells::new(store),
            frames: Frames::new(),
            signal: Signal::Quiet,
            is_alert: false,
            is_running: false,
            has_attempts: false,
            callers: Callers::default(),
            moment: Moment::of_new_run(),
            limits: Limits::default(),
            locations_left: u64::MAX,
            watcher: None,
            bytes_waiting: 0,
            skips_collection: false,
            output: String::new(),
            is_in_a_line: false,
            sink: None,
            remarks: Vec::new(),
            recorder: None,
            was_refused_files: Cell::new(false),
            pure_steps: 0,
            overwritten: Overwritten::default(),
        }
    }

    /// Sets the limits of later runs.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Hands output to `sink` while a run goes on, instead of keeping it. `Break` ends the run.
    #[must_use]
    pub fn with_sink(self, sink: impl FnMut(&str) -> ControlFlow<()> + 'static) -> Self {
        Self { sink: Some(Box::new(sink)), ..self }
    }

    /// Tells `watcher` of each step before it is taken. A run that is not watched pays nothing for this.
    #[must_use]
    #[doc(hidden)]
    pub fn with_watcher(self, watcher: impl FnMut(Site) + 'static) -> Self {
        Self { watcher: Some(Box::new(watcher)), ..self }
    }

    /// The store as it is now. The cost is that of the pages written since the last snapshot.
    pub fn snapshot(&mut self) -> Store<V> {
        self.cells.snapshot()
    }

    /// The steps that the last run took.
    pub fn steps(&self) -> u64 {
        self.budget.steps_taken().saturating_add(self.pure_steps).min(self.limits.fuel.unwrap_or(u64::MAX))
    }

    /// Whether the program may use files and standard input.
    ///
    /// Ask only when it is about to: once the answer has been no, the run says nothing of the program's meaning.
    pub fn has_files(&self) -> bool {
        self.was_refused_files.set(!self.limits.files);
        self.limits.files
    }

    /// Whether the last run asked for files or standard input, and had none.
    #[doc(hidden)]
    pub fn was_refused_files(&self) -> bool {
        self.was_refused_files.get()
    }

    /// Takes the output that no sink has had.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    /// Whether the output so far ends in the middle of a line.
    #[doc(hidden)]
    pub fn is_in_a_line(&self) -> bool {
        self.is_in_a_line
    }

    /// Takes the remarks made so far.
    pub fn take_remarks(&mut self) -> Vec<Remark> {
        std::mem::take(&mut self.remarks)
    }

    /// `σ α`, in the current store.
    #[inline(always)]
    pub fn contents(&self, location: Loc) -> &V {
        self.cells.get(location)
    }

    #[inline(always)]
    pub(crate) fn assign(&mut self, location: Loc, value: V) {
        self.cells.set(location, value);
    }

    #[inline(always)]
    pub(crate) fn alloc(&mut self, value: V) -> Loc {
        self.cells.alloc_quickly(value).unwrap_or_else(
            #[inline(always)]
            |value| rarely(value, |value| self.alloc_in_next_page(value)),
        )
    }

    #[inline(always)]
    pub(crate) fn try_alloc(&mut self, value: V) -> Option<Loc> {
        self.locations_left = self.locations_left.checked_sub(1)?;
        Some(self.alloc(value))
    }

    fn alloc_in_next_page(&mut self, value: V) -> Loc {
        let location = self.cells.alloc(value);
        if self.collection_is_due() {
            self.budget.pause_soon();
        }
        location
    }

    pub(crate) fn write(&mut self, text: &str) {
        self.moment.end();
        if pure::overrun().is_some() || self.is_past_its_fuel() {
            return self.budget.pause_soon();
        }
        self.output.push_str(text);
        self.is_in_a_line = text.bytes().last().map_or(self.is_in_a_line, |last| last != b'\n');
        if self.sink.is_some() && self.output.len() > OUTPUT_BATCH {
            self.budget.pause_soon();
        }
    }

    /// Notes something for the user. One with no place gets that of the current phrase.
    pub fn remark(&mut self, mut remark: Remark) {
        remark.span = remark.span.or(self.span);
        if self.remarks.contains(&remark) {
            return;
        }
        // One on plain Rust casts doubt on the answer, and there is at most one for each place in the Rust source.
        if self.remarks.len() < MOST_REMARKS || remark.kind == PLAIN_RUST_REMARK {
            self.remarks.push(remark);
        } else if self.remarks.iter().all(|kept| kept.kind != LEFT_OUT) {
            self.remarks
                .push(Remark::new(LEFT_OUT, format!("the warnings after the first {MOST_REMARKS} are left out")));
        }
    }

    /// Gives a place to a ⊥ that goes on as a value, and notes that it did.
    #[cold]
    pub(crate) fn pass_on(&mut self, bottom: Bottom) -> Bottom {
        let span = self.span;
        let noted = |remark: &Remark| remark.kind == Remark::BOTTOM_VALUE && remark.span == span;
        if bottom.site().is_none() && !self.remarks.iter().any(noted) {
            let message = format!("this gave the value ⊥, and the run went on: {}", bottom.reason());
            self.remark(Remark::new(Remark::BOTTOM_VALUE, message));
        }
        bottom.placed(self.site())
    }
}

impl Default for Machine {
    fn default() -> Self {
        Self::new(Store::default())
    }
}
