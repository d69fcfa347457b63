//! Files of Scheme as students and teachers have them.

use crate::common::{Finished, denota, denota_in, denota_with_input, value};
use crate::r5rs;
use denota::{
    domain::Limits,
    workbench::{Language, Runner, Source},
};
use serde_json::json;

#[path = "../../languages/src/sicp.rs"]
mod sicp;

fn run(program: &str) -> Finished {
    denota_with_input(&["run", "-"], program)
}

fn in_folder(files: &[(&str, &[u8])], arguments: &[&str]) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    denota_in(folder.path(), arguments, "")
}

#[test]
fn a_lang_line_chooses_the_language() {
    for (program, language, value) in [
        ("#lang r5rs\n'Ab", "r5rs", "ab"),
        ("#lang sicp\r\n'Ab", "r5rs+sicp", "Ab"),
        ("\u{feff};; Exercise 1.1\n\n#| by me |#\n#lang  sicp ; the book's\n(inc 1)", "r5rs+sicp", "2"),
        ("#!/usr/bin/env denota\n#lang sicp (dec 1)", "r5rs+sicp", "0"),
    ] {
        let result = denota_with_input(&["run", "--json", "-"], program).json();
        assert_eq!((&result["language"], &result["value"]), (&json!(language), &json!(value)), "{program}");
    }
    assert_eq!(denota(&["run", "--lang", "r5rs+case-sensitive", "-e", "#lang r5rs\n'Ab"]).stdout, "Ab\n");
    assert!(denota(&["compare", "-e", "#lang sicp\n1"]).stdout.contains("r5rs+sicp"));
    assert!(run("#lang sicp\n\n(car 1)").stderr.contains("<stdin>:3:1"));
}

#[test]
fn any_other_lang_is_refused_by_name() {
    for (name, advice) in [("racket", "try `#lang r5rs`"), ("planet neil/sicp", "write `#lang sicp`"), ("scm", "try")] {
        let refused = run(&format!("; mine\n#lang {name}\n1"));
        assert_eq!(refused.code, 2);
        for part in [&format!("`#lang {name}` is not a language"), advice, "<stdin>:2:1"] {
            assert!(refused.stderr.contains(part), "{}", refused.stderr);
        }
    }
}

#[test]
fn sicp_has_what_the_book_assumes_and_another_crate_can_build_it() {
    let ones = "(define ones (cons-stream 1 ones)) (define (cons a b) 'mine) (car (force (cdr (cons-stream 0 ones))))";
    for (program, expected) in [
        ("(list true false nil the-empty-stream (inc 1) (dec 1.5) (identity 'A))", "(#t #f () () 2 0.5 A)"),
        ("(list (stream-null? the-empty-stream) (stream-null? (cons-stream 1 (car 0))))", "(#t #f)"),
        (ones, "1"),
        ("(define (inc x) 'own) (define nil 7) (list (inc 1) nil)", "(own 7)"),
        ("(define (modulo a b) 9) (random 1)", "0"),
        ("(let ((drawn (random 1/2))) (list (inexact? drawn) (<= 0 drawn 1/2)))", "(#t #t)"),
        ("(define items '(1 2)) (set-cdr! (cdr items) '(3)) (#%provide items) items", "(1 2 3)"),
        ("(let* ((start (runtime)) (end (runtime))) (and (integer? start) (< start end)))", "#t"),
    ] {
        assert_eq!(value("r5rs+sicp", program), expected, "{program}");
        let semantics = sicp::sicp(&r5rs::R5rs::semantics().unwrap()).unwrap();
        let report = Runner::new::<r5rs::R5rs>("outside", semantics).run(Source::new("", program), Limits::default());
        assert_eq!(report.value(), Some(expected));
    }
    assert_eq!(value("r5rs+sicp+right-to-left+case-sensitive", "(list nil 'A)"), "(() A)");
}

#[test]
fn error_gives_wrong_with_the_users_message() {
    let program = "#lang sicp\n(display 1)\n  (error \"Unknown request: DISPATCH\" 'add \"x\" (list 1 2))";
    let result = denota_with_input(&["run", "--json", "-"], program).json();
    let reason = "Unknown request: DISPATCH add \"x\" (1 2)";
    assert_eq!([&result["outcome"], &result["reason"], &result["output"]], ["wrong", reason, "1"]);
    assert_eq!([&result["line"], &result["column"]], [3, 3]);
    assert!(run("#lang sicp\n(random 0)").stderr.contains("random takes a positive"));
}

