//! Computations that plain Rust runs.
//!
//! The notation saves what is left of a clause when a computation suspends. What is left of a Rust
//! function, as in `Ok(m.run(machine)? + 1)`, cannot be saved. So the machine finishes `m` on the
//! spot, while that function waits on the native stack.
//!
//! It cannot always wait: memory ends somewhere, and a captured continuation must be all in frames. There it takes
//! the call for the function's last act, as nothing tells that from `?`, and says so in a remark. It then watches
//! the same call whenever it does return, and panics if anything is seen to follow.

use super::{Machine, Step, computation::Computation, control::Signal, frames::Passed, limits::Stop, moment::Moment};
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

/// So many calls from one place may wait at once, however full the memory is.
const ALWAYS_WAITING: usize = 256;

/// The kind of the remark that a call was taken for the last.
pub const PLAIN_RUST_REMARK: &str = "plain-rust";

const ADVICE: &str = "if nothing follows the call, write `machine.tail_call(m)`; otherwise write `m.then(|x| …)` in a \
    `#[notation]` function, or pass the `Step` to `Machine::then`";

type Place = &'static Location<'static>;

/// Finds the `Trace` of a value whose type is forgotten.
pub(super) type View = fn(&dyn Any) -> Option<&dyn Trace>;

/// What a run knows of the places at which plain Rust has run a computation.
#[derive(Default)]
pub(super) struct Callers {
    known: Vec<Caller>,
    /// What the latest call gave, until the function that made it ends or passes it to `then`.
    given: Option<Given>,
    /// The view of what the latest suspended step will give.
    pub(super) latest_view: Option<View>,
}

struct Caller {
    place: Place,
    waiting: usize,
    /// Whether a suspension has dropped whatever follows the call.
    is_taken_for_last: bool,
    view: Option<View>,
}

struct Given {
    caller: usize,
    domain: TypeId,
    /// The value in outline, and when it was given. There is none if the computation suspended.
    value: Option<(Option<String>, Moment)>,
}

impl Callers {
    fn number(&mut self, place: Place) -> usize {
        self.known.iter().position(|caller| caller.place == place).unwrap_or_else(|| {
            self.known.push(Caller { place, waiting: 0, is_taken_for_last: false, view: None });
            self.known.len() - 1
        })
    }

    fn outline(&self, caller: usize, value: &dyn Any) -> Option<String> {
        let value = self.known[caller].view?(value)?;
        Some(format!("{:?}", Sketcher::default().whole(value)))
    }

    #[cold]
    fn refuse(&self, caller: usize) -> ! {
        let place = self.known[caller].place;
        panic!("the computation that is run at {place} suspended, and the Rust after it cannot be saved: {ADVICE}")
    }
}

impl<V: Storable> Machine<V> {
    /// Runs `computation` as the last act of a piece of plain Rust, so that a loop of such calls takes no space.
    ///
    /// Return the result at once, or pass it to [`then`](Self::then). Rust after a `?` on it may never run.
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
        self.expect_nothing_dropped()?;
        computation.run_in_notation(self, self.here())
    }

    /// Plain Rust is making another call, so none of its earlier ones can have been its last.
    fn expect_nothing_dropped(&mut self) -> Step<()> {
        self.expect_quiet()?;
        self.callers.given.as_ref().map_or(Ok(()), |given| self.callers.refuse(given.caller))
    }

    /// Runs a computation that may suspend, for plain Rust that may have more to do.
    #[track_caller]
    pub(crate) fn wait_for<X: 'static>(&mut self, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        self.expect_nothing_dropped()?;
        let (caller, site) = (self.callers.number(Location::caller()), self.site());
        let step = if self.callers.known[caller].waiting < ALWAYS_WAITING || self.has_room_to_wait() {
            self.finish_here(caller, start)
        } else {
            self.start_with_view(caller, start)
        };
        self.go_to(site);
        self.note_given(caller, &step);
        step
    }

    fn finish_here<X: 'static>(&mut self, caller: usize, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        let base = self.frames.height();
        let finish = |machine: &mut Self| match start(machine) {
            Err(paused) if matches!(machine.signal, Signal::Pause) => {
                let value = machine.resume_frames_above(base, paused)?;
                Ok(*Passed::downcast(value).expect("the oldest frame gives what the computation does"))
            }
            step => step,
        };
        self.callers.known[caller].waiting += 1;
        self.finally(finish, |machine| {
            machine.callers.known[caller].waiting -= 1;
            if !machine.signal.saves_frames() {
                machine.frames.truncate(base);
            }
        })
    }

    /// Only a step knows that its result is `Trace`, so the first call that does not wait is made to suspend at one.
    fn start_with_view<X>(&mut self, caller: usize, start: impl FnOnce(&mut Self) -> Step<X>) -> Step<X> {
        if self.callers.known[caller].view.is_some() {
            return start(self);
        }
        let floor = std::mem::replace(&mut self.stack_floor, usize::MAX);
        self.callers.latest_view = None;
        let step = self.finally(start, |machine| machine.stack_floor = floor);
        self.callers.known[caller].view = self.callers.latest_view;
        step
    }

    fn note_given<X: 'static>(&mut self, caller: usize, step: &Step<X>) {
        let value = match step {
            Ok(value) if self.callers.known[caller].is_taken_for_last => {
                Some((self.callers.outline(caller, value), self.moment()))
            }
            Err(_) if self.signal.saves_frames() => None,
            _ => return,
        };
        self.callers.given = Some(Given { caller, domain: TypeId::of::<X>(), value });
        self.is_alert = true;
    }

    /// What the latest call gave has gone to `then`, which saves the rest if need be.
    pub(super) fn rest_is_saved(&mut self) {
        self.callers.given = None;
    }

    /// Looks at the result of a piece of plain Rust, for signs that it did not pass a suspension on.
    #[inline(always)]
    pub(crate) fn after_plain_rust<X: 'static>(&mut self, step: Step<X>) -> Step<X> {
        if self.is_alert { rarely(step, |step| self.examine(step)) } else { step }
    }

    fn examine<X: 'static>(&mut self, step: Step<X>) -> Step<X> {
        if step.is_ok() {
            self.expect_quiet()?;
        }
        if let Some(Given { caller, domain, value }) = self.callers.given.take() {
            let is_unchanged = match (value, &step) {
                (Some(given), Ok(result)) => given == (self.callers.outline(caller, result), self.moment()),
                (None, Err(_)) => self.signal.saves_frames(),
                _ => false,
            };
            if !is_unchanged || domain != TypeId::of::<X>() {
                self.callers.refuse(caller);
            }
            self.take_for_last(caller);
        }
        self.is_alert = step.is_err();
        step
    }

    fn take_for_last(&mut self, caller: usize) {
        let Caller { place, is_taken_for_last, .. } = &mut self.callers.known[caller];
        if !std::mem::replace(is_taken_for_last, true) {
            let cause = match self.signal {
                Signal::Capture(_) => "a continuation was captured",
                _ => "there was no more memory to wait in",
            };
            let message = format!("{cause} under the call at {place}, so any Rust after that call was left out");
            self.remark(Remark::new(PLAIN_RUST_REMARK, message).help(ADVICE));
        }
    }

    /// Plain Rust is going on, so it must not have been told to suspend or to stop.
    pub(super) fn expect_quiet(&mut self) -> Step<()> {
        match self.signal {
            Signal::Quiet => Ok(()),
            Signal::Stop(Stop::Exhausted(limit)) => Err(self.exhausted(limit)),
            _ => {
                panic!("plain Rust went on after a `Suspended`: return it at once, with `?` or through `Machine::then`")
            }
        }
    }
}
