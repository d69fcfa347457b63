//! One thread of a search: it makes the program that has a number, and judges it.

use super::{
    enumeration::Enumeration,
    experiment::{Judgement, Observed, Route},
    features::{Address, Features},
    findings::SearchError,
    frozen::Frozen,
    kinds::{CommonClauses, Kind},
    random::{self, Favourites},
    rounds::Rounds,
    rules::HOLE,
    shrink::shrink,
    tally::Tally,
    uses::uses_in,
};
use crate::{
    results::trial::Trial,
    running::runner::Runner,
    text::readings::{AMBIGUOUS, listening},
};
use denota_domain::{Remark, grammar::Tree, internal::Event};
use fastrand::Rng;

/// How many programs are drawn for one number before the number is given up, and before a repeat will do.
const ATTEMPTS: usize = 200;
const ATTEMPTS_AT_A_NEW_ONE: usize = 50;
/// The sizes of random programs, in forms. The largest grows by one with every so many programs.
const SMALLEST_PROGRAM: u64 = 5;
const LARGEST_PROGRAM_AT_FIRST: u64 = 16;
const PROGRAMS_FOR_EACH_GROWTH: u64 = 100;
const LARGEST_PROGRAM: u64 = 32;
/// No change may make a program larger than this, unless a seed is more than half as large.
const LARGEST_CHANGED_PROGRAM: usize = 40;
/// One program in this many is drawn afresh: at first, and after so many programs.
const FRESH_AT_FIRST: u64 = 2;
const FRESH_LATER: u64 = 10;
const LATER: u64 = 4_000;
/// The first programs, and then one in so many, are always printed and read, as that shows an ambiguous grammar.
const READ_AT_FIRST: u64 = 1_500;
const READ_LATER: u64 = 64;

/// What became of the programs that were drawn for one number.
pub(super) struct Entry {
    pub(super) number: u64,
    pub(super) rejected: u64,
    /// The branches that the type checker took in the rejected programs, without those that the tally has.
    pub(super) rejecting: Vec<Event>,
    /// `None` if no program was found for the number.
    pub(super) tried: Option<Tried>,
    /// A program that has two readings.
    pub(super) ambiguous: Option<(String, Remark)>,
    /// A program, and what the machine had to assume in running it.
    pub(super) assumption: Option<(String, String)>,
    pub(super) failure: Option<Kind>,
}

pub(super) struct Tried {
    pub(super) program: Frozen,
    pub(super) fingerprint: u64,
    pub(super) is_decided: bool,
    /// The program's text, if the first run had a value and a later one ran out of fuel.
    pub(super) one_sided: Option<String>,
    pub(super) fails: bool,
    pub(super) has_value: bool,
    pub(super) steps: u64,
    pub(super) typing: Option<String>,
    pub(super) features: Features,
    /// What the first language did.
    pub(super) events: Vec<Event>,
}

