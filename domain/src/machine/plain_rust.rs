//! Computations that plain Rust runs.
//!
//! The notation saves what is left of a clause when a computation suspends. The rest of a Rust function, as in
//! `Ok(m.run(machine)? + 1)`, cannot be saved. So the machine finishes `m` on the spot, while that function waits on
//! the native stack.
//!
//! The function cannot always wait: memory ends somewhere, and a captured continuation must be all in frames. The
//! machine then assumes that the call was a tail call, since a tail call and a `?` look alike, and says so in a remark.
//! From then on the machine examines each call from that place that does return a value, and panics if anything is seen
//! to follow.

use super::{
    Machine, Step, computation::Computation, control::Signal, effects::EffectStamp, frames::AnyValue, limits::Stop,
};
use crate::{
    heap::{
        marking::{Storable, Trace},
        sketch::Sketcher,
        words::rarely,
    },
    names::place::Remark,
};
use std::{
    any::{Any, TypeId},
    panic::Location,
};

/// This many calls from one place may wait at once, however full the memory is.
const WAITS_ALWAYS_ALLOWED: usize = 256;

/// The kind of the remark that a call was assumed to be a tail call.
pub const PLAIN_RUST_REMARK: &str = "plain-rust";

const ADVICE: &str = "if nothing follows the call, write `machine.tail_call(m)`; otherwise write `m.then(|x| …)` in a \
    `#[notation]` function, or pass the `Step` to `Machine::then`";

type SourceLocation = &'static Location<'static>;

/// Downcasts a value to one particular type, so that the value can be sketched.
pub(super) type AsTrace = fn(&dyn Any) -> Option<&dyn Trace>;

/// What a run knows of the places in the Rust source at which plain Rust has run a computation.
#[derive(Default)]
pub(super) struct RustCallers {
    known: Vec<RustCaller>,
    /// What the latest call gave, until the calling function ends or passes that result to `then`.
    latest_result: Option<CallResult>,
    /// The downcast for the result of the step that suspended last.
    pub(super) latest_as_trace: Option<AsTrace>,
}

/// A place in the Rust source at which plain Rust runs a computation.
struct RustCaller {
    place: SourceLocation,
    /// How many calls from here are waiting on the native stack.
    waiting_calls: usize,
    /// Whether a suspension has dropped whatever follows the call.
    is_assumed_tail_call: bool,
    /// The downcast for the results of calls from here, once it is known.
    as_trace: Option<AsTrace>,
}

/// What a call gave to plain Rust. If the call was a tail call, the plain Rust gives the same result in turn.
struct CallResult {
    /// A position in `RustCallers::known`.
    caller: usize,
    result_type: TypeId,
    /// The value in outline, and the stamp at which it was given. This is `None` if the computation suspended.
    value: Option<(Option<String>, EffectStamp)>,
}

impl RustCallers {
    /// The position in `known` of the caller at `place`. A new caller is added.
    fn index_of(&mut self, place: SourceLocation) -> usize {
        self.known.iter().position(|caller| caller.place == place).unwrap_or_else(|| {
            self.known.push(RustCaller { place, waiting_calls: 0, is_assumed_tail_call: false, as_trace: None });
            self.known.len() - 1
        })
    }

    /// A text by which to compare results from this caller, if their type is known.
    fn outline(&self, caller: usize, value: &dyn Any) -> Option<String> {
        let value = self.known[caller].as_trace?(value)?;
        Some(format!("{:?}", Sketcher::default().whole(value)))
    }

    #[cold]
    fn panic_for_lost_rest(&self, caller: usize) -> ! {
        let place = self.known[caller].place;
        panic!("the computation that is run at {place} suspended, and the Rust after it cannot be saved: {ADVICE}")
    }
}

