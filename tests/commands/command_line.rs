//! The commands, their JSON and their exit codes.

use crate::common::{denota, denota_with_input};
use serde_json::json;

const FOREVER: &str = "((lambda f ((car f) (car f))) (lambda f ((car f) (car f))))";

#[test]
fn run_prints_the_output_and_then_a_value_that_is_not_unspecified() {
    let stdout = |program| denota(&["run", "-e", program]).stdout;
    assert_eq!(
        [stdout("(display 1) -2"), stdout("(display 1)"), stdout("-2"), stdout("")],
        ["1\n-2\n", "1", "-2\n", ""]
    );
}

#[test]
fn the_language_comes_from_the_flag_then_the_first_line_then_the_default() {
    let language = |flags: &[&str], program: &str| {
        denota_with_input(&[&["run", "--json", "-"], flags].concat(), program).json()["language"].clone()
    };
    assert_eq!(language(&["--lang", "scm"], ";; lang: scmq\n1"), "scm");
    assert_eq!(language(&[], ";; lang: scmq+strict\n1"), "scmq+strict");
    assert_eq!(language(&[], "#!/usr/bin/env denota\n; lang: scm\n1"), "scm");
    assert_eq!(language(&[], "1\n;; lang: scmq"), "scmqe");
}

#[test]
fn output_before_a_failure_is_kept() {
    for (ending, flag, code) in [
        ("(1)", "--fuel=999", 1),
        (FOREVER, "--fuel=999", 3),
        ("(define f #f) (define f (lambda a (+ (f)))) (f)", "--max-memory=1M", 3),
    ] {
        let program = format!("(display 7) {ending}");
        let (plain, json) = (denota(&["run", flag, "-e", &program]), denota(&["run", "--json", flag, "-e", &program]));
        assert_eq!((plain.code, json.code, &*plain.stdout, &json.json()["output"]), (code, code, "7", &json!("7")));
    }
}

#[test]
fn a_run_that_is_cut_short_says_so() {
    let result = denota(&["run", "--json", "--fuel", "100", "-e", FOREVER]).json();
    assert_eq!(
        result,
        json!({"language": "scmqe", "outcome": "exhausted", "reason": "out of fuel", "output": "", "steps": 100})
    );
}

#[test]
fn a_bad_request_exits_2_with_a_message() {
    let requests: [(&[&str], &str); 7] = [
        (&["run", "no-such-file.scm"], "cannot read no-such-file.scm"),
        (&["run", "--lang", "lisp", "-e", "1"], "the languages are scm, scmq, scmqe"),
        (&["run", "--lang", "scm+full-eval", "-e", "1"], "scmqe has it"),
        (&["compare", "--lang", "scm+", "-e", "1"], "its variations are strict, recursive-define"),
        (&["run", "--max-memory", "lots", "-e", "1"], "such as 500M"),
        (&["run", "a.scm", "-e", "1"], "cannot be used with"),
        (&["run"], "required"),
    ];
    for (arguments, message) in requests {
        let (plain, json) = (denota(arguments), denota(&[arguments, &["--json"]].concat()));
        assert_eq!((plain.code, json.code, &*plain.stdout), (2, 2, ""));
        assert!(
            plain.stderr.contains(message) && json.json()["error"].as_str().unwrap().contains(message),
            "{}",
            plain.stderr
        );
    }
}

#[test]
fn compare_gives_a_verdict() {
    let loops_if_recursive = "(define f (lambda a (if (procedure? f) (f) 1))) (f)";
    let comparisons: [(&[&str], &str, &str, i32); 8] = [
        (&[], "(+ 1 2)", "agree", 0),
        (&[], "'a", "agree", 0),
        (&["scm", "scm+strict"], "(car 5) (display 1) (1)", "agree", 0),
        (&["scm", "scm+strict"], "(car 5) 1", "differ", 1),
        (&["scmq", "scmq+nested-quote"], "(display ''a) 1", "differ", 1),
        (&["scm", "scm+recursive-define"], loops_if_recursive, "undecided", 3),
        (&["scm", "scm+recursive-define", "scm+strict"], loops_if_recursive, "differ", 1),
        (&["scm", "scmq"], "(eval 1)", "undecided", 2),
    ];
    for (languages, program, verdict, code) in comparisons {
        let mut arguments = vec!["compare", "--json", "--fuel", "9999", "-e", program];
        arguments.extend(languages.iter().flat_map(|language| ["--lang", language]));
        let finished = denota(&arguments);
        assert_eq!((&finished.json()["verdict"], finished.code), (&json!(verdict), code), "{program}");
        let all = denota(&["languages", "--json"]).json()["languages"].as_array().unwrap().len();
        assert_eq!(
            finished.json()["results"].as_array().unwrap().len(),
            if languages.is_empty() { all } else { languages.len() }
        );
    }
}

