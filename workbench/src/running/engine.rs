//! A language with its types hidden, so that one runner and one command line serve them all.

use super::report::{Outcome, origin};
use crate::{
    language::{Answer, Canonical, Kept, Language, Observers},
    search::{generator::Generator, property::Property},
    system::memory,
    text::{
        input::{Input, SyntaxError},
        readings::listening,
        source::Source,
        spelling::near_spelling,
    },
};
use denota_domain::{
    Bottom, Equation, Limit, Limits, Machine, Remark, Semantics, Span, Stop, Store, bottom,
    definition::Definition,
    grammar::{Sort, Tree},
    internal::{Overwritten, log_step},
    recording::Recorder,
};
use std::{ops::ControlFlow, rc::Rc};

pub(crate) type Sink = Box<dyn FnMut(&str) -> ControlFlow<()>>;
/// It is told of each clause that a program reaches.
pub(crate) type Watcher = Rc<dyn Fn(&'static Equation)>;

pub(crate) trait Engine {
    fn run(&mut self, text: Text<'_>, limits: Limits, sink: Option<Sink>) -> Result<Run, SyntaxError>;
    fn applies(&self) -> bool;
    /// Whether a program can leave a context, and a store, for the next.
    fn carries_on(&self) -> (bool, bool);
    fn fixed_points(&self) -> Vec<&'static str>;
    fn approximating(&self, name: &str, n: usize) -> Option<Box<dyn Engine>>;
    fn expand(&self, input: Input<'_>) -> Option<Result<String, SyntaxError>>;
    fn is_unfinished(&self) -> fn(&str) -> bool;
    fn causes<'a>(&self, bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark>;
    /// Advice on a name with no meaning, in a program that consists of these texts.
    fn hint(&self, name: &str, texts: Vec<&str>) -> Option<String>;
    fn advice_on_error(&self, message: &str) -> Option<&'static str>;
    fn printing_values(&self) -> Option<Box<dyn Engine>>;
    fn undo(&mut self) -> bool;
    fn parse(&self, input: Input<'_>) -> Result<(), SyntaxError>;
    fn try_out(&self, program: Generated<'_>, limits: Limits) -> Result<Run, SyntaxError>;
    /// The type of a generated program, or that it has none, if that is known with no text.
    fn type_of(&self, tree: &Tree, limits: Limits) -> Option<Result<String, Stop>>;
    fn has_types(&self) -> bool;
    /// The sort of the programs that it can take as trees.
    fn sort_of_trees(&self) -> Option<Sort>;
    fn logged(&self) -> Box<dyn Engine>;
    fn properties(&self) -> Vec<Property>;
    fn generator(&self) -> Option<Generator>;
    fn clauses(&self) -> Vec<&'static Equation>;
    fn definition(&self) -> Definition;
    fn record_with(&mut self, observers: Option<(Recorder, Watcher)>);
}

pub(crate) struct Text<'a> {
    pub(crate) program: Input<'a>,
    pub(crate) argument: Option<Input<'a>>,
}

/// A program of a search.
#[derive(Clone, Copy)]
pub(crate) enum Generated<'a> {
    Text(&'a str),
    Tree(&'a Tree),
}

pub(crate) struct Run {
    pub(crate) result: Result<Outcome, Stop>,
    pub(crate) output: String,
    pub(crate) steps: u64,
    /// The phrase at which it ended.
    pub(crate) last_span: Option<Span>,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) canonical: Option<Box<Canonical>>,
    pub(crate) was_refused_files: bool,
    /// The answer with its type, for a property.
    pub(crate) value: Kept,
    /// The type, if a search asked and the language has them.
    pub(crate) typing: Option<String>,
}

impl Run {
    fn new(result: Result<Outcome, Stop>) -> Self {
        let (output, steps, remarks, canonical, was_refused_files, value, typing) = Default::default();
        Self { result, output, steps, last_span: None, remarks, canonical, was_refused_files, value, typing }
    }

    /// A program that its type checker refuses is none, and one whose checker was cut short has no known meaning.
    fn without_type(stop: Stop) -> Result<Self, SyntaxError> {
        match stop {
            Stop::Wrong { message, site, .. } => Err(SyntaxError::new(site.span, message)),
            Stop::Bottom { ref bottom, .. } => Err(SyntaxError::new(origin(&stop), bottom.reason())),
            Stop::Exhausted(_) => Ok(Self::new(Err(stop))),
        }
    }
}

type State<L> = (<L as Language>::Context, Store<<L as Language>::Stored>, Kept);

pub(crate) struct Typed<L: Language> {
    semantics: Semantics<L::Definition>,
    state: State<L>,
    /// The state before each run. Stores are persistent, so these share most of their cells.
    history: Vec<(State<L>, Overwritten)>,
    /// Freeing what earlier inputs left takes time in proportion to the store, so it waits for as many steps.
    steps_until_retaining: u64,
    watcher: Option<Watcher>,
    recorder: Option<Recorder>,
    is_logged: bool,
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

fn unless_bottom<C>(answer: Answer<C>) -> Result<Answer<C>, Stop> {
    let Some(reason) = answer.bottom.clone() else { return Ok(answer) };
    Machine::default().run(bottom::<()>(reason)).map(|()| answer)
}

impl<L: Language> Typed<L> {
    pub(crate) fn start(semantics: Semantics<L::Definition>) -> Box<dyn Engine> {
        Box::new(Self::new(semantics))
    }

    fn new(semantics: Semantics<L::Definition>) -> Self {
        let (context, store) = L::initial(&semantics);
        let (state, history) = ((context, store, Kept::default()), Vec::new());
        Self { semantics, state, history, steps_until_retaining: 0, watcher: None, recorder: None, is_logged: false }
    }

    fn observers(&self, limits: Limits) -> Observers {
        Observers { limits, recorder: self.recorder.clone(), is_logged: self.is_logged }
    }
}

impl<L: Language> Engine for Typed<L> {
    fn run(&mut self, text: Text<'_>, limits: Limits, sink: Option<Sink>) -> Result<Run, SyntaxError> {
        let (context, store, kept) = self.state.clone();
        let parse = |input| L::parse_in(&self.semantics, &context, &store, input);
        let read = || {
            let program = match L::APPLY.zip(text.argument) {
                Some((apply, argument)) => apply(parse(text.program)?, parse(argument)?),
                None => parse(text.program)?,
            };
            L::check(&program)?;
            Ok((L::review(&self.semantics, &program, &context), program))
        };
        let (reviewed, mut remarks) = listening(|| reading(&limits, text.program, read));
        let (review, program) = match reviewed? {
            Ok(reviewed) => reviewed,
            Err(stop) => return Ok(Run::new(Err(stop))),
        };
        remarks.extend(review);
        let watched = self.watcher.clone().map(|watcher| self.semantics.watched(move |clause| watcher(clause)));
        let (semantics, observers) = (watched.as_ref().unwrap_or(&self.semantics), self.observers(limits));
        if let Some(Err(stop)) = L::typing(semantics, &program, &observers) {
            return Run::without_type(stop);
        }
        let mut machine = Machine::new(store);
        if let Some(sink) = sink {
            machine = machine.with_sink(sink);
        }
        let is_first = self.history.is_empty();
        if !is_first && self.steps_until_retaining == 0 {
            machine.retain(&(context.clone(), kept.clone(), self.semantics.clone()));
            self.steps_until_retaining = machine.snapshot().iter().count() as u64;
        }
        machine = observers.attached(machine);
        let before = self.state.clone();
        let mut canonical = None;
        let meaning = machine.build(|| L::meaning_after(semantics, &program, &context, &kept));
        let result = meaning.and_then(|meaning| machine.run(meaning)).and_then(unless_bottom).map(|answer| {
            canonical = answer.canonical;
            let context = if is_first { answer.context } else { L::carry_on(&context, answer.context) };
            self.state = (context, machine.snapshot(), answer.kept);
            Outcome::Value { value: answer.value, printed: answer.printed }
        });
        let mut overwritten = machine.take_overwritten();
        if result.is_err() {
            std::mem::take(&mut overwritten).restore();
        }
        self.history.push((before, overwritten));
        self.steps_until_retaining = self.steps_until_retaining.saturating_sub(machine.steps());
        remarks.extend(machine.take_remarks());
        for remark in remarks.iter_mut().filter(|remark| remark.help.is_none()) {
            remark.help = L::advice(remark);
        }
        let (output, steps, was_refused_files) = (machine.take_output(), machine.steps(), machine.was_refused_files());
        Ok(Run {
            output,
            steps,
            last_span: machine.site().span,
            remarks,
            canonical,
            was_refused_files,
            ..Run::new(result)
        })
    }

    fn applies(&self) -> bool {
        L::APPLY.is_some()
    }

    fn carries_on(&self) -> (bool, bool) {
        (size_of::<L::Context>() > 0 || L::KEEPS, size_of::<L::Stored>() > 0)
    }

    fn fixed_points(&self) -> Vec<&'static str> {
        self.semantics.fixed_points()
    }

    fn approximating(&self, name: &str, n: usize) -> Option<Box<dyn Engine>> {
        self.semantics.approximating(name, n).map(Self::start)
    }

    fn expand(&self, input: Input<'_>) -> Option<Result<String, SyntaxError>> {
        L::EXPAND.map(|expand| expand(&L::parse_in(&self.semantics, &self.state.0, &self.state.1, input)?))
    }

    fn is_unfinished(&self) -> fn(&str) -> bool {
        |text| listening(|| L::parse(Source::new("", text).text().into())).0.is_err_and(|error| error.unfinished)
    }

    fn causes<'a>(&self, bottom: &Bottom, remarks: &'a [Remark]) -> Vec<&'a Remark> {
        L::causes(bottom, remarks)
    }

    fn hint(&self, name: &str, texts: Vec<&str>) -> Option<String> {
        L::whereabouts(name).or_else(|| near_spelling(name, L::given_names(&self.semantics), texts))
    }

    fn advice_on_error(&self, message: &str) -> Option<&'static str> {
        L::advice_on_error(message)
    }

    fn printing_values(&self) -> Option<Box<dyn Engine>> {
        L::printing_values(&self.semantics).map(Self::start)
    }

    fn undo(&mut self) -> bool {
        let Some((state, overwritten)) = self.history.pop() else { return false };
        overwritten.restore();
        self.state = state;
        true
    }

    fn parse(&self, input: Input<'_>) -> Result<(), SyntaxError> {
        L::parse_in(&self.semantics, &self.state.0, &self.state.1, input).map(drop)
    }

    fn try_out(&self, program: Generated<'_>, limits: Limits) -> Result<Run, SyntaxError> {
        let (context, store, _) = &self.state;
        let program = match program {
            Generated::Text(text) => L::parse_in(&self.semantics, context, store, text.into())?,
            Generated::Tree(tree) => L::TREES
                .and_then(|(_, from_tree)| from_tree(tree))
                .ok_or_else(|| SyntaxError::new(None, "this program must be read from its text"))?,
        };
        L::check(&program)?;
        let observers = self.observers(limits);
        let typing = match L::typing(&self.semantics, &program, &observers).transpose() {
            Ok(typing) => typing,
            Err(stop) => return Run::without_type(stop),
        };
        let mut machine = observers.attached(Machine::new(store.clone()));
        let meaning = machine.build(|| L::meaning(&self.semantics, &program, context));
        let mut result = meaning.and_then(|meaning| machine.run(meaning)).and_then(unless_bottom);
        let canonical = result.as_mut().ok().and_then(|answer| answer.canonical.take());
        let value = result.as_ref().map(|answer| answer.typed.clone()).unwrap_or_default();
        let result = result.map(|answer| Outcome::Value { value: answer.value, printed: answer.printed });
        let (output, steps, was_refused_files) = (machine.take_output(), machine.steps(), machine.was_refused_files());
        let remarks = machine.take_remarks();
        Ok(Run { output, steps, remarks, canonical, was_refused_files, value, typing, ..Run::new(result) })
    }

    fn type_of(&self, tree: &Tree, limits: Limits) -> Option<Result<String, Stop>> {
        let (_, from_tree) = L::TREES.filter(|_| L::HAS_TYPES)?;
        L::typing(&self.semantics, &from_tree(tree)?, &Observers { limits, recorder: None, is_logged: self.is_logged })
    }

    fn has_types(&self) -> bool {
        L::HAS_TYPES
    }

    fn sort_of_trees(&self) -> Option<Sort> {
        L::TREES.map(|(sort, _)| sort)
    }

    fn logged(&self) -> Box<dyn Engine> {
        // A clause that gives a function is reached when that runs, and any other when it is applied.
        Box::new(Self { is_logged: true, ..Self::new(self.semantics.watched(log_step)) })
    }

    fn properties(&self) -> Vec<Property> {
        L::properties()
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

    fn record_with(&mut self, observers: Option<(Recorder, Watcher)>) {
        (self.recorder, self.watcher) = observers.unzip();
    }
}
