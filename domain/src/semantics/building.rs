//! Building a denotation in time that follows the size of its phrase.
//!
//! Clauses may ask for the denotation of one phrase along many paths, as `exec` and `jump` of a machine with labels do
//! for the rest of the code. So while a denotation is being built, those of its parts are saved.
//!
//! Only functions are saved: a copy of one costs nothing, and the whole holds on to its parts anyway. To keep the
//! table small, a denotation is saved only if it took [`WORTH_SAVING`] clauses besides those of its saved parts.

use crate::{
    functions::function::{Fun, Function},
    machine::pure,
    syntax::phrase::{Phrase, Phrases},
};
use std::{
    any::{Any, TypeId},
    cell::{Cell, RefCell},
    collections::BTreeMap,
    marker::PhantomData,
};

const WORTH_SAVING: u64 = 16;
const CLAUSES_BETWEEN_LOOKS: u64 = 1 << 10;

/// The address of a phrase, a semantic function, and the addresses of a semantics' clauses and parameters.
pub(super) type Key = (usize, TypeId, [usize; 2]);

/// A denotation, and the things whose addresses are in its key, so that no other comes to have them.
type Saved = (Box<dyn Any>, Box<dyn Any>);

struct Counts {
    /// How many denotations are under way.
    depth: Cell<usize>,
    /// The clauses that the outermost has needed.
    clauses: Cell<u64>,
    /// Those among them that are not part of a saved denotation.
    unsaved: Cell<u64>,
}

thread_local! {
    static COUNTS: Counts = const { Counts { depth: Cell::new(0), clauses: Cell::new(0), unsaved: Cell::new(0) } };
    static SAVED: RefCell<BTreeMap<Key, Saved>> = const { RefCell::new(BTreeMap::new()) };
}

impl Counts {
    fn has_saved(&self) -> bool {
        self.clauses.get() > self.unsaved.get()
    }
}

/// The building of one denotation.
pub(super) struct Building {
    unsaved_before: u64,
}

impl Building {
    pub(super) fn start() -> Self {
        COUNTS.with(|counts| {
            counts.depth.set(counts.depth.get() + 1);
            counts.clauses.set(counts.clauses.get() + 1);
            let building = Self { unsaved_before: counts.unsaved.replace(counts.unsaved.get() + 1) };
            if counts.clauses.get().is_multiple_of(CLAUSES_BETWEEN_LOOKS) {
                pure::look_while_building(counts.clauses.get());
            }
            building
        })
    }

    pub(super) fn saved<D: 'static>(&self, key: impl FnOnce() -> Key, copy: fn(&D) -> D) -> Option<D> {
        if !COUNTS.with(Counts::has_saved) {
            return None;
        }
        SAVED.with_borrow(|saved| saved.get(&key())?.0.downcast_ref().map(copy))
    }

    pub(super) fn is_worth_saving(&self) -> bool {
        COUNTS.with(|counts| counts.unsaved.get() - self.unsaved_before >= WORTH_SAVING)
    }

    pub(super) fn save(&self, key: Key, denotation: impl Any, owners_of_key: impl Any) {
        COUNTS.with(|counts| counts.unsaved.set(self.unsaved_before + 1));
        SAVED.with_borrow_mut(|saved| saved.insert(key, (Box::new(denotation), Box::new(owners_of_key))));
    }
}

impl Drop for Building {
    fn drop(&mut self) {
        COUNTS.with(|counts| {
            if counts.depth.replace(counts.depth.get() - 1) == 1 {
                let has_saved = counts.has_saved();
                counts.clauses.set(0);
                counts.unsaved.set(0);
                if has_saved {
                    SAVED.take();
                }
            }
        });
    }
}

/// What it takes to save the denotations `D` of phrases `P`.
pub struct Saving<P, D> {
    pub(super) address: fn(&P) -> usize,
    pub(super) copy_phrase: fn(&P) -> P,
    pub(super) copy_denotation: fn(&D) -> D,
}

/// A phrase that its address tells from all others.
pub trait Addressed: Clone {
    /// The address.
    fn address(&self) -> usize;
}

impl<T> Addressed for Phrase<T> {
    fn address(&self) -> usize {
        std::ptr::from_ref::<T>(self).addr()
    }
}

impl<T> Addressed for Phrases<T> {
    fn address(&self) -> usize {
        self.split().map_or(0, |(first, _)| std::ptr::from_ref(first).addr())
    }
}

/// A function, or a few of them.
pub trait Functions: Clone {}

impl<A, B, V> Functions for Fun<A, B, V> {}
impl<A, B> Functions for Function<A, B> {}
impl<D: Functions, E: Functions> Functions for (D, E) {}
impl<D: Functions, E: Functions, F: Functions> Functions for (D, E, F) {}

/// `Savable::<P, D>(…).saving()` finds the method below if the types allow it, and that of [`Unsavable`] if not.
pub struct Savable<P, D>(pub PhantomData<(P, D)>);

impl<P: Addressed, D: Functions> Savable<P, D> {
    /// How to save a `D`.
    pub fn saving(self) -> Option<Saving<P, D>> {
        Some(Saving { address: P::address, copy_phrase: P::clone, copy_denotation: D::clone })
    }
}

/// The fallback of [`Savable`].
pub trait Unsavable<P, D>: Sized {
    /// None.
    fn saving(self) -> Option<Saving<P, D>> {
        None
    }
}

impl<P, D> Unsavable<P, D> for Savable<P, D> {}
