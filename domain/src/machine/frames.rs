//! Continuations on the heap: the frames that a suspension saves.

use super::{Machine, Step, limits::Stop, recording::Recorder};
use crate::{
    heap::{
        marking::{Storable, Trace, Tracer},
        shared::Shared,
    },
    names::place::Site,
};
use std::{any::Any, marker::PhantomData};

/// A value on its way from one frame to the next.
pub(super) type Passed = Box<dyn Any>;

/// About what a frame and the pointer to it take, for the memory limit.
const FRAME_BYTES: usize = 72;

pub(super) trait Frame<V>: Trace {
    fn resume(self: Box<Self>, value: Passed, machine: &mut Machine<V>) -> Step<Passed>;
    fn duplicate(&self) -> Box<dyn Frame<V>>;

    /// The call in the recording whose value this frame waits to see, if that is what it is for.
    fn call(&self, _recorder: &Recorder) -> Option<usize> {
        None
    }

    /// What this frame passes on in place of the ⊥ answer, if that is what it is for.
    fn recover(&self, _bottom: &Stop) -> Option<Passed> {
        None
    }
}

/// The rest of a clause, waiting for an `X`.
pub(super) struct Waiting<H, K, X, Y> {
    pub(super) site: Site,
    pub(super) held: H,
    pub(super) code: K,
    pub(super) signature: PhantomData<fn(X) -> Y>,
}

impl<H: Trace, K, X, Y> Trace for Waiting<H, K, X, Y> {
    fn trace(&self, tracer: &mut Tracer) {
        self.held.trace(tracer);
    }
}

impl<V, H, K, X, Y> Frame<V> for Waiting<H, K, X, Y>
where
    V: Storable,
    H: Storable,
    K: Fn(H, X, &mut Machine<V>) -> Step<Y> + Copy + 'static,
    X: 'static,
    Y: 'static,
{
    fn resume(self: Box<Self>, value: Passed, machine: &mut Machine<V>) -> Step<Passed> {
        let Self { site, held, code, .. } = *self;
        machine.go_to(site);
        let value = *value.downcast().expect("a frame is saved above the one that waits for its result");
        Ok(Box::new(code(held, value, machine)?))
    }

    fn duplicate(&self) -> Box<dyn Frame<V>> {
        Box::new(Self { held: self.held.clone(), ..*self })
    }
}

/// Frames that a captured continuation holds, so that they may be resumed many times.
struct Segment<V: 'static> {
    frames: Vec<Box<dyn Frame<V>>>,
    below: Captured<V>,
}

impl<V> Trace for Segment<V> {
    fn trace(&self, tracer: &mut Tracer) {
        self.frames.trace(tracer);
        self.below.trace(tracer);
    }
}

/// A segment and how many of its frames are still to run, or the end of the run.
pub(crate) struct Captured<V: 'static>(Option<(Shared<Segment<V>>, usize)>);

impl<V> Clone for Captured<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V> Trace for Captured<V> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

/// The part of the continuation that is not on the native stack. The newest frame is last.
pub(super) struct Frames<V: 'static> {
    own: Vec<Box<dyn Frame<V>>>,
    below: Captured<V>,
}

impl<V> Frames<V> {
    pub(super) fn new() -> Self {
        Self::from_captured(Captured(None))
    }

    pub(super) fn from_captured(below: Captured<V>) -> Self {
        Self { own: Vec::new(), below }
    }

    pub(super) fn height(&self) -> usize {
        self.own.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.own.len() * FRAME_BYTES
    }

    pub(super) fn push(&mut self, frame: Box<dyn Frame<V>>) {
        self.own.push(frame);
    }

    /// Unwinding pushes the newest frame first. This puts those above `height` in order.
    pub(super) fn settle(&mut self, height: usize) {
        self.own[height..].reverse();
    }

    pub(super) fn pop(&mut self) -> Option<Box<dyn Frame<V>>> {
        self.own.pop().or_else(|| {
            let (segment, remaining) = self.below.0.as_mut()?;
            *remaining -= 1;
            let frame = segment.frames[*remaining].duplicate();
            if *remaining == 0 {
                self.below = segment.below.clone();
            }
            Some(frame)
        })
    }

    /// As [`pop`](Self::pop), but if there is a `base`, only a frame that was pushed above that height.
    pub(super) fn pop_above(&mut self, base: Option<usize>) -> Option<Box<dyn Frame<V>>> {
        if base == Some(self.height()) { None } else { self.pop() }
    }

    pub(super) fn truncate(&mut self, height: usize) {
        self.own.truncate(height);
    }

    /// The whole continuation, in constant time.
    pub(super) fn capture(&mut self) -> Captured<V> {
        let (height, bytes) = (self.height(), self.bytes());
        if height > 0 {
            let segment = Segment { frames: std::mem::take(&mut self.own), below: self.below.clone() };
            self.below = Captured(Some((Shared::weighing(segment, bytes), height)));
        }
        self.below.clone()
    }

    pub(super) fn newest_first(&self) -> impl Iterator<Item = &dyn Frame<V>> {
        let segments = std::iter::successors(self.below.0.as_ref(), |(segment, _)| segment.below.0.as_ref());
        let captured = segments.flat_map(|(segment, remaining)| segment.frames[..*remaining].iter().rev());
        self.own.iter().rev().chain(captured).map(|frame| &**frame)
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = &dyn Trace> {
        self.own.iter().map(|frame| &**frame as &dyn Trace).chain([&self.below as &dyn Trace])
    }
}
