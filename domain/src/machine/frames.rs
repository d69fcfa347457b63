//! Continuations on the heap: the frames that a suspension saves.
//!
//! New frames go on a plain stack. Capturing a continuation moves that stack into a shared segment, which is never
//! changed again: a frame in a segment is copied when it is resumed. So a capture takes constant time.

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
pub(super) type AnyValue = Box<dyn Any>;

/// About what a frame and the pointer to it take, for the memory limit.
const FRAME_BYTES: usize = 72;

/// One piece of a continuation, which waits for a value.
pub(super) trait Frame<V>: Trace {
    /// Goes on with `value`, and gives the value for the frame below.
    fn resume(self: Box<Self>, value: AnyValue, machine: &mut Machine<V>) -> Step<AnyValue>;
    /// A copy to resume, as a captured frame may be needed again.
    fn duplicate(&self) -> Box<dyn Frame<V>>;

    /// The number of the call whose value this frame records, if the frame is an observer for `recorder`.
    fn observed_call(&self, _recorder: &Recorder) -> Option<usize> {
        None
    }

    /// The value to pass on in place of the ⊥ answer, if this frame catches that answer.
    fn recover(&self, _bottom: &Stop) -> Option<AnyValue> {
        None
    }
}

/// The rest of a clause, waiting for an `X`.
pub(super) struct RestOfClause<H, K, X, Y> {
    pub(super) site: Site,
    pub(super) captures: H,
    pub(super) code: K,
    pub(super) signature: PhantomData<fn(X) -> Y>,
}

impl<H: Trace, K, X, Y> Trace for RestOfClause<H, K, X, Y> {
    fn trace(&self, tracer: &mut Tracer) {
        self.captures.trace(tracer);
    }
}

impl<V, H, K, X, Y> Frame<V> for RestOfClause<H, K, X, Y>
where
    V: Storable,
    H: Storable,
    K: Fn(H, X, &mut Machine<V>) -> Step<Y> + Copy + 'static,
    X: 'static,
    Y: 'static,
{
    fn resume(self: Box<Self>, value: AnyValue, machine: &mut Machine<V>) -> Step<AnyValue> {
        let Self { site, captures, code, .. } = *self;
        machine.set_site(site);
        let value = *value.downcast().expect("a frame is saved above the frame that waits for its result");
        Ok(Box::new(code(captures, value, machine)?))
    }

    fn duplicate(&self) -> Box<dyn Frame<V>> {
        Box::new(Self { captures: self.captures.clone(), ..*self })
    }
}

/// Frames that a captured continuation holds, so that they may be resumed many times.
struct Segment<V: 'static> {
    frames: Vec<Box<dyn Frame<V>>>,
    /// The rest of the continuation.
    below: Captured<V>,
}

impl<V> Trace for Segment<V> {
    fn trace(&self, tracer: &mut Tracer) {
        self.frames.trace(tracer);
        self.below.trace(tracer);
    }
}

/// A captured continuation: a segment and how many of its frames are still to run. `None` is the end of the run.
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
    uncaptured: Vec<Box<dyn Frame<V>>>,
    below: Captured<V>,
}

impl<V> Frames<V> {
    pub(super) fn new() -> Self {
        Self::from_captured(Captured(None))
    }

    pub(super) fn from_captured(below: Captured<V>) -> Self {
        Self { uncaptured: Vec::new(), below }
    }

    /// How many frames there are above the captured part.
    pub(super) fn height(&self) -> usize {
        self.uncaptured.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.uncaptured.len() * FRAME_BYTES
    }

    pub(super) fn push(&mut self, frame: Box<dyn Frame<V>>) {
        self.uncaptured.push(frame);
    }

    /// Puts the frames above `height` in order, as unwinding pushes the newest frame first.
    pub(super) fn reverse_above(&mut self, height: usize) {
        self.uncaptured[height..].reverse();
    }

    pub(super) fn pop(&mut self) -> Option<Box<dyn Frame<V>>> {
        self.uncaptured.pop().or_else(|| {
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
        self.uncaptured.truncate(height);
    }

    /// The whole continuation, in constant time.
    pub(super) fn capture(&mut self) -> Captured<V> {
        let (height, bytes) = (self.height(), self.bytes());
        if height > 0 {
            let segment = Segment { frames: std::mem::take(&mut self.uncaptured), below: self.below.clone() };
            self.below = Captured(Some((Shared::weighing(segment, bytes), height)));
        }
        self.below.clone()
    }

    pub(super) fn newest_first(&self) -> impl Iterator<Item = &dyn Frame<V>> {
        let segments = std::iter::successors(self.below.0.as_ref(), |(segment, _)| segment.below.0.as_ref());
        let captured = segments.flat_map(|(segment, remaining)| segment.frames[..*remaining].iter().rev());
        self.uncaptured.iter().rev().chain(captured).map(|frame| &**frame)
    }

    /// All that the collector must mark to keep this continuation alive.
    pub(super) fn roots(&self) -> impl Iterator<Item = &dyn Trace> {
        self.uncaptured.iter().map(|frame| &**frame as &dyn Trace).chain([&self.below as &dyn Trace])
    }
}
