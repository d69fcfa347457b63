//! What users are told about ⊥, surprises and bad syntax.

use crate::common::{denota, value};

fn transcript(runs: &[(&str, &str)]) -> String {
    let run = |(language, program): &(&str, &str)| {
        let finished = denota(&["run", "--lang", language, "-e", program]);
        format!("### {language}: {program}\n{}{}exit {}\n\n", finished.stderr, finished.stdout, finished.code)
    };
    runs.iter().map(run).collect()
}

#[test]
fn bottom_shows_its_place_equation_and_reason() {
    insta::assert_snapshot!(transcript(&[
        ("scm", "(display 7)\n  (1 2)"),
        ("scm", "(if (car 5) 1 1)"),
        ("scm", "(list 1 (cdr #t))"),
        ("scm", "(+ 1 car)"),
        ("scm", "(cons 1)"),
        ("scm", "(quotient 1 0)"),
        ("scm", "(eq? car car)"),
        ("scm+strict+recursive-define", "(define y x) (define x 1)"),
        ("scmqe", "(eval (list 'quote car))"),
    ]));
}

#[test]
fn a_surprise_that_causes_bottom_names_its_repair() {
    insta::assert_snapshot!(transcript(&[
        ("scm", "(define f (lambda a (f))) (f)"),
        ("scm+strict", "(define f (lambda a (g))) (define g f) (f)"),
        ("scm", "(define y x) (+ y 1)"),
        ("scmqe", "(eval '(car '(1 2)))"),
        ("scmqe", "(eval '((lambda x x) 1))"),
        ("scmqe", "(eval '(eval 1))"),
        ("scmqe", "(define f car) (eval '(f 1))"),
    ]));
}

#[test]
fn a_surprise_that_is_not_the_cause_is_a_warning() {
    insta::assert_snapshot!(transcript(&[
        ("scm", "(set! x 5) x"),
        ("scm", "(define f (lambda a f)) (f)"),
        ("scm", "(car 5) 42"),
        ("scm", "x (1 2)"),
        ("scmq", "''a"),
        ("scmqe", "(eval '(if #t 1 ((lambda x x))))"),
    ]));
}

#[test]
fn a_repaired_or_unsurprising_program_has_no_warning() {
    let programs = [
        ("scm+recursive-define", "(define f (lambda a (g))) (define g list) (f)"),
        ("scm", "(define let list) (let 1)"),
        ("scmq+nested-quote", "''a"),
        ("scmq", "'(quote x)"),
        ("scmqe+full-eval", "(eval '((lambda x x) 1))"),
    ];
    for (language, program) in programs {
        let finished = denota(&["run", "--lang", language, "-e", program]);
        assert_eq!((finished.code, &*finished.stderr), (0, ""), "{program}");
    }
}

#[test]
fn ordinary_scheme_gets_a_hint() {
    insta::assert_snapshot!(transcript(&[
        ("scm", "(lambda (x) x)"),
        ("scm", "(lambda x 1 2)"),
        ("scm", "(define (f x) x)"),
        ("scm", "(if 1 2)"),
        ("scm", "(let ((x 1)) x)"),
        ("scm", "(let () 1)"),
        ("scm", "(cadr (list 1 2))"),
        ("scm", "(list 'a)"),
        ("scmq", "(eval 1)"),
    ]));
}

#[test]
fn a_syntax_error_has_its_line_and_column() {
    let errors = [
        ("(list 1\n  (list 2)", 1, 1, "never closed"),
        ("1\n 2)", 2, 3, "closes nothing"),
        ("(λ 1]", 1, 5, "expected `)`"),
        ("(list ')", 1, 7, "nothing to quote"),
        ("'(a . b c)", 1, 5, "a dot belongs"),
        ("'(. a)", 1, 3, "a dot belongs"),
        ("'(a .)", 1, 5, "a dot belongs"),
        ("(f . x)", 1, 1, "not an expression"),
        ("\t(set! 1 2)", 1, 8, "expected an identifier"),
        ("(list\r\n\r\n if)", 3, 2, "is a keyword"),
        ("(begin)", 1, 1, "at least one form"),
        ("(display \"a b\")", 1, 10, "no strings"),
        ("(+ 1.5 1)", 1, 4, "only integers"),
        ("1/2", 1, 1, "only integers"),
        ("(+ −1)", 1, 4, "typographic"),
        ("(car ‘a)", 1, 6, "curly quote"),
        ("'#proc", 1, 2, "not a boolean"),
        ("a\u{200b}b", 1, 2, "U+200B"),
        ("\u{1b}[1m(list)", 1, 1, "escape code"),
        ("1 #| open", 1, 3, "never closed"),
    ];
    for (program, line, column, reason) in errors {
        let finished = denota(&["run", "--json", "-e", program]);
        let result = finished.json();
        assert_eq!((finished.code, &result["line"], &result["column"]), (2, &line.into(), &column.into()), "{program}");
        assert!(result["reason"].as_str().unwrap().contains(reason), "{result}");
    }
}

#[test]
fn only_cycles_get_labels() {
    let written = |program: &str| value("scm", &format!("(define p (list 1 2)) (define q (list 3)) {program}"));
    assert_eq!(written("(list p p)"), "((1 2) (1 2))");
    assert_eq!(written("(set-cdr! (cdr p) p) p"), "#0=(1 2 . #0#)");
    assert_eq!(written("(set-car! (cdr p) (cdr p)) p"), "(1 . #0=(#0#))");
    assert_eq!(written("(set-car! p p) (set-cdr! q q) (list q p q)"), "(#0=(3 . #0#) #1=(#1# 2) #0#)");
}
