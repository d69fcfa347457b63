//! `trace`: a run as a tree of clause applications, in text, in JSON or on a page.

use super::{
    DEFAULT_FUEL,
    arguments::{Bounds, LANGUAGE, Program},
    chosen_language,
    error::CommandError,
    rejected, terminal,
};
use crate::{
    results::report::Outcome,
    running::runner::Runner,
    system::system,
    text::source::Source,
    trace::{Trace, alignment::Alignment, page::page, selection::Selection},
    workbench::Workbench,
};
use clap::Args;
use serde_json::{Value, json};
use std::{
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

#[derive(Args)]
pub(crate) struct Tracing {
    #[command(flatten)]
    program: Program,
    /// The language; with two, both runs and where they part [default: the one in the first line, else the default]
    #[arg(short, long, value_name = LANGUAGE)]
    lang: Vec<String>,
    /// Write a page for stepping through the run, instead of printing it
    #[arg(long, value_name = "PAGE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    bounds: Bounds,
}

/// Runs a program as `run` would, and records it.
pub(super) fn record(runner: &mut Runner, source: Source, selection: &Selection, bounds: &Bounds) -> Trace {
    Trace::of(runner, source, selection, bounds.limits(Some(DEFAULT_FUEL)).files())
}

/// Prints the tree and the result, or with `json` gives them. Diagnostics are shown either way.
pub(super) fn show(trace: &Trace, json: bool) -> Option<Value> {
    if !json {
        let _ = terminal::print(trace.text());
    }
    trace.report.diagnostics.iter().for_each(|diagnostic| terminal::complain(diagnostic));
    json.then(|| trace.json())
}

/// `--html` is easily taken for a switch, and the program that follows it must not be overwritten.
fn check_destination(path: &Path) -> io::Result<()> {
    const START: &[u8] = b"<!doctype html";
    let mut start = Vec::new();
    if path == "-" {
        return Err(io::Error::other("`--html` takes the name of a file"));
    } else if system().is_file(path) {
        system().open(path)?.take(START.len() as u64).read_to_end(&mut start)?;
    }
    if start.is_empty() || start.eq_ignore_ascii_case(START) {
        return Ok(());
    }
    Err(io::Error::other("it exists and is not a page; give `--html` a name for the page, apart from the program's"))
}

pub(super) fn trace(workbench: &Workbench, arguments: &Tracing, json: bool) -> Result<u8, CommandError> {
    let source = arguments.program.read()?;
    let unwritable = |path: &Path, source| CommandError::Unwritable { name: path.display().to_string(), source };
    arguments.html.iter().try_for_each(|path| check_destination(path).map_err(|error| unwritable(path, error)))?;
    let languages = match &arguments.lang[..] {
        [] => vec![chosen_language(workbench, None, Some(&source))],
        named @ ([_] | [_, _]) => named.iter().map(String::as_str).collect(),
        _ => return Err(CommandError::Arguments("`trace` takes one `--lang`, or two to compare")),
    };
    let mut runners = languages.iter().map(|language| workbench.runner(language)).collect::<Result<Vec<_>, _>>()?;
    let mut traces = Vec::new();
    arguments.selection.check(&runners)?;
    for runner in &mut runners {
        let trace = record(runner, source.clone(), &arguments.selection, &arguments.bounds);
        if let Outcome::SyntaxError { .. } = trace.report.outcome {
            return Ok(rejected(&trace.report, json));
        }
        traces.push(trace);
    }
    let alignment = if let [first, second] = &traces[..] { Some(Alignment::of(first, second)) } else { None };
    if let Some(path) = &arguments.html {
        let page = page(&source, &traces, alignment.as_ref());
        system()
            .create(path)
            .and_then(|mut file| file.write_all(page.as_bytes()))
            .map_err(|error| unwritable(path, error))?;
    }
    let mut results = Vec::new();
    for trace in &traces {
        if !json && alignment.is_some() {
            terminal::print_line(format_args!("── {} ──", trace.report.language));
        }
        if json || arguments.html.is_none() {
            results.extend(show(trace, json));
        } else {
            terminal::print_line(trace.ending());
            trace.report.diagnostics.iter().for_each(|diagnostic| terminal::complain(diagnostic));
        }
    }
    match (alignment, json) {
        (Some(alignment), true) => {
            terminal::print_line(json!({ "results": results, "parting": alignment.json(&traces) }))
        }
        (Some(alignment), false) => terminal::print_line(format_args!("\n{}", alignment.text(&traces))),
        (None, _) => results.iter().for_each(terminal::print_line),
    }
    Ok(traces.iter().map(|trace| trace.report.outcome.exit_code()).max().unwrap_or_default())
}
