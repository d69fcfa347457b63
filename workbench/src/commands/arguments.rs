//! The flags that several commands share.

use super::error::CommandError;
use crate::{
    system::{memory, system},
    text::source::Source,
};
use clap::Args;
use denota_domain::Limits;
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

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
            None => Ok(Source::decode("<-e>", self.text.as_deref().unwrap_or_default().as_encoded_bytes())),
        }
    }
}

pub(crate) fn read_file(path: &Path) -> Result<Source, CommandError> {
    let name = if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() };
    let read = match path == "-" {
        true => Source::read(&name, system().input()),
        false => system().open(path).and_then(|file| Source::read(&name, file)),
    };
    read.map_err(|source| CommandError::Unreadable { name, source })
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
        let limits = Limits::default().memory(self.memory.bytes()).interrupt(system().catch_interrupts());
        let limits = self.max_store.into_iter().fold(limits, Limits::locations);
        self.fuel.or(default_fuel).into_iter().fold(limits, Limits::fuel)
    }
}

fn size(text: &str) -> Result<usize, String> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    let bytes = bytes.map_err(|_| "write a size as a number with a unit, such as 500M or 2G")?;
    Ok(usize::try_from(bytes).unwrap_or(usize::MAX))
}