pub(super) struct Worker<'a> {
    rounds: &'a Rounds<'a>,
    runners: Vec<Runner>,
    common: CommonClauses,
    /// For each language, the clauses that another lacks.
    unshared: Vec<Vec<Address>>,
    quickest_route: Route,
    has_binders: bool,
    /// The user's seeds, and then the smallest programs.
    first_programs: Vec<Tree>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(rounds: &'a Rounds<'a>) -> Result<Self, SearchError> {
        let runners: Vec<_> = rounds.search.runners()?.into_iter().map(Runner::logged).collect();
        let clauses: Vec<_> = runners.iter().map(|runner| runner.definition().clauses).collect();
        let common = CommonClauses::of(&clauses);
        let unshared = clauses.iter().map(|of_language| common.unshared(of_language)).collect();
        let takes_trees =
            |runner: &Runner| runner.profile.sort_of_trees.is_some_and(|sort| rounds.rules.are_written_as(sort));
        let quickest_route = if runners.iter().all(takes_trees) { Route::Tree } else { Route::Text };
        let first = [
            rounds.rules.seeds().map_err(SearchError::Generator)?,
            Enumeration::programs(&rounds.rules, rounds.enumerated()),
        ];
        let has_binders = rounds.rules.generator.has_binders();
        Ok(Self { rounds, runners, common, unshared, quickest_route, has_binders, first_programs: first.concat() })
    }

    fn judge(&self, tree: &Tree, route: Route) -> Result<(Judgement, Observed), SearchError> {
        let (Rounds { search, experiment, rules, .. }, mut observed) = (self.rounds, Observed::default());
        Ok((experiment.judge(rules, tree, &self.runners, &search.limits, route, &mut observed)?, observed))
    }

    fn fresh(&self, number: u64, favourites: &Favourites, random: &mut Rng) -> Tree {
        if let Some(function) = &self.rounds.rules.generator.function {
            return (function.0)(random.u64(..));
        }
        // Smaller programs are likelier: they are quicker, and less often fail before they reach a fault.
        let sizes =
            SMALLEST_PROGRAM..=LARGEST_PROGRAM.min(LARGEST_PROGRAM_AT_FIRST + number / PROGRAMS_FOR_EACH_GROWTH);
        let size = random.u64(sizes.clone()).min(random.u64(sizes));
        random::program(&self.rounds.rules, favourites, size as usize, random.fork())
    }

    /// Draws and judges the program with this number. The result depends only on the seed, the number, and what
    /// earlier rounds have put in the tally.
    pub(super) fn entry(&self, number: u64, tally: &Tally, favourites: &Favourites) -> Result<Entry, SearchError> {
        let (rules, mut random) =
            (&self.rounds.rules, Rng::with_seed(Rng::with_seed(self.rounds.search.seed).u64(..) ^ number).fork());
        let mut entry = Entry {
            number,
            rejected: 0,
            rejecting: Vec::new(),
            tried: None,
            ambiguous: None,
            assumption: None,
            failure: None,
        };
        let type_of = |tree: &Tree| self.runners[0].type_of(tree, self.rounds.search.limits.clone())?.ok();
        let route =
            if number < READ_AT_FIRST || number.is_multiple_of(READ_LATER) { Route::Text } else { self.quickest_route };
        for attempt in 0..ATTEMPTS {
            let is_fresh = random.u64(..if number < LATER { FRESH_AT_FIRST } else { FRESH_LATER }) == 0;
            let (tree, is_changed) = match self.first_programs.get(number as usize).filter(|_| attempt == 0) {
                Some(listed) => (listed.clone(), false),
                None if is_fresh || tally.corpus.is_empty() || rules.generator.function.is_some() => {
                    (self.fresh(number, favourites, &mut random), false)
                }
                None => (random::changed(rules, favourites, &tally.corpus, &type_of, random.fork()), true),
            };
            let program = Frozen::of(&tree);
            let fingerprint = program.fingerprint();
            let is_seen = attempt < ATTEMPTS_AT_A_NEW_ONE && tally.seen.contains(&fingerprint);
            if is_seen || (is_changed && program.size > LARGEST_CHANGED_PROGRAM.max(tally.corpus.largest_seed())) {
                continue;
            }
            let (judged, heard) = listening(|| self.judge(&tree, route));
            let ambiguity = heard.into_iter().rfind(|remark| remark.kind == AMBIGUOUS);
            if let Some(remark) = ambiguity.filter(|_| entry.ambiguous.is_none()) {
                entry.ambiguous = Some((rules.text(&tree).replace(HOLE, "□"), remark.at(None)));
            }
            let (judgement, mut observed) = judged?;
            if let Some(message) = observed.assumption.take().filter(|_| entry.assumption.is_none()) {
                entry.assumption = Some((rules.text(&tree).replace(HOLE, "□"), message));
            }
            match &judgement {
                Judgement::Rejected => {
                    entry.rejected += 1;
                    let events = observed.runs.iter().flat_map(|run| &run.events);
                    entry.rejecting.extend(events.filter(|event| tally.is_new_in_rejected(event)));
                }
                Judgement::Skipped => {}
                _ => {
                    if let Judgement::Fails(trial) = &judgement {
                        entry.failure = Some(self.common.kind(trial, &observed));
                    }

                    let (is_decided, fails) = (!matches!(judgement, Judgement::Undecided), entry.failure.is_some());
                    let uses = if self.has_binders { uses_in(&tree) } else { Vec::new() };
                    let features =
                        if is_decided { Features::of(&observed, &uses, &self.unshared) } else { Features::default() };
                    let one_sided = observed.is_one_sided.then(|| rules.text(&tree).replace(HOLE, "□"));
                    let Observed { steps, has_value, typing, mut runs, .. } = observed;
                    let events = runs.swap_remove(0).events;
                    entry.tried = Some(Tried {
                        program,
                        fingerprint,
                        is_decided,
                        one_sided,
                        fails,
                        has_value,
                        steps,
                        typing,
                        features,
                        events,
                    });
                    break;
                }
            }
        }
        Ok(entry)
    }

    /// Shrinks a program that failed. A failure that does not happen again, as with a command that is not
    /// deterministic, is an error.
    ///
    /// If the search is for all kinds of failure, shrinking keeps to the kind of this program's failure.
    pub(super) fn shrunk(&self, program: &Frozen, tally: &Tally) -> Result<(Trial, Kind), SearchError> {
        let failure = |tree: &Tree| match listening(|| self.judge(tree, Route::Text)).0? {
            (Judgement::Fails(trial), observed) => Ok((self.common.kind(&trial, &observed), trial)),
            _ => Err(SearchError::Unrepeatable),
        };
        let Rounds { search, rules, experiment, .. } = self.rounds;
        let (mut kind, mut best) = failure(&program.tree())?;
        // After Ctrl-C nothing fails any more, and what has been found by then is told.
        shrink(rules, program.tree(), experiment.most_tries(), |tree| {
            let found = failure(tree).ok().filter(|(new_kind, _)| !search.finds_all || new_kind.accounts_for(&kind));
            found.map(|found| (kind, best) = found).is_some()
        });
        let Some(wider) = kind.by_its_suspect(&tally.passes) else { return Ok((best, kind)) };
        shrink(rules, best.tree.clone(), experiment.most_tries(), |tree| {
            let found = failure(tree).ok().filter(|(new_kind, _)| wider.accounts_for(new_kind));
            found.map(|(_, trial)| best = trial).is_some()
        });
        Ok((best, wider))
    }
}
