//! A recorded run, ready to be shown. It uses `running` and `text`, and `typeset` for the equations on a page.

pub(crate) mod alignment;
mod json;
pub(crate) mod page;
mod phrases;
pub(crate) mod selection;
mod text;
mod values;

use crate::{
    results::report::{Outcome, Report},
    running::runner::Runner,
    text::source::{Position, Source},
};
use denota_domain::{
    Equation, Limits, Span, Term,
    definition::{Definition, Kind},
    recording::{Call, Event, Recorder, Sketch},
};
use indexmap::IndexMap;
use selection::Selection;
use std::{cell::RefCell, collections::HashSet, rc::Rc};
use values::{Environment, Value, Writer};

/// The identifier to which a language may assign the value of a program. A trace leaves that assignment out.
pub const PLACE_OF_THE_RESULT: &str = "the result";

pub(crate) struct Trace {
    pub(crate) report: Report,
    /// It says how equations are shown.
    definition: Definition,
    /// Those that were selected, in order. Others refer to them by position.
    steps: Vec<Step>,
    moments: Vec<Moment>,
    /// What the locations that the run did not allocate held at first.
    initial: Vec<(usize, Value)>,
    /// The selected clauses that give a value with no step, as 𝒦's do.
    immediate: Vec<&'static Equation>,
    /// The steps that were taken, selected or not.
    length: usize,
    is_cut: bool,
}

/// One application of an equation.
struct Step {
    /// Counted from 1, among all the steps of the run.
    number: usize,
    equation: &'static Equation,
    /// The phrase, if this applies a clause or a λ inside one.
    phrase: Option<String>,
    /// What is applied: `ℰ⟦(f x)⟧`, `λ⟦(lambda x x)⟧` or `cons`.
    title: String,
    /// That of its phrase, which may be in a file that was loaded, or in a text that the language made.
    own_span: Option<Span>,
    /// The innermost phrase around it that is written in the program.
    span: Option<Span>,
    position: Option<Position>,
    /// Whether it applies a clause to just that phrase.
    is_written: bool,
    /// Without the environment.
    arguments: Vec<Value>,
    environment: Option<Rc<Environment>>,
    parent: Option<usize>,
    is_tail: bool,
    /// How many steps wait for a value.
    depth: usize,
}

enum Moment {
    Enter(usize),
    /// `step` passes a value on, and so does each step up to `outermost`, of which it is a tail call.
    Pass {
        step: usize,
        outermost: usize,
        value: Value,
    },
    Write {
        step: Option<usize>,
        location: usize,
        is_new: bool,
        value: Value,
    },
}

fn shown_function(equation: &Equation) -> &'static str {
    equation.brackets().map_or(equation.function, |(shown, _)| shown)
}

/// What tells an auxiliary function from its namesakes. Its own name is the first of its origins.
fn identity(equation: &Equation) -> (&'static str, Option<&'static str>) {
    (equation.function, equation.origins.and_then(<[_]>::first).map(|(.., module)| *module))
}

/// Whether a call is of the phrase that keeps the value of a program, which the user did not write.
fn is_plumbing(Call { equation, function, .. }: &Call) -> bool {
    let is_hidden_name = |written: &str| {
        let captured = function.captures.iter().find(|(name, _)| *name == written);
        matches!(captured, Some((_, Sketch::Text(text))) if text == PLACE_OF_THE_RESULT)
    };
    let mut has_one = false;
    if let Some((_, pattern)) = equation.brackets() {
        pattern.each(&mut |part| has_one |= matches!(part, Term::Variable(written, _) if is_hidden_name(written)));
    }
    has_one
}

impl Trace {
    pub(crate) fn of(runner: &mut Runner, source: Source, selection: &Selection, limits: Limits) -> Self {
        // What joins a language to the workbench is written in the notation too, but is no part of its definition.
        let definition = runner.definition();
        let auxiliaries = definition.declarations.iter().filter_map(|declared| match declared.kind {
            Kind::Auxiliary { equation, .. } => Some(identity(equation)),
            _ => None,
        });
        let auxiliaries: HashSet<_> = auxiliaries.collect();
        let recorder = Recorder::new(selection.steps, is_plumbing, move |equation| {
            equation.brackets().is_some() || auxiliaries.contains(&identity(equation))
        });
        let applied = Rc::new(RefCell::new(IndexMap::new()));
        let noted = Rc::clone(&applied);
        let note = move |clause: &'static Equation| {
            noted.borrow_mut().insert(std::ptr::from_ref(clause), clause);
        };
        let mut report = runner.run_recorded(source, limits, (recorder.clone(), Rc::new(note)));
        let recording = recorder.take();
        if recording.is_cut {
            // It would blame the fuel.
            report.diagnostics.pop();
        }

