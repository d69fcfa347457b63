//! The commands and flags.

use crate::{
    Source,
    commands::{Check, CommandError, Equations, Equiv, Tracing},
    memory, terminal,
};
use clap::{Args, Parser, Subcommand};
use denota_domain::Limits;
use std::{
    ffi::OsString,
    fs::File,
    io,
    path::{Path, PathBuf},
};

/// Runs programs by the equations of their denotational semantics
#[derive(Parser)]
#[command(after_help = "Exit codes: 0 a value, or agreement; 1 ⊥ or wrong, or a difference; 2 bad input; 3 cut short")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print exactly one JSON object on standard output
    #[arg(long, global = true)]
    pub(crate) json: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run a program, and print its output and its value
    Run {
        #[command(flatten)]
        program: Program,
        /// The language [default: the one in a first line such as `;; lang: NAME`, else the default language]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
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

pub(crate) const LANGUAGE: &str = "NAME[+VARIATION…]";

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Program {
    /// The program's file, or - for standard input
    file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
}

impl Program {
    pub(crate) fn read(&self) -> Result<Source, CommandError> {
        match &self.file {
            Some(path) => read_file(path),
            None => Ok(Source::new("<-e>", &self.text.as_deref().unwrap_or_default().to_string_lossy())),
        }
    }
}

pub(crate) fn read_file(path: &Path) -> Result<Source, CommandError> {
    let name = if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() };
    let read = match path == "-" {
        true => Source::read(&name, io::stdin()),
        false => File::open(path).and_then(|file| Source::read(&name, file)),
    };
    read.map_err(|source| CommandError::Unreadable { name, source })
}

#[derive(Args)]
pub(crate) struct Chain {
    /// The fixed point [default: the language's only one]
    #[arg(long, value_name = "NAME")]
    pub(crate) fix: Option<String>,
    /// The last n
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(..=10_000))]
    pub(crate) upto: u16,
    /// An input of the program, which gets a column; repeat it, or write a range in it, as in 'n := 0..4'
    #[arg(long = "input", value_name = "TEXT", allow_hyphen_values = true, value_parser = inputs)]
    pub(crate) inputs: Vec<Inputs>,
}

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

#[derive(Args)]
pub(crate) struct Bounds {
    /// End a run after this many steps [default: no limit; for compare, approx and trace, 20000000; for check and equiv, 10000]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    memory: Memory,
    /// Let `new` give only this many locations, in a language whose equations allow it to fail
    #[arg(long, value_name = "N")]
    pub(crate) max_store: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Memory {
    /// Refuse a program, or end a run, that needs more memory than this, such as 500M
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    max_memory: usize,
}

impl Memory {
    pub(crate) fn bytes(&self) -> usize {
        self.max_memory.min(memory::most_for_a_run())
    }
}

impl Bounds {
    /// The limits of a run. From here on, Ctrl-C ends the run rather than the process.
    pub(crate) fn limits(&self, default_fuel: Option<u64>) -> Limits {
        let limits = Limits::default().memory(self.memory.bytes()).interrupt(terminal::catch_interrupts());
        let limits = self.max_store.into_iter().fold(limits, Limits::locations);
        self.fuel.or(default_fuel).into_iter().fold(limits, Limits::fuel)
    }
}

fn size(text: &str) -> Result<usize, String> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    let bytes = bytes.map_err(|_| "write a size as a number with a unit, such as 500M or 2G")?;
    Ok(usize::try_from(bytes).unwrap_or(usize::MAX))
}
