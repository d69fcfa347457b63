//! Runs a search in rounds, each of which builds on what those before it have seen.
//!
//! Programs are numbered, and each is a function of the seed, its number, and the tally of the earlier rounds.
//! So threads can share a round in any way, and the result is the same.

use super::{
    Search,
    experiment::Experiment,
    findings::{Findings, SearchError},
    frozen::Frozen,
    kinds::Kind,
    random::Favourites,
    rules::{ENDLESS, Rules},
    tally::Tally,
    worker::{Entry, Worker},
};
use crate::{
    results::trial::Trial,
    system::{system, threads},
};
use denota_domain::{Equation, Remark};
use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

/// At most this many programs, and a fifth of all, are enumerated.
const MOST_ENUMERATED: u64 = 1_000;
/// A round has a sixteenth as many programs as all before it, within these bounds.
const SHORTEST_ROUND: u64 = 256;
const LONGEST_ROUND: u64 = 1_024;
/// Each kind of failure takes a while to shrink, and no one would read more.
const MOST_KINDS: usize = 25;

/// A search under way: what all its rounds and threads share.
pub(super) struct Rounds<'a> {
    pub(super) search: &'a Search<'a>,
    pub(super) experiment: Experiment<'a>,
    pub(super) rules: Rules,
    start: Duration,
    /// What the earlier rounds have found. It changes only between rounds.
    known: RwLock<(Tally, Favourites)>,
    /// The programs from `next` up to `end` are left in this round.
    next: AtomicU64,
    end: AtomicU64,
}

/// A thread's entries for one round, or its panic.
type Share = Result<Result<Vec<Entry>, SearchError>, Box<dyn Any + Send>>;

/// Another thread, which works through one round for each message that it is sent.
type Helper = (Sender<()>, Receiver<Share>);

impl<'a> Rounds<'a> {
    pub(super) fn new(search: &'a Search<'a>, experiment: Experiment<'a>, rules: Rules) -> Self {
        let (known, next, end) = Default::default();
        Self { search, experiment, rules, start: system().now(), known, next, end }
    }

    pub(super) fn enumerated(&self) -> usize {
        if self.rules.generator.function.is_some() { 0 } else { MOST_ENUMERATED.min(self.search.count / 5) as usize }
    }

    pub(super) fn run(&self) -> Result<Findings, SearchError> {
        let worker = Worker::new(self)?;
        threads::scope(|spawner| {
            let spawn = |_| {
                let ((orders, received), (shares, delivered)) = (mpsc::channel(), mpsc::channel());
                let help = move || {
                    let mut worker = None;
                    for () in received {
                        let work = || {
                            self.share(if let Some(known) = &worker {
                                known
                            } else {
                                worker.insert(Worker::new(self)?)
                            })
                        };
                        _ = shares.send(catch_unwind(AssertUnwindSafe(work)));
                    }
                };
                // If the system gives fewer threads, the result is the same.
                spawner.spawn(help).then_some((orders, delivered))
            };
            let helpers: Vec<_> = (1..self.search.jobs.min(threads::most())).map_while(spawn).collect();
            self.lead(&worker, &helpers)
        })
    }

    fn is_out_of_time(&self) -> bool {
        self.search.time.is_some_and(|time| system().now() - self.start >= time)
    }

