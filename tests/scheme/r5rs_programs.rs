//! R5RS, where a case in `tests/cases` cannot say it: variations, limits, `expand`, files and the REPL.

use crate::common::{cases, denota, denota_in, denota_with_input, files, is_closed, run, text, value};
use denota::{
    domain::Limits,
    workbench::{Outcome, Position},
};
use std::fs;

/// In the report's order. It spells out only these four of the 28 compositions of `car` and `cdr`.
const CHAPTER_6: &str = "\
    eqv? eq? equal? number? complex? real? rational? integer? exact? inexact? = < > <= >= zero? positive? \
    negative? odd? even? max min + * - / abs quotient remainder modulo gcd lcm numerator denominator floor ceiling \
    truncate round rationalize exp log sin cos tan asin acos atan sqrt expt make-rectangular make-polar real-part \
    imag-part magnitude angle exact->inexact inexact->exact number->string string->number not boolean? pair? cons \
    car cdr set-car! set-cdr! caar cadr cdddar cddddr null? list? list length append reverse list-tail list-ref \
    memq memv member assq assv assoc symbol? symbol->string string->symbol char? char=? char<? char>? char<=? \
    char>=? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-alphabetic? char-numeric? char-whitespace? \
    char-upper-case? char-lower-case? char->integer integer->char char-upcase char-downcase string? make-string \
    string string-length string-ref string-set! string=? string-ci=? string<? string>? string<=? string>=? \
    string-ci<? string-ci>? string-ci<=? string-ci>=? substring string-append string->list list->string \
    string-copy string-fill! vector? make-vector vector vector-length vector-ref vector-set! vector->list \
    list->vector vector-fill! procedure? apply map for-each force call-with-current-continuation values \
    call-with-values dynamic-wind eval scheme-report-environment null-environment interaction-environment \
    call-with-input-file call-with-output-file input-port? output-port? current-input-port current-output-port \
    with-input-from-file with-output-to-file open-input-file open-output-file close-input-port close-output-port \
    read read-char peek-char eof-object? char-ready? write display newline write-char load transcript-on \
    transcript-off";

/// The outcome's name, its reason, and the text from its column on.
fn failure(program: &str, limits: Limits) -> (&'static str, String, &str) {
    match run("r5rs", program, limits).outcome {
        ref outcome @ (Outcome::Wrong { ref reason, position, .. }
        | Outcome::SyntaxError { ref reason, position, .. }) => {
            (outcome.name(), reason.clone(), &program[position.column - 1..])
        }
        other => panic!("{other:?} for {program}"),
    }
}

#[test]
fn every_name_of_chapter_6_is_bound() {
    let path =
        |length, bits: u32| (0..length).map(|bit| if bits >> bit & 1 == 0 { 'a' } else { 'd' }).collect::<String>();
    let selectors = (2..=4).flat_map(|length| (0..1 << length).map(move |bits| format!("c{}r", path(length, bits))));
    for name in CHAPTER_6.split(' ').map(str::to_owned).chain(selectors).chain(["call/cc".into(), "port?".into()]) {
        let program = format!("(list (procedure? {name}) (eq? {name} (eval '{name} (scheme-report-environment 5))))");
        assert_eq!(value("r5rs", &program), "(#t #t)", "{name}");
    }
}

#[test]
fn no_standard_procedure_panics_whatever_its_arguments() {
    let arguments = "0 2 -1 1/2 -2.5 +nan.0 +inf.0 100000000000000000000 #\\a \"ab\" 'a '() '(1) '#(1) car";
    let arguments: Vec<_> = arguments.split(' ').collect();
    let (mut random, mut runner) = (fastrand::Rng::with_seed(5), denota::workbench().runner("r5rs").unwrap());
    for name in CHAPTER_6.split(' ') {
        for round in 0..60 {
            let chosen: Vec<_> =
                (0..[0, 1, 1, 2, 2, 2, 2, 3][round % 8]).map(|_| *random.choice(&arguments).unwrap()).collect();
            let program = format!("({name} {})", chosen.join(" "));
            let report = runner.run(denota::workbench::Source::new("", &program), Limits::default().fuel(10_000));
            assert!(["value", "wrong", "exhausted"].contains(&report.outcome.name()), "{program}");
        }
    }
}

