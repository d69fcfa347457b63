//! `compare`: one program under several languages.

use super::{BAD_INPUT, CUT_SHORT, DEFAULT_FUEL, arguments::Bounds, error::CommandError, table, terminal};
use crate::{
    results::{
        report::Report,
        verdict::{Verdict, compared, worst_gap},
    },
    running::diagnostic::plain_warning,
    text::source::Source,
    workbench::Workbench,
};
use denota_domain::internal::Gap;
use indexmap::IndexMap;
use serde_json::{Value, json};

pub(super) fn compare(
    workbench: &Workbench,
    source: &Source,
    languages: &[String],
    bounds: &Bounds,
    json: bool,
) -> Result<u8, CommandError> {
    let mut names = languages.to_vec();
    if names.is_empty() {
        names.extend(workbench.languages.iter().map(|entry| entry.name.to_owned()));
        if let [only] = &workbench.languages[..] {
            names.extend(only.variations.iter().map(|(variation, _)| format!("{}+{variation}", only.name)));
        }
        names.extend(workbench.declared_in(source).map(str::to_owned).filter(|declared| !names.contains(declared)));
    }
    let runners = names.iter().map(|name| workbench.runner(name)).collect::<Result<Vec<_>, _>>()?;
    let limits = bounds.limits(Some(DEFAULT_FUEL));
    let reports: Vec<_> = runners.into_iter().map(|mut runner| runner.run(source.clone(), limits.clone())).collect();
    let verdict = Verdict::of(&reports);
    let all_reject = reports.iter().all(Report::is_rejected);
    show_diagnostics(reports.iter().filter(|report| all_reject || !report.is_rejected()));
    if let Some(gap) = worst_gap(&reports).filter(|_| verdict != Verdict::Differ) {
        terminal::complain(&plain_warning(match gap {
            Gap::Opaque => "the values hold functions or locations, and what those do or hold was not compared",
            Gap::Unseen => {
                "the values hold a part that cannot be compared: derive `Trace` for it, or give its summand a `Display`"
            }
        }));
    }
    if json {
        let results: Value = reports.iter().map(Report::json).collect();
        terminal::print_line(json!({ "verdict": verdict.name(), "compared": compared(&reports), "results": results }));
    } else {
        table::show_results(
            "language",
            reports.iter().map(|report| report.language.clone()),
            &reports,
            table::explained,
        );
        terminal::print_line("");
        caveats(&reports).iter().for_each(terminal::print_line);
        terminal::print_line(verdict.name());
    }
    Ok(match verdict {
        _ if all_reject => BAD_INPUT,
        Verdict::Agree => 0,
        Verdict::Differ => 1,
        Verdict::Undecided => CUT_SHORT,
    })
}

/// What the verdict leaves out, where the table does not make that plain.
fn caveats(reports: &[Report]) -> Vec<String> {
    let mut caveats = Vec::new();
    for Report { language, .. } in reports.iter().filter(|report| report.was_refused_files) {
        caveats.push(format!("{language} was refused files or standard input, so its meaning is not known"));
    }
    let accepted: Vec<_> = reports.iter().filter(|report| !report.is_rejected()).collect();
    if let [Report { language, .. }] = accepted[..] {
        let reason = if reports.len() == 1 { "was run" } else { "accepts the program" };
        caveats.push(format!("nothing was compared: only {language} {reason}"));
    }
    caveats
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
