//! Another implementation, run as a command.

use super::findings::SearchError;
use crate::{
    results::report::{Outcome, Report},
    text::source::Position,
};
use denota_domain::Limit;
use std::{
    fs::{self, File},
    io::{self, Read},
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};
use wait_timeout::ChildExt;

/// More output than this is cut, which makes it differ from any that a small program should have.
const LONGEST_OUTPUT: u64 = 1 << 20;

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
        let finished = tempfile::tempdir().and_then(|folder| self.run_in(folder.path(), program));
        let (outcome, output) = finished
            .map_err(|error| SearchError::Command { command: self.command.clone(), reason: error.to_string() })?;
        Ok(Report { output, ..Report::new(&self.command, outcome) })
    }

    /// Output goes to files, as a process that the command leaves behind would keep a pipe open.
    fn run_in(&self, folder: &Path, program: &str) -> io::Result<(Outcome, String)> {
        let [file, output, errors] = ["program", "output", "errors"].map(|name| folder.join(name));
        fs::write(&file, format!("{program}\n"))?;
        let arguments = self.words[1..].iter().map(|word| word.replace("{}", &file.to_string_lossy()));
        let mut command = Command::new(&self.words[0]);
        command.args(arguments).stdin(Stdio::null()).stdout(File::create(&output)?).stderr(File::create(&errors)?);
        let mut child = command.spawn()?;
        let outcome = match child.wait_timeout(self.timeout)? {
            None => child.kill().and_then(|()| child.wait()).map(|_| Outcome::Exhausted(Limit::Time))?,
            Some(status) if status.success() => Outcome::Value { value: String::new(), printed: false },
            Some(status) => {
                let errors = start_of(&errors)?;
                let last = errors.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default().trim();
                Outcome::Wrong { reason: format!("{status}: {last}"), position: Position { line: 1, column: 1 } }
            }
        };
        Ok((outcome, start_of(&output)?))
    }
}

fn start_of(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LONGEST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
