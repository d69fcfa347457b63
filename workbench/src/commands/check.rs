//! `check` and `equiv`: the search for a difference.

use super::{
    CUT_SHORT,
    arguments::{Bounds, LANGUAGE},
    error::CommandError,
    refuse, table,
    terminal::{self, print_line},
};
use crate::{
    running::{diagnostic::plain_error, report::Report},
    search::{FUEL, Findings, Search, SearchError, Trial, external::External},
    text::source::Source,
    workbench::Workbench,
};
use clap::Args;
use denota_domain::Equation;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};
use std::time::Duration;

/// Past this many, the names of clauses would drown a counterexample.
const MOST_CLAUSES: usize = 12;

#[derive(Args)]
pub(crate) struct Check {
    /// The language whose programs are generated, and then the one to compare it with
    #[arg(short, long, value_name = LANGUAGE, required = true)]
    lang: Vec<String>,
    /// Compare with this command instead, such as 'guile -s {}', where {} is the program's file
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    /// The seconds that the command may take for one program
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds, requires = "against")]
    timeout: Duration,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Args)]
pub(crate) struct Equiv {
    /// An expression; give two
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, required = true)]
    expressions: Vec<String>,
    /// The language [default: the default language]
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Option<String>,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Args)]
struct Effort {
    /// Chooses the random programs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many programs to try [default: 50000; for equiv, 20000; with --against, 200]
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// How many threads to use, which never changes the result [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    bounds: Bounds,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let sensible = Duration::from_millis(1)..Duration::from_secs(1 << 24);
    duration
        .filter(|duration| sensible.contains(duration))
        .ok_or_else(|| "write a positive number of seconds".to_owned())
}

impl Effort {
    /// Carries out a search, with a progress bar if standard error is a terminal.
    fn spend(
        &self,
        search: Search<'_>,
        usual_count: u64,
        work: impl FnOnce(&Search<'_>) -> Result<Findings, SearchError>,
    ) -> Result<Findings, SearchError> {
        let count = self.count.unwrap_or(usual_count);
        let search = search.seed(self.seed).count(count).limits(self.bounds.limits(Some(FUEL)));
        let mut search = self.jobs.into_iter().fold(search, |search, jobs| search.jobs(jobs.into()));
        let bar = ProgressBar::new(count).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            search.progress = Some(Box::new(move |_| bar.inc(1)));
        }
        work(&search)
    }
}

