//! What `check` and `equiv` say of a search.

use super::{
    CUT_SHORT,
    error::CommandError,
    refuse, table,
    terminal::{self, print_line},
};
use crate::{
    results::{report::Report, trial::Trial},
    running::diagnostic::{plain_error, plain_warning},
    search::findings::{Findings, SearchError, Statistics},
};
use denota_domain::Equation;
use serde_json::{Value, json};

/// Past this many, the names of clauses or branches would drown the result.
const MOST_NAMES: usize = 12;

/// What a search goes through, and its verdict if one of them fails.
#[derive(Clone, Copy)]
pub(super) struct Words {
    pub(super) subjects: &'static str,
    pub(super) verdict: &'static str,
    /// Whether it was asked for every kind of failure.
    pub(super) lists_all: bool,
}

/// `reproduce` gives the commands that show a counterexample again.
pub(super) fn conclude(
    result: Result<Findings, SearchError>,
    words: Words,
    json: bool,
    reproduce: impl Fn(&Trial) -> Vec<String>,
) -> Result<u8, CommandError> {
    let findings = match result {
        Ok(findings) => findings,
        Err(SearchError::Usage(error)) => return Err(error.into()),
        Err(error) => return Ok(fail(&error, json)),
    };
    if let Some((program, remark)) = &findings.ambiguous {
        let help = remark.help.as_deref().unwrap_or_default();
        terminal::complain(&plain_warning(&format!(
            "the grammar is ambiguous: in `{program}`, {}; {help}",
            remark.message
        )));
    }
    if let Some((program, message)) = &findings.assumption {
        terminal::complain(&plain_warning(&format!("in `{program}`, {message}")));
    }
    if json {
        print_line(as_json(&findings, words, &reproduce));
    } else {
        show(&findings, words, &reproduce);
    }
    if let (Some((program, count)), None) = (&findings.one_sided, &findings.counterexample) {
        terminal::complain(&plain_warning(&format!(
            "in {count} of the undecided {}, the first run soon had a value and another ran out of fuel, as in `{program}`; \
            that is a difference if it never ends",
            words.subjects
        )));
    }
    if let Some(reason) = findings.shallowness() {
        terminal::complain(&plain_warning(&format!("the search was shallow: {reason}")));
    }
    Ok(u8::from(findings.counterexample.is_some()))
}

fn fail(error: &SearchError, json: bool) -> u8 {
    terminal::complain(&plain_error(&error.to_string()));
    let mut object = json!({ "verdict": "undecided", "error": error.to_string() });
    match error {
        SearchError::NothingDecided { seed, tested } => {
            (object["seed"], object["tested"], object["undecided"]) = (json!(seed), json!(tested), json!(tested));
        }
        SearchError::Interrupted | SearchError::Unrepeatable => {}
        _ => return refuse(&error.to_string(), json),
    }
    if json {
        print_line(object);
    }
    CUT_SHORT
}

fn name(equation: &Equation) -> String {
    match equation.brackets() {
        Some(_) => format!("{}⟦{}⟧", equation.function, equation.name),
        None => equation.function.replace('_', "-"),
    }
}

fn names(clauses: &[&Equation]) -> Vec<String> {
    clauses.iter().map(|clause| name(clause)).collect()
}

fn branches(findings: &Findings) -> Vec<String> {
    findings.untaken.iter().map(|(equation, branch)| format!("{}: {branch}", name(equation))).collect()
}

fn add_trial(object: &mut Value, trial: &Trial, words: Words, reproduce: &dyn Fn(&Trial) -> Vec<String>) {
    if let Some(other) = &trial.other {
        object["programs"] = json!([trial.program, other]);
    }
    if trial.other.is_none() || words.subjects == "programs" {
        object["counterexample"] = json!(trial.program);
    }
    object["results"] = trial.reports.iter().map(Report::json).collect();
    object["commands"] = json!(reproduce(trial));
}

