//! Programs with known results: `tests/cases` and `examples/programs`.

use crate::common::{cases, denota, denota_in, files, is_closed, run, text};
use denota::{domain::Limits, workbench::Source};

#[test]
fn every_case_gives_its_result_through_the_binary() {
    for case in cases(".jsonl") {
        let arguments = ["run", "--json", "--lang", text(&case, "language"), "-e", text(&case, "program")];
        let finished = denota_in(tempfile::tempdir().unwrap().path(), &arguments, text(&case, "input"));
        let result = finished.json();
        for field in ["language", "outcome", "value", "output"] {
            assert_eq!(text(&result, field), text(&case, field), "{field} of {case}");
        }
        assert!(text(&result, "reason").starts_with(text(&case, "reason")), "{result} for {case}");
        let code = match text(&case, "outcome") {
            "value" => 0,
            "syntax-error" => 2,
            _ => 1,
        };
        assert_eq!((finished.code, result["line"].is_u64()), (code, code != 0), "{case}");
    }
}

/// A collection in R5RS's initial store is slow, so its long loops are left out where each step has one.
fn is_long(case: &serde_json::Value) -> bool {
    let fuel = Limits::default().fuel(20_000);
    case["language"] == "r5rs" && run("r5rs", text(case, "program"), fuel).outcome.name() == "exhausted"
}

#[test]
fn collecting_at_every_step_changes_nothing() {
    for case in cases(".jsonl").into_iter().filter(|case| is_closed(case) && !is_long(case)) {
        let [usual, forced] = [Limits::default(), Limits::default().collect_always()]
            .map(|limits| run(text(&case, "language"), text(&case, "program"), limits));
        assert_eq!((forced.outcome.name(), forced.value()), (text(&case, "outcome"), case["value"].as_str()), "{case}");
        assert_eq!((forced.outcome, forced.output, forced.steps), (usual.outcome, usual.output, usual.steps), "{case}");
    }
}

#[test]
fn collecting_at_every_step_leaves_earlier_snapshots_whole() {
    for case in cases(".jsonl").iter().filter(|case| case["outcome"] != "syntax-error" && !is_long(case)) {
        let mut runner = denota::workbench().runner(text(case, "language")).unwrap();
        let mut run = |program: &str| runner.run(Source::new("input", program), Limits::default().collect_always());
        run("(define kept (list 1 (list 2 3) ((lambda a (lambda b a)) 4)))");
        // Every cell of that list becomes garbage, and the case then reuses its locations.
        run("(set! kept 0)");
        run(text(case, "program"));
        assert!(runner.undo() && runner.undo());
        let probe = Source::new("probe", "(list (car kept) (car (cdr kept)) ((car (cdr (cdr kept)))))");
        assert_eq!(runner.run(probe, Limits::default()).value(), Some("(1 (2 3) (4))"), "{case}");
    }
}

/// Each example ends with lines `;; LANGUAGE => RESULT`, or has a file with its output.
#[test]
fn the_examples_give_the_results_that_they_state() {
    for (path, program) in files("examples/programs", ".scm") {
        if let Ok(output) = std::fs::read_to_string(path.replace(".scm", ".out")) {
            let finished = denota(&["run", &path]);
            assert_eq!((finished.code, finished.stdout), (0, output), "{path}");
            continue;
        }
        let claims: Vec<_> = program.lines().filter_map(|line| line.strip_prefix(";; ")?.split_once(" => ")).collect();
        assert_eq!(denota(&["run", "--json", &path]).json()["language"], claims[0].0, "{path}");
        for (language, claimed) in claims {
            let result = denota(&["run", "--json", "--lang", language, &path]).json();
            assert_eq!(if result["outcome"] == "bottom" { "⊥" } else { text(&result, "value") }, claimed, "{path}");
        }
    }
}
