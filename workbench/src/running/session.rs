//! The one way from a program to its result, for any language: read, check, build the denotation, and run.

use super::engine::{Change, Engine, Profile, Program, Reach, Request, Run, reading};
use crate::{
    language::{
        Core,
        abilities::{Abilities, Observers},
    },
    results::{
        answer::{Answer, AnyValue},
        report::Outcome,
    },
    text::{
        input::{Input, SyntaxError},
        readings::listening,
        source::Source,
    },
};
use denota_domain::{
    Machine, Remark, Stop, Store, Trace, bottom,
    grammar::Tree,
    internal::{Overwritten, log_step},
};
use std::{
    cell::{Cell, RefCell},
    mem,
    rc::Rc,
};

/// What earlier programs have left.
struct State<C: Core> {
    context: C::Context,
    store: Store<C::Stored>,
    final_state: AnyValue,
}

impl<C: Core> Clone for State<C> {
    fn clone(&self) -> Self {
        Self { context: self.context.clone(), store: self.store.clone(), final_state: self.final_state.clone() }
    }
}

/// A language, and the programs that have run in it.
struct Session<C: Core> {
    language: Rc<C>,
    abilities: Abilities<C>,
    state: RefCell<State<C>>,
    /// The state before each run that was kept. Stores are persistent, so these share most of their cells.
    history: RefCell<Vec<(State<C>, Overwritten)>>,
    /// Freeing what earlier inputs left takes time in proportion to the store, so it waits for as many steps.
    steps_until_freeing: Cell<u64>,
}

/// `language` in its initial state.
pub(super) fn start<C: Core>(language: C) -> (Box<dyn Engine>, Profile) {
    let (mut abilities, (context, store)) = (language.abilities(), language.initial());
    let (language, state) = (Rc::new(language), State::<C> { context, store, final_state: AnyValue::default() });
    let described = Rc::clone(&language);
    let profile = Profile {
        definition: Box::new(move || described.definition()),
        is_unfinished: test_for_unfinished(&language, &abilities, &state),
        reach_of_input: reach_of_input(&abilities),
        has_types: abilities.typing.is_some(),
        expands: abilities.expanding.is_some(),
        sort_of_trees: abilities.taking_trees.map(|(sort, _)| sort),
        guidance: mem::take(&mut abilities.guidance),
    };
    let (history, steps_until_freeing) = Default::default();
    (Box::new(Session { language, abilities, state: state.into(), history, steps_until_freeing }), profile)
}

fn test_for_unfinished<C: Core>(
    language: &Rc<C>,
    abilities: &Abilities<C>,
    initial: &State<C>,
) -> Rc<dyn Fn(&str) -> bool> {
    let (language, ability, State { context, store, .. }) =
        (Rc::clone(language), abilities.seeing_unfinished, initial.clone());
    let holds = move |input: Input<'_>| match ability {
        Some(is_unfinished) => is_unfinished(input),
        None => language.read(&context, &store, input).is_err_and(|error| error.unfinished),
    };
    // Any warnings come when the whole input is read.
    Rc::new(move |text| listening(|| holds(Source::new("", text).text().into())).0)
}

fn reach_of_input<C: Core>(abilities: &Abilities<C>) -> Reach {
    if abilities.applying.is_some() {
        Reach::Argument
    } else if size_of::<C::Context>() > 0 || abilities.resuming.is_some() {
        Reach::Context
    } else if size_of::<C::Stored>() > 0 {
        Reach::Store
    } else {
        Reach::Nothing
    }
}

fn unless_bottom<C>(answer: Answer<C>) -> Result<Answer<C>, Stop> {
    let Some(reason) = answer.bottom.clone() else { return Ok(answer) };
    Machine::default().run(bottom::<()>(reason)).map(|()| answer)
}

impl<C: Core> Session<C> {
    /// The abstract syntax of a program that keeps to the static semantics.
    fn checked(&self, program: Program<'_>, state: &State<C>) -> Result<C::Program, SyntaxError> {
        let read = |input| self.language.read(&state.context, &state.store, input);
        let program = match (program, self.abilities.applying) {
            (Program::Applied(text, argument), Some(apply)) => apply(read(text)?, read(argument)?),
            (Program::Text(text) | Program::Applied(text, _), _) => read(text)?,
            (Program::Tree(tree), _) => self
                .program_of(tree)
                .ok_or_else(|| SyntaxError::new(None, "this program must be read from its text"))?,
        };
        self.abilities.checking.map_or(Ok(()), |check| check(&program))?;
        Ok(program)
    }

    fn program_of(&self, tree: &Tree) -> Option<C::Program> {
        self.abilities.taking_trees.and_then(|(_, from_tree)| from_tree(tree))
    }

    /// The program of `request`, and what its user should know about it. A user's text may be of any size.
    fn prepared(&self, request: &Request<'_>, state: &State<C>) -> Result<Prepared<C>, SyntaxError> {
        let (true, Program::Text(text) | Program::Applied(text, _)) = (request.is_kept, request.program) else {
            return Ok(Ok((self.checked(request.program, state)?, Vec::new())));
        };
        let read_and_review = || {
            let program = self.checked(request.program, state)?;
            let review = self.abilities.reviewing.map(|review| review(&self.language, &program, &state.context));
            Ok((program, review.unwrap_or_default()))
        };
        let (prepared, warnings) = listening(|| reading(&request.observers.limits, text, read_and_review));
        Ok(prepared?.map(|(program, review)| (program, [warnings, review].concat())))
    }

