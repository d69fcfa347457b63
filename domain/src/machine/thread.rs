//! All the state that a run keeps for its thread, outside its [`Machine`](super::Machine).
//!
//! Pure functions, operators and the building of denotations are not given the machine. Yet they must keep to its
//! limits and show in its logs, so they find those here. Each variable is used only by the module named above it.
//!
//! `PURE_COUNTS`, `IS_LOGGING` and `BUILDING_COUNTS` are read at every pure step or clause, and so have no destructor.
//! Whatever needs a destructor is in a separate variable, which the hot paths seldom touch.
//!
//! The heap lies under the machine, and has its state in `heap/thread.rs`.

use super::{
    coverage::Log,
    limits::{Limit, Limits},
    recording::Recorder,
};
use std::{
    any::{Any, TypeId},
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

thread_local! {
    // The limits on pure functions, in `pure`. A run on a second machine swaps both out, and then back.

    /// The settings of the current run, or `None` outside a run.
    pub(super) static RUN_SETTINGS: RefCell<Option<RunSettings>> = const { RefCell::new(None) };
    /// What the pure functions of the current run have used.
    pub(super) static PURE_COUNTS: PureCounts = const { PureCounts::new(false) };

    // The log that steers a search, in `coverage`.

    /// Whether events are being added to `LOG`.
    pub(super) static IS_LOGGING: Cell<bool> = const { Cell::new(false) };
    /// The equations, branches and locations that have been used since logging began.
    pub(super) static LOG: RefCell<Log> = const { RefCell::new(Log { events: Vec::new(), accesses: Vec::new() }) };

    // Building a denotation, in `semantics::building`. Both are reset when the outermost denotation is done.

    /// How far the building has come.
    pub(crate) static BUILDING_COUNTS: BuildingCounts = const { BuildingCounts::new() };
    /// The denotations of the larger parts, in case another clause asks for the same part.
    pub(crate) static SAVED_DENOTATIONS: RefCell<BTreeMap<DenotationKey, SavedDenotation>> =
        const { RefCell::new(BTreeMap::new()) };
}

/// What pure functions need to know of the machine that is running.
pub(super) struct RunSettings {
    pub(super) limits: Limits,
    pub(super) recorder: Option<Recorder>,
}

/// What the pure functions of a run have used.
pub(super) struct PureCounts {
    pub(super) steps: Cell<u64>,
    /// The limits are next checked when `steps` passes this number.
    pub(super) next_check: Cell<u64>,
    /// The steps that the machine has counted for arithmetic that is yet to be done.
    pub(super) prepaid_steps: Cell<u64>,
    /// How many unfoldings of fixed points are under way inside each other.
    pub(super) unfoldings: Cell<usize>,
    /// Whether the run has a recorder. This spares each step a borrow of `RUN_SETTINGS`.
    pub(super) is_recorded: Cell<bool>,
    /// The first limit that a pure function has passed.
    pub(super) passed_limit: Cell<Option<Limit>>,
}

impl PureCounts {
    pub(super) const fn new(is_recorded: bool) -> Self {
        Self {
            steps: Cell::new(0),
            next_check: Cell::new(0),
            prepaid_steps: Cell::new(0),
            unfoldings: Cell::new(0),
            is_recorded: Cell::new(is_recorded),
            passed_limit: Cell::new(None),
        }
    }

    pub(super) fn swap(&self, other: &Self) {
        self.steps.swap(&other.steps);
        self.next_check.swap(&other.next_check);
        self.prepaid_steps.swap(&other.prepaid_steps);
        self.unfoldings.swap(&other.unfoldings);
        self.is_recorded.swap(&other.is_recorded);
        self.passed_limit.swap(&other.passed_limit);
    }
}

/// How far the building of a denotation has come.
pub(crate) struct BuildingCounts {
    /// How many denotations are under way inside each other.
    pub(crate) depth: Cell<usize>,
    /// The clauses that the outermost denotation has needed so far.
    pub(crate) clauses: Cell<u64>,
    /// How many of those clauses are not inside a saved denotation.
    pub(crate) unsaved_clauses: Cell<u64>,
}

impl BuildingCounts {
    const fn new() -> Self {
        Self { depth: Cell::new(0), clauses: Cell::new(0), unsaved_clauses: Cell::new(0) }
    }

    /// Whether `SAVED_DENOTATIONS` holds anything.
    #[inline]
    pub(crate) fn has_saved(&self) -> bool {
        self.clauses.get() > self.unsaved_clauses.get()
    }
}

/// The address of a phrase, a semantic function, and the addresses of a semantics' clauses and parameters.
pub(crate) type DenotationKey = (usize, TypeId, [usize; 2]);

/// A denotation, and the values whose addresses are in its key. Keeping those alive stops their addresses being reused.
type SavedDenotation = (Box<dyn Any>, Box<dyn Any>);
