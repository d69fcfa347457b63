//! What the notation expands to: steps, sequencing, and first-class continuations.
//!
//! Each operation has a quick path, which is inlined and stays on the native stack, and a slow path. The slow path
//! raises a [`Signal`], saves a frame, and returns [`Suspended`], so that the stack unwinds to the driver.

use super::{
    Machine, Step, Suspended,
    computation::{Computation, quick_operation},
    frames::{AnyValue, Captured, Frames, RestOfClause},
    here::Here,
    limits::{Limit, Stop},
};
use crate::{
    domains::bottom::Bottom,
    heap::{
        marking::{Storable, Trace, Tracer},
        sketch::{Sketch, Sketcher},
        words::rarely,
    },
    names::place::{Site, Span},
};
use std::{fmt, marker::PhantomData};

/// How much native stack a run may use. Stacks grow down wherever `stacker` works.
pub(super) const STACK_SHARE: usize = 96 << 10;

/// Why the native stack is unwinding.
pub(super) enum Signal<V: 'static> {
    /// The stack is not unwinding.
    None,
    /// The run has used up its batch of steps or its share of the stack. It goes on after a check of the limits.
    Pause,
    /// The continuation is being captured. The function wraps the frames as the `Continuation` that the newest frame
    /// waits for.
    Capture(fn(Captured<V>) -> AnyValue),
    /// A jump: these frames replace the current continuation, and are given this value.
    Throw(Captured<V>, AnyValue),
    /// The run is ending with no value.
    Stop(Stop),
}

impl<V> Signal<V> {
    /// Whether the continuation is still wanted, so that the native stack must be saved as it unwinds.
    pub(super) fn saves_frames(&self) -> bool {
        matches!(self, Self::Pause | Self::Capture(_))
    }
}

/// Refuses to compile for a closure that captures. The collector could not see those captures.
pub(crate) const fn captures_nothing<K>() {
    assert!(
        size_of::<K>() == 0,
        "this closure captures a variable, which the collector cannot trace: pass it in the captures"
    );
}

/// Adapts hand-written `code` to be the code of a step: the machine's site is set before, and the result is examined
/// after.
#[inline(always)]
pub(crate) fn as_plain_rust<C, A, Y: 'static, V: Storable>(
    code: impl Fn(&C, A, &mut Machine<V>) -> Step<Y> + Copy,
) -> impl Fn(&C, A, &mut Machine<V>, Here) -> Step<Y> + Copy {
    #[inline(always)]
    move |captures, argument, machine, here| {
        let step = code(captures, argument, machine.at(here));
        machine.after_plain_rust(step)
    }
}

