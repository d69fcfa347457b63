//! What a search has seen so far.

use super::{
    corpus::Corpus,
    features::{Address, address},
    findings::Statistics,
    worker::Entry,
};
use denota_domain::{Equation, internal::Event};
use foldhash::{HashSet, fast::FixedState};
use indexmap::IndexMap;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Tally {
    pub(super) corpus: Corpus,
    /// The fingerprints of the programs that were tried.
    pub(super) seen: HashSet<u64>,
    /// By its address, each equation that the first language applied, and whether it took each branch.
    reached: IndexMap<Address, (&'static Equation, Vec<bool>), FixedState>,
    /// The branches that the type checker took in rejected programs. They count as taken, but do not steer the search.
    rejecting: HashSet<(Address, u16)>,
    /// See `Findings::one_sided`.
    pub(super) one_sided: Option<(String, u64)>,
    /// See `Findings::assumption`.
    pub(super) assumption: Option<(String, String)>,
    /// How often the first language has applied each equation in programs that did not fail, if that is counted.
    pub(super) passes: IndexMap<Address, u64, FixedState>,
    pub(super) tested: u64,
    pub(super) undecided: u64,
    distinct: u64,
    rejected: u64,
    /// How many programs had each size, and took each number of steps.
    sizes: BTreeMap<usize, u64>,
    steps: BTreeMap<u64, u64>,
}

/// No more fingerprints than this are kept, so that a long search stays within memory.
const MOST_REMEMBERED: usize = 1 << 23;

fn branch_of(event: &Event) -> Option<(Address, u16)> {
    Some((address(event.equation), event.branch?))
}

impl Tally {
    pub(super) fn has_reached(&self, equation: &Equation) -> bool {
        self.reached.contains_key(&address(equation))
    }

    pub(super) fn is_new_in_rejected(&self, event: &Event) -> bool {
        branch_of(event).is_some_and(|branch| !self.rejecting.contains(&branch))
    }

    pub(super) fn add(&mut self, entry: Entry) {
        self.rejected += entry.rejected;
        self.rejecting.extend(entry.rejecting.iter().filter_map(branch_of));
        self.assumption = self.assumption.take().or(entry.assumption);
        let Some(tried) = entry.tried else { return };
        if let Some(program) = tried.one_sided {
            let (shortest, count) = self.one_sided.get_or_insert_with(|| (program.clone(), 0));
            *count += 1;
            if program.len() < shortest.len() {
                *shortest = program;
            }
        }
        self.tested += 1;
        self.undecided += u64::from(!tried.is_decided);
        self.distinct += u64::from(!self.seen.contains(&tried.fingerprint));
        self.seen.extend((self.seen.len() < MOST_REMEMBERED).then_some(tried.fingerprint));
        *self.sizes.entry(tried.program.size).or_default() += 1;
        *self.steps.entry(tried.steps).or_default() += 1;
        // What is built on a program that was cut short is mostly cut short too.
        let is_kept = tried.is_decided && !tried.fails;
        // A run with no new feature has no new event.
        if !is_kept || self.corpus.add(tried.program, tried.has_value, tried.typing, &tried.features) {
            self.reach(&tried.events);
        }
    }

    pub(super) fn count_passes(&mut self, entry: &Entry) {
        let Some(tried) = &entry.tried else { return };
        for event in tried.events.iter().filter(|event| event.branch.is_none()) {
            *self.passes.entry(address(event.equation)).or_default() += u64::from(!tried.fails);
        }
    }

    fn reach(&mut self, events: &[Event]) {
        for &Event { equation, branch } in events {
            let (_, taken) = self
                .reached
                .entry(address(equation))
                .or_insert_with(|| (equation, vec![false; equation.branches.len()]));
            branch.into_iter().for_each(|branch| taken[usize::from(branch)] = true);
        }
    }

    pub(super) fn untaken(&self) -> Vec<(&'static Equation, &'static str)> {
        let branches = self.reached.iter().flat_map(|(&address, &(equation, ref taken))| {
            let is_untaken =
                move |branch: &u16| !taken[usize::from(*branch)] && !self.rejecting.contains(&(address, *branch));
            (0..)
                .zip(equation.branches)
                .filter(move |(branch, _)| is_untaken(branch))
                .map(move |(_, label)| (equation, *label))
        });
        branches.collect()
    }

    pub(super) fn statistics(&self) -> Statistics {
        let mut so_far = 0;
        let median = self.sizes.iter().find(|(_, count)| {
            so_far += **count;
            2 * so_far >= self.tested
        });
        Statistics {
            distinct: self.distinct,
            rejected: self.rejected,
            trivial: self.steps.values().next().copied().unwrap_or(0),
            median_size: median.map_or(0, |(size, _)| *size),
            largest_size: self.sizes.keys().next_back().copied().unwrap_or(0),
        }
    }
}
