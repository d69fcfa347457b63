//! All the state that the heap keeps for a thread.
//!
//! This state is used from `Drop`, `Display` and `Ord`, whose signatures have no room for a context. Shared values
//! never leave their thread, so nothing here needs a lock. Each variable is used only by the module named above it.
//!
//! Allocating and dropping are the hottest paths of a run. So every variable has a `const` initialiser, and only
//! `SHELF_EMPTIER` has a destructor: an access is then a plain load, and still works while the thread is ending.
//!
//! The layers keep two more groups apart from this file. `machine/thread.rs` has the state of the current run, and
//! `names/identifier.rs` has a cache of the table of identifiers.

use super::{
    canonical::{Form, Gap},
    ceiling::Ceiling,
    memory::{SHELF_COUNT, Shelf, ShelfEmptier},
    node::Header,
};
use std::{cell::Cell, cmp::Ordering, ptr::NonNull};

thread_local! {
    // Allocating, in `memory`.

    /// The bytes in this thread's nodes, shelved blocks and `Weight`s.
    pub(super) static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    /// The freed blocks that are kept for reuse, with a shelf for each small size.
    pub(super) static SHELVES: [Shelf; SHELF_COUNT] = const { [const { Shelf::closed() }; SHELF_COUNT] };
    /// Whether the thread has made its first allocation, which opens the shelves and registers `SHELF_EMPTIER`.
    pub(super) static HAS_ALLOCATED: Cell<bool> = const { Cell::new(false) };
    /// Frees the shelved blocks when the thread ends.
    pub(super) static SHELF_EMPTIER: ShelfEmptier = const { ShelfEmptier };

    // The memory limit, in `ceiling`.

    /// The most that `LIVE_BYTES` may reach. The machine sets a ceiling for the length of a run.
    pub(super) static CEILING: Cell<Ceiling> = const { Cell::new(Ceiling::NONE) };

    // Dropping a long chain with little stack, in `node`.

    /// How many drops of nodes are under way inside each other.
    pub(super) static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    /// The dead nodes that were too deep to drop, as a list. Each has the next in place of its count and mark.
    pub(super) static POSTPONED: Cell<Option<NonNull<Header>>> = const { Cell::new(None) };

    // Collecting, in `marking`.

    /// The number of the latest collection. Machines on one thread can share nodes, so they share this numbering.
    pub(super) static LAST_COLLECTION: Cell<u32> = const { Cell::new(0) };

    // Writing and comparing values by their meaning, in `canonical`.

    /// The form in which the value at hand is to be written.
    pub(super) static FORM: Cell<Form> = const { Cell::new(Form::Displayed) };
    /// Whether some part written so far displays more or less than its meaning.
    pub(super) static IS_INEXACT: Cell<bool> = const { Cell::new(false) };
    /// The worst gap in the parts written so far.
    pub(super) static WORST_GAP: Cell<Option<Gap>> = const { Cell::new(None) };
    /// Which of two equal values to keep, as far as they have been compared. It is `None` when nobody asks.
    pub(super) static TIE_BREAK: Cell<Option<Ordering>> = const { Cell::new(None) };
}
