//! The programs that made the equations do something new.
//!
//! The smallest program with each feature is kept, and those with rare features are built on. In a typed language
//! the same is done within each type, so that there is a pool of phrases to put wherever that type is wanted.

use super::{
    features::{Class, Feature, Features},
    frozen::Frozen,
};
use denota_domain::grammar::Tree;
use fastrand::Rng;
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use std::sync::Arc;

/// Only a program with an exposed feature can show a difference, so all but one in this many are built on those.
const PLAIN_ONE_IN: usize = 4;
/// How often each class of feature is drawn from.
const CLASSES: [Class; 4] = [Class::Events, Class::Events, Class::Flows, Class::Uses];
/// At most this many features are drawn, and the one that is rarest or has the smallest program is chosen.
const CONTESTANTS: usize = 4;
/// There is no end to types, so only the first to be seen get a pool. They are mostly the simplest.
const MOST_POOLS: usize = 512;

/// Less is better: first whether a program has no value, since nothing that is put after its error would run, and
/// then its size.
type Rank = (bool, usize);

/// The best program with one feature.
struct Best {
    program: Arc<Frozen>,
    rank: Rank,
    /// How many programs have had the feature.
    count: u32,
}

/// The best program with each feature, in a table for each class of feature.
#[derive(Default)]
struct BestPrograms([IndexMap<u64, Best, FixedState>; 3]);

impl BestPrograms {
    fn add(&mut self, program: &Arc<Frozen>, rank: Rank, feature: &Feature) {
        let first = || Best { program: Arc::clone(program), rank, count: 0 };
        let best = self.0[feature.class as usize].entry(feature.number).or_insert_with(first);
        best.count = best.count.saturating_add(1);
        // Of two programs that are as good, the newer keeps the search moving.
        if rank <= best.rank {
            (best.program, best.rank) = (Arc::clone(program), rank);
        }
    }

    fn features(&self) -> usize {
        self.0.iter().map(IndexMap::len).sum()
    }

    /// The program of the rarest of a few features, or the smallest of their programs. There must be a feature.
    fn choose(&self, random: &mut Rng) -> Tree {
        let class = &self.0[CLASSES[random.usize(..CLASSES.len())] as usize];
        // Every run has an ending, which is in the first class.
        let best_programs = if class.is_empty() { &self.0[Class::Events as usize] } else { class };
        let (contestants, is_by_rarity) = (random.usize(1..=CONTESTANTS), random.bool());
        let measure = |best: &&Best| if is_by_rarity { (best.rank.0, best.count as usize) } else { best.rank };
        let drawn = (0..contestants).map(|_| &best_programs[random.usize(..best_programs.len())]);
        drawn.min_by_key(measure).expect("there is a contestant").program.tree()
    }
}

#[derive(Default)]
pub(super) struct Corpus {
    plain: BestPrograms,
    exposed: BestPrograms,
    /// The programs of each type, by the written form of the type.
    pools: IndexMap<String, BestPrograms, FixedState>,
    /// The user's own programs, which are never replaced.
    pub(super) seeds: Vec<Arc<Frozen>>,
}

impl Corpus {
    /// Keeps the program wherever it is the best, and says whether any of its features is new.
    pub(super) fn add(
        &mut self,
        program: Frozen,
        has_value: bool,
        typing: Option<String>,
        Features(features): &Features,
    ) -> bool {
        let (rank, known) = ((!has_value, program.size), self.features());
        let program = Arc::new(program);
        for feature in features {
            if feature.is_exposed { &mut self.exposed } else { &mut self.plain }.add(&program, rank, feature);
        }
        if let Some(typing) = typing.filter(|written| self.pools.len() < MOST_POOLS || self.pools.contains_key(written))
        {
            let pool = self.pools.entry(typing).or_default();
            features.iter().for_each(|feature| pool.add(&program, rank, feature));
        }
        self.features() > known
    }

    fn features(&self) -> usize {
        self.plain.features() + self.exposed.features()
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

    /// A small program or one with a rare feature, or now and then a seed. The corpus must not be empty.
    pub(super) fn choose(&self, random: &mut Rng) -> Tree {
        match random.choice(&self.seeds).filter(|_| random.usize(..CONTESTANTS) == 0) {
            Some(seed) => seed.tree(),
            None if self.is_typed() && random.bool() => self.of_any_type(random),
            None => self.best_programs(random.usize(..PLAIN_ONE_IN) > 0).choose(random),
        }
    }

    /// A program to take a phrase from. The corpus must not be empty.
    pub(super) fn donor(&self, random: &mut Rng) -> Tree {
        if random.bool() { self.choose(random) } else { self.best_programs(false).choose(random) }
    }

    /// The programs with exposed features or those with plain features, unless only the other set has any.
    fn best_programs(&self, is_exposed: bool) -> &BestPrograms {
        if self.plain.features() == 0 || (is_exposed && self.exposed.features() > 0) {
            &self.exposed
        } else {
            &self.plain
        }
    }

    pub(super) fn of_type(&self, typing: &str, random: &mut Rng) -> Option<Tree> {
        self.pools.get(typing).map(|pool| pool.choose(random))
    }

    /// A program of some type. A type is likelier the sooner it was seen. The corpus must be typed.
    pub(super) fn of_any_type(&self, random: &mut Rng) -> Tree {
        let first = 1 << random.u32(1..=MOST_POOLS.ilog2());
        self.pools[random.usize(..self.pools.len().min(first))].choose(random)
    }
}
