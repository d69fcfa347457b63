//! The tutorial and the page of examples, followed word for word.

#![cfg(unix)]

use crate::follower::{CHECKOUT, Reader, blocks, builds, follow, plain_shell};
use std::{fs, path::Path, process::Command};

/// Expects all that a command writes to be as the page shows it.
struct Exact;

impl Reader for Exact {
    fn shell(&self, command: &str, folder: &Path) -> Command {
        let mut shell = plain_shell(&format!("exec 2>&1; {command}"), folder);
        shell.env("CARGO_TARGET_DIR", builds());
        shell
    }

    fn check(&self, command: &str, shown: &str, folder: &Path) {
        let output = self.shell(command, folder).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), shown, "{command}");
    }
}

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

#[test]
#[ignore = "builds other crates"]
fn the_tutorial_works_in_a_new_crate() {
    let outside = tempfile::tempdir().unwrap();
    follow(TUTORIAL, outside.path().to_owned(), &Exact);
}

#[test]
fn the_readme_opens_with_lines_of_the_tutorial() {
    let excerpts = blocks(include_str!("../../README.md"));
    let lines = excerpts[..2].iter().flat_map(|(_, text)| text.lines()).filter(|line| !line.ends_with('…'));
    assert_eq!([&excerpts[0].0, &excerpts[1].0], [&["rust"], &["text"]]);
    lines.for_each(|line| assert!(TUTORIAL.contains(line.trim()), "{line}"));
}

#[test]
fn the_first_language_is_short() {
    let parts = blocks(TUTORIAL).into_iter().filter(|(words, _)| words[..] == ["rust", "in", "src/main.rs"]);
    let first: String = parts.take(3).map(|(_, text)| text).collect();
    assert!(first.contains("use denota") && first.contains("fn main") && first.lines().count() <= 50);
}

#[test]
#[ignore = "builds other crates"]
fn the_examples_give_what_their_page_shows() {
    follow(include_str!("../../examples/README.md"), CHECKOUT.into(), &Exact);
}

#[test]
fn the_equations_of_the_examples_have_no_plumbing() {
    for name in ["imp", "pcf", "lambda", "choice", "signs", "small", "control", "parallel", "ml"] {
        let equations = fs::read_to_string(format!("{CHECKOUT}/examples/{name}/semantics.rs")).unwrap();
        for plumbing in ["Rc", "Box", "clone(", "expansion::"] {
            assert!(!equations.contains(plumbing), "{name} has `{plumbing}`");
        }
    }
}
