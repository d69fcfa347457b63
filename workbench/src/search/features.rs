//! What a run did, as a set of *features*. A program that has a new one is worth building on.
//!
//! An event is the application of an equation, or a branch inside one. These are features:
//!
//! - two events that came one after the other, with whether that happened once, twice or more;
//! - the flow of a value through a location: the equations that assigned and read it, with the event before the
//!   assignment and the event after the reading;
//! - a use of a bound name, with its binder and the use before it;
//! - how the run ended.
//!
//! Where languages share most clauses, their runs can differ only after a clause that they do not share. So what
//! follows such a clause makes separate features, which are called *exposed*.

use super::{experiment::Observed, uses::Use};
use denota_domain::{
    Equation,
    internal::{Access, Event, Log},
};
use foldhash::{HashMap, fast::FixedState};
use std::{
    collections::hash_map::Entry,
    hash::{BuildHasher, Hash},
};

/// Room for the features of most runs.
const USUAL_FEATURES: usize = 100;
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

/// The kinds of feature. `Events` are so many that they would crowd the others out if all were drawn together.
#[derive(Clone, Copy)]
pub(super) enum Class {
    Events,
    Flows,
    Uses,
}

pub(super) struct Feature {
    pub(super) number: u64,
    pub(super) class: Class,
    pub(super) is_exposed: bool,
}

/// Features in the order of first occurrence, which unlike their numbers does not depend on any address.
#[derive(Default)]
pub(super) struct Features(pub(super) Vec<Feature>);

/// The latest event of an unshared clause, and how often such a clause has been applied. At first both are 0.
#[derive(Clone, Copy, Default, Hash)]
struct Exposure {
    event: u64,
    applications: u8,
}

impl Exposure {
    fn after(self, event: &Event, unshared: &[Address]) -> Self {
        match unshared.contains(&address(event.equation)) {
            true => Self {
                event: identity(event),
                applications: MOST_APPLICATIONS.min(self.applications + u8::from(event.branch.is_none())),
            },
            false => self,
        }
    }

    fn is_exposed(self) -> bool {
        self.event != 0
    }
}

impl Features {
    /// `unshared` has, for each language, the clauses that another lacks.
    pub(super) fn of(observed: &Observed, uses: &[Use], unshared: &[Vec<Address>]) -> Self {
        let (mut features, first) = (Self(Vec::with_capacity(USUAL_FEATURES)), &observed.runs[0].events);
        let mut exposure = Exposure::default();
        for (position, log) in observed.runs.iter().enumerate() {
            if position == 0 || !log.events.iter().map(identity).eq(first.iter().map(identity)) {
                exposure = features.add_run(log, unshared.get(position).map_or(&[], Vec::as_slice));
            }
        }
        for (binder, before, place) in uses {
            for before in [None].into_iter().chain(before.map(Some)) {
                features.add(Class::Uses, (binder, before, place), exposure);
            }
        }
        features.add(Class::Events, &observed.ending, exposure);
        features
    }

    fn add(&mut self, class: Class, feature: impl Hash, exposure: Exposure) {
        self.0.push(Feature { number: fingerprint((feature, exposure)), class, is_exposed: exposure.is_exposed() });
    }

    /// Adds the features of one run, and gives the exposure at its end.
    fn add_run(&mut self, Log { events, accesses }: &Log, unshared: &[Address]) -> Exposure {
        let mut places = HashMap::with_capacity_and_hasher(events.len().min(USUAL_FEATURES), Default::default());
        let (mut accesses, mut writes) = (accesses.iter().peekable(), HashMap::default());
        let (mut exposure, mut latest) = (Exposure::default(), 0);
        for position in 0..=events.len() {
            let next = events.get(position).map_or(0, identity);
            while let Some(Access { is_write, location, equation, .. }) =
                accesses.next_if(|access| access.before == position)
            {
                let equation = equation.map(address);
                if *is_write {
                    writes.insert(*location, (latest, equation));
                } else if let Some(write) = writes.get(location) {
                    self.add(Class::Flows, (write, equation, next), exposure);
                }
            }
            let Some(event) = events.get(position) else { break };
            exposure = exposure.after(event, unshared);
            let (number, is_exposed) = (fingerprint((latest, next, exposure)), exposure.is_exposed());
            match places.entry(number) {
                Entry::Vacant(place) => {
                    place.insert(self.0.len());
                    self.0.push(Feature { number, class: Class::Events, is_exposed });
                }
                // Each repeat, up to a limit, adds 1 to the feature's number, and so makes another feature.
                Entry::Occupied(place) => {
                    let counted = &mut self.0[*place.get()].number;
                    *counted = counted.wrapping_add((counted.wrapping_sub(number) + 1 < MOST_REPEATS).into());
                }
            }
            latest = next;
        }
        exposure
    }
}
