//! The commands that the manual shows give the output that it shows.

#![cfg(unix)]

use std::{fs, path::Path, process::Command};

#[test]
fn console_blocks_are_true() {
    let folder = Path::new(env!("CARGO_BIN_EXE_denota")).parent().unwrap();
    let search_path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let mut checked = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("```console\n$ ").skip(1) {
            let (command, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &search_path).env("NO_COLOR", "1");
            assert_eq!(String::from_utf8(shell.output().unwrap().stdout).unwrap(), shown, "{command} in {page:?}");
            checked += 1;
        }
    }
    assert!(checked >= 3);
}