#[test]
fn time_and_chance_are_the_same_in_every_run_and_chance_is_even() {
    let program = "(list (random 1000000) (random 1.) (random (expt 10 30)) (runtime))";
    assert_eq!(value("r5rs+sicp", program), value("r5rs+sicp", program));
    let counts = "(define counts (make-vector 6 0))
        (do ((i 0 (+ i 1))) ((= i 1200) (let ((all (vector->list counts))) (< 150 (apply min all) (apply max all) 250)))
          (let ((n (random 6))) (vector-set! counts n (inc (vector-ref counts n)))))";
    assert_eq!(value("r5rs+sicp", counts), "#t");
    let ranges =
        "(list (< (expt 10 25) (random (expt 10 30)) (expt 10 30)) (< 0 (random 2.) 2) (inexact? (random 2.)))";
    assert_eq!(value("r5rs+sicp", ranges), "(#t #t #t)");
}

#[test]
fn an_undefined_name_gets_a_hint() {
    for (language, program, hint) in [
        ("r5rs", "(displya 1)", "did you mean `display`?"),
        ("r5rs", "(define (prime? n) #t) (prime 2)", "did you mean `prime?`?"),
        ("r5rs", "(define (f make-rat) (mkae-rat 1)) (f 1)", "did you mean `make-rat`?"),
        ("r5rs", "(lamda (x) x)", "did you mean `lambda`?"),
        ("r5rs+sicp", "(identiy 1)", "did you mean `identity`?"),
        ("r5rs+sicp", "(Display 1)", "did you mean `display`?"),
        ("r5rs", "(cons 1 nil)", "the variation `sicp` has it"),
        ("r5rs", "(when #t 1)", "`when` is from R6RS and R7RS"),
        ("r5rs", "(assert #t)", "`assert` is from R6RS"),
        ("r5rs", "(import (scheme base))", "R5RS has no libraries"),
        ("r5rs", "(require \"x.rkt\")", "`require` is Racket's"),
        ("r5rs", "(1+ 2)", "write (+ n 1)"),
        ("r5rs+sicp", "(amb 1 2)", "define it as a macro"),
        ("r5rs+sicp", "((λ (x) x) 1)", "write `lambda`"),
        ("r5rs+sicp", "(square 2)", "(define (square x) (* x x))"),
        ("scm", "(displya 1)", "did you mean `display`?"),
        ("scmqe", "(define total 1) totla", "did you mean `total`?"),
    ] {
        let errors = denota(&["run", "--lang", language, "-e", program]).stderr;
        assert!(errors.contains(hint), "{program}: {errors}");
    }
    for program in ["(define x 1) y", "(define cdr2 1) (car 5)", "(define (f count) count-) ; none\n(frobnicate)"] {
        assert!(!denota(&["run", "--lang", "r5rs", "-e", program]).stderr.contains("help"), "{program}");
    }
}

#[test]
fn a_beginners_error_says_what_to_look_for() {
    for (program, advice) in [
        ("(apply + 4)", "the last argument of `apply` must be a list"),
        ("(set-cdr! '(a) 1)", "is a constant"),
        ("(vector-set! '#(a) 0 1)", "is a constant"),
        ("(load \"no such file.scm\")", "in the current folder"),
    ] {
        let errors = denota(&["run", "--lang", "r5rs", "-e", program]).stderr;
        assert!(errors.contains(advice), "{program}: {errors}");
    }
    let runaway = "(define one 1)\n(define (f x) (+ one (f x)))\n(f 1)";
    let errors = denota(&["run", "--lang", "r5rs", "--max-memory", "2M", "-e", runaway]).stderr;
    assert!(errors.contains("--> <-e>:2:") && errors.contains("a recursion that never ends"), "{errors}");
    assert!(denota(&["run", "--lang", "sicp", "-e", "1"]).stderr.contains("as in r5rs+sicp"));
}

const LOADING: [(&str, &[u8]); 4] = [
    ("main.scm", b"#lang r5rs\n(load \"outer.scm\")\n(first 5)"),
    ("outer.scm", b"#lang r5rs\n(define one 1)\n\n  (load \"inner.scm\")"),
    ("inner.scm", b"; lists\n(define (first x)\n   (car x))"),
    ("self.scm", b"(define depth (+ depth 1)) (if (< depth 99) (load \"self.scm\") (car depth))"),
];

