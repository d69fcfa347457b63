//! Cells that lie beside the store, for clauses that need a separate store.

use super::{
    Machine,
    computation::{Computation, operation},
};
use crate::heap::{
    marking::{Storable, Trace, Tracer},
    shared::Shared,
    sketch::{Sketch, Sketcher},
};
use std::cell::{Cell, RefCell};

/// A location in a second store, which holds `X`s and shows in no type.
///
/// A variation can use references where the language has no store, or a store of other values. Call by need keeps each
/// argument in a reference. Unlike the store's cells, references that hold each other in a circle are never freed.
///
/// ```
/// use denota_domain::textbook::*;
///
/// #[notation]
/// fn count() -> Comp<i64> {
///     reference(1).then(|α| replace(α, 2).then(|()| contents(α)))
/// }
///
/// assert_eq!(Machine::default().run(count())?, 2);
/// # Ok::<(), Stop>(())
/// ```
pub struct Reference<X: 'static>(Shared<Slot<X>>);

struct Slot<X> {
    value: RefCell<X>,
    /// The number of the last run that wrote to this slot.
    last_writing_run: Cell<u64>,
}

impl<X: Trace> Trace for Slot<X> {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.borrow().trace(tracer);
    }
}

impl<X: Trace> Trace for Reference<X> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::opaque("reference")
    }
}

impl<X> Clone for Reference<X> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// An undo list for the writes that a run made to the references of earlier runs.
#[derive(Default)]
pub struct Overwritten(Vec<Box<dyn FnOnce()>>);

impl Overwritten {
    /// Gives each reference back the value that it held before the run.
    pub fn restore(self) {
        self.0.into_iter().for_each(|restore| restore());
    }
}

impl<V: Storable> Machine<V> {
    /// Takes the undo list for references. They are no part of a snapshot, so going back to a snapshot needs this list
    /// too.
    #[doc(hidden)]
    pub fn take_overwritten(&mut self) -> Overwritten {
        std::mem::take(&mut self.overwritten)
    }
}

/// Passes on a new reference, which holds `value`.
pub fn reference<X: Storable, V: Storable>(value: X) -> impl Computation<V, Output = Reference<X>> {
    operation(|machine| {
        machine.effect_stamp.note_effect();
        Ok(Reference(Shared::new(Slot {
            value: RefCell::new(value),
            last_writing_run: Cell::new(machine.effect_stamp.run_number()),
        })))
    })
}

/// Passes on what `reference` holds.
pub fn contents<X: Storable, V: Storable>(reference: Reference<X>) -> impl Computation<V, Output = X> {
    operation(move |_| Ok(reference.0.value.borrow().clone()))
}

/// Makes `reference` hold `value`.
pub fn replace<X: Storable, V: Storable>(reference: Reference<X>, value: X) -> impl Computation<V, Output = ()> {
    operation(move |machine| {
        machine.effect_stamp.note_effect();
        let old = reference.0.value.replace(value);
        if reference.0.last_writing_run.replace(machine.effect_stamp.run_number()) != machine.effect_stamp.run_number()
        {
            machine.overwritten.0.push(Box::new(move || drop(reference.0.value.replace(old))));
        }
        Ok(())
    })
}
