//! Running another program on a text.

use crate::system::{Ending, Finished};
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

/// Output goes to files, as a process that the command leaves behind would keep a pipe open.
pub(super) fn run(words: &[String], text: &str, timeout: Duration) -> io::Result<Finished> {
    let folder = tempfile::tempdir()?;
    let [file, output, errors] = ["program", "output", "errors"].map(|name| folder.path().join(name));
    fs::write(&file, text)?;
    let arguments = words[1..].iter().map(|word| word.replace("{}", &file.to_string_lossy()));
    let mut command = Command::new(&words[0]);
    command.args(arguments).stdin(Stdio::null()).stdout(File::create(&output)?).stderr(File::create(&errors)?);
    let mut child = command.spawn()?;
    let ending = match child.wait_timeout(timeout)? {
        None => child.kill().and_then(|()| child.wait()).map(|_| Ending::TimedOut)?,
        Some(status) if status.success() => Ending::Success,
        Some(status) => Ending::Failure { status: status.to_string(), errors: start_of(&errors)? },
    };
    Ok(Finished { ending, output: start_of(&output)? })
}

fn start_of(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LONGEST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
