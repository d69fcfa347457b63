//! `repl`: inputs one after another, each in the state that the last one left.

use super::{
    arguments::{Bounds, read_file},
    chosen_language,
    error::CommandError,
    lines::{Lines, as_command},
    terminal::{self, complain},
    trace,
};
use crate::{
    running::{diagnostic::plain_error, runner::Runner},
    text::source::Source,
    trace::selection::Selection,
    workbench::Workbench,
};
use clap::{Args, FromArgMatches};
use serde_json::{Value, json};
use std::{ops::ControlFlow, path::Path};

const HELP: &str = "\
:undo       go back to the definitions and the store before the last input
:lang NAME  switch to a language, such as scm+strict; each keeps its own definitions
:load FILE  run a file as one input
:trace      trace each input from now on, with any of --steps N, --depth N, --clause NAME and --brief
:trace off  stop tracing
:help       show this
:quit       leave, as Ctrl-D does
An input that fails or is cut short changes nothing but files. Ctrl-C ends the current run.";

struct Repl<'a> {
    workbench: &'a Workbench,
    bounds: &'a Bounds,
    current: Runner,
    /// The languages that were left with `:lang`.
    waiting: Vec<Runner>,
    /// The results so far, if they are wanted as JSON.
    results: Option<Vec<Value>>,
    /// What to show of each run, while inputs are traced.
    tracing: Option<Selection>,
}

pub(super) fn repl(
    workbench: &Workbench,
    file: Option<&Path>,
    language: Option<&str>,
    bounds: &Bounds,
    json: bool,
) -> Result<u8, CommandError> {
    let first = file.map(read_file).transpose()?;
    let current = workbench.runner(chosen_language(workbench, language, first.as_ref()))?;
    let mut repl =
        Repl { workbench, bounds, current, waiting: Vec::new(), results: json.then(Vec::new), tracing: None };
    let mut lines = Lines::open(workbench.name);
    if lines.is_terminal() {
        complain("Type :help for the commands, and Ctrl-D to leave.");
    }
    first.into_iter().for_each(|source| repl.run(source));
    let mut count = 0;
    while !terminal::output_ended()
        && let Some(input) =
            lines.next(&format!("{}> ", repl.current.name()), repl.current.profile.is_unfinished.clone())
    {
        match as_command(input.text()) {
            Some(command) if repl.obey(command).is_break() => break,
            None if !input.text().trim().is_empty() => {
                count += 1;
                repl.run(input.named(format!("<input {count}>")));
            }
            _ => {}
        }
    }
    if let Some(results) = repl.results {
        terminal::print_line(json!({ "results": results }));
    }
    Ok(0)
}

impl Repl<'_> {
    fn run(&mut self, source: Source) {
        let json = self.results.is_some();
        let result = match &self.tracing {
            Some(selection) => trace::show(&trace::record(&mut self.current, source, selection, self.bounds), json),
            None => Some(terminal::run_and_show(&mut self.current, source, self.bounds.limits(None), json).json()),
        };
        if let Some(results) = &mut self.results {
            results.extend(result);
        }
    }

    fn start_tracing(&mut self, flags: &str) -> Result<(), String> {
        let words = shlex::split(flags).ok_or("a quotation mark is not closed")?;
        let command =
            Selection::augment_args(clap::Command::new(":trace").no_binary_name(true).disable_help_flag(true));
        let selection = command.try_get_matches_from(words).and_then(|matches| Selection::from_arg_matches(&matches));
        let selection =
            selection.map_err(|error| error.to_string().trim_start_matches("error: ").trim_end().to_owned())?;
        selection.check(std::slice::from_ref(&self.current)).map_err(|error| error.to_string())?;
        self.tracing = Some(selection);
        Ok(())
    }

    fn obey(&mut self, command: &str) -> ControlFlow<()> {
        let (name, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        let result = match (name, argument.trim()) {
            ("quit" | "q", "") => return ControlFlow::Break(()),
            ("help" | "h" | "?", "") => Ok(Some(HELP)),
            ("undo", "") => self.current.undo().then_some(None).ok_or_else(|| "there is nothing to undo".to_owned()),
            ("lang", "") => Ok(Some(self.current.name())),
            ("lang", language) => self.switch(language).map(|()| None).map_err(|error| error.to_string()),
            ("trace", "off") => self.tracing.take().map(|_| None).ok_or_else(|| "tracing is off already".to_owned()),
            ("trace", "on") => self.start_tracing("").map(|()| None),
            ("trace", flags) => self.start_tracing(flags).map(|()| None),
            ("load", path) if !path.is_empty() => read_file(Path::new(path))
                .map(|source| self.run(source))
                .map(|()| None)
                .map_err(|error| error.to_string()),
            _ => Err(format!("`:{command}` is not a command; :help lists them")),
        };
        match result {
            Ok(reply) => reply.into_iter().for_each(complain),
            Err(message) => complain(&plain_error(&message)),
        }
        ControlFlow::Continue(())
    }

    fn switch(&mut self, language: &str) -> Result<(), CommandError> {
        if language != self.current.name() {
            let next = match self.waiting.iter().position(|runner| runner.name() == language) {
                Some(position) => self.waiting.swap_remove(position),
                None => self.workbench.runner(language)?,
            };
            self.waiting.push(std::mem::replace(&mut self.current, next));
        }
        Ok(())
    }
}
