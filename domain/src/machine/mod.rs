//! The machine that runs elements of `(X → C) → C`.
//!
//! A computation runs directly on the native stack and returns its value. Continuations are built only on demand: a
//! computation returns [`Suspended`] instead, and each `then` on the way out saves the rest of its clause as a frame on
//! the heap. A tail call has no rest, and so saves nothing. The driver loop then resumes the frames, newest first.
//!
//! A run suspends when it has used its share of the native stack, when it captures a continuation, and every so many
//! steps to check its limits. All roots are then in frames, so that is when the collector runs.
//!
//! These words are used throughout:
//!
//! - A **step** is one application of a clause or a function. Fuel is counted in steps.
//! - A **site** is an equation together with the place of the phrase to which it is applied.
//! - **The notation** is the code that the macros write. It can save the rest of a clause in a frame.
//! - **Plain Rust** is code written by hand, such as a primitive. Its rest cannot be saved.
//! - A **watched** run reports each step to a callback. A **recorded** run keeps each step for a trace.
//!
//! Start with `computation` (what is run), `control` (steps and `then`), `frames` (saved continuations) and `driver`
//! (the loop). `cells` is the store, and `budget`, `limit_checks` and `pure` keep a run within its limits. `thread` has
//! all the state that a run keeps outside its [`Machine`].
//!
//! This module uses `domains`, `heap` and `names`.

pub(crate) mod arithmetic;
mod attempt;
mod budget;
mod cells;
pub(crate) mod computation;
pub(crate) mod control;
pub(crate) mod coverage;
mod driver;
pub(crate) mod effects;
mod frames;
pub(crate) mod here;
mod limit_checks;
pub(crate) mod limits;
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
use effects::EffectStamp;
use frames::Frames;
use limits::Limits;
use plain_rust::{PLAIN_RUST_REMARK, RustCallers};
use reference::Overwritten;
use std::{cell::Cell, ops::ControlFlow};

/// The result of running a computation directly: its value, or notice that it has suspended.
pub type Step<X> = Result<X, Suspended>;

/// A computation has suspended or stopped. Pass this on at once, with `?` or through [`Machine::then`].
///
/// [`primitive`](crate::primitive) says when `?` will do. To ignore a `Suspended` and go on is a panic.
#[derive(Debug)]
pub struct Suspended(());

/// Receives the output while a run goes on. `Break` ends the run.
type Sink = Box<dyn FnMut(&str) -> ControlFlow<()>>;

/// Output goes to the sink when this many bytes have gathered, as well as at each check of the limits.
const OUTPUT_BATCH: usize = 8 << 10;
/// A run keeps no more remarks than anyone would read.
const MOST_REMARKS: usize = 32;
/// The kind of the remark which says that later remarks were dropped.
const LEFT_OUT_REMARK: &str = "left-out";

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
// `span` and `equation` make up the current site, and are kept apart on purpose. If they lay side by side they would be
// read back in a single load, which stalls the processor at every step.
#[repr(C)]
pub struct Machine<V: 'static = ()> {
    /// The place of the phrase that is being applied. The notation may be ahead of this: see `Here`.
    span: Option<Span>,
    budget: Budget,
    /// The lowest address of the native stack that a run may use. Between runs it may use none.
    stack_floor: usize,
    /// The equation that is being applied.
    equation: Option<&'static Equation>,
    /// The store.
    cells: Cells<V>,
    /// The part of the continuation that is on the heap.
    frames: Frames<V>,
    /// Why the native stack is unwinding, if it is.
    signal: Signal<V>,
    /// Whether the result of plain Rust must be examined, because a signal is raised or `rust_callers` holds a result.
    must_examine_result: bool,
    is_running: bool,
    /// Whether this run has saved a frame that catches the ⊥ answer. If not, no search for such a frame is needed.
    has_attempts: bool,
    rust_callers: RustCallers,
    effect_stamp: EffectStamp,
    limits: Limits,
    /// How many more times `try_alloc` may succeed.
    locations_left: u64,
    watcher: Option<Box<dyn FnMut(Site)>>,
    /// The bytes of native stack and of frames that are held by plain Rust which waits for a computation.
    waiting_rust_bytes: usize,
    /// Set when plain Rust begins to wait. The wait is seldom long, and little could be freed before it ends.
    skips_next_collection: bool,
    output: String,
    is_in_a_line: bool,
    sink: Option<Sink>,
    remarks: Vec<Remark>,
    recorder: Option<Recorder>,
    was_refused_files: Cell<bool>,
    /// The steps that pure functions took in the last run. It is set when that run ends.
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
            signal: Signal::None,
            must_examine_result: false,
            is_running: false,
            has_attempts: false,
            rust_callers: RustCallers::default(),
            effect_stamp: EffectStamp::of_new_run(),
            limits: Limits::default(),
            locations_left: u64::MAX,
            watcher: None,
            waiting_rust_bytes: 0,
            skips_next_collection: false,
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

    /// Tells `watcher` of each step before it is taken. A run with no watcher pays nothing for this.
    #[must_use]
    #[doc(hidden)]
    pub fn with_watcher(self, watcher: impl FnMut(Site) + 'static) -> Self {
        Self { watcher: Some(Box::new(watcher)), ..self }
    }

    /// The store as it is now. The cost is in proportion to the pages written since the last snapshot.
    pub fn snapshot(&mut self) -> Store<V> {
        self.cells.snapshot()
    }

    /// The steps that the last run took.
    pub fn steps(&self) -> u64 {
        self.budget.steps_taken().saturating_add(self.pure_steps).min(self.limits.fuel.unwrap_or(u64::MAX))
    }

    /// Whether the program may use files and standard input.
    ///
    /// Ask only when the program is about to use them: once the answer has been no, the run says nothing of the
    /// program's meaning.
    pub fn has_files(&self) -> bool {
        self.was_refused_files.set(!self.limits.files);
        self.limits.files
    }

    /// Whether the last run asked for files or standard input, and was refused.
    #[doc(hidden)]
    pub fn was_refused_files(&self) -> bool {
        self.was_refused_files.get()
    }

    /// Takes the output that has not gone to a sink.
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

    /// Adds `text` to the output, unless the run has already passed a limit.
    pub(crate) fn write(&mut self, text: &str) {
        self.effect_stamp.note_effect();
        if pure::passed_limit().is_some() || self.is_past_fuel() {
            return self.budget.pause_soon();
        }
        self.output.push_str(text);
        self.is_in_a_line = text.bytes().last().map_or(self.is_in_a_line, |last| last != b'\n');
        if self.sink.is_some() && self.output.len() > OUTPUT_BATCH {
            self.budget.pause_soon();
        }
    }

    /// Notes something for the user. A remark with no place gets the place of the current phrase.
    pub fn remark(&mut self, mut remark: Remark) {
        remark.span = remark.span.or(self.span);
        if self.remarks.contains(&remark) {
            return;
        }
        // A remark on plain Rust casts doubt on the answer, so it is always kept. Each place in the Rust source makes
        // at most one such remark.
        if self.remarks.len() < MOST_REMARKS || remark.kind == PLAIN_RUST_REMARK {
            self.remarks.push(remark);
        } else if self.remarks.iter().all(|kept| kept.kind != LEFT_OUT_REMARK) {
            self.remarks.push(Remark::new(
                LEFT_OUT_REMARK,
                format!("the warnings after the first {MOST_REMARKS} are left out"),
            ));
        }
    }

    /// Gives a place to a ⊥ that goes on as a value, and remarks that the run went on with ⊥.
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