#[test]
fn each_variation_changes_what_it_says() {
    let order = "((begin (display 0) list) (display 1) (display 2) (display 3))";
    let outputs = ["r5rs", "r5rs+right-to-left"].map(|language| run(language, order, Limits::default()).output);
    assert_eq!(outputs, ["0123", "3210"]);
    assert_eq!(value("r5rs+right-to-left", "(let ((a 1) (b 2)) (list a b (- a b)))"), "(1 2 -1)");

    let case = "(define a 1) (define A 2) (list a 'Ab (eq? 'x 'X) #\\A #XfF)";
    assert_eq!(value("r5rs", case), "(2 ab #t #\\A 255)");
    assert_eq!(value("r5rs+case-sensitive", case), "(1 Ab #f #\\A 255)");
    let read = |language| denota_with_input(&["run", "--lang", language, "-e", "(read)"], "Ab").stdout;
    assert_eq!([read("r5rs"), read("r5rs+case-sensitive")], ["ab\n", "Ab\n"]);
}

#[test]
fn new_fails_after_exactly_the_locations_that_the_equations_ask_for() {
    let needs = [
        ("(car '(1 2))", 0),
        ("(lambda (x) x)", 1),
        ("((lambda (x y) x) 1 2)", 3),
        ("((lambda x x) 1 2)", 6),
        ("(cons 1 2)", 2),
        ("(define x 1)", 1),
        ("(make-vector 5)", 5),
        ("(call/cc procedure?)", 1),
    ];
    for (program, count) in needs {
        let with =
            |count: u32| denota(&["run", "--json", "-l", "r5rs", "--max-store", &count.to_string(), "-e", program]);
        assert_eq!(with(count).json()["outcome"], "value", "{program}");
        if count > 0 {
            let (short, result) = (with(count - 1).code, with(count - 1).json());
            assert_eq!((short, text(&result, "outcome"), text(&result, "reason")), (1, "wrong", "out of memory"));
        }
    }
}

#[test]
fn an_error_inside_a_macro_use_points_at_the_text_of_the_user() {
    let defined = |template: &str, rest: &str| format!("(define-syntax m (syntax-rules () ((_ x) {template}))) {rest}");
    let programs = [
        (defined("(car x)", "(list (m 1))"), "wrong", "(m 1))"),
        (defined("(list x)", "(m (cdr 1))"), "wrong", "(cdr 1))"),
        (defined("(list x nowhere)", "(list (m 1))"), "wrong", "(m 1))"),
        (defined("(if x)", "(list (m 1))"), "syntax-error", "(m 1))"),
        (defined("(lambda (x) 1)", "(m 7)"), "syntax-error", "7)"),
        (defined("(let ((1 x)) 2)", "(m 7)"), "syntax-error", "(m 7)"),
        ("(do ((i 0 (+ i 'a))) (#f))".to_owned(), "wrong", "(+ i 'a))) (#f))"),
    ];
    for (program, outcome, place) in &programs {
        let (found, _, rest) = failure(program, Limits::default());
        assert_eq!((found, rest), (*outcome, *place), "{program}");
    }
}

