//! Runs programs of one language, each in the state that the last one left.

use crate::{
    Generator, Input, Language, Outcome, Report, Source, SyntaxError, diagnostic, report::origin, source::Sources,
};
use denota_domain::{
    Bottom, Equation, Limit, Limits, Machine, Remark, Semantics, Span, Stop, Store, Term, definition::Definition,
    recording::Recorder,
};
use std::{ops::ControlFlow, rc::Rc};

type Sink = Box<dyn FnMut(&str) -> ControlFlow<()>>;
/// It is told of each clause that a program reaches.
type Watcher = Rc<dyn Fn(&'static Equation)>;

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
}

/// A [`Language`] with its types hidden.
trait Engine {
    fn run(&mut self, text: Text<'_>, limits: Limits, sink: Option<Sink>) -> Result<Run, SyntaxError>;
    fn applies(&self) -> bool;
    fn fixed_points(&self) -> Vec<&'static str>;
    fn approximant(&self, name: &str, n: usize) -> Option<Box<dyn Engine>>;
    fn expand(&self, input: Input<'_>) -> Option<Result<String, SyntaxError>>;
    fn is_unfinished(&self) -> fn(&str) -> bool;
    fn causes<'a>(&self, bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark>;
    fn undo(&mut self) -> bool;
    fn parse(&self, input: Input<'_>) -> Result<(), SyntaxError>;
    fn try_out(&self, input: Input<'_>, limits: Limits) -> Result<Run, SyntaxError>;
    fn watched(&self, watcher: Watcher) -> Box<dyn Engine>;
    fn generator(&self) -> Option<Generator>;
    fn clauses(&self) -> Vec<&'static Equation>;
    fn definition(&self) -> Definition;
    fn record_with(&mut self, recorder: Option<Recorder>);
}

struct Text<'a> {
    program: Input<'a>,
    argument: Option<Input<'a>>,
}

struct Run {
    result: Result<Outcome, Stop>,
    output: String,
    steps: u64,
    remarks: Vec<Remark>,
}

type State<L> = (<L as Language>::Context, Store<<L as Language>::Stored>);

struct Typed<L: Language> {
    semantics: Semantics<L::Definition>,
    state: State<L>,
    /// The state before each run. Stores are persistent, so these share most of their cells.
    history: Vec<State<L>>,
    watcher: Option<Watcher>,
    recorder: Option<Recorder>,
}

impl<L: Language> Typed<L> {
    fn start(semantics: Semantics<L::Definition>) -> Box<dyn Engine> {
        Box::new(Self { state: L::initial(&semantics), semantics, history: Vec::new(), watcher: None, recorder: None })
    }
}

impl<L: Language> Engine for Typed<L> {
    fn run(&mut self, text: Text<'_>, limits: Limits, sink: Option<Sink>) -> Result<Run, SyntaxError> {
        let (context, store) = self.state.clone();
        let mut program = L::parse_in(&self.semantics, &context, &store, text.program)?;
        if let Some((apply, argument)) = L::APPLY.zip(text.argument) {
            program = apply(program, L::parse_in(&self.semantics, &context, &store, argument)?);
        }
        L::check(&program)?;
        let mut remarks = L::review(&self.semantics, &program, &context);
        let mut machine = Machine::new(store).with_limits(limits);
        if let Some(sink) = sink {
            machine = machine.with_sink(sink);
        }
        let is_first = self.history.is_empty();
        if !is_first {
            machine.retain(&(context.clone(), self.semantics.clone()));
        }
        machine = self.recorder.iter().cloned().fold(machine, Machine::with_recorder);
        self.history.push(self.state.clone());
        let result = machine.run(L::meaning(&self.semantics, &program, &context)).map(|answer| {
            let context = if is_first { answer.context } else { L::carry_on(&context, answer.context) };
            self.state = (context, machine.snapshot());
            Outcome::Value { value: answer.value, printed: answer.printed }
        });
        remarks.extend(machine.take_remarks());
        for remark in remarks.iter_mut().filter(|remark| remark.help.is_none()) {
            remark.help = L::advice(remark);
        }
        Ok(Run { result, output: machine.take_output(), steps: machine.steps(), remarks })
    }

    fn applies(&self) -> bool {
        L::APPLY.is_some()
    }

    fn fixed_points(&self) -> Vec<&'static str> {
        self.semantics.fixed_points()
    }

    fn approximant(&self, name: &str, n: usize) -> Option<Box<dyn Engine>> {
        self.semantics.approximating(name, n).map(Self::start)
    }

    fn expand(&self, input: Input<'_>) -> Option<Result<String, SyntaxError>> {
        L::EXPAND.map(|expand| expand(&L::parse_in(&self.semantics, &self.state.0, &self.state.1, input)?))
    }

    fn is_unfinished(&self) -> fn(&str) -> bool {
        |text| L::parse(Source::new("", text).text().into()).is_err_and(|error| error.unfinished)
    }

    fn causes<'a>(&self, bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark> {
        L::causes(bottom, remarks)
    }

    fn undo(&mut self) -> bool {
        self.history.pop().map(|state| self.state = state).is_some()
    }

    fn parse(&self, input: Input<'_>) -> Result<(), SyntaxError> {
        L::parse_in(&self.semantics, &self.state.0, &self.state.1, input).map(drop)
    }

    fn try_out(&self, input: Input<'_>, limits: Limits) -> Result<Run, SyntaxError> {
        let (context, store) = &self.state;
        let program = L::parse_in(&self.semantics, context, store, input)?;
        L::check(&program)?;
        let mut machine = Machine::new(store.clone()).with_limits(limits);
        if let Some(watcher) = self.watcher.clone() {
            machine = machine.with_watcher(move |site| site.equation.into_iter().for_each(&*watcher));
        }
        let result = machine.run(L::meaning(&self.semantics, &program, context));
        let result = result.map(|answer| Outcome::Value { value: answer.value, printed: answer.printed });
        Ok(Run { result, output: machine.take_output(), steps: machine.steps(), remarks: Vec::new() })
    }

    fn watched(&self, watcher: Watcher) -> Box<dyn Engine> {
        // A clause that gives a function is reached when that runs, and any other when it is applied.
        let told = Rc::clone(&watcher);
        let semantics = self.semantics.watched(move |clause| {
            if clause.fixed_point.is_none() && !matches!(clause.right, Term::Lambda(..)) {
                told(clause);
            }
        });
        Box::new(Self {
            state: L::initial(&semantics),
            semantics,
            history: Vec::new(),
            watcher: Some(watcher),
            recorder: None,
        })
    }

    fn generator(&self) -> Option<Generator> {
        L::generator()
    }

    fn clauses(&self) -> Vec<&'static Equation> {
        self.semantics.equations().collect()
    }