    /// Frees the locations that only earlier programs could reach, if that is due.
    fn free_garbage(&self, state: &State<C>, machine: &mut Machine<C::Stored>) {
        if !self.history.borrow().is_empty() && self.steps_until_freeing.get() == 0 {
            machine.retain(&Roots(&[&state.context, &state.final_state, &*self.language]));
            self.steps_until_freeing.set(machine.snapshot().iter().count() as u64);
        }
    }

    /// Makes what a run left the state for the next. One with no answer leaves nothing, as ⊥ has no store.
    fn keep(&self, before: State<C>, answer: Option<&Answer<C::Context>>, machine: &mut Machine<C::Stored>) {
        let (history, mut overwritten) = (&mut *self.history.borrow_mut(), machine.take_overwritten());
        match answer {
            Some(Answer { context, final_state, .. }) => {
                let context = match self.abilities.carrying_on.filter(|_| !history.is_empty()) {
                    Some(carry_on) => carry_on(&before.context, context.clone()),
                    None => context.clone(),
                };
                self.state.replace(State { context, store: machine.snapshot(), final_state: final_state.clone() });
            }
            None => mem::take(&mut overwritten).restore(),
        }
        history.push((before, overwritten));
        self.steps_until_freeing.update(|steps| steps.saturating_sub(machine.steps()));
    }
}

/// A program with its remarks, unless a limit was passed first.
type Prepared<C> = Result<(<C as Core>::Program, Vec<Remark>), Stop>;

struct Roots<'a>(&'a [&'a dyn Trace]);

impl Trace for Roots<'_> {
    fn trace(&self, tracer: &mut denota_domain::Tracer) {
        self.0.iter().for_each(|root| root.trace(tracer));
    }
}

impl<C: Core> Engine for Session<C> {
    fn run(&self, request: Request<'_>) -> Result<Run, SyntaxError> {
        let state = self.state.borrow().clone();
        let (program, mut remarks) = match self.prepared(&request, &state)? {
            Ok(prepared) => prepared,
            Err(stop) => return Ok(Run::unstarted(stop)),
        };
        let Request { observers, watcher, sink, is_kept, .. } = request;
        let watched = self.abilities.watching.zip(watcher).map(|(watch, watcher)| watch(&self.language, watcher));
        let language = watched.as_ref().unwrap_or(&self.language);
        let typing = match self.abilities.typing.map(|judge| judge(language, &program, &observers)).transpose() {
            Ok(typing) => typing,
            Err(stop) => return Run::without_type(stop),
        };

        let mut machine = sink.into_iter().fold(Machine::new(state.store.clone()), Machine::with_sink);
        self.free_garbage(&state, &mut machine);
        let mut machine = observers.attached(machine);
        let meaning = machine.build(|| match self.abilities.resuming {
            Some(resume) => resume(language, &program, &state.final_state),
            None => language.meaning(&program, &state.context),
        });
        let answer = meaning.and_then(|meaning| machine.run(meaning)).and_then(unless_bottom);
        if is_kept {
            self.keep(state, answer.as_ref().ok(), &mut machine);
        }

        remarks.extend(machine.take_remarks());
        let (result, canonical, value) = match answer {
            Ok(Answer { value, printed, canonical, typed, .. }) => {
                (Ok(Outcome::Value { value, printed }), canonical, typed)
            }
            Err(stop) => (Err(stop), None, AnyValue::default()),
        };
        Ok(Run {
            result,
            output: machine.take_output(),
            steps: machine.steps(),
            last_span: machine.site().span,
            remarks,
            canonical,
            was_refused_files: machine.was_refused_files(),
            value,
            typing,
        })
    }

    fn undo(&self) -> bool {
        let Some((state, overwritten)) = self.history.borrow_mut().pop() else { return false };
        overwritten.restore();
        self.state.replace(state);
        true
    }

    fn read(&self, input: Input<'_>, expands: bool) -> Result<Option<String>, SyntaxError> {
        let State { context, store, .. } = &*self.state.borrow();
        let program = self.language.read(context, store, input)?;
        self.abilities.expanding.filter(|_| expands).map(|expand| expand(&program)).transpose()
    }

    fn type_of(&self, tree: &Tree, observers: &Observers) -> Option<Result<String, Stop>> {
        Some(self.abilities.typing?(&self.language, &self.program_of(tree)?, observers))
    }

    fn changed(&self, change: Change<'_>) -> Option<(Box<dyn Engine>, Profile)> {
        let Self { language, abilities, .. } = self;
        Some(start(match change {
            Change::Approximating(name, n) => abilities.approximating?(language, name, n)?,
            Change::PrintingValues => abilities.printing_values?(language),
            // A clause that gives a function is reached when that runs, and any other when it is applied.
            Change::Logging => abilities.watching?(language, Rc::new(log_step)),
        }))
    }
}
