//! The commands and flags.

use crate::{Source, UsageError, source::LONGEST_SOURCE, terminal};
use clap::{Args, Parser, Subcommand};
use denota_domain::Limits;
use std::{
    ffi::OsString,
    fs::File,
    io::{self, Read},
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
        /// A language to run it in; repeat it for each [default: every language]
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
    /// Show a program in the core language, with its macros and derived forms expanded
    Expand {
        #[command(flatten)]
        program: Program,
        /// The language [default: the one in the first line, else the first that has derived forms]
        #[arg(short, long, value_name = LANGUAGE)]
        lang: Option<String>,
    },
    /// List the languages and their variations
    Languages,
}

const LANGUAGE: &str = "NAME[+VARIATION…]";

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
    pub(crate) fn read(&self) -> Result<Source, UsageError> {
        match &self.file {
            Some(path) => read_file(path),
            None => Ok(Source::new("<-e>", &self.text.as_deref().unwrap_or_default().to_string_lossy())),
        }
    }
}

pub(crate) fn read_file(path: &Path) -> Result<Source, UsageError> {
    let (name, reader) = if path == "-" {
        ("<stdin>".to_owned(), Ok(Box::new(io::stdin()) as Box<dyn Read>))
    } else {
        (path.display().to_string(), File::open(path).map(|file| Box::new(file) as Box<dyn Read>))
    };
    // Decoding can shrink a text fourfold (CRLF in UTF-16). Past this it is too long in any case.
    let (enough, mut bytes) = (4 * LONGEST_SOURCE as u64 + 8, Vec::new());
    match reader.and_then(|reader| reader.take(enough).read_to_end(&mut bytes)) {
        Ok(_) => Ok(Source::decode(name, &bytes)),
        Err(source) => Err(UsageError::Unreadable { name, source }),
    }
}

#[derive(Args)]
pub(crate) struct Bounds {
    /// End a run after this many steps [default: no limit; for compare, 20000000]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// End a run that needs more memory than this, such as 500M
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    max_memory: usize,
    /// Let `new` give only this many locations, in a language whose equations allow it to fail
    #[arg(long, value_name = "N")]
    max_store: Option<u64>,
}

impl Bounds {
    /// The limits of a run. From here on, Ctrl-C ends the run rather than the process.
    pub(crate) fn limits(&self, default_fuel: Option<u64>) -> Limits {
        let limits = Limits::default().memory(self.max_memory).interrupt(terminal::catch_interrupts());
        let limits = self.max_store.into_iter().fold(limits, Limits::locations);
        self.fuel.or(default_fuel).into_iter().fold(limits, Limits::fuel)
    }
}

fn size(text: &str) -> Result<usize, String> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    let bytes = bytes.map_err(|_| "write a size as a number with a unit, such as 500M or 2G")?;
    Ok(usize::try_from(bytes).unwrap_or(usize::MAX))
}
