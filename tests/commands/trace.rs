//! Traces as text and as JSON.

use crate::common;
use crate::common::{Finished, cases, denota, denota_with_input, is_closed, text};
use serde_json::{Value, json};

const LOOP: &str = "(define f #f) (set! f (lambda a (f))) (f)";

fn trace(flags: &str, program: &str) -> Finished {
    denota(&["trace", "-e", program].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>())
}

fn steps(flags: &str, program: &str) -> Vec<Value> {
    trace(&format!("--json {flags}"), program).json()["trace"].as_array().unwrap().clone()
}

#[test]
fn a_step_has_its_phrase_clause_value_and_writes() {
    let all = steps("", "(if #f 1 (cons 2 3))");
    let about = |phrase: &str| all.iter().find(|step| step["phrase"] == phrase).unwrap();
    let call = about("(cons 2 3)");
    assert_eq!([&call["clause"], &call["column"], &call["tail"]], [&json!("Call"), &json!(10), &json!(true)]);
    assert_eq!([&about("#f")["passed"], &about("#f")["tail"]], [&json!(["#f"]), &json!(false)]);
    assert!(all.iter().all(|step| step["phrase"] != "1"));
    let writes = &all.iter().find(|step| step["function"] == "cons").unwrap()["store"];
    let allocated = |location, value| json!({ "action": "alloc", "location": location, "value": value });
    assert_eq!(*writes, json!([allocated("α₂", "2"), allocated("α₃", "3")]));
    assert_eq!(call["passed"], json!(["⟨α₂, α₃⟩"]));
}

#[test]
fn an_assignment_that_changes_nothing_is_shown() {
    let sets = steps("--clause set", "(define x 1) (set! x 1) 0");
    assert_eq!(sets[0]["store"], json!([{ "action": "assign", "location": "α₂", "value": "1" }]));
}

#[test]
fn evaluated_phrases_are_written_out() {
    let phrases: Vec<_> =
        steps("--clause Call", "(eval (list '+ 1 2))").iter().map(|step| step["phrase"].clone()).collect();
    assert_eq!(phrases, ["(list '+ 1 2)", "(+ 1 2)"]);
}

#[test]
fn a_continuation_that_is_resumed_passes_on_again() {
    let program = "(define k #f) (define n (call/cc (lambda a (set! k (car a))))) (if (number? n) n (k 5))";
    assert_eq!(steps("--clause call/cc", program)[0]["passed"], json!(["#<unspecified>", "5"]));
}

#[test]
fn a_long_run_is_cut_and_says_so() {
    let finished = trace("--steps 500", LOOP);
    assert!(finished.stdout.contains("The trace is cut after 500 steps") && finished.code == 3, "{}", finished.stdout);
    let all = steps("--steps 500", LOOP);
    assert_eq!(all.len(), 500);
    assert!(all.iter().all(|step| step["depth"].as_u64() < Some(8)), "tail calls do not nest");
    assert_eq!(trace("--json --lang r5rs", "(make-vector 100000 0)").json()["cut"], true);
}

#[test]
fn steps_can_be_selected() {
    let depths = |flags| steps(flags, "(+ 1 (* 2 3))").iter().map(|step| step["depth"].as_u64()).max().flatten();
    assert!(depths("") > Some(2) && depths("--depth 2") == Some(2));
    assert!(steps("--brief", "(list 1)").iter().all(|step| step["function"] != "list"));
    let misspelt = trace("--clause Lamda", "1");
    assert!(misspelt.code == 2 && misspelt.stderr.contains("the nearest are Lambda"), "{}", misspelt.stderr);
}

#[test]
fn tracing_changes_no_result() {
    for case in cases("named.jsonl").iter().filter(|case| is_closed(case) && text(case, "outcome") != "syntax-error") {
        let run = |command| {
            denota(&[command, "--json", "--fuel", "5000", "-l", text(case, "language"), "-e", text(case, "program")])
                .json()
        };
        let (plain, traced) = (run("run"), run("trace"));
        for field in ["outcome", "value", "output", "reason", "line", "column", "steps"] {
            assert_eq!(plain[field], traced[field], "{field} of {case}");
        }
    }
}

#[test]
fn two_runs_part_where_a_phrase_gives_another_value() {
    let parting = |program| trace("--json -l scm -l scm+recursive-define", program).json()["parting"].clone();
    let parted = parting("(define f (lambda a f)) (f)");
    assert_eq!(parted[0]["event"], "ℰ⟦f⟧ passes on #<unallocated>");
    assert_eq!(parted[1]["event"], "ℰ⟦f⟧ passes on λ⟦(lambda a f)⟧");
    assert_eq!(parting("(define p (cons 1 2)) (car p)"), Value::Null, "only their locations differ");
}

#[test]
fn the_repl_traces_until_it_is_told_to_stop() {
    let finished = denota_with_input(&["repl"], "(define x 7)\n:trace --clause Ide\nx\n:trace off\nx\n");
    let lines: Vec<_> = finished.stdout.lines().collect();
    assert!(
        matches!(lines[..], [step, end, "7"] if step.ends_with("ℰ⟦x⟧  ‹Ide›  ⇒ 7") && end.ends_with("the value is 7")),
        "{lines:?}"
    );
}

#[test]
fn a_continuation_from_an_earlier_input_is_traced() {
    let inputs = "(define k #f) (+ 1 (call/cc (lambda a (if (set! k (car a)) 1 1))))\n:trace\n(k 5)\n";
    let shown = denota_with_input(&["repl"], inputs).stdout;
    assert!(shown.contains("procedure⟦+⟧ ⟨1, 5⟩  ⇒ 6"), "{shown}");
}

#[test]
fn a_page_replaces_only_a_page() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("program.scm"), "1").unwrap();
    let code = |page| common::denota_in(folder.path(), &["trace", "--html", page, "program.scm"], "").code;
    assert_eq!(["program.scm", "-", "page.html", "page.html"].map(code), [2, 2, 0, 0]);
    assert_eq!(std::fs::read_to_string(folder.path().join("program.scm")).unwrap(), "1");
}