impl<V: Storable> Machine<V> {
    /// Runs `computation` as the last act of a piece of plain Rust, so that a loop of such calls takes no space.
    ///
    /// Return the result at once, or pass it to [`then`](Self::then). Rust after a `?` on the result may never run.
    ///
    /// ```
    /// use denota_domain::{Site, prelude::*};
    ///
    /// fn count_down() -> Fun<u64, ()> {
    ///     Fun::new(Site::default(), (), |(), n, machine| match n {
    ///         0 => Ok(()),
    ///         _ => machine.tail_call(count_down().apply(n - 1)),
    ///     })
    /// }
    ///
    /// Machine::default().with_limits(Limits::default().memory(1 << 16)).run(count_down().apply(100_000))?;
    /// # Ok::<(), Stop>(())
    /// ```
    pub fn tail_call<X: 'static>(&mut self, computation: impl Computation<V, Output = X>) -> Step<X> {
        self.expect_no_rest_dropped()?;
        computation.run_in_notation(self, self.here())
    }

    /// Panics if an earlier call of this plain Rust had to be a tail call, as the Rust is now making another call.
    fn expect_no_rest_dropped(&mut self) -> Step<()> {
        self.expect_no_signal()?;
        match &self.rust_callers.latest_result {
            Some(result) => self.rust_callers.panic_for_lost_rest(result.caller),
            None => Ok(()),
        }
    }

    /// Runs a computation that may suspend, for plain Rust that may have more to do.
    #[track_caller]
    pub(crate) fn wait_for<X: 'static>(&mut self, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        self.expect_no_rest_dropped()?;
        let (caller, site) = (self.rust_callers.index_of(Location::caller()), self.site());
        let waiting_calls = self.rust_callers.known[caller].waiting_calls;
        let step = if waiting_calls < WAITS_ALWAYS_ALLOWED || self.has_room_for_waiting_rust() {
            self.finish_while_waiting(caller, start)
        } else {
            self.start_without_waiting(caller, start)
        };
        self.set_site(site);
        self.note_result(caller, &step);
        step
    }

    /// Runs a computation through all its pauses, while the plain Rust waits on the native stack.
    fn finish_while_waiting<X: 'static>(&mut self, caller: usize, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        let base = self.frames.height();
        let finish = |machine: &mut Self| match start(machine) {
            Err(paused) if matches!(machine.signal, Signal::Pause) => {
                let value = machine.resume_frames_above(base, paused)?;
                Ok(*AnyValue::downcast(value).expect("the oldest frame gives what the computation does"))
            }
            step => step,
        };
        self.rust_callers.known[caller].waiting_calls += 1;
        self.with_cleanup(finish, |machine| {
            machine.rust_callers.known[caller].waiting_calls -= 1;
            if !machine.signal.saves_frames() {
                machine.frames.truncate(base);
            }
        })
    }

    /// Starts a computation, and lets a suspension pass through the plain Rust.
    ///
    /// Comparing results later needs their `Trace`, which only a step knows. So the first such call from each place is
    /// made to suspend at its first step, which leaves the downcast in `latest_as_trace`.
    fn start_without_waiting<X>(&mut self, caller: usize, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        if self.rust_callers.known[caller].as_trace.is_some() {
            return start(self);
        }
        let floor = std::mem::replace(&mut self.stack_floor, usize::MAX);
        self.rust_callers.latest_as_trace = None;
        let step = self.with_cleanup(start, |machine| machine.stack_floor = floor);
        self.rust_callers.known[caller].as_trace = self.rust_callers.latest_as_trace;
        step
    }

    /// Keeps the result of a call that has to be a tail call, for [`examine`](Self::examine) to compare.
    fn note_result<X: 'static>(&mut self, caller: usize, step: &Step<X>) {
        let value = match step {
            Ok(value) if self.rust_callers.known[caller].is_assumed_tail_call => {
                Some((self.rust_callers.outline(caller, value), self.effect_stamp()))
            }
            Err(_) if self.signal.saves_frames() => None,
            _ => return,
        };
        self.rust_callers.latest_result = Some(CallResult { caller, result_type: TypeId::of::<X>(), value });
        self.must_examine_result = true;
    }

    /// Notes that the latest call's result has gone to `then`, which saves the rest, so no tail call is assumed.
    pub(super) fn note_rest_saved(&mut self) {
        self.rust_callers.latest_result = None;
    }

    /// Examines the result of a piece of plain Rust, for signs that the Rust did not pass a suspension on.
    #[inline(always)]
    pub(crate) fn after_plain_rust<X: 'static>(&mut self, step: Step<X>) -> Step<X> {
        if self.must_examine_result { rarely(step, |step| self.examine(step)) } else { step }
    }

    /// Panics if the plain Rust ignored a signal, or did more after a call that had to be a tail call.
    fn examine<X: 'static>(&mut self, step: Step<X>) -> Step<X> {
        if step.is_ok() {
            self.expect_no_signal()?;
        }
        if let Some(CallResult { caller, result_type, value }) = self.rust_callers.latest_result.take() {
            let is_unchanged = match (value, &step) {
                (Some(from_call), Ok(result)) => {
                    from_call == (self.rust_callers.outline(caller, result), self.effect_stamp())
                }
                (None, Err(_)) => self.signal.saves_frames(),
                _ => false,
            };
            if !is_unchanged || result_type != TypeId::of::<X>() {
                self.rust_callers.panic_for_lost_rest(caller);
            }
            self.assume_tail_call(caller);
        }
        self.must_examine_result = step.is_err();
        step
    }

    /// Remarks, once for each caller, that any Rust after the call was left out.
    fn assume_tail_call(&mut self, caller: usize) {
        let RustCaller { place, is_assumed_tail_call, .. } = &mut self.rust_callers.known[caller];
        if !std::mem::replace(is_assumed_tail_call, true) {
            let cause = match self.signal {
                Signal::Capture(_) => "a continuation was captured",
                _ => "there was no more memory to wait in",
            };
            let message = format!("{cause} under the call at {place}, so any Rust after that call was left out");
            self.remark(Remark::new(PLAIN_RUST_REMARK, message).help(ADVICE));
        }
    }

    /// Panics if plain Rust goes on after it was told to suspend or to stop. A limit is only raised again.
    pub(super) fn expect_no_signal(&mut self) -> Step<()> {
        match self.signal {
            Signal::None => Ok(()),
            Signal::Stop(Stop::Exhausted(limit)) => Err(self.exhausted(limit)),
            _ => {
                panic!("plain Rust went on after a `Suspended`: return it at once, with `?` or through `Machine::then`")
            }
        }
    }
}
