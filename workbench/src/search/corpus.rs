//! The programs that made the equations do something new.
//!
//! The smallest program with each feature is kept, and those with rare features are built on. In a typed language
//! the same is done within each type, so that there is a pool of phrases to put wherever that type is wanted.

use super::{features::Features, frozen::Frozen};
use denota_domain::grammar::Tree;
use fastrand::Rng;
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use std::sync::Arc;

/// Only a program with an exposed feature can show a difference, so all but one in this many are built on those.
const PLAIN_ONE_IN: usize = 4;
/// The rarest of this many features is chosen.
const CONTESTANTS: usize = 4;
/// There is no end to types. Those that come first are the simplest.
const MOST_POOLS: usize = 512;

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
    fn add(&mut self, program: &Arc<Frozen>, features: &[u64]) {
        let size = program.size;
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
    plain: Holders,
    exposed: Holders,
    /// By the written form of their type.
    pools: IndexMap<String, Holders, FixedState>,
    /// The user's own programs, which are never replaced.
    pub(super) seeds: Vec<Arc<Frozen>>,
}

impl Corpus {
    /// Says whether any of its features is new.
    pub(super) fn add(
        &mut self,
        program: Frozen,
        typing: Option<String>,
        Features { plain, exposed }: &Features,
    ) -> bool {
        let (program, known) = (Arc::new(program), self.features());
        self.plain.add(&program, plain);
        self.exposed.add(&program, exposed);
        if let Some(typing) = typing.filter(|own| self.pools.len() < MOST_POOLS || self.pools.contains_key(own)) {
            let pool = self.pools.entry(typing).or_default();
            [plain, exposed].into_iter().for_each(|features| pool.add(&program, features));
        }
        self.features() > known
    }

    fn features(&self) -> usize {
        self.plain.0.len() + self.exposed.0.len()
    }

    /// The size that a change to a seed may reach.
    pub(super) fn largest_seed(&self) -> usize {
        self.seeds.iter().map(|seed| 2 * seed.size).max().unwrap_or(0)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.features() == 0
    }

    pub(super) fn is_typed(&self) -> bool {
        !self.pools.is_empty()
    }

    /// A program with a rare feature, or now and then a seed. It must not be empty.
    pub(super) fn choose(&self, random: &mut Rng) -> Tree {
        match random.choice(&self.seeds).filter(|_| random.usize(..CONTESTANTS) == 0) {
            Some(seed) => seed.tree(),
            None => self.holders(random.usize(..PLAIN_ONE_IN) > 0).rare(random),
        }
    }

    /// A program to take a phrase from. It must not be empty.
    pub(super) fn donor(&self, random: &mut Rng) -> Tree {
        if random.bool() { self.choose(random) } else { self.holders(false).rare(random) }
    }

    /// Those of one kind, or if there is none, of the other.
    fn holders(&self, is_exposed: bool) -> &Holders {
        if self.plain.0.is_empty() || (is_exposed && !self.exposed.0.is_empty()) { &self.exposed } else { &self.plain }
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
