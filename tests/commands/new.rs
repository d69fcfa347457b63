//! `denota new`, and the hint for a crate that lacks its settings. The tutorial builds what it makes.

use crate::common::denota_in;
use std::{fs, path::Path};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

fn entries(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_crate_is_named_after_its_folder_and_says_where_denota_is() {
    let outside = tempfile::tempdir().unwrap();
    let url = "https://example.org/a \"b\"\\@NAME@";
    let made = denota_in(outside.path(), &["new", "deep/my-lang", "--git", url, "--json"], "");
    assert_eq!(made.code, 0, "{}", made.stderr);
    for file in made.json()["files"].as_array().unwrap() {
        assert!(outside.path().join("deep/my-lang").join(file.as_str().unwrap()).is_file());
    }
    let manifest = fs::read_to_string(outside.path().join("deep/my-lang/Cargo.toml")).unwrap();
    assert!(manifest.contains("name = \"my-lang\""));
    assert!(manifest.contains(r#"denota = { git = "https://example.org/a \"b\"\\@NAME@", default-features = false }"#));
}

#[test]
fn a_new_crate_and_the_hint_have_the_settings_of_this_one() {
    let settings = |text: &str| -> Vec<String> {
        let lines = text.lines().map(str::trim).skip_while(|line| *line != "[profile.dev]");
        lines.take_while(|line| !line.is_empty()).map(str::to_owned).collect()
    };
    let outside = tempfile::tempdir().unwrap();
    denota_in(outside.path(), &["new", "calc", "--path", CHECKOUT], "");
    let own = settings(include_str!("../../Cargo.toml"));
    assert!(own.len() > 1);
    assert_eq!(settings(&fs::read_to_string(outside.path().join("calc/Cargo.toml")).unwrap()), own);
    #[cfg(debug_assertions)]
    assert_eq!(settings(&errors_of_a_long_run()), own);
}

/// All that an endless run says until just after its first hint.
#[cfg(debug_assertions)]
fn errors_of_a_long_run() -> String {
    use std::{
        io::{BufRead, BufReader},
        process::{Command, Stdio},
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
    command
        .args(["run", "--lang", "r5rs", "--fuel", "500000000", "-e", "(do () (#f))"])
        .env_remove("DENOTA_NO_BUILD_HINT");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut errors = String::new();
    for line in BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap) {
        errors += &format!("{line}\n");
        if line.contains("lto") {
            child.kill().unwrap();
        }
    }
    child.wait().unwrap();
    assert_eq!(errors.matches("not optimised").count(), 1, "{errors}");
    errors
}

#[test]
fn nothing_is_overwritten() {
    let outside = tempfile::tempdir().unwrap();
    fs::create_dir_all(outside.path().join("full")).unwrap();
    fs::create_dir_all(outside.path().join("empty")).unwrap();
    for file in ["file", "full/sample.txt"] {
        fs::write(outside.path().join(file), "mine").unwrap();
        let refused = denota_in(outside.path(), &["new", &file[..4], "--path", CHECKOUT], "");
        assert!(refused.code == 2 && refused.stderr.contains("is there already"), "{}", refused.stderr);
        assert_eq!(fs::read_to_string(outside.path().join(file)).unwrap(), "mine");
    }
    assert_eq!(entries(&outside.path().join("full")), 1);
    assert_eq!(denota_in(outside.path(), &["new", "empty", "--path", CHECKOUT], "").code, 0);
}

#[test]
fn a_bad_request_makes_nothing() {
    let outside = tempfile::tempdir().unwrap();
    for (arguments, message) in [
        (&["calc"][..], "--path"),
        (&["calc", "--path", CHECKOUT, "--git", "url"], "cannot be used with"),
        (&["calc", "--path", "."], "not a checkout"),
        (&["a+b", "--path", CHECKOUT], "starts with a letter"),
        (&["2d", "--path", CHECKOUT], "starts with a letter"),
        (&["denota", "--path", CHECKOUT], "cannot be called"),
        (&["denota-domain", "--path", CHECKOUT], "cannot be called"),
        (&["denota-macros", "--path", CHECKOUT], "cannot be called"),
        (&["calc", "--git", "git@example.org:me/denota"], "ssh://git@example.org/me/denota"),
        (&["calc", "--git", "ssh://git@example.org:me/denota"], "is not a port"),
        (&["calc", "--git", "example.org/me/denota"], "neither a URL"),
        (&["calc", "--git", ""], "neither a URL"),
        (&["calc", "--git", "."], "not a git repository"),
        (&["calc", "--git", "file:///no/such/folder"], "not a git repository"),
        (&["calc", "--git", "https://"], "no host"),
        (&["calc", "--git", "git+https://example.org/denota"], "begins with"),
        (&["some/new/folders/calc", "--git", "htps://example.org/denota"], "begins with"),
        (&[&format!("made/{}/calc", "long".repeat(100)), "--path", CHECKOUT], "cannot write"),
        #[cfg(unix)]
        (&["a:b/calc", "--path", CHECKOUT], "cannot build in"),
    ] {
        let refused = denota_in(outside.path(), &[&["new"], arguments].concat(), "");
        assert!(refused.code == 2 && refused.stderr.contains(message), "{arguments:?}: {}", refused.stderr);
        assert_eq!(entries(outside.path()), 0);
    }
}

fn manifest_with(folder: &Path, name: &str, repository: &str) -> String {
    let made = denota_in(folder, &["new", name, "--git", repository], "");
    assert_eq!(made.code, 0, "{}", made.stderr);
    fs::read_to_string(folder.join(name).join("Cargo.toml")).unwrap()
}

#[test]
fn an_address_for_scp_that_has_one_meaning_becomes_a_url() {
    let outside = tempfile::tempdir().unwrap();
    for (name, given, url) in [
        ("whole", "me@example.org:/srv/denota", "ssh://me@example.org/srv/denota"),
        ("home", "example.org:~/denota", "ssh://example.org/~/denota"),
        ("port", "ssh://git@[::1]:2222/denota", "ssh://git@[::1]:2222/denota"),
    ] {
        assert!(manifest_with(outside.path(), name, given).contains(&format!("git = \"{url}\"")), "{given}");
    }
}

#[test]
fn cargo_finds_denota_in_a_repository_that_is_given_by_its_folder() {
    let outside = tempfile::tempdir().unwrap();
    let run = |program: &str, folder: &str, arguments: &[&str]| {
        let mut command = std::process::Command::new(program);
        command.current_dir(outside.path().join(folder)).env("CARGO_HOME", outside.path().join("cargo"));
        let output = command.args(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    };
    // A package with no dependencies stands for Denota, so that Cargo needs no registry.
    let repository = "my 100% #1 é";
    fs::create_dir_all(outside.path().join(repository).join("src")).unwrap();
    for (file, text) in [("Cargo.toml", "[package]\nname = \"denota\"\nedition = \"2024\"\n"), ("src/lib.rs", "")] {
        fs::write(outside.path().join(repository).join(file), text).unwrap();
    }
    run("git", repository, &["init"]);
    run("git", repository, &["add", "."]);
    let settings = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    run("git", repository, &[&settings[..], &["commit", "-m", "Begin"]].concat());
    run("git", ".", &["clone", "--bare", repository, "bare.git"]);
    for (name, given) in [("first", repository), ("second", "first/../bare.git")] {
        assert!(manifest_with(outside.path(), name, given).contains("git = \"file:///"));
        run(env!("CARGO"), name, &["generate-lockfile"]);
    }
    fs::write(outside.path().join(repository).join("Cargo.toml"), "[package]\nname = \"other\"\n").unwrap();
    assert!(denota_in(outside.path(), &["new", "third", "--git", repository], "").stderr.contains("not Denota's"));
}