    fn definition(&self) -> Definition {
        self.semantics.definition()
    }

    fn record_with(&mut self, recorder: Option<Recorder>) {
        self.recorder = recorder;
    }
}

impl Runner {
    /// A runner for the language `L` under `semantics`, which reports call `name`.
    pub fn new<L: Language>(name: impl Into<String>, semantics: Semantics<L::Definition>) -> Self {
        Self::with_engine(name.into(), Typed::<L>::start(semantics))
    }

    fn with_engine(name: String, engine: Box<dyn Engine>) -> Self {
        Self { name, engine, sources: Sources::default(), remarks: Vec::new() }
    }

    /// The names of the language's fixed points.
    pub fn fixed_points(&self) -> Vec<&'static str> {
        self.engine.fixed_points()
    }

    /// A fresh runner in which the fixed point called `name`, if there is one, is its `n`th approximant.
    pub fn approximant(&self, name: &str, n: usize) -> Option<Self> {
        Some(Self::with_engine(self.name.clone(), self.engine.approximant(name, n)?))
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
        if prelude.value().is_some() { self.run(source, limits) } else { prelude }
    }

    /// Goes back to the state before the last program that ran. False if there is none.
    pub fn undo(&mut self) -> bool {
        self.engine.undo()
    }

    /// Runs a program for a search: nothing is kept, and nothing is explained.
    pub(crate) fn try_out(&self, program: &str, limits: Limits) -> Report {
        let position =
            |span: Option<Span>| Source::new("", program).position(span.map_or(0, |span| span.range().start));
        let (outcome, output, steps) = match self.engine.try_out(program.into(), limits) {
            Ok(Run { result, output, steps, .. }) => {
                (result.unwrap_or_else(|stop| Outcome::of(&stop, position)), output, steps)
            }
            Err(error) => {
                (Outcome::SyntaxError { position: position(error.span), reason: error.message }, String::new(), 0)
            }
        };
        Report { language: self.name.clone(), outcome, output, steps, diagnostics: Vec::new() }
    }

    /// A fresh runner whose [`try_out`](Self::try_out) tells `watcher` of each clause that it reaches.
    pub(crate) fn watched(&self, watcher: Watcher) -> Self {
        Self::with_engine(self.name.clone(), self.engine.watched(watcher))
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

    pub(crate) fn run_recorded(&mut self, source: Source, limits: Limits, recorder: Recorder) -> Report {
        self.engine.record_with(Some(recorder));
        let report = self.run(source, limits);
        self.engine.record_with(None);
        report
    }

    /// Reads a text without running it.
    pub(crate) fn parse(&mut self, source: Source) -> Result<(), Box<Report>> {
        let parsed = self.sources.add(source).and_then(|number| self.engine.parse(self.sources.input(number)));
        parsed.map_err(|error| Box::new(self.rejection(error)))
    }

    /// A test of whether a text needs another line before it can be a program.
    pub(crate) fn is_unfinished(&self) -> fn(&str) -> bool {
        self.engine.is_unfinished()
    }

    /// The program in the core language, or `None` if the language has no derived forms.
    pub(crate) fn expand(&mut self, source: Source) -> Option<Result<String, Box<Report>>> {
        let added = self.sources.add(source);
        let expansion =
            added.map_or_else(|error| Some(Err(error)), |number| self.engine.expand(self.sources.input(number)))?;
        Some(expansion.map_err(|error| Box::new(self.rejection(error))))
    }

    pub(crate) fn run_into(&mut self, source: Source, limits: Limits, sink: Option<Sink>) -> Report {
        self.run_text(source, None, limits, sink)
    }

    fn run_text(&mut self, source: Source, argument: Option<Source>, limits: Limits, sink: Option<Sink>) -> Report {
        let run = self.sources.add(source).and_then(|program| {
            let argument = argument.map(|argument| self.sources.add(argument)).transpose()?;
            let input = |number| self.sources.input(number);
            self.engine.run(Text { program: input(program), argument: argument.map(input) }, limits, sink)
        });
        match run {
            Ok(Run { result, output, steps, remarks }) => {
                let (outcome, diagnostics) = self.explain(result, remarks, steps);
                Report { language: self.name.clone(), outcome, output, steps, diagnostics }
            }
            Err(error) => self.rejection(error),
        }
    }

    fn rejection(&self, error: SyntaxError) -> Report {
        let diagnostics = vec![diagnostic::syntax_error(&self.sources, &error)];
        let outcome = Outcome::SyntaxError { reason: error.message, position: self.sources.position(error.span) };
        Report { language: self.name.clone(), outcome, output: String::new(), steps: 0, diagnostics }
    }

    fn explain(&mut self, result: Result<Outcome, Stop>, remarks: Vec<Remark>, steps: u64) -> (Outcome, Vec<String>) {
        let earlier = self.remarks.len();
        self.remarks.extend(remarks);
        let (mut causes, mut error) = (Vec::new(), None);
        match &result {
            Ok(_) => {}
            // Nobody is listening, so there is nothing to explain.
            Err(Stop::Exhausted(Limit::OutputClosed)) => return (Outcome::Exhausted(Limit::OutputClosed), Vec::new()),
            Err(Stop::Exhausted(limit)) => error = Some(diagnostic::exhausted(&self.sources, *limit, steps)),
            Err(Stop::Wrong { message, site }) => error = Some(diagnostic::wrong(&self.sources, message, *site)),
            Err(stop @ Stop::Bottom { bottom, site }) => {
                // The error itself tells of a ⊥ that went on as a value and then became the answer.
                let new = self.remarks.split_off(earlier).into_iter();
                self.remarks
                    .extend(new.filter(|remark| remark.kind != Remark::BOTTOM_VALUE || remark.span != origin(stop)));
                causes = self.engine.causes(bottom, &self.remarks);
                error = Some(diagnostic::bottom(&self.sources, bottom, *site, &causes));
            }
        }
        let outcome = result.unwrap_or_else(|stop| Outcome::of(&stop, |span| self.sources.position(span)));
        let others =
            self.remarks[earlier..].iter().filter(|remark| causes.iter().all(|cause| cause.message != remark.message));
        (outcome, diagnostic::warnings(&self.sources, others).into_iter().chain(error).collect())
    }
}
