//! The verdict on several runs of one program.

use super::report::Report;
use denota_domain::internal::Gap;

/// Whether several runs of one program mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// All have the same value and output, or each is ⊥ or wrong.
    Agree,
    /// Two that ran to their end do not agree.
    Differ,
    /// None differ, but one was cut short or was refused files or standard input, or none accepted the program,
    /// or the values have a part that cannot be looked into.
    Undecided,
}

impl Verdict {
    /// The verdict on `reports`. Those with a syntax error are left out.
    ///
    /// Values are compared by their written forms, except for [the states in them](crate::Answer::of).
    pub fn of(reports: &[Report]) -> Self {
        let known: Vec<_> = reports.iter().filter(|report| report.has_known_meaning()).collect();
        let accepted = reports.iter().filter(|report| !report.is_rejected()).count();
        // Agreement is not transitive where only some values have a canonical text, so every pair counts.
        if known
            .iter()
            .enumerate()
            .any(|(position, later)| known[..position].iter().any(|earlier| !agree(earlier, later)))
        {
            Self::Differ
        } else if known.is_empty() || known.len() < accepted || worst_gap(reports) == Some(Gap::Unseen) {
            Self::Undecided
        } else {
            Self::Agree
        }
    }

    /// The name that JSON gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Agree => "agree",
            Self::Differ => "differ",
            Self::Undecided => "undecided",
        }
    }
}

fn agree(first: &Report, second: &Report) -> bool {
    let values = first.canonical_value().zip(second.canonical_value()).or(first.value().zip(second.value()));
    match values {
        Some((ours, theirs)) => ours == theirs && first.output == second.output,
        None => first.value().is_none() && second.value().is_none(),
    }
}

/// How many of `reports` the verdict compares with another.
pub(crate) fn compared(reports: &[Report]) -> usize {
    match reports.iter().filter(|report| report.has_known_meaning()).count() {
        1 => 0,
        known => known,
    }
}

/// What is left out where the values of `reports` are compared with each other.
pub(crate) fn worst_gap(reports: &[Report]) -> Option<Gap> {
    reports.iter().filter_map(Report::gap).max().filter(|_| compared(reports) > 0)
}
