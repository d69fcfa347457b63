//! The command `approx`, on ScmQE's `eval`.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

fn approx(arguments: &[&str]) -> (i32, Value) {
    let output = cargo_bin_cmd!("denota").args(["approx", "--json"]).args(arguments).output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// Each value, or else the name of the outcome.
fn chain(object: &Value) -> Vec<&str> {
    let results = object["results"].as_array().unwrap().iter();
    results.map(|result| result.get("value").unwrap_or(&result["outcome"]).as_str().unwrap()).collect()
}

#[test]
fn the_nth_approximant_lets_evals_nest_n_deep() {
    let (code, object) = approx(&["-l", "scmqe+full-eval", "--fix", "eval", "--upto", "3", "-e", "(eval '(eval 7))"]);
    assert_eq!((code, chain(&object)), (0, vec!["bottom", "bottom", "7", "7"]));
    let (_, object) = approx(&["--upto", "1", "-e", "(display 1) (eval 2)"]);
    assert_eq!((chain(&object), &object["results"][0]["output"]), (vec!["bottom", "2"], &json!("1")));
}

#[test]
fn inputs_run_before_the_program_and_ranges_are_spelled_out() {
    let inputs = ["--input", "(define x -1..0)", "--input", "(define x 9)"];
    let (_, object) = approx(&[&inputs[..], &["--upto", "1", "-e", "(if (= x 0) x (eval x))"]].concat());
    let columns: Vec<_> =
        object["inputs"].as_array().unwrap().iter().map(|each| json!([each["input"], chain(each)])).collect();
    let expected = [
        json!(["(define x -1)", ["bottom", "-1"]]),
        json!(["(define x 0)", ["0", "0"]]),
        json!(["(define x 9)", ["bottom", "9"]]),
    ];
    assert_eq!(columns, expected);
}

#[test]
fn a_run_that_is_cut_short_is_not_shown_as_bottom() {
    let program = "(eval 1) (define f #f) (define f (lambda a (f))) (f)";
    let (code, object) = approx(&["--upto", "1", "--fuel", "1000", "-e", program]);
    assert_eq!((code, chain(&object)), (3, vec!["bottom", "exhausted"]));
}

#[test]
fn bad_requests_are_explained() {
    for (arguments, message) in [
        (["--fix", "while"], "scmqe has no fixed point `while`; it has eval"),
        (["--lang", "scm"], "scm has no named fixed point to approximate"),
        (["--input", "5..1"], "a range goes upwards, and has at most 1000 numbers"),
        (["--input", "0..99999999999"], "a range goes upwards, and has at most 1000 numbers"),
    ] {
        let (code, object) = approx(&[&arguments[..], &["-e", "1"]].concat());
        assert!(code == 2 && object["error"].as_str().unwrap().ends_with(message), "{object}");
    }
    let (code, object) = approx(&["--upto", "0", "-e", "(1"]);
    assert_eq!((code, chain(&object)), (2, vec!["syntax-error"]));
}

/// The cells of the table's last row.
fn last_row(arguments: &[&str]) -> Vec<String> {
    let output = cargo_bin_cmd!("denota").arg("approx").args(arguments).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    table
        .lines()
        .last()
        .unwrap()
        .split("  ")
        .map(|cell| cell.trim().to_owned())
        .filter(|cell| !cell.is_empty())
        .collect()
}

#[test]
fn results_that_differ_late_or_only_in_their_output_look_different() {
    let program = format!("(list {}(eval x))", "1 ".repeat(100));
    let row = last_row(&["--upto", "1", "--input", "(define x 3..4)", "-e", &program]);
    assert!(row[1].ends_with(" 1 3)") && row[2].ends_with(" 1 4)") && row[1].len() < 100, "{row:?}");
    let row = last_row(&["--upto", "1", "--input", "(define x 3..4)", "-e", "(display x) (eval 0)"]);
    assert_eq!(row, ["1", "0, output: 3", "0, output: 4"]);
}
