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

/// One application of an equation, or of a λ inside one.
#[derive(Debug)]
#[non_exhaustive]
pub struct Call {
    /// The equation.
    pub equation: &'static Equation,
    /// The innermost phrase around it that is written in the program.
    pub span: Option<Span>,
    /// The function that was applied. That of an auxiliary function captures nothing.
    pub function: Closure,
    /// What it was applied to. An auxiliary function has a tuple of its arguments.
    pub argument: Sketch,
    /// The call that made this one.
    pub parent: Option<usize>,
    /// Whether it has the same continuation as its parent.
    pub is_tail: bool,
}

/// Something that happened in a run.
#[derive(Debug)]
pub enum Event {
    /// A call began.
    Enter(usize),
    /// A call passed a value to its continuation. With first-class continuations, one may do so many times.
    Pass(usize, Sketch),
    /// A location was allocated or assigned.
    Write {
        /// The innermost call that was running.
        call: Option<usize>,
        /// The location.
        location: Loc,
        /// Whether it was allocated.
        is_new: bool,
        /// What it holds now.
        value: Sketch,
    },
}

/// Gathers a [`Recording`], once it is given to [`Machine::with_recorder`](crate::Machine::with_recorder).
///
/// Its clones share one recording.
#[derive(Clone)]
pub struct Recorder(pub(crate) Rc<RefCell<Tape>>);

pub(crate) struct Tape {
    pub(crate) recording: Recording,
    pub(crate) sketcher: Sketcher,
    pub(crate) most_calls: usize,
    pub(crate) is_free: fn(&Call) -> bool,
    pub(crate) is_wanted: Box<dyn Fn(&Equation) -> bool>,
    /// The call that the machine is in.
    pub(crate) current: Option<usize>,
}

impl Recorder {
    /// A recorder of the equations that are wanted. It ends the run, as if the fuel had run out,
    /// after `most_calls` of them that are not free, or sooner if they write to very many locations.
    pub fn new(most_calls: usize, is_free: fn(&Call) -> bool, is_wanted: impl Fn(&Equation) -> bool + 'static) -> Self {
        let (recording, sketcher) = Default::default();
        Self(Rc::new(RefCell::new(Tape {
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
