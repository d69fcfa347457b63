//! The examples and the tutorial of each release, taken from git, still work with today's crates.

#![cfg(unix)]

use crate::follower::{CHECKOUT, Reader, builds, follow, lock_versions, plain_shell, succeed};
use serde_json::Value;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};
use tempfile::TempDir;

/// The commit of each release.
const RELEASES: &[&str] = &["08f0412afcfeb0aa4eb5e60a5cdc3a392f3bfe9a", "9e84b2fd181cf0cf52d8986319489b22f43db452"];

/// The files of a release, in a temporary folder.
struct Release {
    commit: &'static str,
    folder: TempDir,
}

impl Release {
    fn unpack(commit: &'static str) -> Self {
        let release = Self { commit, folder: tempfile::tempdir().unwrap() };
        let archive = release.path("release.tar");
        let archived = git().args(["archive", "--prefix=sources/", "--output"]).arg(&archive).arg(commit).output();
        let archived = archived.expect("the releases are read with git");
        assert!(
            archived.status.success(),
            "cannot read the release {commit}, which needs a full clone (`git fetch --unshallow`): {}",
            String::from_utf8_lossy(&archived.stderr)
        );
        // With `-m` the files are new, so cargo never takes an earlier build for theirs.
        succeed(Command::new("tar").arg("-xmf").arg(archive).current_dir(release.folder.path()));
        release
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn page(&self, name: &str) -> String {
        let page = fs::read_to_string(self.path("sources").join(name)).unwrap();
        assert!(page.contains("\n$ "), "{name} has no command to check");
        page
    }

    /// Cargo names what it builds after a package and its version, so this keeps a release's apart from all others.
    fn version(&self) -> String {
        format!("0.0.0-release-{}", self.commit)
    }

    /// A new crate with the release's examples and nothing else of it.
    fn crate_of_examples(&self) -> PathBuf {
        let folder = self.path("outside");
        fs::create_dir(&folder).unwrap();
        let manifest = format!(
            "[package]\nname = \"released-examples\"\nversion = \"{}\"\nedition = \"2024\"\n\n\
             [dependencies]\ndenota.path = {CHECKOUT:?}\n{}",
            self.version(),
            self.libraries_of_examples(),
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::rename(self.path("sources/examples"), folder.join("examples")).unwrap();
        lock_versions(&folder);
        folder
    }

    /// Gives a crate from today's `denota new` the sources that the release's made, if it had that command.
    fn restore_template(&self, folder: &Path) {
        let Ok(files) = fs::read_dir(self.path("sources/workbench/src/commands/new/files")) else { return };
        let crate_name = folder.file_name().unwrap().to_str().unwrap();
        for file in files.map(Result::unwrap) {
            if let Some(stem) = file.file_name().to_str().unwrap().strip_suffix(".rs.in") {
                let text = fs::read_to_string(file.path()).unwrap().replace("@NAME@", crate_name);
                fs::write(folder.join("src").join(stem).with_extension("rs"), text).unwrap();
            }
        }
    }

    /// A line of a manifest for each development dependency that the examples name.
    fn libraries_of_examples(&self) -> String {
        let mut cargo = self.shell("cargo metadata --no-deps --format-version 1", &self.path("sources"));
        let metadata: Value = succeed(&mut cargo).parse().unwrap();
        let package = metadata["packages"].as_array().unwrap().iter().find(|package| package["name"] == "denota");
        let dependencies = package.unwrap()["dependencies"].as_array().unwrap();
        let mut lines = String::new();
        for dependency in dependencies.iter().filter(|dependency| dependency["kind"] == "dev") {
            let [name, version, features] = ["name", "req", "features"].map(|field| &dependency[field]);
            let path = format!("{}::", name.as_str().unwrap().replace('-', "_"));
            if git().args(["grep", "--quiet", &path, self.commit, "--", "examples"]).status().unwrap().success() {
                let usual = &dependency["uses_default_features"];
                lines +=
                    &format!("{name} = {{ version = {version}, features = {features}, default-features = {usual} }}\n");
            }
        }
        lines
    }
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(CHECKOUT);
    git
}

impl Reader for Release {
    fn shell(&self, command: &str, folder: &Path) -> Command {
        let mut shell = plain_shell(command, folder);
        // The libraries are shared, but the binaries, which have the same names as today's, go elsewhere.
        shell.env("CARGO_BUILD_BUILD_DIR", builds()).env("CARGO_TARGET_DIR", self.path("binaries"));
        shell
    }

    fn check(&self, command: &str, shown: &str, folder: &Path) {
        let output = self.shell(command, folder).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let found = Behaviour { stdout, exit_code: output.status.code(), errors: errors(&stderr) };
        assert_eq!(found, Behaviour::shown(shown), "in the release {}: {command}\n{stderr}", self.commit);
    }

    fn enter_crate(&self, folder: &Path) {
        self.restore_template(folder);
        let path = folder.join("Cargo.toml");
        let manifest = fs::read_to_string(&path).unwrap();
        let line = manifest.lines().find(|line| line.starts_with("version = ")).unwrap();
        fs::write(path, manifest.replacen(line, &format!("version = \"{}\"", self.version()), 1)).unwrap();
    }
}

/// What a release promises of a command. The wording of messages is no part of it.
#[derive(Debug, PartialEq)]
struct Behaviour {
    stdout: String,
    exit_code: Option<i32>,
    /// The place of each error, if it has one.
    errors: Vec<Option<String>>,
}

impl Behaviour {
    /// A page shows standard error after standard output. It shows no exit code, so that is the documented one.
    fn shown(shown: &str) -> Self {
        let lines = shown.lines().take_while(|line| !line.starts_with("error:") && !line.starts_with("warning:"));
        let stdout: String = lines.map(|line| format!("{line}\n")).collect();
        let exit_code = match (shown.lines().find_map(|line| line.strip_prefix("error: ")), stdout.lines().last()) {
            (_, Some("agree")) => 0,
            (_, Some("differ")) => 1,
            (_, Some("undecided")) => 3,
            (Some(error), _) if error.starts_with("the answer is") => 1,
            (Some(error), _) if error.ends_with("the meaning is not known") => 3,
            // Only an error answer comes from an equation.
            (Some(_), _) if shown.contains("= equation: ") => 1,
            (Some(_), _) => 2,
            (None, _) => 0,
        };
        Self { stdout, exit_code: Some(exit_code), errors: errors(shown) }
    }
}

fn errors(messages: &str) -> Vec<Option<String>> {
    let place = |error: &str| Some(error.lines().find_map(|line| line.trim_start().strip_prefix("--> "))?.to_owned());
    format!("\n{messages}").split("\nerror").skip(1).map(place).collect()
}

#[test]
#[ignore = "needs the history in git"]
fn released_examples_pass_their_tests_and_give_what_their_page_shows() {
    for release in RELEASES.iter().copied().map(Release::unpack) {
        let page = release.page("examples/README.md");
        let folder = release.crate_of_examples();
        follow(&page, folder.clone(), &release);
        let tested = succeed(&mut release.shell("cargo test --examples", &folder));
        assert!(tested.contains("test result: ok") && !tested.contains("running 0 tests"), "{tested}");
    }
}

#[test]
#[ignore = "needs the history in git"]
fn released_tutorials_work_in_a_new_crate() {
    for release in RELEASES.iter().copied().map(Release::unpack) {
        follow(&release.page("docs/tutorial.md"), release.folder.path().to_owned(), &release);
    }
}
