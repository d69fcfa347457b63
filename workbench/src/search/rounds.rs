//! Runs a search in rounds, each of which favours the clauses that those before it have not reached.
//!
//! Programs are numbered, and each is a function of the seed, its number, and the clauses that
//! earlier rounds reached. So threads can share a round in any way, and the result is the same.

use super::{
    Findings, Search, SearchError, Trial,
    enumeration::Enumeration,
    experiment::{Experiment, Judgement},
    random::{self, Favourites},
    rules::{ENDLESS, HOLE, Rules},
    shrink::shrink,
};
use crate::{running::runner::Runner, system::memory, text::readings::listening};
use denota_domain::{Equation, Remark, grammar::Tree};
use fastrand::Rng;
use std::{
    cell::RefCell,
    ops::Range,
    rc::Rc,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

/// At most this many programs, and a fifth of all, are enumerated.
const MOST_ENUMERATED: u64 = 1_000;
/// How many programs are drawn for one number before it is given up.
const ATTEMPTS: usize = 200;
/// A round has as many programs as all before it, within these bounds.
const SHORTEST_ROUND: u64 = 256;
const LONGEST_ROUND: u64 = 8_192;
/// The sizes of random programs, in forms. The largest grows by one with every so many programs.
const SMALLEST_PROGRAM: u64 = 5;
const LARGEST_PROGRAM_AT_FIRST: u64 = 16;
const PROGRAMS_FOR_EACH_GROWTH: u64 = 100;
const LARGEST_PROGRAM: u64 = 32;

/// A search under way: what all its rounds and threads share.
pub(super) struct Rounds<'a> {
    pub(super) search: &'a Search<'a>,
    pub(super) experiment: Experiment<'a>,
    pub(super) rules: Rules,
    pub(super) count: u64,
    /// The shortest program so far that has two readings.
    pub(super) ambiguous: Mutex<Option<(String, Remark)>>,
}

/// What became of one program.
struct Entry {
    number: u64,
    /// `None` if no program was found for this number.
    is_decided: Option<bool>,
    reached: Vec<&'static Equation>,
}

/// The state of one thread.
struct Worker<'a> {
    rounds: &'a Rounds<'a>,
    favourites: &'a Favourites,
    runners: Vec<Runner>,
    enumerated: Vec<Tree>,
    reached: Rc<RefCell<Vec<&'static Equation>>>,
}

impl Rounds<'_> {
    pub(super) fn run(&self, clauses: Vec<&'static Equation>) -> Result<Findings, SearchError> {
        let (unreachable, mut unreached): (Vec<_>, Vec<_>) =
            clauses.into_iter().partition(|clause| self.rules.generator.unreachable.contains(&clause.name));
        let (mut next, mut tested, mut undecided, mut counterexample) = (0, 0, 0, None);
        let count = if self.rules.least_size(self.rules.generator.sort) < ENDLESS { self.count } else { 0 };
        while next < count && counterexample.is_none() && (next == 0 || tested > 0) {
            let (numbers, favourites) =
                (next..count.min(next + next.clamp(SHORTEST_ROUND, LONGEST_ROUND)), self.favourites(&unreached));
            next = numbers.end;
            let (entries, failure) = self.round(numbers, &favourites, &unreached)?;
            for entry in entries.iter().filter(|entry| failure.is_none_or(|failure| entry.number <= failure)) {
                tested += u64::from(entry.is_decided.is_some());
                undecided += u64::from(entry.is_decided == Some(false));
                unreached.retain(|clause| !entry.reached.iter().any(|reached| std::ptr::eq(*reached, *clause)));
            }
            if let Some(number) = failure {
                counterexample = Some(Worker::new(self, &favourites, &[], number)?.shrunk(number)?);
            }
        }
        if tested == undecided {
            return Err(SearchError::NothingDecided { seed: self.search.seed, tested });
        }
        let ambiguous = self.ambiguous.lock().unwrap_or_else(PoisonError::into_inner).take();
        Ok(Findings { seed: self.search.seed, tested, undecided, counterexample, unreached, unreachable, ambiguous })
    }

    fn enumerated(&self) -> u64 {
        MOST_ENUMERATED.min(self.count / 5)
    }

    /// Clauses are named after their patterns, and so after the productions in them.
    fn favourites(&self, unreached: &[&Equation]) -> Favourites {
        let words = |clause: &&Equation| clause.name.split([' ', ',', '(', ')', '[', ']']);
        let is_wanted = |name: &str| unreached.iter().flat_map(words).any(|word| word == name);
        let Rules { rules, initial_names: names, .. } = &self.rules;
        Favourites {
            rules: (0..rules.len()).filter(|position| is_wanted(rules[*position].production.name)).collect(),
            names: (0..names.len()).filter(|position| is_wanted(names[*position].name.name())).collect(),
        }
    }

    /// What became of the programs with these numbers, at least up to the first that fails, and its number.
    fn round(
        &self,
        numbers: Range<u64>,
        favourites: &Favourites,
        unreached: &[&'static Equation],
    ) -> Result<(Vec<Entry>, Option<u64>), SearchError> {
        let (next, end) = (AtomicU64::new(numbers.start), AtomicU64::new(numbers.end));
        let work = || {
            let (worker, mut entries) = (Worker::new(self, favourites, unreached, numbers.start)?, Vec::new());
            while let number = next.fetch_add(1, Relaxed)
                && number < end.load(Relaxed)
            {
                let judgement = worker.judge(number).inspect_err(|_| end.store(0, Relaxed))?;
                let is_decided = match judgement {
                    Judgement::Skipped => None,
                    Judgement::Undecided => Some(false),
                    Judgement::Holds | Judgement::Fails(_) => Some(true),
                };
                if matches!(judgement, Judgement::Fails(_)) {
                    end.fetch_min(number, Relaxed);
                }
                entries.push(Entry { number, is_decided, reached: worker.reached.take() });
                self.search.progress.iter().for_each(|progress| progress(number));
            }
            Ok::<_, SearchError>(entries)
        };
        let entries = std::thread::scope(|scope| {
            // If the system gives fewer threads, the result is the same.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let threads: Vec<_> = (1..self.search.jobs.min(memory::most_threads())).map_while(spawn).collect();
            let own = work();
            let joined = threads
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            joined.chain([own]).collect::<Result<Vec<_>, _>>()
        })?;
        Ok((entries.into_iter().flatten().collect(), Some(end.into_inner()).filter(|end| *end < numbers.end)))
    }
}

