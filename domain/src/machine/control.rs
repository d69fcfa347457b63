//! What the notation expands to: steps, sequencing, and first-class continuations.

use super::{
    Machine, Step, Suspended,
    computation::{Computation, quick_operation},
    frames::{Captured, Frames, Passed, Waiting},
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
    /// It is not.
    Quiet,
    Pause,
    /// The function gives the continuation the type that the newest frame waits for.
    Capture(fn(Captured<V>) -> Passed),
    Throw(Captured<V>, Passed),
    Stop(Stop),
}

impl<V> Signal<V> {
    /// Whether the continuation is still wanted, so that the native stack must be saved as it unwinds.
    pub(super) fn saves_frames(&self) -> bool {
        matches!(self, Self::Pause | Self::Capture(_))
    }
}

/// Refuses to compile for a closure that captures. The collector could not see inside it.
pub(crate) const fn captures_nothing<K>() {
    assert!(
        size_of::<K>() == 0,
        "this closure captures a variable, which the collector cannot trace: pass it in the captures"
    );
}

/// The code of a step that was written by hand, with the look that its result needs.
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
    pub(super) fn go_to(&mut self, site: Site) {
        (self.span, self.equation) = (site.span, site.equation);
    }

    /// Starts to unwind the native stack. A limit that has ended the run stays the reason.
    pub(super) fn raise(&mut self, signal: Signal<V>) -> Suspended {
        if !matches!(self.signal, Signal::Stop(Stop::Exhausted(_))) {
            self.signal = signal;
        }
        self.is_alert = true;
        Suspended(())
    }

    pub(super) fn take_signal(&mut self) -> Signal<V> {
        self.is_alert = false;
        std::mem::replace(&mut self.signal, Signal::Quiet)
    }

    /// Takes one step: runs `code` on `arguments`, at once or after a suspension.
    ///
    /// A site with no span keeps that of the caller. `code` must capture nothing.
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
        if !self.takes_step_quickly() {
            return rarely(arguments, move |arguments| self.enter_slowly(site(), captures, arguments, code));
        }
        let site = site();
        let span = if site.span.is_some() { site.span } else { self.span };
        code(captures, arguments, self, Here::quick(Site { span, ..site }))
    }

    /// The step of an auxiliary function that is inlined in its caller. Mostly it is only counted.
    #[inline(always)]
    pub(crate) fn take_inner_step<A: Storable, Y: Trace + 'static>(
        &mut self,
        caller: Here,
        site: Site,
        arguments: A,
        code: impl Fn(&(), A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        let here = if let Some(here) = self.take_step_blindly(caller, site) {
            here
        } else if self.takes_step_quickly() {
            Here::quick(caller.placed(site))
        } else {
            self.leaving(caller);
            return rarely(arguments, move |arguments| self.enter_slowly(site, &(), arguments, code));
        };
        code(&(), arguments, self, here)
    }

    /// Only counts a step that is inlined in its caller, unless it needs a look at the budget or may be watched.
    #[inline(always)]
    pub(crate) fn take_step_blindly(&mut self, caller: Here, site: Site) -> Option<Here> {
        let here = caller.inside(site);
        if here.is_some() {
            self.budget.take_blindly();
        }
        here
    }

    /// If it does not, [`enter_slowly`](Self::enter_slowly) must follow.
    #[inline(always)]
    fn takes_step_quickly(&mut self) -> bool {
        self.budget.take_quickly() && stack_address() >= self.stack_floor
    }

    /// The one copy of `code` that all slow steps share.
    #[inline(never)]
    fn run_carefully<C, A, Y>(
        &mut self,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y>,
    ) -> Step<Y> {
        code(captures, arguments, self, self.here())
    }

    /// Counts a step that had to wait, as each does in a run that is watched or recorded.
    fn count_step(&mut self) {
        let site = self.site();
        self.budget.take_after_pause();
        if let Some(watcher) = &mut self.watcher {
            watcher(site);
        }
    }

    /// A step that is only watched need not suspend.
    fn enter_slowly<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        site: Site,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        if self.takes_step_slowly(site) {
            return self.run_carefully(captures, arguments, code);
        }
        Err(self.enter_later(site.span.is_some(), captures, arguments, code))
    }

    #[inline(never)]
    fn takes_step_slowly(&mut self, site: Site) -> bool {
        self.go_to(Site { span: site.span.or(self.span), ..site });
        self.budget.put_back();
        let is_only_watched = self.watcher.is_some() && self.recorder.is_none();
        let goes_on = is_only_watched && self.budget.has_steps() && stack_address() >= self.stack_floor;
        if goes_on {
            self.count_step();
        }
        goes_on
    }

    fn enter_later<C: Storable, A: Storable, Y: Trace + 'static>(
        &mut self,
        has_own_span: bool,
        captures: &C,
        arguments: A,
        code: impl Fn(&C, A, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Suspended {
        self.raise(Signal::Pause);
        self.callers.latest_view = Some(|value| Some(value.downcast_ref::<Y>()?));
        self.save(
            self.site(),
            (has_own_span, captures.clone(), arguments),
            move |(has_own_span, captures, arguments), (), machine| {
                // The limits were looked at just now, so there is a step to take.
                machine.count_step();
                let call = machine.record_call(has_own_span, &captures, &arguments)?;
                let result = machine.run_carefully(&captures, arguments, code);
                call.into_iter().try_for_each(|call| machine.record_result(call, &result))?;
                result
            },
        )
    }

    /// `first (λx. rest)`: goes on with `rest` if `first` gave a value, and otherwise saves it.
    ///
    /// `site` is the one from before `first` ran. `captures` are cloned only on a suspension, and
    /// `locals` never. `rest` must capture nothing.
    #[inline]
    pub fn then<C: Storable, O: Storable, X: 'static, Y: 'static>(
        &mut self,
        site: Site,
        first: Step<X>,
        captures: &C,
        locals: O,
        rest: impl Fn(&C, O, X, &mut Self) -> Step<Y> + Copy + 'static,
    ) -> Step<Y> {
        self.rest_is_saved();
        self.then_in_notation(
            Here::careful(site),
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
                Err(rarely((site, locals), move |(site, locals)| self.then_later(site, captures, locals, rest)))
            }
        }
    }

    fn then_later<C: Storable, O: Storable, X: 'static, Y: 'static>(
        &mut self,
        site: Site,
        captures: &C,
        locals: O,
        rest: impl Fn(&C, O, X, &mut Self, Here) -> Step<Y> + Copy + 'static,
    ) -> Suspended {
        self.save(site, (captures.clone(), locals), move |(captures, locals), value, machine| {
            rest(&captures, locals, value, machine, machine.here())
        })
    }

    fn save<H: Storable, X: 'static, Y: 'static, K>(&mut self, site: Site, held: H, code: K) -> Suspended
    where
        K: Fn(H, X, &mut Self) -> Step<Y> + Copy + 'static,
    {
        const { captures_nothing::<K>() };
        if self.signal.saves_frames() {
            self.frames.push(Box::new(Waiting { site, held, code, signature: PhantomData }));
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

    /// Ends the run with an error answer that no equation gives, about the text at `span` if there is one.
    #[cold]
    #[doc(hidden)]
    pub fn wrong_at(&mut self, span: Option<Span>, message: impl Into<String>) -> Suspended {
        self.go_to(Site { span: span.or(self.span), equation: None });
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
        self.save(self.site(), captures, code)
    }
}

/// An element `κ` of `X → C`, from [`with_continuation`](crate::with_continuation).
///
/// It may be resumed any number of times, also in a later run on the same store.
pub struct Continuation<X, V: 'static = ()> {
    frames: Captured<V>,
    /// It is invariant, as its newest frame knows `X` by its `TypeId`.
    accepts: PhantomData<fn(X) -> X>,
}

impl<X: 'static, V: Storable> Continuation<X, V> {
    /// `λκ′. κ value`: sends `value` to this continuation, and discards the current one.
    pub fn resume<Y>(&self, value: X) -> impl Computation<V, Output = Y> + use<X, V, Y> {
        let frames = self.frames.clone();
        quick_operation(move |machine, _| {
            machine.moment.end();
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
        frames.push(Box::new(Waiting { site: Site::default(), held: captures, code, signature: PhantomData }));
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
