//! Tells failures apart, by how their runs end and by the equations at which they part.

use super::{experiment::Observed, findings::Trial};
use denota_domain::Equation;
use std::collections::BTreeSet;

type Address = usize;

fn address(equation: &Equation) -> Address {
    std::ptr::from_ref(equation).addr()
}

#[derive(Clone, PartialEq)]
pub(super) struct Kind {
    outcomes: Vec<&'static str>,
    /// Where the languages share clauses, those that were applied and that only one has. Otherwise the last of each run.
    equations: BTreeSet<Address>,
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

    pub(super) fn kind(&self, trial: &Trial, observed: &Observed) -> Kind {
        let runs = observed.runs.iter().map(|events| {
            events.iter().filter(|event| event.equation.brackets().is_some()).map(|event| address(event.equation))
        });
        let equations = match &self.0 {
            Some(common) => runs.flatten().filter(|clause| !common.contains(clause)).collect(),
            None => runs.filter_map(|mut clauses| clauses.next_back()).collect(),
        };
        Kind { outcomes: trial.reports.iter().map(|report| report.outcome.name()).collect(), equations }
    }
}

impl Kind {
    /// Whether a failure of the `other` kind may be only this one in a larger program.
    pub(super) fn accounts_for(&self, other: &Self) -> bool {
        self.outcomes == other.outcomes && self.equations.is_subset(&other.equations)
    }
}
