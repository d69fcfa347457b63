//! The commands. Each gives the exit code.

mod approx;
mod check;
mod compare;
mod completions;
mod equations;
mod error;
mod expand;
mod languages;
mod lines;
mod repl;
mod table;
mod trace;

pub(crate) use check::{Check, Equiv};
pub(crate) use equations::Equations;
pub(crate) use error::CommandError;
pub(crate) use trace::Tracing;

use crate::{
    Report, Source, Workbench,
    arguments::{Arguments, Command},
    diagnostic, terminal,
};
use clap::{CommandFactory, FromArgMatches};
use serde_json::json;

const BAD_INPUT: u8 = 2;
const CUT_SHORT: u8 = 3;
/// For the commands that run a program more than once.
const DEFAULT_FUEL: u64 = 20_000_000;

fn command(workbench: &Workbench) -> clap::Command {
    Arguments::command().name(workbench.name).version(workbench.version)
}

pub(crate) fn main(workbench: &Workbench) -> u8 {
    let code = match command(workbench).try_get_matches().and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(Arguments { command, json }) => carry_out(workbench, command, json).unwrap_or_else(|error| {
            terminal::complain(&diagnostic::plain_error(&error.to_string()));
            refuse(&error.to_string(), json)
        }),
        Err(error) => {
            let _ = error.print();
            let json = std::env::args_os().any(|argument| argument == "--json");
            let message = error.to_string();
            let message = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            if error.use_stderr() { refuse(message, json) } else { 0 }
        }
    };
    if terminal::output_failed() { BAD_INPUT } else { code }
}

fn refuse(message: &str, json: bool) -> u8 {
    if json {
        terminal::print_line(json!({ "error": message }));
    }
    BAD_INPUT
}

/// Tells of a text that is not a program, for a command that does not run it.
fn rejected(report: &Report, json: bool) -> u8 {
    report.diagnostics.iter().for_each(|diagnostic| terminal::complain(diagnostic));
    if json {
        terminal::print_line(report.json());
    }
    report.outcome.exit_code()
}

fn carry_out(workbench: &Workbench, command: Command, json: bool) -> Result<u8, CommandError> {
    match command {
        Command::Run { program, lang, bounds } => {
            let source = program.read()?;
            let mut runner = workbench.runner(chosen_language(workbench, lang.as_deref(), Some(&source)))?;
            let report = terminal::run_and_show(&mut runner, source, bounds.limits(None), json);
            if json {
                terminal::print_line(report.json());
            }
            Ok(report.outcome.exit_code())
        }
        Command::Compare { program, lang, bounds } => {
            compare::compare(workbench, &program.read()?, &lang, &bounds, json)
        }
        Command::Repl { file, lang, bounds } => repl::repl(workbench, file.as_deref(), lang.as_deref(), &bounds, json),
        Command::Approx { program, lang, chain, bounds } => {
            let source = program.read()?;
            let runner = workbench.runner(chosen_language(workbench, lang.as_deref(), Some(&source)))?;
            approx::approx(&runner, &source, &chain, &bounds.limits(Some(DEFAULT_FUEL)), json)
        }
        Command::Check(arguments) => check::check(workbench, &arguments, json),
        Command::Equiv(arguments) => check::equiv(workbench, &arguments, json),
        Command::Trace(arguments) => trace::trace(workbench, &arguments, json),
        Command::Equations(arguments) => equations::equations(workbench, &arguments, json),
        Command::Expand { program, lang, memory } => {
            expand::expand(workbench, program.read()?, lang.as_deref(), memory.bytes(), json)
        }
        Command::Completions { shell } => Ok(completions::completions(workbench, shell, json)),
        Command::Languages => Ok(languages::list(workbench, json)),
    }
}

fn chosen_language<'a>(workbench: &Workbench, flag: Option<&'a str>, source: Option<&'a Source>) -> &'a str {
    flag.or_else(|| source?.declared_language()).unwrap_or(workbench.default_name())
}