    fn lead(&self, worker: &Worker<'_>, helpers: &[Helper]) -> Result<Findings, SearchError> {
        let clauses = self.search.runners()?[0].definition().clauses;
        let (unreachable, mut unreached): (Vec<_>, Vec<_>) =
            clauses.into_iter().partition(|clause| self.rules.generator.unreachable.contains(&clause.name));
        let seeds = self.rules.seeds().map_err(SearchError::Generator)?;
        let known = || self.known.write().unwrap_or_else(PoisonError::into_inner);
        known().0.corpus.seeds = seeds.iter().map(|seed| Arc::new(Frozen::of(seed))).collect();
        let count = if self.rules.least_size(self.rules.generator.sort) < ENDLESS { self.search.count } else { 0 };
        let (mut next, mut failures, mut ambiguous) = (0, Vec::new(), None::<(String, Remark)>);
        let most_failures = if self.search.finds_all { MOST_KINDS } else { 1 };
        while next < count
            && failures.len() < most_failures
            && (next == 0 || (known().0.tested > 0 && !self.is_out_of_time()))
        {
            known().1 = self.favourites(&unreached);
            let end = count.min(next + (next / 16).clamp(SHORTEST_ROUND, LONGEST_ROUND));
            for mut entry in self.round(std::mem::replace(&mut next, end), end, worker, helpers)? {
                ambiguous =
                    ambiguous.into_iter().chain(entry.ambiguous.take()).min_by_key(|(program, _)| program.len());
                if self.search.finds_all {
                    known().0.count_passes(&entry);
                }
                note_failure(&entry, worker, &known().0, &mut failures)?;
                known().0.add(entry);
                if failures.len() == most_failures {
                    break;
                }
            }
            let (tally, _) = &*known();
            unreached.retain(|clause| !tally.has_reached(clause));
        }
        let (tally @ &Tally { tested, undecided, .. }, seed) = (&known().0, self.search.seed);
        if tested == undecided {
            return Err(SearchError::NothingDecided { seed, tested });
        }
        let mut failures: Vec<_> = failures.into_iter().map(|(trial, _)| trial).collect();
        failures.sort_by(|one, other| (one.program.len(), &one.program).cmp(&(other.program.len(), &other.program)));
        let (counterexample, untaken, statistics) = (failures.first().cloned(), tally.untaken(), tally.statistics());
        let differences = if self.search.finds_all { failures } else { Vec::new() };
        Ok(Findings {
            seed,
            tested,
            undecided,
            counterexample,
            unreached,
            unreachable,
            ambiguous,
            untaken,
            differences,
            one_sided: tally.one_sided.clone(),
            assumption: tally.assumption.clone(),
            statistics,
        })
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

    /// What became of the programs with these numbers, in order, at least up to the first that ends the search.
    fn round(&self, start: u64, end: u64, worker: &Worker<'_>, helpers: &[Helper]) -> Result<Vec<Entry>, SearchError> {
        self.next.store(start, Relaxed);
        self.end.store(end, Relaxed);
        helpers.iter().for_each(|(orders, _)| _ = orders.send(()));
        let leaders_share = self.share(worker);
        let others = helpers.iter().filter_map(|(_, shares)| shares.recv().ok());
        let others: Vec<_> = others.map(|share| share.unwrap_or_else(|panic| resume_unwind(panic))).collect();
        let shares = others.into_iter().chain([leaders_share]).collect::<Result<Vec<_>, _>>()?;
        let mut entries: Vec<_> = shares.into_iter().flatten().collect();
        entries.sort_unstable_by_key(|entry| entry.number);
        Ok(entries)
    }

    /// Tries programs of this round until none is left, and gives what became of those that this thread took.
    fn share(&self, worker: &Worker<'_>) -> Result<Vec<Entry>, SearchError> {
        let ((tally, favourites), mut entries) =
            (&*self.known.read().unwrap_or_else(PoisonError::into_inner), Vec::new());
        while let number = self.next.fetch_add(1, Relaxed)
            && number < self.end.load(Relaxed)
            && (number == 0 || !self.is_out_of_time())
        {
            let entry = worker.entry(number, tally, favourites).inspect_err(|_| self.end.store(0, Relaxed))?;
            if entry.failure.is_some() && !self.search.finds_all {
                self.end.fetch_min(number, Relaxed);
            }
            entries.push(entry);
            self.search.progress.iter().for_each(|progress| progress());
        }
        Ok(entries)
    }
}

/// Shrinks and keeps a failure, unless a known failure accounts for it.
fn note_failure(
    entry: &Entry,
    worker: &Worker<'_>,
    tally: &Tally,
    failures: &mut Vec<(Trial, Kind)>,
) -> Result<(), SearchError> {
    let is_new = |kind: &&Kind| !failures.iter().any(|(_, known)| known.accounts_for(kind));
    if let Some((tried, _)) = entry.tried.as_ref().zip(entry.failure.as_ref().filter(is_new)) {
        let (trial, kind) = worker.shrunk(&tried.program, tally)?;
        failures.retain(|(_, known)| !kind.accounts_for(known));
        failures.push((trial, kind));
    }
    Ok(())
}
