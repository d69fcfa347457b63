//! `check` and `equiv`: the search for a difference.

use super::{
    arguments::{Bounds, LANGUAGE},
    error::CommandError,
    findings::{Words, conclude},
};
use crate::{
    results::trial::Trial,
    search::{
        FUEL, Search,
        external::External,
        findings::{Findings, SearchError},
    },
    system::system,
    text::source::Source,
    workbench::Workbench,
};
use clap::Args;
use std::time::Duration;

#[derive(Args)]
pub(crate) struct Check {
    /// The language whose programs are generated, and then any to compare it with. Alone, it should never go wrong
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Vec<String>,
    /// Test this property of the language instead; `languages` lists them
    #[arg(long, value_name = "NAME", conflicts_with = "against")]
    property: Option<String>,
    /// Go on after a failure, and show the smallest program of each kind
    #[arg(long)]
    all: bool,
    /// A program to try first, and to build on
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    from: Vec<String>,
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
    /// Stop after about this long. Without --count, go on until then
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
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
        let count = self.count.unwrap_or(if self.time.is_some() { u64::MAX } else { usual_count });
        let search = self.time.into_iter().fold(search, Search::time);
        let search = search.seed(self.seed).count(count).limits(self.bounds.limits(Some(FUEL)));
        let mut search = self.jobs.into_iter().fold(search, |search, jobs| search.jobs(jobs.into()));
        search.progress = system().progress(Some(count).filter(|count| *count < u64::MAX));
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
    let Check { lang, property, all, from, against, timeout, effort } = arguments;
    let mut languages = if lang.is_empty() { vec![workbench.default_name().to_owned()] } else { lang.clone() };
    if languages.len() > 1 && against.is_some() {
        return Err(CommandError::Arguments("with --against, check takes one language"));
    }
    let first = workbench.runner(&languages[0])?;
    if let (Some(chosen), [_]) =
        (first.properties().iter().find(|own| Some(own.name) == property.as_deref()), &languages[..])
    {
        languages.extend(chosen.others.iter().map(|name| (*name).to_owned()));
    }
    let (lang, mut search) = (&languages, Search::of(workbench, &languages));
    search = first.generator().into_iter().fold(search, |search, generator| search.generator(generator.seeds(from)));
    if *all {
        search = search.all();
    }
    let is_comparison = property.is_none() && (lang.len() > 1 || against.is_some());
    let words =
        Words { subjects: "programs", verdict: if is_comparison { "differ" } else { "fails" }, lists_all: *all };
    let Some(against) = against else {
        let result = effort.spend(search, 50_000, |search| match property {
            Some(name) => search.named(name),
            None if is_comparison => search.differences(),
            None => search.soundness(),
        });
        return conclude(result, words, json, |found: &Trial| {
            let (verb, programs) =
                (if lang.len() > 1 { "compare" } else { "run" }, [&found.program].into_iter().chain(&found.other));
            programs.map(|program| command(workbench, verb, lang, program, effort)).collect()
        });
    };
    let external = match External::new(against, *timeout) {
        Ok(external) => external,
        Err(error) => return conclude(Err(error), words, json, |_| Vec::new()),
    };
    conclude(effort.spend(search, 200, |search| search.against(&external)), words, json, |found| {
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
    conclude(result, Words { subjects: "contexts", verdict: "differ", lists_all: false }, json, |found| {
        let programs = [&found.program].into_iter().chain(&found.other);
        programs.map(|program| command(workbench, "run", &language, program, effort)).collect()
    })
}
