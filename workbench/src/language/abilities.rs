//! What a language may be able to do besides running programs. A command that needs a missing ability says so.

use super::{Core, Meaning, generator::Generator, property::Property};
use crate::{
    results::answer::AnyValue,
    text::input::{Input, SyntaxError},
};
use denota_domain::{
    Bottom, Equation, Limits, Machine, Remark, Stop, Storable,
    grammar::{Sort, Tree},
    internal::log_step,
    recording::Recorder,
};
use std::rc::Rc;

/// The abilities of the language `C`. By default it has none.
#[expect(clippy::type_complexity, reason = "each signature is used once, and reads best beside its comment")]
pub struct Abilities<C: Core> {
    /// Refuses a program that breaks the static semantics.
    pub checking: Option<fn(&C::Program) -> Result<(), SyntaxError>>,
    /// Gives the type of a program in its written form, by a semantic function. One with no type is not run.
    pub typing: Option<fn(&C, &C::Program, &Observers) -> Result<String, Stop>>,
    /// Tells what a user should know about a program, from its text alone.
    pub reviewing: Option<fn(&C, &C::Program, &C::Context) -> Vec<Remark>>,
    /// Shows a program in the core language, for `expand`.
    pub expanding: Option<fn(&C::Program) -> Result<String, SyntaxError>>,
    /// Applies a program to an input of `approx`. Without this, the input runs first, as in the REPL.
    pub applying: Option<fn(C::Program, C::Program) -> C::Program>,
    /// Takes a generated program of this sort with no text. The program means what its text would.
    pub taking_trees: Option<(Sort, fn(&Tree) -> Option<C::Program>)>,
    /// Tells whether a text needs another line. Without this, the text is read as a first input.
    pub seeing_unfinished: Option<fn(Input<'_>) -> bool>,
    /// Stands in for [`Core::meaning`], where an answer keeps a state for the next input outside the context.
    pub resuming: Option<fn(&C, &C::Program, &AnyValue) -> Meaning<C>>,
    /// Gives the context for the next input from the earlier context and the answer's. Without this, it is the answer's.
    pub carrying_on: Option<fn(&C::Context, C::Context) -> C::Context>,
    /// Gives the language with the fixed point of this name cut at its nth approximant, if it has such a fixed point.
    pub approximating: Option<fn(&C, &str, usize) -> Option<C>>,
    /// Gives the language whose programs print the value of each top-level expression.
    pub printing_values: Option<fn(&C) -> C>,
    /// Gives the language that tells a watcher of each clause that is no step of a run.
    pub watching: Option<fn(&C, Watcher) -> C>,
    /// What `check`, `approx` and the messages need.
    pub guidance: Guidance,
}

impl<C: Core> Default for Abilities<C> {
    fn default() -> Self {
        Self {
            checking: None,
            typing: None,
            reviewing: None,
            expanding: None,
            applying: None,
            taking_trees: None,
            seeing_unfinished: None,
            resuming: None,
            carrying_on: None,
            approximating: None,
            printing_values: None,
            watching: None,
            guidance: Guidance::default(),
        }
    }
}

/// The abilities that need none of a language's types. What is seldom wanted is worked out on demand.
pub struct Guidance {
    /// The names of the fixed points.
    pub fixed_points: Vec<&'static str>,
    /// How `check` and `equiv` make programs.
    pub generator: Box<dyn Fn() -> Option<Generator>>,
    /// What should hold of every program.
    pub properties: Box<dyn Fn() -> Vec<Property>>,
    /// The names that a program need not define.
    pub given_names: Box<dyn Fn() -> Vec<&'static str>>,
    /// Where a name that the language lacks can be had, or what to write instead.
    pub whereabouts: fn(&str) -> Option<String>,
    /// Advice on an error answer whose message comes from the definition, and may puzzle a user.
    pub advice_on_error: fn(&str) -> Option<&'static str>,
    /// Advice on a remark that comes without any.
    pub advice_on_remark: fn(&Remark) -> Option<String>,
    /// Those remarks that explain why the answer is this ⊥.
    pub causes: for<'a> fn(&Bottom, &'a [Remark]) -> Vec<&'a Remark>,
}

impl Default for Guidance {
    fn default() -> Self {
        Self {
            fixed_points: Vec::new(),
            generator: Box::new(|| None),
            properties: Box::new(Vec::new),
            given_names: Box::new(Vec::new),
            whereabouts: |_| None,
            advice_on_error: |_| None,
            advice_on_remark: |_| None,
            causes: |_, _| Vec::new(),
        }
    }
}

/// A function that is told of each clause that a program reaches.
pub type Watcher = Rc<dyn Fn(&'static Equation)>;

/// What every machine that works on one program is given.
pub struct Observers {
    pub(crate) limits: Limits,
    pub(crate) recorder: Option<Recorder>,
    /// Whether a search wants to know each step.
    pub(crate) is_logged: bool,
}

impl Observers {
    /// `machine` under these limits, and reporting to whatever observes the program.
    pub fn attached<V: Storable>(&self, machine: Machine<V>) -> Machine<V> {
        let machine =
            self.recorder.iter().cloned().fold(machine.with_limits(self.limits.clone()), Machine::with_recorder);
        if self.is_logged { machine.with_watcher(|site| site.equation.into_iter().for_each(log_step)) } else { machine }
    }
}
