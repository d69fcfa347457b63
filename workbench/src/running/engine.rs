//! A language with its types hidden, so that one runner and one command line serve them all.

use crate::{
    language::abilities::{Guidance, Observers, Watcher},
    results::{
        answer::{AnyValue, Canonical},
        report::{Outcome, origin},
    },
    system::memory,
    text::input::{Input, SyntaxError},
};
use denota_domain::{
    Limit, Limits, Machine, Remark, Span, Stop,
    definition::Definition,
    grammar::{Sort, Tree},
};
use std::{ops::ControlFlow, rc::Rc};

pub(crate) type Sink = Box<dyn FnMut(&str) -> ControlFlow<()>>;

/// What needs a language's types: its programs, and the state that earlier ones have left.
pub(super) trait Engine {
    fn run(&self, request: Request<'_>) -> Result<Run, SyntaxError>;

    /// Goes back to the state before the last run that was kept. False if there is none.
    fn undo(&self) -> bool;

    /// Reads a program, and gives it in the core language if `expands` and the language has derived forms.
    fn read(&self, input: Input<'_>, expands: bool) -> Result<Option<String>, SyntaxError>;

    /// The type of a generated program, or that it has none, if that is known with no text.
    fn type_of(&self, tree: &Tree, observers: &Observers) -> Option<Result<String, Stop>>;

    /// The changed language in its initial state, if it allows the change.
    fn changed(&self, change: Change<'_>) -> Option<(Box<dyn Engine>, Profile)>;
}

/// What is known of a language without its types.
pub(crate) struct Profile {
    pub(crate) definition: Box<dyn Fn() -> Definition>,
    /// A test of whether a text needs another line before it can be a program.
    pub(crate) is_unfinished: Rc<dyn Fn(&str) -> bool>,
    pub(crate) reach_of_input: Reach,
    pub(crate) has_types: bool,
    pub(crate) expands: bool,
    /// The sort of the programs that it can take as trees.
    pub(crate) sort_of_trees: Option<Sort>,
    pub(crate) guidance: Guidance,
}

/// How an input of `approx` reaches a program.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// The program is applied to it.
    Argument,
    /// It runs first, and leaves its names and its store.
    Context,
    /// It runs first, and leaves only its store.
    Store,
    Nothing,
}

pub(super) enum Change<'a> {
    /// The fixed point of this name is cut at its nth approximant.
    Approximating(&'a str, usize),
    PrintingValues,
    /// Each clause that is applied goes to the log of a search.
    Logging,
}

/// A program to run.
#[derive(Clone, Copy)]
pub(crate) enum Program<'a> {
    Text(Input<'a>),
    /// The texts of a program and of its argument.
    Applied(Input<'a>, Input<'a>),
    Tree(&'a Tree),
}

pub(super) struct Request<'a> {
    pub(super) program: Program<'a>,
    pub(super) observers: Observers,
    pub(super) watcher: Option<Watcher>,
    pub(super) sink: Option<Sink>,
    /// Whether it is a user's program, which is reviewed and leaves its state to the next. A search's does neither.
    pub(super) is_kept: bool,
}

pub(super) struct Run {
    pub(super) result: Result<Outcome, Stop>,
    pub(super) output: String,
    pub(super) steps: u64,
    /// The phrase at which it ended.
    pub(super) last_span: Option<Span>,
    pub(super) remarks: Vec<Remark>,
    pub(super) canonical: Option<Box<Canonical>>,
    pub(super) was_refused_files: bool,
    /// The answer with its type, for a property.
    pub(super) value: AnyValue,
    /// The type, if the language has them.
    pub(super) typing: Option<String>,
}

impl Run {
    /// A run that was cut short before its first step.
    pub(super) fn unstarted(stop: Stop) -> Self {
        let (output, steps, last_span, remarks, canonical, was_refused_files, value, typing) = Default::default();
        Self { result: Err(stop), output, steps, last_span, remarks, canonical, was_refused_files, value, typing }
    }

    /// A program that its type checker refuses is none, and one whose checker was cut short has no known meaning.
    pub(super) fn without_type(stop: Stop) -> Result<Self, SyntaxError> {
        match stop {
            Stop::Wrong { message, site, .. } => Err(SyntaxError::new(site.span, message)),
            Stop::Bottom { ref bottom, .. } => Err(SyntaxError::new(origin(&stop), bottom.reason())),
            Stop::Exhausted(_) => Ok(Self::unstarted(stop)),
        }
    }
}

/// Does `read` under `limits`. A text that does not fit in memory is refused, and any other limit is a [`Stop`].
pub(super) fn reading<P>(
    limits: &Limits,
    input: Input<'_>,
    read: impl FnOnce() -> Result<P, SyntaxError>,
) -> Result<Result<P, Stop>, SyntaxError> {
    match Machine::default().with_limits(limits.clone()).build(read) {
        Ok(program) => program.map(Ok),
        Err(Stop::Exhausted(Limit::Memory)) => {
            let message = "the program is too large to read: it passes the memory limit";
            Err(SyntaxError::new(input.span(0..0), message).help(memory::advice()))
        }
        Err(stop) => Ok(Err(stop)),
    }
}
