//! A name means the same whichever crate it comes from. The programs are in `client/`.

use crate::follower::{CHECKOUT, builds, lock_versions, plain_shell, succeed};
use std::{fs, path::Path, process::Command};
use tempfile::TempDir;

/// A package with a library and binaries, and two dependencies. The macros can read `near`, which is named by its path
/// through the workspace. They cannot read `far`, which is named as one from a registry is.
pub struct Client(TempDir);

impl Client {
    pub fn new() -> Self {
        let client = Self(tempfile::tempdir().unwrap());
        let manifest = |name: &str, rest: &str| {
            format!(
                "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
                 [lints]\nworkspace = true\n\n[dependencies]\n\
                 denota = {{ path = {CHECKOUT:?}, default-features = false }}\n{rest}"
            )
        };
        client.write("Cargo.toml", &manifest("client", include_str!("client/manifest.toml")));
        client.write("near/Cargo.toml", &manifest("near-library", ""));
        client.write("far/Cargo.toml", &manifest("denota-test-far", ""));
        for library in ["src/lib.rs", "near/src/lib.rs", "far/src/lib.rs"] {
            client.write(library, include_str!("client/library.rs"));
        }
        client.write("src/main.rs", include_str!("client/names.rs"));
        client.write("programs/repeating.rs", include_str!("client/repeating.rs"));
        lock_versions(client.folder());
        client
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.folder().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn shell(&self, command: &str) -> Command {
        let mut shell = plain_shell(command, self.folder());
        shell.env("CARGO_TARGET_DIR", builds());
        shell
    }
}

#[test]
#[ignore = "builds other crates"]
fn each_name_is_the_librarys_own_or_the_toolkits_as_rust_says() {
    let (own, toolkits) =
        ("cond gives 2, fix gives ⊥, and nothing to approximate", "cond gives 1, fix gives 0, and a fixed point");
    let expected = [
        format!("own, by name: {own}"),
        format!("own, by glob: {own}"),
        format!("own, renamed: {own}"),
        format!("own, passed on by a module: {own}"),
        format!("own, out of sight and by path: {own}"),
        format!("toolkit's, by name: {toolkits}"),
        format!("toolkit's, by glob: {toolkits}"),
        format!("toolkit's, renamed by the library: {toolkits}"),
        format!("toolkit's, out of sight and by name: {toolkits}"),
        format!("toolkit's, out of sight and by glob: {toolkits}"),
        "types: 8 Comp(3) 42 9 15".to_owned(),
    ];
    let output = succeed(&mut Client::new().shell("cargo run -q --bin client"));
    assert_eq!(output.lines().collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "builds other crates"]
fn a_namesake_that_the_macros_cannot_see_is_refused_with_what_to_write() {
    let client = Client::new();
    client.write("src/bin/mistaken.rs", include_str!("client/mistaken.rs"));
    let output = client.shell("cargo build -q --bin mistaken").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let advice = "call your function by its path, as in `library::cond(…)`";
    assert_eq!((errors.matches("error[").count(), errors.matches(advice).count()), (4, 3), "{errors}");
    assert!(errors.contains("cannot borrow `Clone_of_the_receiver` as mutable"), "{errors}");
}

#[test]
#[ignore = "builds other crates"]
fn an_auxiliary_function_of_a_group_is_traced_and_typeset_as_any_other() {
    let client = Client::new();
    let output = |command: &str| succeed(&mut client.shell(&format!("cargo run -q --bin repeating -- {command}")));
    let equations = ["times : Z → Exp → Z⊥", "eval⟦twice e⟧ = times 2 e", "⇐ eval⟦e⟧ in", "⟨n, m⟩ § rest"];
    crate::assert_shows(&output("equations"), &equations, &["Semantics", "Not certain"]);
    let steps = ["times 2 ", "times 0 ", "eval⟦7⟧", "(stamp 127.0.0.1 2s …)", "the value is 14"];
    let trace = output("trace -e 'twice 7'");
    crate::assert_shows(&trace, &steps, &["7 …"]);
}
