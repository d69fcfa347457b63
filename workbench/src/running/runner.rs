//! Runs programs of one language, each in the state that the last one left.

use super::{
    diagnostic,
    engine::{Engine, Generated, Run, Sink, Text, Typed, Watcher, reading},
    report::{Outcome, Report, origin},
};
use crate::{
    language::{Kept, Language},
    search::{generator::Generator, property::Property},
    text::{
        input::SyntaxError,
        source::{Position, Source},
        sources::Sources,
        spelling::undefined_name,
    },
};
use denota_domain::{
    Equation, Limit, Limits, Remark, Semantics, Span, Stop,
    definition::Definition,
    grammar::{Sort, Tree},
    internal::{Log, PLAIN_RUST_REMARK, logged},
    recording::Recorder,
};

/// A language with its variations, ready to run programs.
///
/// Each program sees the definitions and the store that earlier ones left. One that has no value
/// leaves nothing, since ⊥ has no store.
pub struct Runner {
    name: String,
    engine: Box<dyn Engine>,
    sources: Sources,
    /// Those of earlier programs too, as their procedures may be the cause of a later ⊥.
    remarks: Vec<Remark>,
    is_traced: bool,
}

/// What a search learns from one run.
pub(crate) struct Attempt {
    pub(crate) report: Report,
    pub(crate) value: Kept,
    pub(crate) typing: Option<String>,
    pub(crate) log: Log,
}

pub(crate) enum Reach {
    Nothing,
    Store,
    All,
}

impl Runner {
    /// A runner for the language `L` under `semantics`, which reports call `name`.
    pub fn new<L: Language>(name: impl Into<String>, semantics: Semantics<L::Definition>) -> Self {
        Self::with_engine(name.into(), Typed::<L>::start(semantics))
    }

    fn with_engine(name: String, engine: Box<dyn Engine>) -> Self {
        Self { name, engine, sources: Sources::default(), remarks: Vec::new(), is_traced: false }
    }