/// About where the native stack now ends.
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl<V: Storable> Machine<V> {
    /// The phrase and the equation that are being applied.
    #[inline(always)]
    pub fn site(&self) -> Site {
        Site { span: self.span, equation: self.equation }
    }

    #[inline(always)]
    pub(super) fn set_site(&mut self, site: Site) {
        (self.span, self.equation) = (site.span, site.equation);
    }

    /// Starts to unwind the native stack. If a limit has already ended the run, that signal is kept.
    pub(super) fn raise(&mut self, signal: Signal<V>) -> Suspended {
        if !matches!(self.signal, Signal::Stop(Stop::Exhausted(_))) {
            self.signal = signal;
        }
        self.must_examine_result = true;
        Suspended(())
    }

    pub(super) fn take_signal(&mut self) -> Signal<V> {
        self.must_examine_result = false;
        std::mem::replace(&mut self.signal, Signal::None)
    }

    /// Takes one step: runs `code` on `arguments`, at once or after a suspension.
    ///
    /// A site with no span keeps the caller's span. `code` must capture nothing.
    #[track_caller]
    pub fn enter<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        site: Site,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        self.wait_for(|machine| machine.take_step(move || site, captures, arguments, as_plain_rust(code)))
    }

    /// As [`enter`](Self::enter), where neither the caller nor `code` is plain Rust.
    #[inline(always)]
    pub(crate) fn take_step<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        site: impl Fn() -> Site,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        if !self.try_quick_step() {
            return rarely(arguments, move |arguments| self.take_step_slowly(site(), captures, arguments, code));
        }
        let site = site();
        let span = if site.span.is_some() { site.span } else { self.span };
        code(captures, arguments, self, Here::unwatched(Site { span, ..site }))
    }

    /// Takes the step of an auxiliary function that is inlined in its caller. Mostly the step is only counted.
    #[inline(always)]
    pub(crate) fn take_inlined_step<A: Storable, Y: Trace + 'static>(
        &mut self,
        caller: Here,
        site: Site,
        arguments: A,
        code: impl Fn(&(), A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        let here = if let Some(here) = self.take_step_unchecked(caller, site) {
            here
        } else if self.try_quick_step() {
            Here::unwatched(caller.fill_in_span(site))
        } else {
            self.calling_from(caller);
            return rarely(arguments, move |arguments| self.take_step_slowly(site, &(), arguments, code));
        };
        code(&(), arguments, self, here)
    }

    /// Counts an inlined step with no check of the budget. Gives `None`, and counts nothing, if a check is due or the
    /// run may be watched.
    #[inline(always)]
    pub(crate) fn take_step_unchecked(&mut self, caller: Here, site: Site) -> Option<Here> {
        let here = caller.enter_unchecked(site);
        if here.is_some() {
            self.budget.take_unchecked();
        }
        here
    }

    /// Counts a step, and says whether the budget and the stack have room for it. After `false` the caller must call
    /// [`take_step_slowly`](Self::take_step_slowly), which undoes the count.
    #[inline(always)]
    fn try_quick_step(&mut self) -> bool {
        self.budget.take_quickly() && stack_address() >= self.stack_floor
    }

    /// Runs `code` in a separate function, so that all the slow paths share one copy of `code`.
    #[inline(never)]
    fn run_out_of_line<C, A, Y>(
        &mut self,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y>,
    ) -> Step<Y> {
        code(captures, arguments, self, self.here())
    }

    /// Counts a step that took the slow path, and tells the watcher. Every step of a watched or recorded run does so.
    fn count_slow_step(&mut self) {
        let site = self.site();
        self.budget.take_slowly();
        if let Some(watcher) = &mut self.watcher {
            watcher(site);
        }
    }

    /// Takes a step that [`try_quick_step`](Self::try_quick_step) refused. The run suspends, unless the only reason was
    /// the watcher.
    fn take_step_slowly<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        site: Site,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        if self.try_watched_step(site) {
            return self.run_out_of_line(captures, arguments, code);
        }
        Err(self.suspend_before_step(site.span.is_some(), captures, arguments, code))
    }

    /// Undoes the count of a refused quick step. Then takes the step at once if the run is watched, is not recorded,
    /// and has room.
    #[inline(never)]
    fn try_watched_step(&mut self, site: Site) -> bool {
        self.set_site(Site { span: site.span.or(self.span), ..site });
        self.budget.undo_take();
        let is_only_watched = self.watcher.is_some() && self.recorder.is_none();
        let goes_on = is_only_watched && self.budget.has_steps() && stack_address() >= self.stack_floor;
        if goes_on {
            self.count_slow_step();
        }
        goes_on
    }

    /// Suspends the run, with a frame that takes the step when the run is resumed.
    fn suspend_before_step<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        has_own_span: bool,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Suspended {
        self.raise(Signal::Pause);
        self.rust_callers.latest_as_trace = Some(|value| Some(value.downcast_ref::<Y>()?));
        self.save_frame(
            self.site(),
            (has_own_span, captures.clone(), arguments),
            move |(has_own_span, captures, arguments), (), machine| {
                // The limits were checked just now, so the budget has a step.
                machine.count_slow_step();
                let call = machine.record_call(has_own_span, &captures, &arguments)?;
                let result = machine.run_out_of_line(&captures, arguments, code);
                call.into_iter().try_for_each(|call| machine.record_result(call, &result))?;
                result
            },
        )
    }

    /// `first (λx. rest)`: goes on with `rest` if `first` gave a value, and otherwise saves `rest` in a frame.
    ///
    /// `site` is the machine's site from before `first` ran. `captures` are cloned only on a suspension, and `locals`
    /// never. `rest` must capture nothing.
    #[inline]
    pub fn then<C: Storable, O: Storable, X: 'static, Y: 'static>(
        &mut self,
        site: Site,
        first: Step<X>,
        captures: &C,
        locals: O,
        rest: impl Fn(&C, O, X, &mut Self) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        self.note_rest_saved();
        self.then_in_notation(
            Here::possibly_watched(site),
            first,
            captures,
            locals,
            move |captures, locals, value, machine, here| {
                let step = rest(captures, locals, value, machine.at(here));
                machine.after_plain_rust(step)
            },
        )
    }

    /// As [`then`](Self::then), where neither the caller nor `rest` is plain Rust.
    #[inline(always)]
    #[doc(hidden)]
    pub fn then_in_notation<C: Storable, O: Storable, X: 'static, Y: 'static>(
        &mut self,
        here: Here,
        first: Step<X>,
        captures: &C,
        locals: O,
        rest: impl Fn(&C, O, X, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        match first {
            Ok(value) => rest(captures, locals, value, self, here),
            Err(_) => {
                let site = here.site;
                Err(rarely((site, locals), move |(site, locals)| self.save_rest(site, captures, locals, rest)))
            }
        }
    }

    /// The slow path of `then`: saves `rest` in a frame.
    fn save_rest<C: Storable, O: Storable, X: 'static, Y: 'static>(
        &mut self,
        site: Site,
        captures: &C,
        locals: O,
        rest: impl Fn(&C, O, X, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Suspended {
        self.save_frame(site, (captures.clone(), locals), move |(captures, locals), value, machine| {
            rest(&captures, locals, value, machine, machine.here())
        })
    }

    /// Pushes a frame that will run `code`, unless the signal discards the continuation.
    fn save_frame<H: Storable, X: 'static, Y: 'static, K>(&mut self, site: Site, captures: H, code: K) -> Suspended
    where
        K: Fn(H, X, &mut Self) -> Step<Y> + Copy + 'static,
    {
        const { captures_nothing::<K>() };
        if self.signal.saves_frames() {
            self.frames.push(Box::new(RestOfClause { site, captures, code, signature: PhantomData }));
        }
        Suspended(())
    }

    /// Ends the run with the ⊥ answer.
    #[cold]
    pub fn bottom(&mut self, reason: impl Into<Bottom>) -> Suspended {
        self.stop(Stop::Bottom { bottom: reason.into().placed(self.site()), site: self.site() })
    }

    /// Ends the run with an error answer.
    #[cold]
    pub fn wrong(&mut self, message: impl Into<String>) -> Suspended {
        self.stop(Stop::Wrong { message: message.into(), site: self.site() })
    }

    /// Ends the run with an error answer that no equation gives, about the text at `span` if that is given.
    #[cold]
    #[doc(hidden)]
    pub fn wrong_at(&mut self, span: Option<Span>, message: impl Into<String>) -> Suspended {
        self.set_site(Site { span: span.or(self.span), equation: None });
        self.wrong(message)
    }

    /// Cuts the run short, so that its meaning is not known.
    #[cold]
    #[doc(hidden)]
    pub fn exhausted(&mut self, limit: Limit) -> Suspended {
        self.stop(Stop::Exhausted(limit))
    }

    pub(crate) fn stop(&mut self, stop: Stop) -> Suspended {
        self.raise(Signal::Stop(stop))
    }

    /// Runs `code` with the continuation of this call.
    pub(crate) fn capture<C: Storable, X: 'static>(
        &mut self,
        captures: C,
        code: impl Fn(C, Continuation<X, V>, &mut Self) -> Step<X> + Copy + 'static,
    ) -> Suspended {
        self.raise(Signal::Capture(|frames| Box::new(Continuation::<X, V> { frames, accepts: PhantomData })));
        self.save_frame(self.site(), captures, code)
    }
}

/// An element `κ` of `X → C`, from [`with_continuation`](crate::with_continuation).
///
/// A continuation may be resumed any number of times, also in a later run on the same store.
pub struct Continuation<X, V: 'static = ()> {
    frames: Captured<V>,
    /// Makes the type invariant in `X`, as the newest frame knows `X` by its `TypeId`.
    accepts: PhantomData<fn(X) -> X>,
}

