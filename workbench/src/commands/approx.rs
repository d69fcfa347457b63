//! `approx`: a program's results along the Kleene chain ⊥, F ⊥, F (F ⊥), … of a fixed point.

use super::{BAD_INPUT, CUT_SHORT, table};
use crate::{Outcome, Report, Runner, Source, arguments::Chain, commands::CommandError, terminal};
use denota_domain::{Bounded, Limits};
use indexmap::IndexSet;
use serde_json::{Value, json};

pub(super) fn approx(
    runner: &Runner,
    source: &Source,
    chain: &Chain,
    limits: &Limits,
    json: bool,
) -> Result<u8, CommandError> {
    let name = fixed_point(runner, chain.fix.as_deref())?;
    let approximants = || (0..=chain.upto).filter_map(|n| runner.approximating(name, n.into()));
    let inputs = chain.inputs.concat();
    let mut columns: Vec<Vec<Report>> = Vec::new();
    if inputs.is_empty() {
        columns.push(approximants().map(|mut runner| runner.run(source.clone(), limits.clone())).collect());
    }
    for input in inputs.iter().map(|input| Source::new("<--input>", input)) {
        let run = |mut runner: Runner| runner.run_on(source.clone(), input.clone(), limits.clone());
        columns.push(approximants().map(run).collect());
    }
    let reports = || columns.iter().flatten();
    // The ⊥ from which the chain starts is what was asked for. Any other failure needs explaining.
    let is_start =
        |report: &Report| matches!(&report.outcome, Outcome::Bottom { reason, .. } if reason == Bounded::REASON);
    let diagnostics: IndexSet<_> =
        reports().filter(|report| !is_start(report)).flat_map(|report| &report.diagnostics).collect();
    diagnostics.into_iter().for_each(|diagnostic| terminal::complain(diagnostic));

    let has = |code: u8| reports().any(|report| report.outcome.exit_code() == code);
    if json {
        terminal::print_line(as_json(name, &inputs, &columns));
    } else if !has(BAD_INPUT) {
        show(&inputs, &columns);
    }
    Ok([BAD_INPUT, CUT_SHORT].into_iter().find(|code| has(*code)).unwrap_or(0))
}

fn fixed_point(runner: &Runner, name: Option<&str>) -> Result<&'static str, CommandError> {
    let known = runner.fixed_points();
    let chosen = match name {
        Some(name) => known.iter().find(|known| known.to_lowercase() == name.to_lowercase()),
        None => known.first().filter(|_| known.len() == 1),
    };
    let language = runner.name().to_owned();
    chosen.copied().ok_or_else(|| CommandError::UnknownFixedPoint { language, name: name.map(str::to_owned), known })
}

fn as_json(name: &str, inputs: &[String], columns: &[Vec<Report>]) -> Value {
    let results = |column: &[Report]| column.iter().map(Report::json).collect::<Value>();
    if inputs.is_empty() {
        return json!({ "fix": name, "results": results(&columns[0]) });
    }
    let chains =
        inputs.iter().zip(columns).map(|(input, column)| json!({ "input": input, "results": results(column) }));
    json!({ "fix": name, "inputs": chains.collect::<Value>() })
}

fn show(inputs: &[String], columns: &[Vec<Report>]) {
    let numbers = (0..columns[0].len()).map(|n| n.to_string());
    if inputs.is_empty() {
        return table::show_results("n", numbers, &columns[0], brief);
    }
    let mut rows: Vec<_> = ["n".to_owned()].into_iter().chain(numbers).map(|label| vec![label]).collect();
    for (input, column) in inputs.iter().zip(columns) {
        let cells = [input.replace('\n', " ")].into_iter().chain(table::results(column, brief));
        rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }
    table::show(&rows);
}

fn brief(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Bottom { .. } => "⊥",
        Outcome::Exhausted(_) => "not known",
        other => other.name(),
    }
    .to_owned()
}
