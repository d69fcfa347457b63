//! Building a denotation in time that follows the size of its phrase.
//!
//! Clauses may ask for the denotation of one phrase along many paths, as `exec` and `jump` of a machine with labels do
//! for the rest of the code. So while a denotation is being built, the denotations of its parts are saved.
//!
//! Only functions are saved: copying a function costs nothing, and the whole denotation holds on to its parts anyway.
//! To keep the table small, a denotation is saved only if it took [`WORTH_SAVING`] clauses besides those of its saved
//! parts.

use crate::{
    functions::function::{Fun, Function},
    machine::{
        pure,
        thread::{BUILDING_COUNTS, BuildingCounts, DenotationKey, SAVED_DENOTATIONS},
    },
    syntax::phrase::{Phrase, Phrases},
};
use std::{any::Any, marker::PhantomData};

const WORTH_SAVING: u64 = 16;
const CLAUSES_BETWEEN_CHECKS: u64 = 1 << 10;

/// A guard that lives while a denotation is being built. Dropping the outermost guard discards all that was saved.
pub(super) struct Building {
    /// The count of unsaved clauses when this denotation was started.
    unsaved_before: u64,
}

impl Building {
    pub(super) fn start() -> Self {
        BUILDING_COUNTS.with(|counts| {
            counts.depth.set(counts.depth.get() + 1);
            counts.clauses.set(counts.clauses.get() + 1);
            let building = Self { unsaved_before: counts.unsaved_clauses.replace(counts.unsaved_clauses.get() + 1) };
            if counts.clauses.get().is_multiple_of(CLAUSES_BETWEEN_CHECKS) {
                pure::check_clause_count(counts.clauses.get());
            }
            building
        })
    }

    /// A copy of the denotation that was saved under `key`, if any.
    pub(super) fn saved<D: 'static>(&self, key: impl FnOnce() -> DenotationKey, copy: fn(&D) -> D) -> Option<D> {
        if !BUILDING_COUNTS.with(BuildingCounts::has_saved) {
            return None;
        }
        SAVED_DENOTATIONS.with_borrow(|saved| saved.get(&key())?.0.downcast_ref().map(copy))
    }

    pub(super) fn is_worth_saving(&self) -> bool {
        BUILDING_COUNTS.with(|counts| counts.unsaved_clauses.get() - self.unsaved_before >= WORTH_SAVING)
    }

    /// Saves `denotation`, which from now on counts as a single clause.
    pub(super) fn save(&self, key: DenotationKey, denotation: impl Any, owners_of_key: impl Any) {
        BUILDING_COUNTS.with(|counts| counts.unsaved_clauses.set(self.unsaved_before + 1));
        SAVED_DENOTATIONS.with_borrow_mut(|saved| saved.insert(key, (Box::new(denotation), Box::new(owners_of_key))));
    }
}

impl Drop for Building {
    fn drop(&mut self) {
        BUILDING_COUNTS.with(|counts| {
            if counts.depth.replace(counts.depth.get() - 1) == 1 {
                let has_saved = counts.has_saved();
                counts.clauses.set(0);
                counts.unsaved_clauses.set(0);
                if has_saved {
                    SAVED_DENOTATIONS.take();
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

/// A phrase that can be identified by its address.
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

/// A denotation that is cheap to copy: a function, or a tuple of functions.
pub trait Functions: Clone {}

impl<A, B, V> Functions for Fun<A, B, V> {}
impl<A, B> Functions for Function<A, B> {}
impl<D: Functions, E: Functions> Functions for (D, E) {}
impl<D: Functions, E: Functions, F: Functions> Functions for (D, E, F) {}

/// `Savable::<P, D>(…).saving()` calls the method below if the types allow saving, and the method of [`Unsavable`] if
/// not.
pub struct Savable<P, D>(pub PhantomData<(P, D)>);

impl<P: Addressed, D: Functions> Savable<P, D> {
    /// How to save a `D`.
    pub fn saving(self) -> Option<Saving<P, D>> {
        Some(Saving { address: P::address, copy_phrase: P::clone, copy_denotation: D::clone })
    }
}

/// The fallback of [`Savable`].
pub trait Unsavable<P, D>: Sized {
    /// `None`, as these denotations cannot be saved.
    fn saving(self) -> Option<Saving<P, D>> {
        None
    }
}

impl<P, D> Unsavable<P, D> for Savable<P, D> {}
