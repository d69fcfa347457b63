//! Runs programs of one language, each in the state that the last one left.

use super::{
    diagnostic,
    engine::{Change, Engine, Profile, Program, Reach, Request, Run, Sink, reading},
    session,
};
use crate::{
    language::{
        Core,
        abilities::{Observers, Watcher},
        compiled::{Compiled, Language},
        generator::Generator,
        property::Property,
    },
    results::{
        answer::AnyValue,
        report::{Outcome, Report, origin},
    },
    text::{
        input::SyntaxError,
        source::{Position, Source},
        sources::Sources,
        spelling::{near_spelling, undefined_name},
    },
};
use denota_domain::{
    Limit, Limits, Remark, Semantics, Span, Stop,
    definition::Definition,
    grammar::Tree,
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
    pub(crate) profile: Profile,
    sources: Sources,
    /// Those of earlier programs too, as their procedures may be the cause of a later ⊥.
    remarks: Vec<Remark>,
    /// Whether a search wants to know each step.
    is_logged: bool,
}

/// What a search learns from one run.
pub(crate) struct Attempt {
    pub(crate) report: Report,
    pub(crate) value: AnyValue,
    pub(crate) typing: Option<String>,
    pub(crate) log: Log,
}

impl Runner {
    /// A runner for the language `L` under `semantics`, which reports call `name`.
    pub fn new<L: Language>(name: impl Into<String>, semantics: Semantics<L::Definition>) -> Self {
        Self::of(name, Compiled::<L>(semantics))
    }

    /// As [`new`](Self::new), for a language that is a value.
    #[doc(hidden)]
    pub fn of(name: impl Into<String>, language: impl Core) -> Self {
        Self::with_engine(name.into(), session::start(language))
    }

    fn with_engine(name: String, (engine, profile): (Box<dyn Engine>, Profile)) -> Self {
        Self { name, engine, profile, sources: Sources::default(), remarks: Vec::new(), is_logged: false }
    }

    fn changed(&self, change: Change<'_>) -> Option<Self> {
        Some(Self::with_engine(self.name.clone(), self.engine.changed(change)?))
    }

