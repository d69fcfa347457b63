//! A run as data: each equation that was applied, the value it passed on, and each write to the store.
//!
//! ```
//! use denota_domain::{prelude::*, recording::{Event, Recorder}};
//!
//! #[notation]
//! fn twice(n: i64) -> Comp<i64> {
//!     send(2 * n)
//! }
//!
//! let recorder = Recorder::new(100, |_| false, |_| true);
//! Machine::default().with_recorder(recorder.clone()).run(twice(21))?;
//! let recording = recorder.take();
//! assert_eq!(recording.calls[0].equation.to_string(), "twice n κ = κ (2 × n)");
//! assert!(matches!(recording.events[..], [Event::Enter(0), Event::Pass(0, _)]));
//! # Ok::<(), Stop>(())
//! ```

use crate::{
    equation::Equation,
    heap::sketch::{Closure, Sketch, Sketcher},
    names::{location::Loc, place::Span},
};
use std::{cell::RefCell, rc::Rc};

/// What a [`Recorder`] has seen.
#[derive(Default)]
#[non_exhaustive]
pub struct Recording {
    /// The applications of equations, in order. Events refer to them by position.
    pub calls: Vec<Call>,
    /// What happened, in order.
    pub events: Vec<Event>,
    /// Whether the recorder ended the run, because it had no room for more.
    pub is_cut: bool,
    pub(crate) initial: Option<Box<dyn Fn(Loc) -> Sketch>>,
}

impl Recording {
    /// What `location` held when the run began.
    pub fn initial(&self, location: Loc) -> Sketch {
        self.initial.as_ref().map_or(Sketch::Omitted, |contents| contents(location))
    }
}

/// One application of an equation, or of a λ inside an equation.
#[derive(Debug)]
#[non_exhaustive]
pub struct Call {
    /// The equation.
    pub equation: &'static Equation,
    /// The innermost phrase around the call that is written in the program.
    pub span: Option<Span>,
    /// The function that was applied. An auxiliary function has no captures.
    pub function: Closure,
    /// What the function was applied to. An auxiliary function has a tuple of its arguments.
    pub argument: Sketch,
    /// The call that made this call.
    pub parent: Option<usize>,
    /// Whether this call has the same continuation as its parent.
    pub is_tail: bool,
}

/// Something that happened in a run.
#[derive(Debug)]
pub enum Event {
    /// A call began.
    Enter(usize),
    /// A call passed a value to its continuation. With first-class continuations, a call may do so many times.
    Pass(usize, Sketch),
    /// A location was allocated or assigned.
    Write {
        /// The innermost call that was running.
        call: Option<usize>,
        /// The location.
        location: Loc,
        /// Whether the location was allocated, and not assigned.
        is_new: bool,
        /// What the location holds now.
        value: Sketch,
    },
}

/// Gathers a [`Recording`], once it is given to [`Machine::with_recorder`](crate::Machine::with_recorder).
///
/// Its clones share one recording.
#[derive(Clone)]
pub struct Recorder(pub(crate) Rc<RefCell<RecorderState>>);

/// What the clones of a [`Recorder`] share.
pub(crate) struct RecorderState {
    pub(crate) recording: Recording,
    pub(crate) sketcher: Sketcher,
    pub(crate) most_calls: usize,
    /// Whether a call is exempt from `most_calls`.
    pub(crate) is_free: fn(&Call) -> bool,
    pub(crate) is_wanted: Box<dyn Fn(&Equation) -> bool>,
    /// The innermost recorded call that is running.
    pub(crate) current: Option<usize>,
}

impl Recorder {
    /// A recorder of the equations for which `is_wanted` holds.
    ///
    /// It ends the run, as if the fuel had run out, after `most_calls` calls, or sooner if they write to very many
    /// locations. Calls for which `is_free` holds are not counted.
    pub fn new(most_calls: usize, is_free: fn(&Call) -> bool, is_wanted: impl Fn(&Equation) -> bool + 'static) -> Self {
        let (recording, sketcher) = Default::default();
        Self(Rc::new(RefCell::new(RecorderState {
            recording,
            sketcher,
            most_calls,
            is_free,
            is_wanted: Box::new(is_wanted),
            current: None,
        })))
    }

    /// Takes what has been recorded.
    pub fn take(&self) -> Recording {
        std::mem::take(&mut self.0.borrow_mut().recording)
    }
}
