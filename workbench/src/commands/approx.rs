//! `approx`: a program's results along the Kleene chain ⊥, F ⊥, F (F ⊥), … of a fixed point.

use super::{BAD_INPUT, CUT_SHORT, error::CommandError, table, terminal};
use crate::{
    results::{
        report::{Outcome, Report},
        verdict::Verdict,
    },
    running::{diagnostic::plain_warning, engine::Reach, runner::Runner},
    text::source::Source,
};
use clap::Args;
use denota_domain::{Bounded, Limits};
use indexmap::IndexSet;
use serde_json::{Value, json};

#[derive(Args)]
pub(super) struct Chain {
    /// The fixed point [default: the language's only one]
    #[arg(long, value_name = "NAME")]
    fix: Option<String>,
    /// The last n
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(..=10_000))]
    upto: u16,
    /// An input of the program, which gets a column; repeat it, or write a range in it, as in 'n := 0..4'
    #[arg(long = "input", value_name = "TEXT", allow_hyphen_values = true, value_parser = inputs)]
    inputs: Vec<Inputs>,
}

const NO_INPUT: &str = "an input would have no effect, as this language keeps nothing from one program for the next: \
    write it into the program, or give the language an `APPLY`";

type Inputs = Vec<String>;

/// `text`, once for each integer of the first range `A..B` in it.
fn inputs(text: &str) -> Result<Inputs, String> {
    const MOST: usize = 1000;
    let range = text.match_indices("..").find_map(|(dots, _)| {
        let before = text[..dots].trim_end_matches(|digit: char| digit.is_ascii_digit());
        let before = before.strip_suffix('-').unwrap_or(before);
        let rest = &text[dots + 2..];
        let after = rest.strip_prefix('-').unwrap_or(rest).trim_start_matches(|digit: char| digit.is_ascii_digit());
        let (first, last) = (&text[before.len()..dots], &rest[..rest.len() - after.len()]);
        Some((before, first.parse::<i128>().ok()?..=last.parse().ok()?, after))
    });
    let Some((before, numbers, after)) = range else { return Ok(vec![text.to_owned()]) };
    if numbers.is_empty() || numbers.clone().nth(MOST).is_some() {
        return Err(format!("a range goes upwards, and has at most {MOST} numbers"));
    }
    Ok(numbers.map(|number| format!("{before}{number}{after}")).collect())
}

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
    match runner.profile.reach_of_input {
        Reach::Nothing if !inputs.is_empty() => return Err(CommandError::Arguments(NO_INPUT)),
        Reach::Store if !inputs.is_empty() => {
            terminal::complain(&plain_warning(
                "an input runs before the program, and leaves it only the store: no names",
            ));
        }
        _ => {}
    }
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

    let is_flat = |column: &Vec<Report>| {
        let agrees_with_first = |report: &Report| Verdict::of(&[column[0].clone(), report.clone()]) == Verdict::Agree;
        column.len() > 1 && column[0].value().is_some() && column.iter().all(agrees_with_first)
    };
    if columns.iter().all(is_flat) {
        terminal::complain(&plain_warning(&format!(
            "each approximant of `{name}` gives the same result. A fixed point in a `#[notation]` function, or one \
            written `Lazy.fix`, is not approximated"
        )));
    }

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
        return table::show_results("n", numbers, &columns[0], table::brief);
    }
    let mut rows: Vec<_> = ["n".to_owned()].into_iter().chain(numbers).map(|label| vec![label]).collect();
    // All are cut together, so that different results look different along a row too.
    let reports = columns.concat();
    let with_output = |(result, output): (String, String)| {
        if output.is_empty() { result } else { format!("{result}, output: {output}") }
    };
    let mut results = table::results(&reports, table::brief).into_iter().zip(table::outputs(&reports)).map(with_output);
    for (input, column) in inputs.iter().zip(columns) {
        let cells: Vec<_> = [input.replace('\n', " ")].into_iter().chain(results.by_ref().take(column.len())).collect();
        rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }
    table::show(&rows);
}
