//! R5RS: tail calls take no space, and no program overflows the stack or outgrows its limits.

use crate::common::{on_a_small_stack, run, value};
use denota::{
    domain::{Limit, Limits},
    workbench::Outcome,
};

/// Runs a loop in which `context` has the call for the next round in place of `NEXT`.
fn looped(context: &str) -> Outcome {
    let program = format!("(define (f n) (if (= n 0) 'done {})) (f 20000)", context.replace("NEXT", "(f (- n 1))"));
    run("r5rs", &program, Limits::default().memory(1 << 20)).outcome
}

#[test]
fn every_tail_context_of_section_3_5_takes_constant_space() {
    let contexts = [
        "((lambda () (define a 1) a NEXT))",
        "(if #t NEXT 1)",
        "(if #t NEXT)",
        "(cond (#f 1) (#t 1 NEXT))",
        "(cond (#f) (else NEXT))",
        "(cond ((- n 1) => f))",
        "(case 1 ((1) NEXT))",
        "(case 1 ((2) 1) (else 1 NEXT))",
        "(and 1 NEXT)",
        "(or #f NEXT)",
        "(let ((a 1)) NEXT)",
        "(let loop ((a 1)) NEXT)",
        "(let* ((a 1) (b a)) NEXT)",
        "(letrec ((a 1)) NEXT)",
        "(let-syntax () NEXT)",
        "(letrec-syntax () 1 NEXT)",
        "(begin 1 NEXT)",
        "(do () (#t 1 NEXT))",
        "(apply f (list (- n 1)))",
        "(apply f (- n 1) '())",
        "(call/cc (lambda (k) NEXT))",
        "(call-with-values (lambda () (- n 1)) f)",
        "(eval (list 'f (- n 1)) (interaction-environment))",
    ];
    for context in contexts {
        assert!(matches!(looped(context), Outcome::Value { value, .. } if value == "done"), "{context}");
    }
    assert_eq!(looped("(list NEXT)"), Outcome::Exhausted(Limit::Memory));
}

const DEEP: usize = 10_000;

#[test]
fn deep_and_long_programs_give_their_answers() {
    let wrapped = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(DEEP), close.repeat(DEEP));
    let names: String = (0..DEEP).map(|n| format!(" x{n}")).collect();
    let depth = "(define (depth x) (cond ((pair? x) (+ 1 (depth (car x)))) ((vector? x) (+ 1 (depth (vector-ref x 0)))) (else 0)))";
    let nest = "(define (nest n wrap) (if (= n 0) 0 (wrap (nest (- n 1) wrap))))";
    let programs = [
        wrapped("(+ 1 ", "0", ")"),
        format!("(define x 0) {}", wrapped("(let ((x (+ x 1))) ", "x", ")")),
        format!("(let* ((x 0) {}) x)", "(x (+ x 1))".repeat(DEEP)),
        format!("(cond {} (else {DEEP}))", "(#f)".repeat(DEEP)),
        format!("((lambda ({names}) (+ {names})) {})", " 1".repeat(DEEP)),
        format!("{depth} (depth '{})", wrapped("#(", "0", ")")),
        format!("{depth} (depth `{})", wrapped("(", ",0", ")")),
        format!("(length `({}))", ",1 ".repeat(DEEP)),
        format!(
            "{depth} (define-syntax m (syntax-rules () ((_ {0}) '{0}))) (depth (m {1}))",
            wrapped("(", "x", ")"),
            wrapped("(", "0", ")")
        ),
        format!("{nest} (eval (nest {DEEP} (lambda (x) (list '+ 1 x))) (scheme-report-environment 5))"),
        format!("{nest} (if (equal? (nest {DEEP} vector) (nest {DEEP} vector)) {DEEP})"),
        format!("(apply + (map - (vector->list (make-vector {DEEP} -1))))"),
        format!("(define (f n) (if (= n 0) (delay 0) (delay (+ 1 (force (f (- n 1))))))) (force (f {DEEP}))"),
        format!(
            "(define left 0) (define (leave) (set! left (+ left 1)))
             (define (f n k) (if (= n 0) (k 0) (dynamic-wind list (lambda () (f (- n 1) k)) leave)))
             (call/cc (lambda (k) (f {DEEP} k))) left"
        ),
    ];
    for program in programs {
        let start: String = program.chars().take(150).collect();
        assert_eq!(on_a_small_stack(move || value("r5rs", &program)), DEEP.to_string(), "{start}");
    }
}