impl<'a> Worker<'a> {
    /// A worker for the numbers from `first` on, which looks out for the clauses that are `unreached`.
    fn new(
        rounds: &'a Rounds<'a>,
        favourites: &'a Favourites,
        unreached: &[&'static Equation],
        first: u64,
    ) -> Result<Self, SearchError> {
        let (mut runners, reached) = (rounds.search.runners()?, Rc::new(RefCell::new(Vec::<&Equation>::new())));
        if !unreached.is_empty() {
            let (wanted, reached) = (unreached.to_vec(), Rc::clone(&reached));
            runners[0] = runners[0].watched(Rc::new(move |clause| {
                let is_among = |clauses: &[&Equation]| clauses.iter().any(|other| std::ptr::eq(*other, clause));
                if is_among(&wanted) && !is_among(&reached.borrow()) {
                    reached.borrow_mut().push(clause);
                }
            }));
        }
        let most = if first < rounds.enumerated() { rounds.enumerated() as usize } else { 0 };
        Ok(Self { rounds, favourites, runners, enumerated: Enumeration::programs(&rounds.rules, most), reached })
    }

    fn judge_tree(&self, tree: &Tree) -> Result<Judgement, SearchError> {
        self.reached.borrow_mut().clear();
        let Rounds { search, experiment, rules, ambiguous, .. } = self.rounds;
        let (judgement, mut heard) = listening(|| experiment.judge(rules, tree, &self.runners, &search.limits));
        if let Some(remark) = heard.pop() {
            let (text, mut known) =
                (rules.text(tree).replace(HOLE, "□"), ambiguous.lock().unwrap_or_else(PoisonError::into_inner));
            if known.as_ref().is_none_or(|(shortest, _)| (text.len(), &text) < (shortest.len(), shortest)) {
                *known = Some((text, remark.at(None)));
            }
        }
        judgement
    }

    fn judge(&self, number: u64) -> Result<Judgement, SearchError> {
        let mut random = Rng::with_seed(Rng::with_seed(self.rounds.search.seed).u64(..) ^ number).fork();
        let drawn = std::iter::repeat_with(|| {
            // Smaller programs are likelier: they are quicker, and less often fail before they reach a fault.
            let sizes =
                SMALLEST_PROGRAM..=LARGEST_PROGRAM.min(LARGEST_PROGRAM_AT_FIRST + number / PROGRAMS_FOR_EACH_GROWTH);
            let size = random.u64(sizes.clone()).min(random.u64(sizes));
            random::program(&self.rounds.rules, self.favourites, size as usize, random.fork())
        });
        for tree in self.enumerated.get(number as usize).cloned().into_iter().chain(drawn).take(ATTEMPTS) {
            match self.judge_tree(&tree)? {
                Judgement::Skipped => {}
                judgement => return Ok(judgement),
            }
        }
        Ok(Judgement::Skipped)
    }

    /// A failure that does not happen again, as with a command that is not deterministic, is an error.
    fn shrunk(&self, number: u64) -> Result<Trial, SearchError> {
        let Judgement::Fails(mut best) = self.judge(number)? else { return Err(SearchError::Unrepeatable) };
        // After Ctrl-C nothing fails any more, and what has been found by then is told.
        shrink(&self.rounds.rules, best.tree.clone(), self.rounds.experiment.most_tries(), |tree| {
            let Ok(Judgement::Fails(trial)) = self.judge_tree(tree) else { return false };
            best = trial;
            true
        });
        Ok(best)
    }
}