    /// The names of the language's fixed points.
    pub fn fixed_points(&self) -> Vec<&'static str> {
        self.engine.fixed_points()
    }

    /// A fresh runner in which the fixed point called `name`, if there is one, is its `n`th approximant.
    pub fn approximating(&self, name: &str, n: usize) -> Option<Self> {
        Some(Self::with_engine(self.name.clone(), self.engine.approximating(name, n)?))
    }

    /// A fresh runner that prints the value of each top-level expression, if the language has such.
    pub(crate) fn printing_values(&self) -> Option<Self> {
        Some(Self::with_engine(self.name.clone(), self.engine.printing_values()?))
    }

    /// The language, with its variations.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Runs a program, and keeps its output for the report.
    pub fn run(&mut self, source: Source, limits: Limits) -> Report {
        self.run_into(source, limits, None)
    }

    /// Runs a program on an input, as [`Language::APPLY`] says.
    pub fn run_on(&mut self, source: Source, input: Source, limits: Limits) -> Report {
        if self.engine.applies() {
            return self.run_text(source, Some(input), limits, None);
        }
        let prelude = self.run(input, limits.clone());
        if prelude.value().is_none() {
            return prelude;
        }
        let mut report = self.run(source, limits);
        report.was_refused_files |= prelude.was_refused_files;
        report
    }

    /// How much of an input can reach a program through [`run_on`](Self::run_on).
    pub(crate) fn reach_of_input(&self) -> Reach {
        match self.engine.carries_on() {
            _ if self.engine.applies() => Reach::All,
            (true, _) => Reach::All,
            (false, true) => Reach::Store,
            (false, false) => Reach::Nothing,
        }
    }

    /// Goes back to the state before the last program that ran. False if there is none.
    pub fn undo(&mut self) -> bool {
        self.engine.undo()
    }

    /// Runs a program for a search: nothing is kept, and the only diagnostics are what the machine had to assume.
    pub(crate) fn try_out(&self, program: Generated<'_>, limits: Limits) -> Attempt {
        let text = if let Generated::Text(text) = program { text } else { "" };
        let position = |span: Option<Span>| Source::new("", text).position(span.map_or(0, |span| span.range().start));
        let (run, log) = logged(|| self.engine.try_out(program, limits));
        match run {
            Ok(Run { result, output, steps, remarks, canonical, was_refused_files, value, typing, .. }) => {
                let assumptions = remarks.into_iter().filter(|remark| remark.kind == PLAIN_RUST_REMARK);
                let diagnostics = assumptions.map(|remark| remark.message).collect();
                let outcome = result.unwrap_or_else(|stop| Outcome::of(&stop, position));
                let report = Report {
                    output,
                    steps,
                    diagnostics,
                    canonical,
                    was_refused_files,
                    ..Report::new(&self.name, outcome)
                };
                Attempt { report, value, typing, log }
            }
            Err(error) => {
                let outcome = Outcome::SyntaxError { position: position(error.span), reason: error.message };
                Attempt { report: Report::new(&self.name, outcome), value: Kept::default(), typing: None, log }
            }
        }
    }

    /// See [`Engine::type_of`].
    pub(crate) fn type_of(&self, tree: &Tree, limits: Limits) -> Option<Result<String, Stop>> {
        self.engine.type_of(tree, limits)
    }

    pub(crate) fn has_types(&self) -> bool {
        self.engine.has_types()
    }

    pub(crate) fn sort_of_trees(&self) -> Option<Sort> {
        self.engine.sort_of_trees()
    }

    /// A fresh runner whose [`try_out`](Self::try_out) tells of every equation that it applies.
    pub(crate) fn logged(&self) -> Self {
        Self::with_engine(self.name.clone(), self.engine.logged())
    }

    pub(crate) fn properties(&self) -> Vec<Property> {
        self.engine.properties()
    }

    pub(crate) fn generator(&self) -> Option<Generator> {
        self.engine.generator()
    }

    pub(crate) fn clauses(&self) -> Vec<&'static Equation> {
        self.engine.clauses()
    }

    pub(crate) fn definition(&self) -> Definition {
        self.engine.definition()
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn run_recorded(&mut self, source: Source, limits: Limits, observers: (Recorder, Watcher)) -> Report {
        self.engine.record_with(Some(observers));
        self.is_traced = true;
        let report = self.run(source, limits);
        self.is_traced = false;
        self.engine.record_with(None);
        report
    }

    /// Reads a text without running it.
    pub(crate) fn parse(&mut self, source: Source) -> Result<(), Box<Report>> {
        let parsed = self.sources.add(source, None).and_then(|number| self.engine.parse(self.sources.input(number)));
        parsed.map_err(|error| Box::new(self.rejection(error)))
    }

    /// A test of whether a text needs another line before it can be a program.
    pub(crate) fn is_unfinished(&self) -> fn(&str) -> bool {
        self.engine.is_unfinished()
    }

    /// The program in the core language, or `None` if the language has no derived forms.
    pub(crate) fn expand(&mut self, source: Source, memory: usize) -> Option<Result<String, Box<Report>>> {
        let expansion = self.sources.add(source, Some(memory)).and_then(|number| {
            let input = self.sources.input(number);
            let expansion =
                reading(&Limits::default().memory(memory), input, || self.engine.expand(input).transpose())?;
            expansion.map_err(|stop| SyntaxError::new(None, stop.to_string()))
        });
        expansion.map_err(|error| Box::new(self.rejection(error))).transpose()
    }

    pub(crate) fn run_into(&mut self, source: Source, limits: Limits, sink: Option<Sink>) -> Report {
        self.run_text(source, None, limits, sink)
    }

    fn run_text(&mut self, source: Source, argument: Option<Source>, limits: Limits, sink: Option<Sink>) -> Report {
        let memory = limits.most_memory();
        let run = self.sources.add(source, memory).and_then(|program| {
            let argument = argument.map(|argument| self.sources.add(argument, memory)).transpose()?;
            self.sources.growing(self.is_traced, |sources| {
                let input = |number| sources.input(number);
                self.engine.run(Text { program: input(program), argument: argument.map(input) }, limits, sink)
            })
        });
        match run {
            Ok(Run { result, output, steps, last_span, remarks, canonical, was_refused_files, .. }) => {
                let loads = self.loads(result.as_ref().err().and_then(origin));
                let (outcome, diagnostics) = self.explain(result, remarks, steps, last_span);
                Report {
                    output,
                    steps,
                    diagnostics,
                    canonical,
                    was_refused_files,
                    loads,
                    ..Report::new(&self.name, outcome)
                }
            }
            Err(error) => self.rejection(error),
        }
    }

    /// The file and the position of `span` and of each load that led to it, unless it is in an input.
    fn loads(&self, span: Option<Span>) -> Vec<(String, Position)> {
        let place = |span| {
            self.sources.locate(span).map(|(source, bytes)| (source.name().to_owned(), source.position(bytes.start)))
        };
        let places: Vec<_> =
            span.into_iter().chain(self.sources.loads(span).take(diagnostic::MOST_LOADS)).filter_map(place).collect();
        if places.len() > 1 { places } else { Vec::new() }
    }

    /// Advice, if an error with this message is that of a name with no meaning.
    fn hint(&self, message: &str, span: Option<Span>) -> Option<String> {
        let phrase = span.and_then(|span| self.sources.phrase(span)).unwrap_or_default();
        self.engine.hint(undefined_name(message, phrase)?, self.sources.written().collect())
    }

    fn rejection(&self, error: SyntaxError) -> Report {
        let mut error = self.sources.explained(error);
        error.help = error.help.take().or_else(|| self.hint(&error.message, error.span));
        let diagnostics = vec![diagnostic::syntax_error(&self.sources, &error)];
        let outcome = Outcome::SyntaxError { reason: error.message, position: self.sources.position(error.span) };
        Report { diagnostics, ..Report::new(&self.name, outcome) }
    }

    fn explain(
        &mut self,
        result: Result<Outcome, Stop>,
        remarks: Vec<Remark>,
        steps: u64,
        last_span: Option<Span>,
    ) -> (Outcome, Vec<String>) {
        let earlier = self.remarks.len();
        self.remarks.extend(remarks);
        let (mut causes, mut error) = (Vec::new(), None);
        match &result {
            Ok(_) => {}
            // Nobody is listening, so there is nothing to explain.
            Err(Stop::Exhausted(Limit::OutputClosed)) => return (Outcome::Exhausted(Limit::OutputClosed), Vec::new()),
            Err(Stop::Exhausted(limit)) => error = Some(diagnostic::exhausted(&self.sources, *limit, steps, last_span)),
            Err(Stop::Wrong { message, site, .. }) => {
                let hint =
                    self.hint(message, site.span).or_else(|| self.engine.advice_on_error(message).map(str::to_owned));
                error = Some(diagnostic::wrong(&self.sources, &self.definition(), message, *site, &hint))
            }
            Err(stop @ Stop::Bottom { bottom, site, .. }) => {
                // The error itself tells of a ⊥ that went on as a value and then became the answer.
                let new = self.remarks.split_off(earlier).into_iter();
                self.remarks
                    .extend(new.filter(|remark| remark.kind != Remark::BOTTOM_VALUE || remark.span != origin(stop)));
                causes = self.engine.causes(bottom, &self.remarks);
                let hint = self.hint(bottom.reason(), origin(stop)).filter(|_| causes.is_empty());
                error = Some(diagnostic::bottom(&self.sources, &self.definition(), bottom, *site, &causes, &hint));
            }
        }
        let outcome = result.unwrap_or_else(|stop| Outcome::of(&stop, |span| self.sources.position(span)));
        let others =
            self.remarks[earlier..].iter().filter(|remark| causes.iter().all(|cause| cause.message != remark.message));
        (outcome, diagnostic::warnings(&self.sources, others).into_iter().chain(error).collect())
    }
}