#[test]
fn runaway_expansion_is_a_syntax_error() {
    let many = format!("(m ({}) 1)", "1 ".repeat(60));
    let macros = [
        ("((_ x) (m x))", "(m 1)"),
        ("((_ x ...) (m x ... x ...))", "(m 1)"),
        ("((_ x) (list (m x)))", "(m 1)"),
        ("((_ x) (lambda () (define-syntax n (syntax-rules () ((_) x))) (m x)))", "(m 1)"),
        ("((_ x) (begin (define y x) (m x)))", "(m 1)"),
        ("((_ () x) 'x) ((_ (a . n) x) (m n (x x)))", &many),
    ];
    for (rules, used) in macros {
        let program = format!("(define-syntax m (syntax-rules () {rules}))\n{used}");
        let outcome = on_a_small_stack(move || run("r5rs", &program, Limits::default()).outcome);
        let is_told = |reason: &str, line| reason.starts_with("macro expansion") && line == 2;
        assert!(
            matches!(&outcome, Outcome::SyntaxError { reason, position, .. } if is_told(reason, position.line)),
            "{outcome:?}"
        );
    }
}

#[test]
fn whatever_grows_meets_the_limits() {
    let ring = "(define (ring) (let ((p (list 1))) (set-cdr! p p) p))";
    let programs = [
        "(let f () (+ 1 (f)))".to_owned(),
        "(let f ((s \"a\")) (f (string-append s s)))".to_owned(),
        "(let f ((s '(1))) (f (append s s)))".to_owned(),
        "(let f ((n 3)) (f (* n n)))".to_owned(),
        "(do ((n 0 (+ n 1))) (#f) (string->symbol (string-append \"a long name, \" (number->string n))))".to_owned(),
        "(make-vector 100000000000)".to_owned(),
        "(expt 7 100000000000)".to_owned(),
        "(do ((n 0 (+ n 1)) (x 0 (vector x x))) ((= n 100) x))".to_owned(),
        format!("{ring} (apply + (ring))"),
        format!("{ring} (map - (ring))"),
    ];
    for program in programs {
        for (limits, limit) in
            [(Limits::default().memory(500_000), Limit::Memory), (Limits::default().fuel(50_000), Limit::Fuel)]
        {
            assert_eq!(run("r5rs", &program, limits).outcome, Outcome::Exhausted(limit), "{program}");
        }
    }
    for slow in [&format!("{ring} (equal? (ring) (ring))"), "(let f ((r 3/2)) (f (* r r)))"] {
        assert_eq!(run("r5rs", slow, Limits::default().fuel(50_000)).outcome, Outcome::Exhausted(Limit::Fuel));
    }
}

#[test]
fn cycles_are_written_refused_and_quoted() {
    let ring = "(define p (list 1 2)) (set-cdr! (cdr p) p) (define v (vector p 0)) (vector-set! v 1 v)";
    let quoted = "(eq? v (eval (list 'quote v) (null-environment 5)))";
    assert_eq!(value("r5rs", &format!("{ring} (list v (list? p) {quoted})")), "(#0=#(#1=(1 2 . #1#) #0#) #f #t)");
    for program in ["(length p)", "(memq 0 p)", "(append p 1)", "(eval p (null-environment 5))"] {
        assert_eq!(run("r5rs", &format!("{ring} {program}"), Limits::default()).outcome.name(), "wrong", "{program}");
    }
}
