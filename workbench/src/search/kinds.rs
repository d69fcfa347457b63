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
    /// Where the languages share clauses, the unshared clauses that were applied. Otherwise the equation at
    /// which each run without a value ended, or if all have a value, every clause that the first run applied.
    equations: BTreeSet<Address>,
    is_by_all_clauses: bool,
}

/// The clauses that all the languages of a search have. `None` if they share no clause, or every clause.
pub(super) struct CommonClauses(Option<BTreeSet<Address>>);

impl CommonClauses {
    pub(super) fn of(languages: &[Vec<&'static Equation>]) -> Self {
        let all: Vec<BTreeSet<_>> =
            languages.iter().map(|clauses| clauses.iter().map(|clause| address(clause)).collect()).collect();
        let common = all.iter().cloned().reduce(|common, clauses| &common & &clauses).unwrap_or_default();
        Self((!common.is_empty() && all.iter().any(|clauses| *clauses != common)).then_some(common))
    }

    /// Those of `clauses` that some language lacks, if the languages share any.
    pub(super) fn unshared(&self, clauses: &[&'static Equation]) -> Vec<Address> {
        let all = clauses.iter().map(|clause| address(clause));
        all.filter(|clause| self.0.as_ref().is_some_and(|common| !common.contains(clause))).collect()
    }

    pub(super) fn kind(&self, trial: &Trial, observed: &Observed) -> Kind {
        let stopped = || observed.runs.iter().zip(&trial.reports).filter(|(_, report)| report.value().is_none());
        let is_by_all_clauses = self.0.is_none() && stopped().next().is_none();
        let equations = match &self.0 {
            Some(common) => observed.runs.iter().flat_map(clauses).filter(|clause| !common.contains(clause)).collect(),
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
    /// For a kind that has all the clauses of a run, a wider kind with only the most suspect clause. That is the
    /// clause which was applied least often in programs that passed.
    pub(super) fn by_its_suspect(&self, passes: &IndexMap<Address, u64, FixedState>) -> Option<Self> {
        let applied = passes.iter().filter(|(clause, _)| self.is_by_all_clauses && self.equations.contains(clause));
        let (suspect, _) = applied.min_by_key(|(_, count)| **count)?;
        Some(Self { equations: [*suspect].into(), ..self.clone() })
    }

    /// Whether a failure of the `other` kind may be only a failure of this kind in a larger program.
    pub(super) fn accounts_for(&self, other: &Self) -> bool {
        self.outcomes == other.outcomes && self.equations.is_subset(&other.equations)
    }
}
