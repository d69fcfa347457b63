//! `compare`: one program under several languages.

use crate::{Outcome, Report, Source, UsageError, Verdict, Workbench, arguments::Bounds, terminal};
use indexmap::IndexMap;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

const DEFAULT_FUEL: u64 = 20_000_000;
/// The most characters in a cell of the table.
const WIDEST: usize = 72;

pub(super) fn compare(
    workbench: &Workbench,
    source: &Source,
    languages: &[String],
    bounds: &Bounds,
    json: bool,
) -> Result<u8, UsageError> {
    let mut names: Vec<&str> = languages.iter().map(String::as_str).collect();
    if names.is_empty() {
        names.extend(workbench.languages.iter().map(|entry| entry.name));
        names.extend(source.declared_language().filter(|declared| !names.contains(declared)));
    }
    let runners = names.into_iter().map(|name| workbench.runner(name)).collect::<Result<Vec<_>, _>>()?;
    let limits = bounds.limits(Some(DEFAULT_FUEL));
    let reports: Vec<_> = runners.into_iter().map(|mut runner| runner.run(source.clone(), limits.clone())).collect();
    let verdict = Verdict::of(&reports);
    let all_reject = reports.iter().all(is_rejected);
    show_diagnostics(reports.iter().filter(|report| all_reject || !is_rejected(report)));
    if json {
        let results: Value = reports.iter().map(Report::json).collect();
        terminal::print_line(json!({ "verdict": verdict.name(), "results": results }));
    } else {
        show_table(&reports);
        terminal::print_line(format_args!("\n{}", verdict.name()));
    }
    Ok(match verdict {
        _ if all_reject => 2,
        Verdict::Agree => 0,
        Verdict::Differ => 1,
        Verdict::Undecided => 3,
    })
}

fn is_rejected(report: &Report) -> bool {
    matches!(report.outcome, Outcome::SyntaxError { .. })
}

/// Shows each diagnostic once, under the names of the languages that give it.
fn show_diagnostics<'a>(reports: impl Iterator<Item = &'a Report>) {
    let mut languages: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for report in reports {
        for diagnostic in &report.diagnostics {
            languages.entry(diagnostic).or_default().push(&report.language);
        }
    }
    for (diagnostic, names) in languages {
        terminal::complain(&format!("in {}:\n{diagnostic}\n", names.join(", ")));
    }
}

fn show_table(reports: &[Report]) {
    let outputs: Vec<_> = reports.iter().map(|report| report.output.replace('\n', "⏎")).collect();
    let outputs = excerpts(&outputs.iter().map(|output| Some(output.as_str())).collect::<Vec<_>>());
    let values = excerpts(&reports.iter().map(Report::value).collect::<Vec<_>>());
    let title = if outputs.iter().all(String::is_empty) { "" } else { "output" };
    let mut rows = vec![["language", "result", title].map(str::to_owned)];
    for ((report, value), output) in reports.iter().zip(values).zip(outputs) {
        let result = match &report.outcome {
            Outcome::Value { .. } => value,
            Outcome::Bottom { reason, .. } => format!("⊥: {reason}"),
            Outcome::Wrong { reason, .. } => format!("wrong: {reason}"),
            Outcome::SyntaxError { reason, position } => {
                format!("syntax error at {}:{}: {reason}", position.line, position.column)
            }
            Outcome::Exhausted(limit) => format!("not known: {limit}"),
        };
        rows.push([report.language.clone(), result, output]);
    }
    let widths = [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    for [language, result, output] in &rows {
        let gaps = [widths[0] - language.width(), widths[1] - result.width()].map(|gap| " ".repeat(gap + 2));
        terminal::print_line(format!("{language}{}{result}{}{output}", gaps[0], gaps[1]).trim_end());
    }
}

/// Cuts long texts to fit the table, around the place where they first differ.
fn excerpts(texts: &[Option<&str>]) -> Vec<String> {
    let present: Vec<&str> = texts.iter().flatten().copied().filter(|text| !text.is_empty()).collect();
    let differing = present.windows(2).filter(|pair| pair[0] != pair[1]);
    let common =
        differing.map(|pair| pair[0].chars().zip(pair[1].chars()).take_while(|(left, right)| left == right).count());
    let start = common.min().filter(|common| *common >= WIDEST).map_or(0, |common| common - WIDEST / 2);
    let excerpt = |text: &str| {
        let mut rest = text.chars().skip(start);
        let kept: String = rest.by_ref().take(WIDEST).collect();
        let mark = |is_cut: bool| if is_cut { "…" } else { "" };
        format!("{}{kept}{}", mark(start > 0 && !text.is_empty()), mark(rest.next().is_some()))
    };
    texts.iter().map(|text| excerpt(text.unwrap_or_default())).collect()
}
