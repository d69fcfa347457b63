//! Past a limit, the refusal is clear. `depth` and `r5rs_depth` have nesting and macro expansion.

use crate::common;
use crate::common::{denota_with_input, run, value};
use denota::prelude::*;

fn refusal(language: &str, program: &str, limits: Limits) -> String {
    match run(language, program, limits).outcome {
        Outcome::SyntaxError { reason, .. } => reason,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_text_that_is_too_large_is_refused_before_it_is_read() {
    let finished = denota_with_input(&["run", "-"], vec![b' '; (64 << 20) + 1]);
    assert!(finished.code == 2 && finished.stderr.contains("limit of 64 MiB"), "{}", finished.stderr);
    for language in ["scmq", "r5rs"] {
        let literal = format!("'({})", "1 ".repeat(100_000));
        assert!(refusal(language, &literal, Limits::default().memory(1 << 20)).contains("too large to read"));
        assert!(refusal(language, &"9".repeat(100_001), Limits::default()).contains("limit of 100000 bytes"));
    }
}

#[test]
fn a_value_that_is_too_large_is_not_made() {
    for program in ["(expt 7 100000000)", "(expt 1/7 -100000000)", "(make-vector 300000000)", "(make-string 300000000)"]
    {
        assert_eq!(run("r5rs", program, Limits::default()).outcome, Outcome::Exhausted(Limit::Size), "{program}");
    }
    assert_eq!(value("r5rs", "(list (expt 1 (expt 10 30)) (expt -1 100000001) (expt 0 100000000))"), "(1 -1 0)");
}

#[test]
fn a_heavily_shared_value_is_refused_before_it_is_written() {
    let doubled = |times: usize| format!("(define x (list 1)) {} x", "(set! x (cons x x))".repeat(times));
    for language in ["scm", "r5rs"] {
        assert_eq!(value(language, &doubled(2)), "(((1) 1) (1) 1)");
        let report = run(language, &doubled(100), Limits::default().memory(2 << 30).fuel(100_000));
        assert_eq!(report.outcome, Outcome::Exhausted(Limit::Memory));
        assert!(report.diagnostics.concat().contains("a shared part is written out each time"));
    }
}

#[test]
fn the_expansions_of_all_forms_count_together() {
    let twice = "(define-syntax twice (syntax-rules () ((_ () x) 'x) ((_ (n . m) x) (twice m (x x)))))";
    let uses = |count: usize| format!("{twice} {}", format!("(twice ({}) a)", "n ".repeat(17)).repeat(count));
    assert!(refusal("r5rs", &uses(20), Limits::default()).contains("limit of 2000000 nodes"));
}

#[cfg(target_os = "linux")]
fn under_ulimit(megabytes: usize, arguments: &[&str]) -> (Option<i32>, String) {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit -v {}; exec "$0" "$@""#, megabytes << 10), env!("CARGO_BIN_EXE_denota")]);
    let finished = shell.args(arguments).output().unwrap();
    (finished.status.code(), String::from_utf8(finished.stderr).unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn under_ulimit_a_search_takes_fewer_threads() {
    let arguments = ["check", "--lang", "scm", "--lang", "scmq", "--count", "100", "--jobs", "64"];
    let warning = "warning: the search was shallow: some clauses were never reached\n";
    assert_eq!(under_ulimit(300, &arguments), (Some(0), warning.to_owned()));
}

#[cfg(target_os = "linux")]
#[test]
fn under_ulimit_a_run_ends_with_a_message() {
    for (program, message) in [
        ("(define (f) (+ 1 (f))) (f)", "`ulimit` or a container gives this process only 300M"),
        ("(make-vector 50000000)", "`ulimit` or a container gives this process only 300M"),
        ("(expt 7 100000000)", "past the limit of size"),
    ] {
        let (code, errors) = under_ulimit(300, &["run", "--lang", "r5rs", "-e", program]);
        assert!(code == Some(3) && errors.contains(message), "{program}: {errors}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn where_the_system_refuses_memory_there_is_still_a_message() {
    for template in ["(list (m x ...))", "(m x ... x ...)"] {
        let program = format!("(define-syntax m (syntax-rules () ((_ x ...) {template}))) (m 1)");
        let message = "error: out of memory: the system gives this process no more\n".to_owned();
        assert_eq!(under_ulimit(150, &["run", "--lang", "r5rs", "-e", &program]), (Some(3), message), "{template}");
    }
}

#[test]
fn a_run_has_exactly_the_steps_of_its_fuel_whether_or_not_it_looks_at_each() {
    use denota::domain::Limits;
    for (language, program) in [
        ("scm", "(display (car (list 1 2))) (display (cons 3 4)) (car 5)"),
        ("r5rs", "(define (f x) (display x) (cons x x)) (f 1) (f (car (f 2))) (cdr (car (f 3)))"),
    ] {
        let whole = common::run(language, program, Limits::default()).steps;
        for fuel in 1..=whole + 1 {
            let limits = Limits::default().fuel(fuel);
            let [quick, careful] =
                [limits.clone(), limits.collect_always()].map(|own| common::run(language, program, own));
            assert_eq!(
                (&quick.outcome, &quick.output, quick.steps),
                (&careful.outcome, &careful.output, careful.steps)
            );
            assert_eq!(quick.outcome.name() == "exhausted", fuel < whole, "{language} with {fuel}");
        }
    }
}
