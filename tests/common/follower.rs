//! Follows a page such as the tutorial, word for word.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// Where the commands of a page build, and how closely they must match it.
pub trait Reader {
    /// A shell that will run `command`.
    fn shell(&self, command: &str, folder: &Path) -> Command;

    /// Panics unless `command` gives what the page shows.
    fn check(&self, command: &str, shown: &str, folder: &Path);

    /// Prepares a crate that the page has just made.
    fn enter_crate(&self, _folder: &Path) {}
}

/// The folder of this test's own build. Sharing it saves compiling the libraries again.
pub fn builds() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

/// A shell with no colours and no network, in which `$DENOTA` is this checkout and `denota` its binary.
pub fn plain_shell(command: &str, folder: &Path) -> Command {
    let mut shell = Command::new("sh");
    shell.env("DENOTA_BINARY", env!("CARGO_BIN_EXE_denota"));
    shell.args(["-c", &format!("denota() {{ \"$DENOTA_BINARY\" \"$@\"; }}; {command}")]).current_dir(folder);
    shell.envs([("DENOTA", CHECKOUT), ("NO_COLOR", "1"), ("CARGO_NET_OFFLINE", "true"), ("CARGO_TERM_COLOR", "never")]);
    // These are the settings of the tests, so that much of their build serves again.
    let settings = [("OPT_LEVEL", "0"), ("DEBUG", "false"), ("DEBUG_ASSERTIONS", "true"), ("LTO", "off")];
    shell.envs(settings.map(|(name, value)| (format!("CARGO_PROFILE_DEV_{name}"), value)));
    shell
}

/// The standard output of a command that must succeed.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let stdout = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{command:?}:\n{stdout}{}", String::from_utf8_lossy(&output.stderr));
    stdout
}

/// Gives the crate in `folder` the versions that can be had offline.
pub fn lock_versions(folder: &Path) {
    fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

/// The fenced blocks of a page: the words after the fence, and the text.
pub fn blocks(page: &str) -> Vec<(Vec<&str>, &str)> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(words, text)| (words.split_whitespace().collect(), text)).collect()
}

fn patched(file: &str, diff: &str) -> String {
    let side = |other: char| -> String {
        diff.lines().filter(|line| !line.starts_with(other)).map(|line| line[1..].to_owned() + "\n").collect()
    };
    assert_eq!(file.matches(&side('+')).count(), 1, "the reader cannot tell where this goes:\n{diff}");
    file.replace(&side('+'), &side('-'))
}

/// Does what each block says, starting in `folder`.
pub fn follow(page: &str, mut folder: PathBuf, reader: &impl Reader) {
    let mut checked = 0;
    for (words, text) in blocks(page) {
        match words[..] {
            ["text"] => {}
            ["sh"] => {
                for command in text.lines() {
                    succeed(&mut reader.shell(command, &folder));
                    if let Some(inner) = command.strip_prefix("cd ") {
                        folder.push(inner);
                        lock_versions(&folder);
                        reader.enter_crate(&folder);
                    }
                }
            }
            ["shellsession"] => {
                for exchange in text.strip_prefix("$ ").unwrap().trim_end().split("\n$ ") {
                    let (command, shown) = exchange.split_once('\n').unwrap();
                    reader.check(command, shown, &folder);
                    checked += 1;
                }
            }
            [_, "in", name] => assert!(fs::read_to_string(folder.join(name)).unwrap().contains(text), "{text}"),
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
    assert_eq!(checked, page.matches("\n$ ").count(), "a command on the page went unchecked");
}