/// `text` as one word for a shell.
fn quoted(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|next| next.is_ascii_alphanumeric() || "+-_./".contains(next));
    match text {
        _ if is_plain => text.to_owned(),
        _ if text.contains('\'') && !text.contains(['"', '$', '`', '\\', '!']) => format!("\"{text}\""),
        _ => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// A command of this workbench that runs `program` in `languages`.
fn command(workbench: &Workbench, verb: &str, languages: &[String], program: &str, effort: &Effort) -> String {
    let flags: String = languages.iter().map(|language| format!(" --lang {}", quoted(language))).collect();
    let store = effort.bounds.max_store.map_or_else(String::new, |locations| format!(" --max-store {locations}"));
    format!("{} {verb}{flags}{store} -e {}", workbench.name, quoted(program))
}

pub(super) fn check(workbench: &Workbench, arguments: &Check, json: bool) -> Result<u8, CommandError> {
    let Check { lang, against, timeout, effort } = arguments;
    if (lang.len() == 1) != against.is_some() {
        return Err(CommandError::Arguments("check takes two languages, or one language and --against"));
    }
    let search = Search::of(workbench, lang);
    let Some(against) = against else {
        let result = effort.spend(search, 50_000, |search| search.differences());
        return conclude(result, "programs", json, |found| {
            vec![command(workbench, "compare", lang, &found.program, effort)]
        });
    };
    let external = match External::new(against, *timeout) {
        Ok(external) => external,
        Err(error) => return conclude(Err(error), "programs", json, |_| Vec::new()),
    };
    conclude(effort.spend(search, 200, |search| search.against(&external)), "programs", json, |found| {
        let saved = format!("file=$(mktemp) && printf '%s\\n' {} > \"$file\"", quoted(&found.program));
        let theirs = format!("{saved} && {}", external.for_shell("\"$file\"", quoted));
        vec![command(workbench, "run", lang, &found.program, effort), theirs]
    })
}

pub(super) fn equiv(workbench: &Workbench, arguments: &Equiv, json: bool) -> Result<u8, CommandError> {
    let Equiv { expressions, lang, effort } = arguments;
    let [first, second] = &expressions[..] else {
        return Err(CommandError::Arguments("equiv takes two expressions: -e FIRST -e SECOND"));
    };
    let language = [lang.as_deref().unwrap_or(workbench.default_name()).to_owned()];
    let generator = workbench.runner(&language[0])?.generator();
    let are_phrases = generator.and_then(|generator| generator.category_of([first, second])).is_some();
    for text in expressions.iter().filter(|_| !are_phrases) {
        if let Err(report) = workbench.runner(&language[0])?.parse(Source::new("<-e>", text)) {
            return Ok(super::rejected(&report, json));
        }
    }
    let result = effort.spend(Search::of(workbench, &language), 20_000, |search| search.contexts([first, second]));
    conclude(result, "contexts", json, |found| {
        let programs = [&found.program].into_iter().chain(&found.other);
        programs.map(|program| command(workbench, "run", &language, program, effort)).collect()
    })
}

/// Tells what was found among the `subjects`. `reproduce` gives the commands that show a counterexample again.
fn conclude(
    result: Result<Findings, SearchError>,
    subjects: &str,
    json: bool,
    reproduce: impl FnOnce(&Trial) -> Vec<String>,
) -> Result<u8, CommandError> {
    let findings = match result {
        Ok(findings) => findings,
        Err(SearchError::Usage(error)) => return Err(error.into()),
        Err(error) => return Ok(fail(&error, json)),
    };
    if let Some((program, remark)) = &findings.ambiguous {
        let help = remark.help.as_deref().unwrap_or_default();
        terminal::complain(&format!(
            "warning: the grammar is ambiguous: in `{program}`, {}\n  help: {help}",
            remark.message
        ));
    }
    let commands = findings.counterexample.as_ref().map(reproduce).unwrap_or_default();
    if json {
        print_line(as_json(&findings, commands));
    } else {
        show(&findings, subjects, &commands);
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

fn names(clauses: &[&Equation]) -> Vec<String> {
    clauses.iter().map(|clause| format!("{}⟦{}⟧", clause.function, clause.name)).collect()
}

fn as_json(findings: &Findings, commands: Vec<String>) -> Value {
    let Findings { seed, tested, undecided, counterexample, unreached, unreachable, ambiguous } = findings;
    let verdict = if counterexample.is_some() { "differ" } else { "none-found" };
    let mut object = json!({ "verdict": verdict, "seed": seed, "tested": tested, "undecided": undecided });
    if let Some(Trial { program, other, reports, .. }) = counterexample {
        match other {
            Some(other) => object["programs"] = json!([program, other]),
            None => object["counterexample"] = json!(program),
        }
        object["results"] = reports.iter().map(Report::json).collect();
        object["commands"] = json!(commands);
    }
    (object["unreached"], object["unreachable"]) = (json!(names(unreached)), json!(names(unreachable)));
    if let Some((program, _)) = ambiguous {
        object["ambiguous"] = json!(program);
    }
    object
}

fn show(findings: &Findings, subjects: &str, commands: &[String]) {
    let Findings { seed, tested, undecided, counterexample, unreached, unreachable, .. } = findings;
    let tally = format!("{tested} {subjects} (seed {seed}, {} decided)", tested - undecided);
    match counterexample {
        None => print_line(format_args!("none found in {tally}")),
        Some(Trial { program, other, reports, .. }) => {
            match other {
                Some(other) => {
                    table::show_results("program", [program, other].into_iter().cloned(), reports, table::explained)
                }
                None => {
                    print_line(format_args!("{program}\n"));
                    let languages = reports.iter().map(|report| report.language.clone());
                    table::show_results("language", languages, reports, table::explained);
                }
            }
            print_line(format_args!("\n{}\n\ndiffer, after {tally}", commands.join("\n")));
        }
    }
    let mut never = names(unreached);
    if counterexample.is_some() && never.len() > MOST_CLAUSES {
        never = vec![format!("{} clauses", never.len())];
    }
    print_line(format_args!(
        "never reached: {}",
        if never.is_empty() { "no clause".to_owned() } else { never.join(" ") }
    ));
    if !unreachable.is_empty() {
        print_line(format_args!("left out, as no generated program can reach them: {}", names(unreachable).join(" ")));
    }
}