    /// The names of the language's fixed points.
    pub fn fixed_points(&self) -> Vec<&'static str> {
        self.profile.guidance.fixed_points.clone()
    }

    /// A fresh runner in which the fixed point called `name`, if there is one, is its `n`th approximant.
    pub fn approximating(&self, name: &str, n: usize) -> Option<Self> {
        self.changed(Change::Approximating(name, n))
    }

    /// A fresh runner that prints the value of each top-level expression, if the language has such.
    pub(crate) fn printing_values(&self) -> Option<Self> {
        self.changed(Change::PrintingValues)
    }

    /// This runner, which has run nothing yet, with a [`try_out`](Self::try_out) that tells of every equation.
    pub(crate) fn logged(self) -> Self {
        Self { is_logged: true, ..self.changed(Change::Logging).unwrap_or(self) }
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
        if self.profile.reach_of_input == Reach::Argument {
            return self.run_text(source, Some(input), limits, None, None);
        }
        let prelude = self.run(input, limits.clone());
        if prelude.value().is_none() {
            return prelude;
        }
        let mut report = self.run(source, limits);
        report.was_refused_files |= prelude.was_refused_files;
        report
    }

    /// Goes back to the state before the last program that ran. False if there is none.
    pub fn undo(&mut self) -> bool {
        self.engine.undo()
    }

    /// Runs a program for a search: nothing is kept, and the only diagnostics are what the machine had to assume.
    pub(crate) fn try_out(&self, program: Program<'_>, limits: Limits) -> Attempt {
        let text = if let Program::Text(input) = program { input.text() } else { "" };
        let position = |span: Option<Span>| Source::new("", text).position(span.map_or(0, |span| span.range().start));
        let request = Request { program, observers: self.observers(limits), watcher: None, sink: None, is_kept: false };
        let (run, log) = logged(|| self.engine.run(request));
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
                Attempt { report: Report::new(&self.name, outcome), value: AnyValue::default(), typing: None, log }
            }
        }
    }

    fn observers(&self, limits: Limits) -> Observers {
        Observers { limits, recorder: None, is_logged: self.is_logged }
    }

    /// See [`Engine::type_of`].
    pub(crate) fn type_of(&self, tree: &Tree, limits: Limits) -> Option<Result<String, Stop>> {
        self.engine.type_of(tree, &self.observers(limits))
    }

    pub(crate) fn properties(&self) -> Vec<Property> {
        (self.profile.guidance.properties)()
    }

    pub(crate) fn generator(&self) -> Option<Generator> {
        (self.profile.guidance.generator)()
    }

    pub(crate) fn definition(&self) -> Definition {
        (self.profile.definition)()
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn run_recorded(&mut self, source: Source, limits: Limits, tracers: (Recorder, Watcher)) -> Report {
        self.run_text(source, None, limits, None, Some(tracers))
    }

    /// Reads a text without running it.
    pub(crate) fn parse(&mut self, source: Source) -> Result<(), Box<Report>> {
        let number = self.sources.add(source, None);
        let parsed = number.and_then(|number| self.engine.read(self.sources.input(number), false));
        parsed.map(drop).map_err(|error| Box::new(self.rejection(error)))
    }

    /// The program in the core language, or `None` if the language has no derived forms.
    pub(crate) fn expand(&mut self, source: Source, memory: usize) -> Option<Result<String, Box<Report>>> {
        let expansion = self.sources.add(source, Some(memory)).and_then(|number| {
            let input = self.sources.input(number);
            let expand = || if self.profile.expands { self.engine.read(input, true) } else { Ok(None) };
            let expansion = reading(&Limits::default().memory(memory), input, expand)?;
            expansion.map_err(|stop| SyntaxError::new(None, stop.to_string()))
        });
        expansion.map_err(|error| Box::new(self.rejection(error))).transpose()
    }

    pub(crate) fn run_into(&mut self, source: Source, limits: Limits, sink: Option<Sink>) -> Report {
        self.run_text(source, None, limits, sink, None)
    }

    fn run_text(
        &mut self,
        source: Source,
        argument: Option<Source>,
        limits: Limits,
        sink: Option<Sink>,
        tracers: Option<(Recorder, Watcher)>,
    ) -> Report {
        let (memory, (recorder, watcher)) = (limits.most_memory(), tracers.unzip());
        let observers = Observers { recorder, ..self.observers(limits) };
        let run = self.sources.add(source, memory).and_then(|text| {
            let argument = argument.map(|argument| self.sources.add(argument, memory)).transpose()?;
            self.sources.growing(watcher.is_some(), |sources| {
                let program = match argument {
                    Some(argument) => Program::Applied(sources.input(text), sources.input(argument)),
                    None => Program::Text(sources.input(text)),
                };
                self.engine.run(Request { program, observers, watcher, sink, is_kept: true })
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
        let (name, guidance) = (undefined_name(message, phrase)?, &self.profile.guidance);
        let near = || near_spelling(name, (guidance.given_names)(), self.sources.written().collect::<Vec<_>>());
        (guidance.whereabouts)(name).or_else(near)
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
        for remark in self.remarks[earlier..].iter_mut().filter(|remark| remark.help.is_none()) {
            remark.help = (self.profile.guidance.advice_on_remark)(remark);
        }
        let (mut causes, mut error) = (Vec::new(), None);
        match &result {
            Ok(_) => {}
            // Nobody is listening, so there is nothing to explain.
            Err(Stop::Exhausted(Limit::OutputClosed)) => return (Outcome::Exhausted(Limit::OutputClosed), Vec::new()),
            Err(Stop::Exhausted(limit)) => error = Some(diagnostic::exhausted(&self.sources, *limit, steps, last_span)),
            Err(Stop::Wrong { message, site, .. }) => {
                let hint = self
                    .hint(message, site.span)
                    .or_else(|| (self.profile.guidance.advice_on_error)(message).map(str::to_owned));
                error = Some(diagnostic::wrong(&self.sources, &self.definition(), message, *site, &hint))
            }
            Err(stop @ Stop::Bottom { bottom, site, .. }) => {
                // The error itself tells of a ⊥ that went on as a value and then became the answer.
                let new = self.remarks.split_off(earlier).into_iter();
                self.remarks
                    .extend(new.filter(|remark| remark.kind != Remark::BOTTOM_VALUE || remark.span != origin(stop)));
                causes = (self.profile.guidance.causes)(bottom, &self.remarks);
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
