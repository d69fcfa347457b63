//! What a run did, as a set of *features*. A program that has a new one is worth building on.
//!
//! An event is the application of an equation, or a branch inside one. These are features:
//!
//! - two events that came one after the other, with whether that happened once, twice or more;
//! - the flow of a value through a location: the equations that assigned and read it, with the event before the one
//!   and the event after the other;
//! - how the run ended.
//!
//! Where languages share most clauses, their runs can differ only after a clause that they do not share. So what
//! follows such a clause makes features of its own, which are *exposed*.

use super::experiment::Observed;
use denota_domain::{
    Equation,
    internal::{Access, Event, Log},
};
use foldhash::{HashMap, fast::FixedState};
use indexmap::IndexMap;
use std::hash::{BuildHasher, Hash};

const MOST_REPEATS: u64 = 3;
/// A clause that is applied twice can show what it shares between the two, and more times show little else.
const MOST_APPLICATIONS: u8 = 2;

/// What tells an equation from all others, even those of the same name.
pub(super) type Address = usize;

pub(super) fn address(equation: &Equation) -> Address {
    std::ptr::from_ref(equation).addr()
}

fn identity(event: &Event) -> u64 {
    // No address has its highest bits set.
    address(event.equation) as u64 | event.branch.map_or(0, |branch| u64::from(branch) + 1) << 48
}

fn fingerprint(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Each list is in the order of first occurrence, which unlike their numbers does not depend on any address.
#[derive(Default)]
pub(super) struct Features {
    pub(super) plain: Vec<u64>,
    pub(super) exposed: Vec<u64>,
}

/// The latest event of an unshared clause, and how often such a clause has been applied. At first it is all 0.
#[derive(Clone, Copy, Default, Hash)]
struct Exposure(u64, u8);

impl Exposure {
    fn after(self, event: &Event, unshared: &[Address]) -> Self {
        match unshared.contains(&address(event.equation)) {
            true => Self(identity(event), MOST_APPLICATIONS.min(self.1 + u8::from(event.branch.is_none()))),
            false => self,
        }
    }

    fn is_exposed(self) -> bool {
        self.0 != 0
    }
}

impl Features {
    /// `unshared` has, for each language, the clauses that another lacks.
    pub(super) fn of(observed: &Observed, unshared: &[Vec<Address>]) -> Self {
        let (mut features, first) = (Self::default(), &observed.runs[0].events);
        let mut exposure = Exposure::default();
        for (position, log) in observed.runs.iter().enumerate() {
            if position == 0 || !log.events.iter().map(identity).eq(first.iter().map(identity)) {
                exposure = features.add_run(log, unshared.get(position).map_or(&[], Vec::as_slice));
            }
        }
        features.add(fingerprint((&observed.ending, exposure)), exposure.is_exposed());
        features
    }

    fn add(&mut self, feature: u64, is_exposed: bool) {
        if is_exposed { &mut self.exposed } else { &mut self.plain }.push(feature);
    }

    /// Gives the exposure at the end of the run.
    fn add_run(&mut self, Log { events, accesses }: &Log, unshared: &[Address]) -> Exposure {
        let mut counts = IndexMap::with_capacity_and_hasher(events.len().min(128), FixedState::default());
        let mut count = |feature: u64, exposure: Exposure| {
            let (count, _) = counts.entry(feature).or_insert((0, exposure.is_exposed()));
            *count = MOST_REPEATS.min(*count + 1);
        };
        let (mut accesses, mut writes) = (accesses.iter().peekable(), HashMap::default());
        let (mut exposure, mut latest) = (Exposure::default(), 0);
        for position in 0..=events.len() {
            let next = events.get(position).map_or(0, identity);
            while let Some(Access { is_write, location, equation, .. }) = accesses.next_if(|own| own.before == position)
            {
                let equation = equation.map(address);
                if *is_write {
                    writes.insert(*location, (latest, equation));
                } else if let Some(write) = writes.get(location) {
                    count(fingerprint((write, equation, next, exposure)), exposure);
                }
            }
            let Some(event) = events.get(position) else { break };
            exposure = exposure.after(event, unshared);
            count(fingerprint((latest, next, exposure)), exposure);
            latest = next;
        }
        self.plain.reserve(counts.len() + 1);
        counts.into_iter().for_each(|(feature, (count, is_exposed))| self.add(feature.wrapping_add(count), is_exposed));
        exposure
    }
}
