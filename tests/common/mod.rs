//! Ways to run a program, shared by the tests.

#![allow(dead_code, reason = "each test file uses some of these")]

use denota::{
    domain::Limits,
    workbench::{Report, Source},
};
use serde_json::Value;
use std::{fs, path::Path};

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
    denota_in(Path::new("."), arguments, input)
}

pub fn denota_in(folder: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Finished {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_denota"));
    let output = command.current_dir(folder).args(arguments).env("NO_COLOR", "1").write_stdin(input).output().unwrap();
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

pub fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

/// The path and the text of each file in `folder` whose name ends so.
pub fn files(folder: &str, ending: &str) -> Vec<(String, String)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path().display().to_string());
    paths.filter(|path| path.ends_with(ending)).map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The cases in those files of `tests/cases` whose names end so.
pub fn cases(ending: &str) -> Vec<Value> {
    let files = files("tests/cases", ending);
    let cases: Vec<_> = files.iter().flat_map(|(_, text)| text.lines()).map(|line| line.parse().unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

pub fn text<'a>(case: &'a Value, field: &str) -> &'a str {
    case[field].as_str().unwrap_or_default()
}

/// Whether a case can run without files and standard input.
pub fn is_closed(case: &Value) -> bool {
    case["files"].is_null() && case["input"].is_null()
}
