//! The command line: a file for each command, which gives the exit code. It may use all the rest, and nothing uses it.

mod approx;
mod arguments;
mod check;
mod compare;
mod completions;
mod equations;
mod error;
mod expand;
mod findings;
mod languages;
mod lines;
mod new;
mod repl;
mod table;
mod terminal;
mod trace;

use crate::{
    results::report::Report,
    running::diagnostic,
    system::{self, System, native::slow_build, system},
    text::source::Source,
    workbench::Workbench,
};
use approx::Chain;
use arguments::{Bounds, LANGUAGE, Memory, Program};
use check::{Check, Equiv};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use equations::Equations;
use error::CommandError;
use new::New;
use serde_json::json;
use std::{path::PathBuf, process::ExitCode};
use trace::Tracing;

const BAD_INPUT: u8 = 2;
const CUT_SHORT: u8 = 3;
/// For the commands that run a program more than once.
const DEFAULT_FUEL: u64 = 20_000_000;

/// Runs programs by the equations of their denotational semantics
#[derive(Parser)]
#[command(after_help = "Exit codes: 0 a value, or agreement; 1 ⊥ or wrong, or a difference; 2 bad input; 3 cut short")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print exactly one JSON object on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program, and print its output and its value
    Run {
        #[command(flatten)]
        program: Program,
        /// The language [default: the one in a first line such as `;; lang: NAME` or `#lang r5rs`, else the default language]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
        /// Print the value of every top-level expression, and not only that of the last
        #[arg(short, long)]
        print_values: bool,
        #[command(flatten)]
        bounds: Bounds,
    },
    /// Run a program in several languages, and say whether they agree
    Compare {
        #[command(flatten)]
        program: Program,
        /// A language to run it in; repeat it for each [default: every language, or the only one and each of its variations]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Vec<String>,
        #[command(flatten)]
        bounds: Bounds,
    },
    /// Read, run and print, keeping definitions between inputs
    Repl {
        /// A program to run first
        file: Option<PathBuf>,
        /// The language to start in
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
        #[command(flatten)]
        bounds: Bounds,
    },
    /// Show a program's result under each approximant Fⁿ(⊥) of a fixed point
    Approx {
        #[command(flatten)]
        program: Program,
        /// The language [default: the one in the first line, else the default language]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
        #[command(flatten)]
        chain: Chain,
        #[command(flatten)]
        bounds: Bounds,
    },
    /// Generate programs, look for one on which two languages differ, and shrink it
    Check(Check),
    /// Look for a context that tells two expressions apart
    Equiv(Equiv),
    /// Show each equation as it is applied, with its phrase, its value and what it stores
    Trace(Tracing),
    /// Print the definition of a language in the notation of the papers
    Equations(Equations),
    /// Show a program in the core language, with its macros and derived forms expanded
    Expand {
        #[command(flatten)]
        program: Program,
        /// The language [default: the one in the first line, else the first that has derived forms]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
        #[command(flatten)]
        memory: Memory,
    },
    /// List the languages and their variations
    Languages,
    /// Print a script with which a shell completes commands, flags and languages
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Workbench {
    /// Carries out the command in the arguments of the process.
    pub fn main(&self) -> ExitCode {
        slow_build::watch();
        ExitCode::from(main(self))
    }

    /// As [`main`](Self::main), on another system than the operating system. Gives the exit code.
    #[doc(hidden)]
    pub fn main_on(&self, system: &'static dyn System) -> u8 {
        system::on(system, || main(self))
    }
}

fn command(workbench: &Workbench) -> clap::Command {
    let new = workbench.makes_crates.then(New::command);
    Arguments::command().name(workbench.name).version(workbench.version).subcommands(new)
}

/// Carries out the command, unless the arguments are at fault.
fn obey(workbench: &Workbench, matches: &ArgMatches) -> Result<u8, clap::Error> {
    let json = matches.get_flag("json");
    let code = match matches.subcommand() {
        Some(("new", arguments)) => new::new(&New::from_arg_matches(arguments)?, json),
        _ => carry_out(workbench, Arguments::from_arg_matches(matches)?.command, json),
    };
    Ok(code.unwrap_or_else(|error| {
        terminal::complain(&diagnostic::plain_error(&error.to_string()));
        refuse(&error.to_string(), json)
    }))
}

fn main(workbench: &Workbench) -> u8 {
    let arguments = system().arguments();
    let code = match command(workbench).try_get_matches_from(&arguments).and_then(|matches| obey(workbench, &matches)) {
        Ok(code) => code,
        // Clap gives `--help` and `--version` as errors too.
        Err(help) if !help.use_stderr() => {
            system().print_help(&help.render());
            0
        }
        Err(error) => {
            terminal::complain(error.render().ansi().to_string().trim_end());
            let json = arguments.iter().any(|argument| argument == "--json");
            let message = error.to_string();
            let message = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            refuse(message, json)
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
        Command::Run { program, lang, print_values, bounds } => {
            let source = program.read()?;
            let mut runner = workbench.runner(chosen_language(workbench, lang.as_deref(), Some(&source)))?;
            if print_values {
                runner = runner.printing_values().ok_or(CommandError::Arguments(
                    "`--print-values` is for Scheme: a program of this language has one value, which is always printed",
                ))?;
            }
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
    flag.or_else(|| workbench.declared_in(source?)).unwrap_or(workbench.default_name())
}
