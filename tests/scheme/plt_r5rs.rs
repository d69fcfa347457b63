//! The expected results for R5RS are those of Racket's `plt-r5rs`.
//!
//! It needs that command: `cargo test --test scheme plt_r5rs -- --ignored`.

use crate::common::{cases, files, text};
use serde_json::Value;
use std::{fs, path::Path, process::Command};

fn plt_r5rs(program: &Path) -> String {
    let output = Command::new("plt-r5rs").arg(program).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs plt-r5rs"]
fn the_cases_of_the_report_have_its_results() {
    let (cases, folder) = (cases("r5rs-report.jsonl"), tempfile::tempdir().unwrap());
    let mut batch = include_str!("run-case.scm").to_owned();
    for (number, case) in cases.iter().enumerate() {
        let own = folder.path().join(number.to_string());
        fs::create_dir(&own).unwrap();
        let [program, input, own] =
            [text(case, "program"), text(case, "input"), own.to_str().unwrap()].map(Value::from);
        batch += &format!("(run-case {program} {input} {own})\n");
    }
    fs::write(folder.path().join("batch.scm"), batch).unwrap();
    let lines: Vec<Value> =
        plt_r5rs(&folder.path().join("batch.scm")).lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines.len(), 3 * cases.len());
    for (case, result) in cases.iter().zip(lines.chunks(3)) {
        assert_eq!(result, ["outcome", "value", "output"].map(|field| text(case, field)), "{case}");
    }
}

#[test]
#[ignore = "needs plt-r5rs"]
fn the_example_programs_have_its_output() {
    let outputs = files("examples/programs", ".out");
    assert_eq!(outputs.len(), 3);
    for (path, output) in outputs {
        assert_eq!(plt_r5rs(&Path::new(&path).with_extension("scm")), output, "{path}");
    }
}

/// Each is a file by itself, as the loop of `run-case` would be a part of the continuations.
#[test]
#[ignore = "needs plt-r5rs"]
fn the_cases_of_next_form_have_its_results() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("case.scm");
    for case in cases("r5rs-next-form.jsonl") {
        fs::write(&program, text(&case, "program")).unwrap();
        assert_eq!(plt_r5rs(&program), format!("{}{}\n", text(&case, "output"), text(&case, "value")), "{case}");
    }
}
