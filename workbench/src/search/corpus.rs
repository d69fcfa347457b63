//! The programs that made the equations do something new.
//!
//! A *feature* of a run is a pair of events that came one after the other, with whether that happened once, twice or
//! more. An event is the application of an equation, or a branch inside one. A run's ending is a feature too.
//! The smallest program with each feature is kept, and those with rare features are built on. In a typed language
//! the same is done within each type, so that there is a pool of phrases to put wherever that type is wanted.

use super::experiment::Observed;
use denota_domain::{
    Equation, Ide,
    grammar::{Production, Tree},
    internal::Event,
    num_bigint::BigInt,
};
use fastrand::Rng;
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use std::{
    hash::{BuildHasher, Hash},
    sync::Arc,
};

const MOST_REPEATS: u8 = 3;
/// The rarest of this many features is chosen.
const CONTESTANTS: usize = 4;
/// There is no end to types. Those that come first are the simplest.
const MOST_POOLS: usize = 512;

/// A [`Tree`] that threads can share.
#[derive(Hash)]
pub(super) enum Frozen {
    Integer(BigInt),
    Boolean(bool),
    Identifier(Ide),
    Text(String),
    Form(Tag, Vec<Frozen>),
    List(Vec<Frozen>),
}

pub(super) struct Tag(&'static Production);

impl Hash for Tag {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.0.name, self.0.category).hash(state);
    }
}

pub(super) fn fingerprint(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Frozen {
    pub(super) fn of(tree: &Tree) -> Self {
        match tree {
            Tree::Integer(number) => Self::Integer(number.to_big().into_owned()),
            Tree::Boolean(truth) => Self::Boolean(*truth),
            Tree::Identifier(name) => Self::Identifier(*name),
            Tree::Text(text) => Self::Text(text.clone()),
            Tree::Form(form) => Self::Form(Tag(form.production), form.fields.iter().map(Self::of).collect()),
            Tree::List(items) => Self::List(items.iter().map(Self::of).collect()),
            _ => unreachable!("the crates are released together, and this one knows every tree"),
        }
    }

    pub(super) fn tree(&self) -> Tree {
        match self {
            Self::Integer(number) => Tree::Integer(number.clone().into()),
            Self::Boolean(truth) => Tree::Boolean(*truth),
            Self::Identifier(name) => Tree::Identifier(*name),
            Self::Text(text) => Tree::Text(text.clone()),
            Self::Form(Tag(production), fields) => {
                Tree::form(production, fields.iter().map(Self::tree).collect(), None)
            }
            Self::List(items) => Tree::List(items.iter().map(Self::tree).collect()),
        }
    }

    /// The number of its forms.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Form(_, fields) => 1 + fields.iter().map(Self::size).sum::<usize>(),
            Self::List(items) => items.iter().map(Self::size).sum(),
            _ => 0,
        }
    }
}

/// What tells an equation from all others, even those of the same name.
pub(super) type Address = usize;

pub(super) fn address(equation: &Equation) -> Address {
    std::ptr::from_ref(equation).addr()
}

fn identity(event: &Event) -> (Address, Option<u16>) {
    (address(event.equation), event.branch)
}

impl Observed {
    /// In the order of their first occurrence, which unlike their numbers does not depend on any address.
    pub(super) fn features(&self) -> Vec<u64> {
        let mut counts = IndexMap::<u64, u8, FixedState>::default();
        for events in &self.runs {
            // A second language adds only what it does otherwise.
            let mut own =
                IndexMap::<u64, u8, FixedState>::with_capacity_and_hasher(events.len().min(128), FixedState::default());
            for pair in events.windows(2) {
                let count = own.entry(fingerprint([identity(&pair[0]), identity(&pair[1])])).or_default();
                *count = MOST_REPEATS.min(*count + 1);
            }
            counts.extend(own.into_iter().map(|(pair, count)| (pair.wrapping_add(count.into()), count)));
        }
        counts.into_keys().chain([fingerprint(&self.ending)]).collect()
    }
}

struct Holder {
    program: Arc<Frozen>,
    size: usize,
    /// How many programs have had the feature.
    count: u32,
}

/// The smallest program with each feature.
#[derive(Default)]
struct Holders(IndexMap<u64, Holder, FixedState>);

impl Holders {
    fn add(&mut self, program: &Arc<Frozen>, size: usize, features: &[u64]) {
        for feature in features {
            let holder =
                self.0.entry(*feature).or_insert_with(|| Holder { program: Arc::clone(program), size, count: 0 });
            holder.count = holder.count.saturating_add(1);
            // Of two that are as small, the newer keeps the search moving.
            if size <= holder.size {
                (holder.program, holder.size) = (Arc::clone(program), size);
            }
        }
    }

    /// The least of a few, by `measure`. There must be one.
    fn choose(&self, random: &mut Rng, measure: fn(&Holder) -> usize) -> Tree {
        let contestants = random.usize(1..=CONTESTANTS);
        let holders = (0..contestants).map(|_| &self.0[random.usize(..self.0.len())]);
        holders.min_by_key(|holder| measure(holder)).expect("there is a contestant").program.tree()
    }

    fn rare(&self, random: &mut Rng) -> Tree {
        self.choose(random, |holder| holder.count as usize)
    }

    fn rare_or_small(&self, random: &mut Rng) -> Tree {
        if random.bool() { self.rare(random) } else { self.choose(random, |holder| holder.size) }
    }
}

#[derive(Default)]
pub(super) struct Corpus {
    holders: Holders,
    /// By the written form of their type.
    pools: IndexMap<String, Holders, FixedState>,
    /// The user's own programs, which are never replaced.
    pub(super) seeds: Vec<Arc<Frozen>>,
}

impl Corpus {
    pub(super) fn add(&mut self, program: Frozen, typing: Option<String>, features: &[u64]) {
        let (size, program) = (program.size(), Arc::new(program));
        self.holders.add(&program, size, features);
        if let Some(typing) = typing.filter(|own| self.pools.len() < MOST_POOLS || self.pools.contains_key(own)) {
            self.pools.entry(typing).or_default().add(&program, size, features);
        }
    }

    /// The size that a change to a seed may reach.
    pub(super) fn largest_seed(&self) -> usize {
        self.seeds.iter().map(|seed| 2 * seed.size()).max().unwrap_or(0)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.holders.0.is_empty()
    }

    pub(super) fn is_typed(&self) -> bool {
        !self.pools.is_empty()
    }

    /// A program with a rare feature, or now and then a seed. It must not be empty.
    pub(super) fn choose(&self, random: &mut Rng) -> Tree {
        match random.choice(&self.seeds).filter(|_| random.usize(..CONTESTANTS) == 0) {
            Some(seed) => seed.tree(),
            None => self.holders.rare(random),
        }
    }

    pub(super) fn of_type(&self, typing: &str, random: &mut Rng) -> Option<Tree> {
        self.pools.get(typing).map(|pool| pool.rare_or_small(random))
    }

    /// A program of some type, which is likelier the sooner it was seen. The corpus must be typed.
    pub(super) fn of_any_type(&self, random: &mut Rng) -> Tree {
        let first = 1 << random.u32(1..=MOST_POOLS.ilog2());
        self.pools[random.usize(..self.pools.len().min(first))].rare_or_small(random)
    }
}
