//! What a language says should hold of every program.

use crate::results::trial::Trial;
use denota_domain::{Syntax, grammar::Tree};

/// A property that `check --property NAME` tests.
pub struct Property {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    /// The languages that each program runs in too.
    pub(crate) others: Vec<&'static str>,
    pub(crate) test: Test,
}

pub(crate) type Transform = dyn Fn(&Tree) -> Option<Tree> + Sync;

pub(crate) enum Test {
    Holds(fn(&Trial) -> bool),
    Keeps(Box<Transform>),
}

impl Property {
    /// `holds` should be true of each program and its results. [`Trial::phrase`] and [`Trial::value`] give their types back.
    pub fn new(name: &'static str, summary: &'static str, holds: fn(&Trial) -> bool) -> Self {
        Self { name, summary, others: Vec::new(), test: Test::Holds(holds) }
    }

    /// Each program should mean what `transform` makes of it, as with an optimisation.
    pub fn keeps_meaning<P: Syntax>(name: &'static str, summary: &'static str, transform: fn(&P) -> P) -> Self {
        let transform = move |tree: &Tree| Some(transform(&P::from_tree(tree)?).to_tree());
        Self { name, summary, others: Vec::new(), test: Test::Keeps(Box::new(transform)) }
    }

    /// Has `check` run each program in another language of the workbench too, whose result then comes next.
    #[must_use]
    pub fn with(mut self, language: &'static str) -> Self {
        self.others.push(language);
        self
    }
}