#[test]
fn compare_has_finite_fuel_by_default() {
    assert_eq!(
        denota(&["compare", "--json", "--lang", "scm", "-e", FOREVER]).json()["results"][0]["reason"],
        "out of fuel"
    );
}

#[test]
fn compare_shows_where_long_results_part() {
    let program = format!("'({} 'a)", "x ".repeat(100));
    let table = denota(&["compare", "--lang", "scmq", "--lang", "scmq+nested-quote", "-e", &program]).stdout;
    assert!(table.contains("x a)\n") && table.contains("x (quote a))\n") && table.ends_with("differ\n"), "{table}");
}

#[test]
fn languages_lists_each_with_its_variations() {
    let listed = denota(&["languages", "--json"]).json();
    let variations = |index: usize| {
        listed["languages"][index]["variations"].as_array().unwrap().iter().map(|each| each["name"].clone())
    };
    assert_eq!(variations(0).collect::<Vec<_>>(), ["strict", "recursive-define"]);
    assert_eq!(variations(2).collect::<Vec<_>>(), ["strict", "recursive-define", "nested-quote", "full-eval"]);
}

#[test]
fn completions_offer_commands_flags_and_languages() {
    for shell in ["bash", "zsh", "fish"] {
        let script = denota(&["completions", shell]).stdout;
        assert!(["equiv", "max-memory", "scmqe+full-eval"].iter().all(|word| script.contains(word)), "{shell}");
    }
}

fn repl(inputs: &str) -> String {
    let finished = denota_with_input(&["repl"], inputs);
    assert_eq!(finished.code, 0);
    finished.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_repl_keeps_definitions_and_goes_on_after_errors() {
    assert_eq!(
        repl("(define x\n  1) ; one\n\nx\n(set! x 2) (1)\n)\n:nonsense\n(define y 3)\n(+ x y)\n:quit\n9"),
        "1 4"
    );
}

#[test]
fn undo_goes_back_one_input_at_a_time() {
    assert_eq!(
        repl("(define p (list 1))\n(set-car! p 2)\n(set-car! p 3)\n:undo\np\n:undo\n:undo\np\n:undo\n:undo\n:undo\np"),
        "(2) (1) #<unallocated>"
    );
}

#[test]
fn each_language_keeps_its_own_definitions() {
    assert_eq!(
        repl("(define x 1)\n:lang scmq+nested-quote\n(list x ''a)\n:lang none\n:lang scmqe\nx"),
        "(#<unallocated> (quote a)) 1"
    );
}

#[test]
fn resuming_an_earlier_input_keeps_later_definitions() {
    assert_eq!(
        repl("(define k #f)\n(+ 1 (call/cc (lambda a (if (set! k (car a)) 1 1))))\n(define y 9)\n(k 5)\ny"),
        "2 6 9"
    );
}

#[test]
fn the_repl_places_an_error_in_the_input_that_has_it() {
    let finished = denota_with_input(&["repl", "--json"], "(define f (lambda a\n   (f)))\n(f)\n(list");
    let results = &finished.json()["results"];
    assert_eq!(
        (&results[1]["line"], &results[1]["column"], &results[2]["outcome"]),
        (&json!(2), &json!(4), &json!("syntax-error"))
    );
    assert!(
        finished.stderr.contains("cause: `f` is unbound in its own definition")
            && finished.stderr.contains("<input 1>:2:4")
    );
}