#[test]
fn an_error_in_loaded_code_names_its_file_and_the_loads_that_led_there() {
    let errors = in_folder(&LOADING, &["run", "main.scm"]).stderr;
    let places: Vec<_> = errors.lines().filter_map(|line| line.trim_start().strip_prefix("--> ")).collect();
    assert_eq!(places, ["inner.scm:3:4", "outer.scm:4:3", "main.scm:2:1"], "{errors}");
    let loads =
        json!([{ "file": "outer.scm", "line": 4, "column": 3 }, { "file": "main.scm", "line": 2, "column": 1 }]);
    for command in ["run", "trace"] {
        let result = in_folder(&LOADING, &[command, "main.scm", "--json"]).json();
        assert_eq!([&result["file"], &result["line"], &result["loads"]], [&json!("inner.scm"), &json!(3), &loads]);
    }
    for (fault, place) in
        [(&b"1\n (if)"[..], "2:2"), (b"1\n\n (f", "3:2"), (b"'caf\xe9", "1:5"), (b"#lang racket", "1:1")]
    {
        let failed = in_folder(&[("bad.scm", fault)], &["run", "--lang", "r5rs", "-e", "(load \"bad.scm\")"]);
        assert!(failed.code == 1 && failed.stderr.contains(&format!("--> bad.scm:{place}")), "{}", failed.stderr);
    }
    let deep = in_folder(&LOADING, &["run", "--lang", "r5rs", "-e", "(define depth 0) (load \"self.scm\")"]);
    assert_eq!(deep.stderr.matches("loaded here").count(), 16);
    assert!(denota(&["run", "--json", "-e", "(1)"]).json()["file"].is_null());
}

#[test]
fn a_flag_prints_the_value_of_every_top_level_expression() {
    let program = "1 (define x 2) (display x) (list x x) (set! x 3) (begin x (define y 4) y) (+ x y)";
    for language in ["scm", "scmq", "scmqe", "r5rs", "r5rs+sicp"] {
        let printed = denota(&["run", "--print-values", "--lang", language, "-e", program]).stdout;
        assert_eq!(printed, "1\n2\n(2 2)\n3\n4\n7\n", "{language}");
    }
    let files = [("library.scm", &b"'hidden (define-syntax twice (syntax-rules () ((_ e) (values e e))))"[..])];
    let program = "\"a\" (load \"library.scm\") (twice #\\b) 'c (car 0) 'never";
    let failed = in_folder(&files, &["run", "-p", "--lang", "r5rs", "-e", program]);
    assert_eq!((failed.code, &*failed.stdout), (1, "\"a\"\n#\\b\n#\\b\nc\n"));
    let result = denota(&["run", "-p", "--json", "--lang", "r5rs", "-e", "1 2"]).json();
    assert_eq!([&result["value"], &result["output"]], ["2", "1\n2\n"]);
}

#[test]
fn a_real_replacement_character_is_told_from_bytes_that_are_not_text() {
    let real = "(define \u{fffd} #\\\u{fffd}) (list \u{fffd} \"a\u{fffd}\")";
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(real.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [real.as_bytes(), &utf16, &[b"; caf\xe9\r\n", real.as_bytes()].concat()] {
        for command in ["run", "repl"] {
            let arguments = [command, "--lang", "r5rs", "-"];
            let read = denota_with_input(&arguments[..if command == "run" { 4 } else { 3 }], bytes);
            assert_eq!(read.stdout, "(#\\\u{fffd} \"a\u{fffd}\")\n", "{}", read.stderr);
        }
    }
    for bad in [&b"\"\xef\xbf\xbd\xe9\""[..], b"'a\xe9", b"#\\\xe9"] {
        assert!(denota_with_input(&["run", "--lang", "r5rs", "-"], bad).stderr.contains("not UTF-8"));
        assert!(denota_with_input(&["repl", "--lang", "r5rs"], bad).stderr.contains("not UTF-8"));
        assert!(denota_with_input(&["run", "--lang", "r5rs", "-e", "(read)"], bad).stderr.contains("not UTF-8"));
    }
}