fn as_json(findings: &Findings, words: Words, reproduce: &dyn Fn(&Trial) -> Vec<String>) -> Value {
    let Findings { seed, tested, undecided, counterexample, unreached, unreachable, .. } = findings;
    let verdict = if counterexample.is_some() { words.verdict } else { "none-found" };
    let mut object = json!({ "verdict": verdict, "seed": seed, "tested": tested, "undecided": undecided });
    counterexample.iter().for_each(|trial| add_trial(&mut object, trial, words, reproduce));
    let differences = findings.differences.iter().map(|trial| {
        let mut difference = json!({});
        add_trial(&mut difference, trial, words, reproduce);
        difference
    });
    if words.lists_all {
        object["differences"] = differences.collect();
    }
    (object["unreached"], object["unreachable"]) = (json!(names(unreached)), json!(names(unreachable)));
    let Statistics { distinct, rejected, trivial, median_size, largest_size } = findings.statistics;
    (object["distinct"], object["rejected"], object["trivial"]) = (json!(distinct), json!(rejected), json!(trivial));
    object["sizes"] = json!({ "median": median_size, "largest": largest_size });
    (object["untaken"], object["shallow"]) = (json!(branches(findings)), json!(findings.shallowness()));
    if let Some((program, count)) = &findings.one_sided {
        object["one_sided"] = json!({ "count": count, "shortest": program });
    }
    if let Some((program, _)) = &findings.ambiguous {
        object["ambiguous"] = json!(program);
    }
    object
}

fn show_trial(Trial { program, other, reports, .. }: &Trial) {
    match other {
        Some(other) => table::show_results("program", [program, other].into_iter().cloned(), reports, table::explained),
        None => {
            print_line(format_args!("{program}\n"));
            let languages = reports.iter().map(|report| report.language.clone());
            table::show_results("language", languages, reports, table::explained);
        }
    }
}

fn show_differences(differences: &[Trial]) {
    let languages = differences[0].reports.iter().map(|report| report.language.clone());
    let rows = differences.iter().map(|trial| {
        let cells = table::results(&trial.reports, table::brief).into_iter().zip(&trial.reports);
        let cells = cells.map(|(result, report)| match report.output.replace('\n', "⏎") {
            output if output.is_empty() => result,
            output => format!("{result}, after {output}"),
        });
        [trial.program.clone()].into_iter().chain(cells).collect()
    });
    let heading = ["program".to_owned()].into_iter().chain(languages).collect();
    table::show(&[heading].into_iter().chain(rows).collect::<Vec<_>>());
}

fn show(findings: &Findings, Words { subjects, verdict, .. }: Words, reproduce: &dyn Fn(&Trial) -> Vec<String>) {
    let Findings { seed, tested, undecided, counterexample, unreached, unreachable, differences, .. } = findings;
    let tally = format!("{tested} {subjects} (seed {seed}, {} decided)", tested - undecided);
    match counterexample {
        None => print_line(format_args!("none found in {tally}")),
        Some(_) if !differences.is_empty() => {
            show_differences(differences);
            let ways = if differences.len() == 1 { "way" } else { "ways" };
            print_line(format_args!("\n{verdict} in {} {ways}, in {tally}", differences.len()));
        }
        Some(trial) => {
            show_trial(trial);
            print_line(format_args!("\n{}\n\n{verdict}, after {tally}", reproduce(trial).join("\n")));
        }
    }
    let Statistics { distinct, rejected, trivial, median_size, largest_size } = findings.statistics;
    print_line(format_args!(
        "{distinct} were distinct and {trivial} trivial, and {rejected} more were rejected; \
        the median had {median_size} forms, and the largest {largest_size}"
    ));
    match names(unreached) {
        never if never.is_empty() => print_line("every clause was reached"),
        never if counterexample.is_some() && never.len() > MOST_NAMES => {
            print_line(format_args!("never reached: {} clauses", never.len()))
        }
        never => print_line(format_args!("never reached: {}", never.join(" "))),
    }
    match branches(findings) {
        never if never.is_empty() || counterexample.is_some() => {}
        never => {
            let more = never
                .len()
                .checked_sub(MOST_NAMES + 1)
                .map(|more| format!("and {} more, which --json lists", more + 1));
            let lines: Vec<_> = never.into_iter().take(MOST_NAMES).chain(more).collect();
            print_line(format_args!("branches never taken:\n  {}", lines.join("\n  ")));
        }
    }
    if !unreachable.is_empty() {
        print_line(format_args!("left out, as no generated program can reach them: {}", names(unreachable).join(" ")));
    }
}
