//! Ways to run a program, shared by the tests.

#![allow(dead_code, reason = "each test file uses some of these")]

use denota::{
    domain::Limits,
    workbench::{Report, Source},
};
use serde_json::Value;

pub struct Finished {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    /// Standard output, which must be exactly one JSON object.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {:?}", self.stdout))
    }
}

pub fn denota_with_input(arguments: &[&str], input: impl Into<Vec<u8>>) -> Finished {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_denota"));
    let output = command.args(arguments).env("NO_COLOR", "1").write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn denota(arguments: &[&str]) -> Finished {
    denota_with_input(arguments, "")
}

/// Runs a program in this process, on the current thread.
pub fn run(language: &str, program: &str, limits: Limits) -> Report {
    denota::workbench().runner(language).unwrap().run(Source::new("program", program), limits)
}

pub fn value(language: &str, program: &str) -> String {
    let report = run(language, program, Limits::default());
    report.value().unwrap_or_else(|| panic!("{:?}", report.outcome)).to_owned()
}
