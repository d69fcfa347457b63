//! The tutorial and the page of examples, followed word for word.

#![cfg(unix)]

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// The fenced blocks of a page: the words after the fence, and the text.
fn blocks(page: &str) -> Vec<(Vec<&str>, &str)> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(words, text)| (words.split_whitespace().collect(), text)).collect()
}

/// Whether `command` succeeds, and all that it writes.
fn shell(command: &str, folder: &Path) -> (bool, String) {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder);
    // Sharing the folder of builds saves compiling the libraries again.
    shell.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    shell.envs([("DENOTA", CHECKOUT), ("NO_COLOR", "1"), ("CARGO_NET_OFFLINE", "true"), ("CARGO_TERM_COLOR", "never")]);
    let output = shell.output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

fn patched(file: &str, diff: &str) -> String {
    let side = |other: char| -> String {
        diff.lines().filter(|line| !line.starts_with(other)).map(|line| line[1..].to_owned() + "\n").collect()
    };
    assert_eq!(file.matches(&side('+')).count(), 1, "the reader cannot tell where this goes:\n{diff}");
    file.replace(&side('+'), &side('-'))
}

/// Does what each block says, starting in `folder`. Gives the number of outputs that were checked.
fn follow(page: &str, mut folder: PathBuf) -> usize {
    let mut checked = 0;
    for (words, text) in blocks(page) {
        match words[..] {
            ["text"] => {}
            ["sh"] => {
                for command in text.lines() {
                    let (succeeded, output) = shell(command, &folder);
                    assert!(succeeded, "{command}: {output}");
                    if let Some(inner) = command.strip_prefix("cd ") {
                        folder.push(inner);
                        // These are the versions that can be had offline.
                        fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
                    }
                }
            }
            ["shellsession"] => {
                for exchange in text.strip_prefix("$ ").unwrap().trim_end().split("\n$ ") {
                    let (command, shown) = exchange.split_once('\n').unwrap();
                    assert_eq!(shell(command, &folder).1.trim_end(), shown, "{command}");
                    checked += 1;
                }
            }
            [_, action, name] => {
                let path = folder.join(name);
                let contents = match action {
                    "create" => text.to_owned(),
                    "append" => fs::read_to_string(&path).unwrap() + text,
                    "edit" => patched(&fs::read_to_string(&path).unwrap(), text),
                    _ => panic!("there is no action `{action}`"),
                };
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, contents).unwrap();
            }
            _ => panic!("a block marked {words:?} would go unchecked"),
        }
    }
    checked
}

const TUTORIAL: &str = include_str!("../docs/tutorial.md");

#[test]
fn the_tutorial_works_in_a_new_crate() {
    let outside = tempfile::tempdir().unwrap();
    assert_eq!(follow(TUTORIAL, outside.path().to_owned()), TUTORIAL.matches("\n$ ").count());
}

#[test]
fn the_first_language_is_short() {
    let (_, first) = blocks(TUTORIAL).into_iter().find(|(words, _)| words.first() == Some(&"rust")).unwrap();
    assert!(first.contains("fn main") && first.lines().count() <= 50);
}

#[test]
fn the_examples_give_what_their_page_shows() {
    let page = include_str!("../examples/README.md");
    assert_eq!(follow(page, CHECKOUT.into()), page.matches("\n$ ").count());
}

#[test]
fn the_equations_of_the_examples_have_no_plumbing() {
    for name in ["imp", "pcf", "lambda", "choice"] {
        let equations = fs::read_to_string(format!("{CHECKOUT}/examples/{name}/semantics.rs")).unwrap();
        for plumbing in ["Rc", "Box", "clone(", "expansion::"] {
            assert!(!equations.contains(plumbing), "{name} has `{plumbing}`");
        }
    }
}
