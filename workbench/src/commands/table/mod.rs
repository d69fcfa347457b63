//! Tables of results, for people.

mod excerpts;

use super::terminal;
use crate::results::report::{Outcome, Report};
use excerpts::excerpts;
use std::collections::HashMap;
use unicode_width::UnicodeWidthStr;

/// Shows rows of the same length in aligned columns.
pub(super) fn show(rows: &[Vec<String>]) {
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()));
        terminal::print_line(cells.collect::<String>().trim_end());
    }
}

/// Shows a row for each report, after its label. `describe` words the outcome.
pub(super) fn show_results(
    heading: &str,
    labels: impl Iterator<Item = String>,
    reports: &[Report],
    describe: fn(&Outcome) -> String,
) {
    let outputs = outputs(reports);
    let title = if outputs.iter().all(String::is_empty) { "" } else { "output" };
    let mut rows = vec![[heading, "result", title].map(str::to_owned).into()];
    let cells = labels.zip(results(reports, describe)).zip(outputs);
    rows.extend(cells.map(|((label, result), output)| vec![label, result, output]));
    show(&rows);
}

/// What each run wrote, on one line and cut to fit.
pub(super) fn outputs(reports: &[Report]) -> Vec<String> {
    let outputs: Vec<_> = reports.iter().map(|report| report.output.replace('\n', "⏎")).collect();
    excerpts(&outputs.iter().map(|output| Some(output.as_str())).collect::<Vec<_>>())
}

/// A cell for each report: its value, cut to fit, or else its outcome as `describe` words it.
pub(super) fn results(reports: &[Report], describe: fn(&Outcome) -> String) -> Vec<String> {
    let values = excerpts(&telling_values(reports));
    let cell = |(report, value): (&Report, _)| if report.value().is_some() { value } else { describe(&report.outcome) };
    reports.iter().zip(values).map(cell).collect()
}

/// The values as they print, or with their states written in full if that would hide a difference.
fn telling_values(reports: &[Report]) -> Vec<Option<&str>> {
    let mut meanings = HashMap::new();
    let hides_difference = reports.iter().any(|report| {
        report.canonical_value().is_some_and(|meaning| *meanings.entry(report.value()).or_insert(meaning) != meaning)
    });
    reports.iter().map(|report| report.canonical_value().filter(|_| hides_difference).or(report.value())).collect()
}

/// An outcome with its reason.
pub(super) fn explained(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value { value, .. } => value.clone(),
        Outcome::Bottom { reason, .. } => format!("⊥: {reason}"),
        Outcome::Wrong { reason, .. } => format!("wrong: {reason}"),
        Outcome::SyntaxError { reason, position } => {
            format!("syntax error at {}:{}: {reason}", position.line, position.column)
        }
        Outcome::Exhausted(limit) => format!("not known: {limit}"),
    }
}

pub(super) fn brief(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Bottom { .. } => "⊥",
        Outcome::Exhausted(_) => "not known",
        other => other.name(),
    }
    .to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::answer::Answer;
    use denota_domain::State;

    fn cells(states: [State<u8>; 2]) -> Vec<String> {
        let reports = states.map(|state| {
            let Answer { value, printed, canonical, .. } = Answer::of(&state, ());
            Report { canonical, ..Report::new("states", Outcome::Value { value, printed }) }
        });
        results(&reports, explained)
    }

    #[test]
    fn states_are_written_in_full_only_if_they_differ_and_print_alike() {
        let x_is_2 = |unassigned| State::constant(unassigned).update("x".into(), 2);
        assert_eq!(cells([x_is_2(0), x_is_2(1)]), ["{x = 2, otherwise 0}", "{x = 2, otherwise 1}"]);
        assert_eq!(cells([x_is_2(0), x_is_2(0)]), ["{x = 2}", "{x = 2}"]);
        assert_eq!(cells([x_is_2(0), State::constant(0)]), ["{x = 2}", "{}"]);
    }
}
