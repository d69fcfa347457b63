//! Cells that lie beside the store, for clauses that need a store of their own.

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
/// A variation can use it where the language has no store, or one of other values. Call by need keeps
/// each argument in one. Unlike the store's, cells that hold each other in a circle are never freed.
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
    /// The last run that wrote to it.
    run: Cell<u64>,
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

/// What a run wrote to the references of earlier runs.
#[derive(Default)]
pub struct Overwritten(Vec<Box<dyn FnOnce()>>);

impl Overwritten {
    /// Gives them back what they held before.
    pub fn restore(self) {
        self.0.into_iter().for_each(|restore| restore());
    }
}

impl<V: Storable> Machine<V> {
    /// References are no part of a snapshot, so whoever goes back to one needs this too.
    #[doc(hidden)]
    pub fn take_overwritten(&mut self) -> Overwritten {
        std::mem::take(&mut self.overwritten)
    }
}

/// Passes on a new reference, which holds `value`.
pub fn reference<X: Storable, V: Storable>(value: X) -> impl Computation<V, Output = Reference<X>> {
    operation(|machine| {
        machine.moment.end();
        Ok(Reference(Shared::new(Slot { value: RefCell::new(value), run: Cell::new(machine.moment.run()) })))
    })
}

/// Passes on what `reference` holds.
pub fn contents<X: Storable, V: Storable>(reference: Reference<X>) -> impl Computation<V, Output = X> {
    operation(move |_| Ok(reference.0.value.borrow().clone()))
}

/// Makes `reference` hold `value`.
pub fn replace<X: Storable, V: Storable>(reference: Reference<X>, value: X) -> impl Computation<V, Output = ()> {
    operation(move |machine| {
        machine.moment.end();
        let old = reference.0.value.replace(value);
        if reference.0.run.replace(machine.moment.run()) != machine.moment.run() {
            machine.overwritten.0.push(Box::new(move || drop(reference.0.value.replace(old))));
        }
        Ok(())
    })
}