        let mut writer = Writer::new(&recording, runner.sources());
        let (mut steps, mut moments) = (Vec::new(), Vec::new());
        // For each call, whether it is shown, and its step or else that of its caller.
        let mut calls: Vec<(bool, Option<usize>)> = Vec::new();
        for event in &recording.events {
            moments.push(match event {
                Event::Enter(call) => {
                    let call = &recording.calls[*call];
                    let (is_called_openly, parent) = call.parent.map_or((true, None), |parent| calls[parent]);
                    if is_plumbing(call) {
                        calls.push((false, parent));
                        continue;
                    }
                    calls.push((true, Some(steps.len())));
                    steps.push(Step::of(call, parent, call.is_tail && is_called_openly, &steps, &mut writer));
                    Moment::Enter(steps.len() - 1)
                }
                Event::Pass(call, value) => {
                    let (true, Some(step)) = calls[*call] else { continue };
                    Moment::Pass { step, outermost: step, value: writer.value(value) }
                }
                Event::Write { call, location, is_new, value } => {
                    let (true, step) = call.map_or((true, None), |call| calls[call]) else { continue };
                    let location = writer.written(*location, *is_new, value);
                    Moment::Write { step, location, is_new: *is_new, value: writer.value(value) }
                }
            });
        }
        let (length, initial) = (steps.len(), writer.initial());
        // A clause that is written by hand may be told of, and be a step as well.
        let stepped: HashSet<_> = steps.iter().map(|step| std::ptr::from_ref(step.equation)).collect();
        let applied = applied.take().into_iter().filter(|(address, _)| !stepped.contains(address));
        let immediate = applied.map(|(_, clause)| clause).filter(|clause| selection.names(clause)).collect();
        let (steps, moments) = selection.apply(steps, moments);
        Self { report, definition, steps, moments, initial, immediate, length, is_cut: recording.is_cut }
    }

    /// The clauses that were applied with no step, in a line, if there are any.
    fn aside(&self) -> Option<String> {
        let clauses = self.immediate.iter().map(|clause| format!("{} ‹{}›", shown_function(clause), clause.name));
        (!self.immediate.is_empty())
            .then(|| format!("Applied with no step: {}", clauses.collect::<Vec<_>>().join(", ")))
    }

    /// How the run ended, in a line.
    pub(crate) fn ending(&self) -> String {
        let steps = format!("{} step{}", self.length, if self.length == 1 { "" } else { "s" });
        match &self.report.outcome {
            _ if self.is_cut => {
                format!("The trace is cut after {steps}, so the meaning is not known. `--steps N` allows more.")
            }
            Outcome::Value { value, .. } => format!("After {steps}, the value is {value}"),
            Outcome::Bottom { reason, .. } => format!("After {steps}, the answer is ⊥: {reason}"),
            Outcome::Wrong { reason, .. } => format!("After {steps}, the answer is wrong: {reason}"),
            Outcome::SyntaxError { reason, .. } => format!("This is not a program: {reason}"),
            Outcome::Exhausted(limit) => format!("After {steps}, {limit}, so the meaning is not known."),
        }
    }
}

impl Step {
    fn of(call: &Call, caller: Option<usize>, is_tail: bool, earlier: &[Self], writer: &mut Writer<'_>) -> Self {
        let parent = caller.map(|parent| &earlier[parent]);
        // A continuation from an earlier input has no steps here, but it still hands its span down.
        let enclosing = parent.map_or(call.span.filter(|_| !earlier.is_empty()), |parent| parent.own_span);
        let is_clause = call.equation.brackets().is_some();
        let mut arguments = match &call.argument {
            Sketch::Tuple(several) if !is_clause || several.is_empty() => several.iter().collect(),
            only => vec![only],
        };
        let captured = call.function.captures.iter().map(|(_, value)| value);
        let bindings = arguments.iter().copied().chain(captured).find_map(|value| match value {
            Sketch::Bindings(bindings) => Some(bindings),
            _ => None,
        });
        arguments.retain(|value| !matches!(value, Sketch::Bindings(bindings) if !bindings.is_state));
        // An environment, or a parameter that the rest of a curried equation does not use, goes by its name.
        let curried = call.function.curried.iter().map(|name| {
            let value = call.function.captures.iter().find(|(own, _)| own == name).map(|(_, value)| value);
            let value = value.filter(|value| !matches!(value, Sketch::Bindings(bindings) if !bindings.is_state));
            value.cloned().unwrap_or(Sketch::Text((*name).to_owned()))
        });
        let curried: Vec<_> = curried.collect();
        let phrase = writer.phrase(&call.function, enclosing);
        let span = call.span.and_then(|span| writer.sources.in_an_input(span).or(parent?.span));
        let is_whole = call.span != enclosing || (call.function.is_whole && phrase == writer.written_at(call.span));
        let is_written = is_clause && span == call.span && is_whole;
        Self {
            number: earlier.len() + 1,
            equation: call.equation,
            title: phrases::title(call.equation, call.function.is_whole, phrase.as_deref()),
            phrase,
            own_span: call.span,
            span,
            position: span.map(|span| writer.position(span)),
            is_written,
            arguments: curried.iter().chain(arguments).map(|argument| writer.value(argument)).collect(),
            environment: bindings.map(|bindings| writer.environment(bindings)).or_else(|| parent?.environment.clone()),
            parent: caller,
            is_tail,
            depth: parent.map_or(0, |parent| parent.depth + usize::from(!is_tail)),
        }
    }

    /// The title with the arguments.
    fn application(&self) -> String {
        self.arguments.iter().fold(self.title.clone(), |text, argument| text + " " + &argument.text)
    }

    /// The name of the clause, where the title does not give it.
    fn clause(&self) -> Option<&'static str> {
        let name = self.equation.name;
        let is_shown = |phrase: &str| phrase == name || name == Equation::OTHERWISE || name.starts_with('[');
        self.phrase.as_deref().filter(|phrase| !is_shown(phrase)).map(|_| name)
    }
}
