//! Turning the ⊥ answer of a computation into a value, for a fixed point that is still being worked out.
//!
//! Catching ⊥ is not monotone, so only `fix_by_table` does so, and no equation can.

use super::{
    Machine, Step,
    control::Signal,
    frames::{AnyValue, Frame},
    limits::Stop,
};
use crate::heap::marking::{Storable, Trace, Tracer};
use std::marker::PhantomData;

/// A frame that passes on `Ok` for an `X`, and `Err` for the ⊥ answer.
struct Attempt<X>(PhantomData<fn(X)>);

impl<X> Trace for Attempt<X> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<V, X: 'static> Frame<V> for Attempt<X> {
    fn resume(self: Box<Self>, value: AnyValue, _: &mut Machine<V>) -> Step<AnyValue> {
        let value: X = *value.downcast().expect("an attempt is saved under what it waits for");
        Ok(Box::new(Ok::<X, Stop>(value)))
    }

    fn duplicate(&self) -> Box<dyn Frame<V>> {
        Box::new(Self(PhantomData))
    }

    fn recover(&self, bottom: &Stop) -> Option<AnyValue> {
        Some(Box::new(Err::<X, Stop>(bottom.clone())))
    }
}

impl<V: Storable> Machine<V> {
    /// The value that `step` has or will have, or else the ⊥ answer with which it ends.
    pub(crate) fn attempt<X: 'static>(&mut self, step: Step<X>) -> Step<Result<X, Stop>> {
        let suspended = match step {
            Ok(value) => return Ok(Ok(value)),
            Err(suspended) => suspended,
        };
        match self.take_signal() {
            Signal::Stop(bottom @ Stop::Bottom { .. }) => return Ok(Err(bottom)),
            signal => self.raise(signal),
        };
        if self.signal.saves_frames() {
            self.frames.push(Box::new(Attempt::<X>(PhantomData)));
            self.has_attempts = true;
        }
        Err(suspended)
    }

    /// Drops frames up to the newest attempt, and gives that attempt's result. Frames under `base` are left alone.
    pub(super) fn recover(&mut self, bottom: &Stop, base: Option<usize>) -> Option<AnyValue> {
        let frames = &mut self.frames;
        self.has_attempts
            .then(|| std::iter::from_fn(|| frames.pop_above(base)).find_map(|frame| frame.recover(bottom)))?
    }
}