impl<X: 'static, V: Storable> Continuation<X, V> {
    /// `λκ′. κ value`: sends `value` to this continuation, and discards the current continuation.
    pub fn resume<Y>(&self, value: X) -> impl Computation<V, Output = Y> + use<X, V, Y> {
        let frames = self.frames.clone();
        quick_operation(move |machine, _| {
            machine.effect_stamp.note_effect();
            Err(machine.raise(Signal::Throw(frames, Box::new(value))))
        })
    }
}

impl<Y: 'static, V: Storable> Continuation<Y, V> {
    /// `λx. code x self`. `code` must capture nothing.
    pub(crate) fn after<C: Storable, X: 'static, K>(&self, captures: C, code: K) -> Continuation<X, V>
    where
        K: Fn(C, X, &mut Machine<V>) -> Step<Y> + Copy + 'static,
    {
        let mut frames = Frames::from_captured(self.frames.clone());
        frames.push(Box::new(RestOfClause { site: Site::default(), captures, code, signature: PhantomData }));
        Continuation { frames: frames.capture(), accepts: PhantomData }
    }
}

impl<X, V> Clone for Continuation<X, V> {
    fn clone(&self) -> Self {
        Self { frames: self.frames.clone(), accepts: PhantomData }
    }
}

impl<X, V> Trace for Continuation<X, V> {
    fn trace(&self, tracer: &mut Tracer) {
        self.frames.trace(tracer);
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::opaque("continuation")
    }
}

impl<X, V> fmt::Debug for Continuation<X, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("<continuation>")
    }
}
