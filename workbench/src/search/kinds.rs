//! Tells failures apart, by how their runs end and by the equations at which they part.

use super::{
    experiment::Observed,
    features::{Address, address},
};
use crate::results::trial::Trial;
use denota_domain::{Equation, internal::Log};
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use std::collections::BTreeSet;

fn clauses(run: &Log) -> impl Iterator<Item = Address> {
    run.events.iter().filter(|event| event.equation.brackets().is_some()).map(|event| address(event.equation))
}

#[derive(Clone, PartialEq)]
pub(super) struct Kind {
    outcomes: Vec<&'static str>,
    /// Where the languages share clauses, those that were applied and that only one has. Otherwise the equation at
    /// which each run without a value ended, or if all have one, every clause that the first applied.
    equations: BTreeSet<Address>,
    is_by_all_clauses: bool,
}

/// The clauses that all the languages of a search have, unless they have none in common or no other.
pub(super) struct Common(Option<BTreeSet<Address>>);

impl Common {
    pub(super) fn of(languages: &[Vec<&'static Equation>]) -> Self {
        let all: Vec<BTreeSet<_>> =
            languages.iter().map(|own| own.iter().map(|clause| address(clause)).collect()).collect();
        let common = all.iter().cloned().reduce(|common, own| &common & &own).unwrap_or_default();
        Self((!common.is_empty() && all.iter().any(|own| *own != common)).then_some(common))
    }

    /// Those of `clauses` that some language lacks, if the languages share any.
    pub(super) fn unshared(&self, clauses: &[&'static Equation]) -> Vec<Address> {
        let all = clauses.iter().map(|clause| address(clause));
        all.filter(|own| self.0.as_ref().is_some_and(|common| !common.contains(own))).collect()
    }

    pub(super) fn kind(&self, trial: &Trial, observed: &Observed) -> Kind {
        let stopped = || observed.runs.iter().zip(&trial.reports).filter(|(_, report)| report.value().is_none());
        let is_by_all_clauses = self.0.is_none() && stopped().next().is_none();
        let equations = match &self.0 {
            Some(common) => observed.runs.iter().flat_map(clauses).filter(|own| !common.contains(own)).collect(),
            None if is_by_all_clauses => clauses(&observed.runs[0]).collect(),
            None => stopped().filter_map(|(run, _)| Some(address(run.events.last()?.equation))).collect(),
        };
        Kind {
            outcomes: trial.reports.iter().map(|report| report.outcome.name()).collect(),
            equations,
            is_by_all_clauses,
        }
    }
}

impl Kind {
    /// If it is told by all the clauses of a run, the wider kind that has only the one that was harmless least often.
    pub(super) fn by_its_suspect(&self, passes: &IndexMap<Address, u64, FixedState>) -> Option<Self> {
        let own = passes.iter().filter(|(clause, _)| self.is_by_all_clauses && self.equations.contains(clause));
        let (suspect, _) = own.min_by_key(|(_, count)| **count)?;
        Some(Self { equations: [*suspect].into(), ..self.clone() })
    }

    /// Whether a failure of the `other` kind may be only this one in a larger program.
    pub(super) fn accounts_for(&self, other: &Self) -> bool {
        self.outcomes == other.outcomes && self.equations.is_subset(&other.equations)
    }
}
