//! Where a name that R5RS lacks is from, and what to write instead.

/// The names of each row, and what is said of any of them.
const ELSEWHERE: [(&str, &str); 13] = [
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
        "require #%require provide #%provide module",
        "is Racket's; R5RS has no modules: remove the line, or use (load \"file\")",
    ),
    ("use-modules define-module", "is Guile's; R5RS has no modules: remove the line, or use (load \"file\")"),
    ("1+ add1", "belongs to other Schemes; write (+ n 1)"),
    ("1- -1+ sub1", "belongs to other Schemes; write (- n 1)"),
    ("null empty", "is Racket's; write '()"),
    (
        "define-record-type define-values let-values let*-values letrec* case-lambda parameterize guard raise exit \
         square exact inexact list-copy vector-map vector-for-each string-map string-for-each read-line write-string",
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