/// The report calls these errors. The docs list them as extensions.
#[test]
fn what_other_schemes_commonly_allow_is_allowed() {
    let programs = [
        ("(let () (define a 1) (define b (+ a 1)) (set! a 5) (define c (+ a b)) c)", "7"),
        ("(let () (define-syntax two (syntax-rules () ((_) 2))) (two))", "2"),
        ("(define-syntax m (syntax-rules () ((_ _ a ... b . _) '(b a ... (... ...))))) (m 0 1 2 3)", "(3 1 2 ...)"),
        ("(define-syntax m (syntax-rules ::: () ((_ a :::) '(a ::: ...)))) (m 1 2)", "(1 2 ...)"),
        ("(define-syntax m (syntax-rules () ((_ a (b ...) ...) '((a b) ... ...)))) (m 0 (1) (2))", "((0 1) (0 2))"),
        ("(define x 1) (list (eval 'x) #(1))", "(1 #(1))"),
        (r#"(list #\tab #\x41 (string-length "\t\x41;\\") "a\x7f;" '(1+ ->a))"#, r#"(#\tab #\A 3 "a\x7f;" (1+ ->a))"#),
    ];
    for (program, expected) in programs {
        assert_eq!(value("r5rs", program), expected, "{program}");
    }
}

#[test]
fn complex_numbers_are_refused_by_name() {
    for program in ["1+2i", "+i", "1@2", "(sqrt -4)", "(log -1)", "(asin 2)", "(expt -8 1/3)", "(make-rectangular 1 2)"]
    {
        assert!(failure(program, Limits::default()).1.ends_with("complex numbers are not supported"), "{program}");
    }
}

#[test]
fn the_expansion_is_a_program_with_the_same_meaning() {
    let clashes = [
        "(define if list) (define (f quote) (cond (quote (if 1 2)))) (list (f 1) `(a ,(f 2)))",
        "(define x 1) (define-syntax m (syntax-rules () ((_) x))) (let ((x 2) (x~1 3) (+ 4)) (list x x~1 (m) +))",
        "(define-syntax m (syntax-rules () ((_ a) (lambda (a t) (list a t))))) ((m t) 1 2)",
        "(let ((memv 1) (cons 2) (key 3)) (case key ((3) `(,memv ,cons . ,key))))",
    ];
    // What `eval` sees of the macros is gone from the expansion.
    let cases = cases("r5rs-report.jsonl");
    let cases =
        cases.iter().filter(|case| case["outcome"] == "value" && is_closed(case)).map(|case| text(case, "program"));
    for program in cases.filter(|program| !program.contains("interaction-environment")).chain(clashes) {
        let core = denota(&["expand", "-e", program]).stdout;
        let [before, after] = [program, &core].map(|text| run("r5rs", text, Limits::default()));
        assert_eq!(
            (after.outcome.name(), after.value(), &after.output),
            ("value", before.value(), &before.output),
            "{core}"
        );
    }
}

#[test]
fn expand_shows_only_core_forms_and_refuses_what_it_cannot_expand() {
    let shown = denota(&["expand", "--json", "-e", "(define (f value) (or value (and 1 'a)))"]).json();
    let core = "(define f (lambda (value) ((lambda (value) (if value value (if 1 (quote a) #f))) value)))\n";
    assert_eq!((text(&shown, "language"), text(&shown, "program")), ("r5rs", core));
    assert_eq!(denota(&["expand", "--json", "-e", "(let)"]).json()["outcome"], "syntax-error");
    let lower = denota(&["expand", "--lang", "scm", "-e", "1"]);
    assert_eq!((lower.code, lower.stderr.trim()), (2, "error: scm has no derived forms to expand"));
}

#[test]
fn only_run_and_repl_have_files() {
    let folder = tempfile::tempdir().unwrap();
    let writes = "(with-output-to-file \"made\" (lambda () (write 1)))";
    for program in [writes, "(load \"made\")", "(read)", "(read-char)", "(transcript-on \"made\")"] {
        let compared = denota_in(folder.path(), &["compare", "--json", "--lang", "r5rs", "-e", program], "1").json();
        assert!(
            text(&compared["results"][0], "reason").ends_with("open only to `run`, `trace` and `repl`"),
            "{compared}"
        );
    }
    assert!(!folder.path().join("made").exists());
    denota_in(folder.path(), &["repl", "--lang", "r5rs"], writes);
    assert_eq!(fs::read_to_string(folder.path().join("made")).unwrap(), "1");
}

#[test]
fn files_keep_what_was_written_before_an_error_and_load_brings_macros() {
    let folder = tempfile::tempdir().unwrap();
    let run = |program, input| denota_in(folder.path(), &["run", "--lang", "r5rs", "-e", program], input);
    let contents = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(run("(display \"kept\" (open-output-file \"a\")) (car 1)", "").code, 1);
    assert_eq!(contents("a"), "kept");

    let escapes = "(call/cc (lambda (k) (with-output-to-file \"b\" (lambda () (write 1) (k 0))))) (write 2)";
    assert_eq!((run(escapes, "").stdout, contents("b")), ("2".to_owned(), "1".to_owned()));
    let recorded = "(write 1) (transcript-on \"c\") (write (read)) (transcript-off) (write 3)";
    assert_eq!((run(recorded, "2\n").stdout, contents("c")), ("123".to_owned(), "2\n2".to_owned()));

    let library = "\u{feff}#!/usr/bin/env denota\r\n(define-syntax twice (syntax-rules () ((_ e) (list e e))))\r\n";
    fs::write(folder.path().join("library"), library).unwrap();
    assert_eq!(run("(define (start) (load \"library\")) (start) (twice 7)", "").stdout, "(7 7)\n");
    fs::write(folder.path().join("broken"), "1\n  (a \"b)").unwrap();
    assert!(run("(load \"broken\")", "").stderr.contains("load: broken:2:6: this string is never closed"));
    assert_eq!(
        run("(list (read) (read-char) (read) (read))", "(a\n\"b\nc\" #|\n|#)!d").stdout,
        "((a \"b\\nc\") #\\! d #<eof>)\n"
    );
}

#[test]
fn the_repl_keeps_macros_and_undoes_them() {
    let inputs = "(define (f) (g))\n(define (g)\n \"a\n\")\n(f)\n(define-syntax g (syntax-rules () ((_) 2)))\n(g)\n\
                  (car 1)\n:undo\n:undo\n:undo\n(g)\n(values 1 2)\n(values)\n";
    assert_eq!(denota_with_input(&["repl", "--lang", "r5rs"], inputs).stdout, "\"a\\n\"\n2\n\"a\\n\"\n1 2\n");
}

#[test]
fn a_scheme_file_that_a_lower_level_rejects_gets_the_hint() {
    for (path, _) in files("examples/programs", ".out") {
        for level in ["scm", "scmq", "scmqe"] {
            let finished = denota(&["run", "--lang", level, &path.replace(".out", ".scm")]);
            assert!(finished.code == 2 && finished.stderr.contains("--lang r5rs"), "{}", finished.stderr);
        }
    }
    assert!(!denota(&["run", "-e", "(if)"]).stderr.contains("r5rs"));
}

#[test]
fn places_are_counted_in_lines_and_characters() {
    let outcome = run("r5rs", "\"é\nλ\" #\\( (car 1)", Limits::default()).outcome;
    assert!(matches!(outcome, Outcome::Wrong { position: Position { line: 2, column: 8 }, .. }), "{outcome:?}");
}

/// Its second form returns twice.
const RETURNS_AGAIN: &str = "(define k #f) (define n 0)
(display (call/cc (lambda (c) (set! k c) 'first)))
(set! n (+ n 1))
(if (< n 2) (k 'again))
(display n)";

#[test]
fn the_report_runs_the_later_forms_again_with_a_warning_that_names_the_variation() {
    let report = run("r5rs", RETURNS_AGAIN, Limits::default());
    assert_eq!(report.output, "firstagain2");
    let [warning] = &report.diagnostics[..] else { panic!("{:?}", report.diagnostics) };
    assert!(warning.contains("program:2:1") && warning.contains("--lang r5rs+next-form"), "{warning}");
    let endless = run("r5rs", "(define k (call/cc values)) (k k) 1", Limits::default().fuel(10_000));
    assert!(endless.outcome.name() == "exhausted" && endless.diagnostics.concat().contains("next-form"));
    for language in ["r5rs+next-form", "r5rs+sicp", "r5rs+next-form+right-to-left+sicp"] {
        let report = run(language, RETURNS_AGAIN, Limits::default());
        assert_eq!((&*report.output, &report.diagnostics[..]), ("firstagain1", &[][..]), "{language}");
    }
}

#[test]
fn there_is_no_warning_where_no_form_runs_again() {
    for program in [
        "(define n 0) (let ((k (call/cc values))) (set! n (+ n 1)) (if (< n 3) (k k))) n",
        "(define there #f) (define back #f)
        (let () (call/cc (lambda (c) (set! there c))) (if back (back 3)))
        (call/cc (lambda (c) (set! back c) (there 0)))",
    ] {
        let report = run("r5rs", program, Limits::default());
        assert_eq!((report.value(), &report.diagnostics[..]), (Some("3"), &[][..]), "{program}");
    }
}

#[test]
fn a_loaded_file_goes_on_with_its_next_unread_form() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("again.scm"), RETURNS_AGAIN).unwrap();
    let run = |language, program| denota_in(folder.path(), &["run", "--lang", language, "-e", program], "");
    let twice = run("r5rs", r#"(load "again.scm") (load "again.scm")"#);
    assert_eq!((twice.stdout.trim_end(), &*twice.stderr), ("firstagain1firstagain1", ""));
    let afterwards = run("r5rs+next-form", r#"(load "again.scm") (display "-") (k 'late) (display "end")"#);
    assert_eq!(afterwards.stdout.trim_end(), "firstagain1-lateend");
}

#[test]
fn a_continuation_from_an_earlier_input_goes_on_with_the_present_one() {
    let mut runner = denota::workbench().runner("r5rs+next-form").unwrap();
    let mut run = |text: &str| runner.run(denota::workbench::Source::new("input", text), Limits::default());
    assert_eq!(run("(define k #f) (display (call/cc (lambda (c) (set! k c) 1))) (display 'a)").output, "1a");
    assert_eq!(run("(car 0) (display 'never)").outcome.name(), "wrong");
    let report = run("(k 2) (display 'b) 7");
    assert_eq!((&*report.output, report.value()), ("2b", Some("7")));
}

#[test]
fn a_macro_that_eval_defines_with_no_environment_holds_for_the_later_forms() {
    assert_eq!(value("r5rs", "(eval '(define-syntax car (syntax-rules () ((_ x) 'macro)))) (car '(1))"), "macro");
}
