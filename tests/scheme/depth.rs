//! No program overflows the native stack, and none outgrows its limits.

use crate::common::{on_a_small_stack, run, value};
use denota::{
    domain::{Limit, Limits},
    workbench::Outcome,
};

/// Defines `f`, which recurses on its first argument and gives `base` at 0.
fn recursive(base: &str, step: &str) -> String {
    format!(
        "(define f #f) (define f (lambda a (if (= (car a) 0) {base} {})))",
        step.replace("REST", "(f (- (car a) 1))")
    )
}

#[test]
fn recursion_a_million_deep_gives_its_answer() {
    assert_eq!(on_a_small_stack(|| value("scm", &(recursive("0", "(+ 1 REST)") + "(f 1000000)"))), "1000000");
}

#[test]
fn recursion_a_million_deep_can_end_in_bottom() {
    let outcome =
        on_a_small_stack(|| run("scm", &(recursive("(1 2)", "(+ 1 REST)") + "(f 1000000)"), Limits::default()).outcome);
    assert!(matches!(outcome, Outcome::Bottom { reason, .. } if reason == "applied 1, which is not a procedure"));
}

const DEEP: usize = 50_000;

#[test]
fn deep_values_are_compared_printed_and_dropped() {
    let nested = recursive("0", "(list REST)") + &format!("(if (equal? (f {DEEP}) (f {DEEP})) (f {DEEP}) #f)");
    assert_eq!(on_a_small_stack(move || value("scm", &nested)), format!("{}0{}", "(".repeat(DEEP), ")".repeat(DEEP)));
}

#[test]
fn deep_and_long_data_are_evaluated() {
    let deep = recursive("0", "(list '+ 1 REST)") + &format!("(eval (f {DEEP}))");
    let long = recursive("'()", "(cons 1 REST)") + &format!("(+ (eval (cons '+ (f {DEEP}))) (apply + (f {DEEP})))");
    assert_eq!(
        on_a_small_stack(move || [value("scmqe", &deep), value("scmqe", &long)]),
        [DEEP, 2 * DEEP].map(|n| n.to_string())
    );
}

#[test]
fn deep_and_long_text_is_read() {
    let wrapped = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(DEEP), close.repeat(DEEP));
    let definitions: String = (0..DEEP).map(|n| format!("(define x{} (+ x{n} 1))", n + 1)).collect();
    let programs = [
        wrapped("(+ 1 ", "0", ")"),
        wrapped("(begin ", &DEEP.to_string(), ")"),
        wrapped("(lambda x ", "0", ")") + &DEEP.to_string(),
        wrapped("'", &DEEP.to_string(), ""),
        format!("(+ . {})", wrapped("(1 . ", "()", ")")),
        format!("(apply + '{})", wrapped("(1 . ", "()", ")")),
        format!("(define x0 0) {definitions} x{DEEP}"),
    ];
    for program in programs {
        assert_eq!(on_a_small_stack(move || value("scmq+recursive-define", &program)), DEEP.to_string());
    }
}

#[test]
fn nesting_past_the_limit_is_a_syntax_error() {
    let outcome = run("scm", &"(".repeat(1_000_000), Limits::default()).outcome;
    assert!(matches!(outcome, Outcome::SyntaxError { position, .. } if position.column == 100_001));
}

#[test]
fn garbage_and_tail_calls_take_no_space() {
    let loops =
        ["(f (- (car a) 1) ((lambda k (set! k (lambda x k)))))", "(call/cc (lambda k (apply f (list (- (car a) 1)))))"];
    for step in loops {
        let report = run("scm", &(recursive("0", step) + "(f 50000)"), Limits::default().memory(1 << 20));
        assert_eq!(report.value(), Some("0"), "{step}");
    }
}

#[test]
fn whatever_grows_meets_the_limits() {
    let ring = "(define p (list 1)) (set-cdr! p p)";
    let shared = recursive("0", "((lambda x (cons (car x) (car x))) REST)");
    let programs = [
        recursive("0", "(+ 1 REST)") + "(f -1)",
        recursive("0", "(f (* (car a) (car a)))") + "(f 2)",
        recursive("0", "(f 1 a)") + "(f 1)",
        recursive("0", "(f 1 (display 1234567890123456789))") + "(f 1)",
        format!("{ring} (apply + p)"),
        format!("{ring} (eval p)"),
        format!("{shared} (f 100)"),
        format!("{shared} (eval (f 100))"),
    ];
    for program in programs {
        for (limits, limit) in
            [(Limits::default().memory(200_000), Limit::Memory), (Limits::default().fuel(50_000), Limit::Fuel)]
        {
            assert_eq!(run("scmqe", &program, limits).outcome, Outcome::Exhausted(limit), "{program}");
        }
    }
}
