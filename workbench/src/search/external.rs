//! Another implementation, run as a command.

use super::findings::SearchError;
use crate::{
    results::report::{Outcome, Report},
    system::{Ending, Finished, system},
    text::source::Position,
};
use denota_domain::Limit;
use std::time::Duration;

/// A command in which `{}` stands for the file that has the program. No shell is involved.
pub(crate) struct External {
    command: String,
    words: Vec<String>,
    timeout: Duration,
}

impl External {
    pub(crate) fn new(command: &str, timeout: Duration) -> Result<Self, SearchError> {
        let refuse = |reason: &str| SearchError::Command { command: command.to_owned(), reason: reason.to_owned() };
        let words = shlex::split(command).ok_or_else(|| refuse("a quote mark in it is never closed"))?;
        if !words.iter().skip(1).any(|word| word.contains("{}")) {
            return Err(refuse("it needs `{}` among its arguments, for the program's file"));
        }
        Ok(Self { command: command.to_owned(), words, timeout })
    }

    /// The command for a shell, with `file`, which is a shell's word already, in place of `{}`.
    pub(crate) fn for_shell(&self, file: &str, quote: fn(&str) -> String) -> String {
        let piece = |piece: &str| if piece.is_empty() { String::new() } else { quote(piece) };
        let word = |word: &String| match word.contains("{}") {
            true => word.split("{}").map(piece).collect::<Vec<_>>().join(file),
            false => quote(word),
        };
        self.words.iter().map(word).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn run(&self, program: &str) -> Result<Report, SearchError> {
        let Finished { ending, output } = system()
            .run_command(&self.words, &format!("{program}\n"), self.timeout)
            .map_err(|error| SearchError::Command { command: self.command.clone(), reason: error.to_string() })?;
        let outcome = match ending {
            Ending::TimedOut => Outcome::Exhausted(Limit::Time),
            Ending::Success => Outcome::Value { value: String::new(), printed: false },
            Ending::Failure { status, errors } => {
                let last = errors.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default().trim();
                Outcome::Wrong { reason: format!("{status}: {last}"), position: Position { line: 1, column: 1 } }
            }
        };
        Ok(Report { output, ..Report::new(&self.command, outcome) })
    }
}
