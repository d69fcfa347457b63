//! Where a name that R5RS lacks is from, what to write instead, and what the report's own messages mean.

/// The names of each row, and what is said of any of them.
const ELSEWHERE: [(&str, &str); 19] = [
    (
        "true false nil inc dec identity error runtime random cons-stream the-empty-stream stream-null?",
        "is not in R5RS; the variation `sicp` has it: begin the file with `#lang sicp`, or use --lang r5rs+sicp",
    ),
    ("stream-car stream-cdr", "is MIT Scheme's; define it as SICP does, with `car`, or `force` and `cdr`"),
    ("when", "is from R6RS and R7RS; write (if test (begin …))"),
    ("unless", "is from R6RS and R7RS; write (if (not test) (begin …))"),
    ("assert", "is from R6RS; define it with `if`, and with `error` from the variation `sicp`"),
    (
        "import export library define-library",
        "is from R6RS and R7RS; R5RS has no libraries: remove the line, or use (load \"file\")",
    ),
    (
        "amb",
        "is built in SICP's §4.3, and Racket's `#lang sicp` adds it; define it as a macro, with call-with-current-continuation",
    ),
    ("put get", "is assumed by SICP's §2.4.3; define it with the table of §3.3.3"),
    ("λ", "is Racket's; write `lambda`"),
    ("square", "is from R7RS and MIT Scheme; write (define (square x) (* x x))"),
    (
        "check-equal? check-eq? check-= check-true check-false",
        "is from Racket's rackunit; compare with `equal?`, and display the result",
    ),
    (
        "require",
        "is Racket's; R5RS has no modules: remove the line, or use (load \"file\")\nfor `amb`, define it as SICP's §4.3.1 does",
    ),
    ("#%require provide #%provide module", "is Racket's; R5RS has no modules: remove the line, or use (load \"file\")"),
    ("use-modules define-module", "is Guile's; R5RS has no modules: remove the line, or use (load \"file\")"),
    ("1+ add1", "belongs to other Schemes; write (+ n 1)"),
    ("1- -1+ sub1", "belongs to other Schemes; write (- n 1)"),
    ("null empty", "is Racket's; write '()"),
    (
        "define-record-type define-values let-values let*-values letrec* case-lambda parameterize guard raise exit \
         exact inexact list-copy vector-map vector-for-each string-map string-for-each read-line write-string",
        "is from R7RS, and R5RS does not have it",
    ),
    (
        "filter fold fold-left fold-right foldl foldr reduce iota first second third rest last last-pair append! assq-set! \
         sort printf format displayln void struct define-struct define-macro gensym make-hash make-hash-table make-equal-hash-table",
        "belongs to other Schemes or to their libraries, and R5RS does not have it",
    ),
];

pub(crate) fn whereabouts(name: &str) -> Option<String> {
    let row = ELSEWHERE.iter().find(|(names, _)| names.split_whitespace().any(|own| own == name));
    row.map(|(_, advice)| format!("`{name}` {advice}"))
}

/// How a message begins, and what is said of it.
const ERRORS: [(&str, &str); 3] = [
    ("non-list argument to values-list", "the last argument of `apply` must be a list"),
    (
        "immutable argument to",
        "a quoted or literal datum is a constant: build it with `list`, `cons`, `vector` or `string`",
    ),
    ("load: cannot open", "a relative name is looked for in the current folder, not beside the program"),
];

pub(super) fn advice_on_error(message: &str) -> Option<&'static str> {
    ERRORS.iter().find(|(start, _)| message.starts_with(start)).map(|(_, advice)| *advice)
}
