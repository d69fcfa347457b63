//! `check`, `equiv`, and properties from Rust.

use crate::common::{denota, text};
use denota::{prelude::*, workbench::SearchError};
use serde_json::Value;

fn check(first: &str, second: &str, more: &[&str]) -> (i32, Value) {
    let finished = denota(&[&["check", "--json", "--lang", first, "--lang", second], more].concat());
    (finished.code, finished.json())
}

/// The standard output of a command line, with the binary under test as `denota`.
#[cfg(unix)]
fn shell(command: &str) -> String {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_denota")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    String::from_utf8(std::process::Command::new("sh").args(["-c", command]).env("PATH", path).output().unwrap().stdout)
        .unwrap()
}

#[test]
#[cfg(unix)]
fn each_known_difference_is_found_shrunk_and_reproduced() {
    let pairs = [
        ("scm", "scm+strict"),
        ("scm", "scm+recursive-define"),
        ("scm", "r5rs"),
        ("scmq", "scmq+nested-quote"),
        ("scmqe", "scmqe+full-eval"),
        ("r5rs", "r5rs+right-to-left"),
    ];
    for (first, second) in pairs {
        let (code, found) = check(first, second, &[]);
        assert_eq!((code, text(&found, "verdict")), (1, "differ"), "{found}");
        assert!(text(&found, "counterexample").len() <= 80, "{found}");
        let again: Value = shell(&format!("{} --json", found["commands"][0].as_str().unwrap())).parse().unwrap();
        assert_eq!((text(&again, "verdict"), &again["results"]), ("differ", &found["results"]));
    }
}

#[test]
fn each_level_is_a_conservative_extension_of_the_one_below() {
    for (first, second, unreachable) in [("scm", "scmq", &[][..]), ("scmq", "scmqe", &["𝒟⟦Proc⟧"])] {
        let (code, found) = check(first, second, &["--count", "5000"]);
        assert_eq!((code, text(&found, "verdict"), &found["tested"]), (0, "none-found", &5000.into()), "{found}");
        assert_eq!((&found["unreached"], &found["unreachable"]), (&Vec::<&str>::new().into(), &unreachable.into()));
        assert!(found["undecided"].as_u64().unwrap() < 500);
    }
}

#[test]
fn a_short_search_names_the_clauses_that_it_did_not_reach() {
    let (_, found) = check("scmqe", "scmqe", &["--count", "10"]);
    let unreached = found["unreached"].as_array().unwrap();
    assert!(unreached.contains(&"exp⟦Quoted⟧".into()) && !unreached.contains(&"ℰ⟦Con⟧".into()), "{found}");
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_jobs() {
    for second in ["scmqe+full-eval", "scmqe"] {
        let with = |seed, jobs| check("scmqe", second, &["--count", "2000", "--seed", seed, "--jobs", jobs]);
        assert_eq!(with("7", "1"), with("7", "5"));
    }
    let tested = |seed| check("scmq", "scmq+recursive-define", &["--seed", seed, "--count", "400"]).1["tested"].clone();
    assert_ne!(tested("7"), tested("8"));
}

#[test]
fn most_programs_have_values_and_most_take_many_steps() {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    for language in ["scm", "scmqe", "r5rs"] {
        let (workbench, valued, long) = (denota::workbench(), AtomicU64::new(0), AtomicU64::new(0));
        Search::of(&workbench, &[language]).count(2000).assert(|trial| {
            valued.fetch_add(u64::from(trial.reports[0].value().is_some()), Relaxed);
            long.fetch_add(u64::from(trial.reports[0].steps > 20), Relaxed);
            true
        });
        assert!(valued.load(Relaxed) > 1000 && long.load(Relaxed) > 1000, "{language}: {valued:?}, {long:?}");
    }
}

#[test]
fn equiv_finds_a_context_or_says_that_it_found_none() {
    let equiv = |language, first, second| denota(&["equiv", "--json", "-l", language, "-e", first, "-e", second]);
    let apart = [
        ("scmqe", "(lambda a a)", "(lambda a (cons (car a) (cdr a)))"),
        // By identity, by mutation, by a free variable, and by ⊥.
        ("scm", "((lambda a (lambda b a)) 1)", "(lambda b (list 1))"),
        ("r5rs", "'(1)", "(list 1)"),
        ("scm", "(if count 1 1)", "((lambda a 1) (set! count 0))"),
        ("scm", "(lambda a (car (list 1 ((car a))))) ; calls", "(lambda a 1)"),
    ];
    for (language, first, second) in apart {
        let (finished, found) = (equiv(language, first, second), equiv(language, first, second).json());
        assert_eq!((finished.code, text(&found, "verdict")), (1, "differ"), "{first}");
        let programs = [0, 1].map(|position| found["programs"][position].as_str().unwrap());
        assert_eq!(programs[0].replace(first, second).replace('\n', ""), programs[1]);
        assert_eq!(denota(&["run", "--json", "-l", language, "-e", programs[1]]).json(), found["results"][1]);
    }
    let same = denota(&["equiv", "--count", "3000", "-e", "(lambda a a)", "-e", "(lambda b b)"]);
    assert!(same.code == 0 && same.stdout.starts_with("none found in 3000 contexts"), "{}", same.stdout);
    assert!(!same.stdout.contains("equivalent"));
    assert_eq!(text(&equiv("scm", "1", "(if)").json(), "outcome"), "syntax-error");
}

#[test]
fn a_loop_in_the_place_of_a_value_is_told_of_and_one_in_the_place_of_bottom_is_not() {
    let endless = "((lambda x ((car x) (car x))) (lambda x ((car x) (car x))))";
    let equiv = |first| denota(&["equiv", "--json", "--count", "100", "-e", first, "-e", endless]);
    let (value, bottom) = (equiv("0"), equiv("(0)"));
    assert_eq!((value.code, text(&value.json()["one_sided"], "shortest")), (0, "□"));
    assert!(value.stderr.contains("another ran out of fuel"), "{}", value.stderr);
    assert_eq!((bottom.code, bottom.json().get("one_sided")), (0, None));
}

#[test]
fn a_search_with_no_evidence_is_an_error() {
    for flags in [["--count", "0", "--fuel", "100"], ["--count", "300", "--fuel", "0"]] {
        let (code, found) = check("scm", "scmq", &flags);
        assert_eq!((code, text(&found, "verdict")), (3, "undecided"), "{found}");
    }

    #[derive(Syntax)]
    enum Endless {
        More(Phrase<Endless>),
    }
    #[derive(Syntax)]
    enum Foreign {
        #[syntax("if")]
        Keyword,
    }
    let workbench = denota::workbench();
    for generator in [Generator::of::<Endless>(), Generator::of::<Foreign>()] {
        let result = Search::of(&workbench, &["scm"]).generator(generator).differences();
        assert!(matches!(result, Err(SearchError::NothingDecided { tested: 0, .. })), "{result:?}");
    }
    for advice in ["Less: any", "More: any any", "More any", "More: procedure/many"] {
        let generator = Generator::of::<Endless>().forms(&[advice]);
        assert!(matches!(
            Search::of(&workbench, &["scm"]).generator(generator).differences(),
            Err(SearchError::Generator(_))
        ));
    }
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let misuses: [&[&str]; 6] = [
        &["check", "-l", "scm", "--property", "nothing"],
        &["check", "-l", "scm", "-l", "scmq", "--against", "cat {}"],
        &["check", "-l", "scm", "-l", "nothing"],
        &["check", "-l", "scm", "--against", "cat"],
        &["check", "-l", "scm", "--against", "no-such-command {}"],
        &["equiv", "-e", "1"],
    ];
    for arguments in misuses {
        let finished = denota(&[arguments, &["--json"]].concat());
        assert!(finished.code == 2 && finished.json()["error"].is_string(), "{arguments:?}");
    }
}

#[test]
fn a_property_from_rust_gets_a_shrunk_counterexample() {
    let search = Search::new().language(|| denota::workbench().runner("scm"));
    let findings =
        search.property(|trial| trial.reports[0].value().is_none_or(|value| !value.contains(" . "))).unwrap();
    assert_eq!(findings.counterexample.unwrap().program.len(), "(cons 0 0)".len());
}

#[test]
#[should_panic(expected = "with seed 1, the property fails for x\n")]
fn a_failed_assertion_shows_its_program() {
    Search::of(&denota::workbench(), &["r5rs"]).assert(|trial| trial.reports[0].outcome.name() != "wrong");
}

#[cfg(unix)]
fn against(language: &str, command: &str, more: &[&str]) -> (i32, Value) {
    let finished = denota(&[&["check", "--json", "--lang", language, "--against", command], more].concat());
    (finished.code, finished.json())
}

#[test]
#[cfg(unix)]
fn a_command_is_compared_on_the_programs_that_have_values() {
    let own = |language: &str| format!("'{}' run --lang {language} {{}}", env!("CARGO_BIN_EXE_denota"));
    let (code, found) = against("scm+strict", &own("scm"), &["--count", "100"]);
    assert_eq!((code, &found["tested"], &found["undecided"]), (0, &100.into(), &0.into()), "{found}");

    let (code, found) = against("scmq", &own("scmq+nested-quote"), &["--count", "1000"]);
    assert_eq!((code, text(&found, "counterexample")), (1, "(display ''0)"), "{found}");
    let shown = [0, 1].map(|position| shell(found["commands"][position].as_str().unwrap()));
    assert_eq!(shown, ["0", "(quote 0)"]);
}

#[test]
#[cfg(unix)]
fn a_command_gets_no_shell_and_a_time_limit() {
    let (_, found) = against("scm", "echo $HOME ; {}", &["--count", "5"]);
    assert!(text(&found["results"][1], "output").starts_with("$HOME ; /"), "{found}");
    let (code, found) = against("scm", "tail -f {}", &["--count", "2", "--timeout", "0.05"]);
    assert_eq!((code, &found["undecided"]), (3, &2.into()), "{found}");
}

#[test]
fn one_language_alone_should_not_go_wrong() {
    let finished = denota(&["check", "--json", "--lang", "r5rs"]);
    let found = finished.json();
    assert_eq!((finished.code, text(&found, "verdict"), text(&found["results"][0], "outcome")), (1, "fails", "wrong"));
}

#[test]
fn all_the_differences_show_each_variation() {
    let variations = ["strict", "recursive-define", "nested-quote", "full-eval"].map(|name| format!("scmqe+{name}"));
    let (code, found) = check("scmqe", &format!("scmqe+{}", variations.join("+").replace("scmqe+", "")), &["--all"]);
    let differences = found["differences"].as_array().unwrap();
    assert!(code == 1 && differences.len() <= 25, "{found}");
    for variation in &variations {
        let shows = |row: &Value| {
            denota(&["compare", "--lang", "scmqe", "--lang", variation, "-e", text(row, "counterexample")]).code == 1
        };
        assert!(differences.iter().any(shows), "{variation}: {found}");
    }
}

#[test]
fn programs_that_go_as_trees_do_just_what_their_texts_do() {
    // A property of one's own reads every text. Any other run would change what is kept, and so all later programs.
    let workbench = denota::workbench();
    let search = Search::of(&workbench, &["scm", "scmqe"]).count(4_000);
    let as_texts =
        search.property(|trial| denota::workbench::Verdict::of(&trial.reports) == denota::workbench::Verdict::Agree);
    let [as_trees, as_texts] = [search.differences(), as_texts].map(Result::unwrap);
    assert_eq!(
        (as_trees.tested, as_trees.undecided, as_trees.statistics),
        (4_000, as_texts.undecided, as_texts.statistics)
    );
}

#[test]
fn a_deep_seed_is_built_on_and_a_deeper_one_is_refused() {
    let from = |depth: usize| {
        let seed = format!("{}0{}", "(list ".repeat(depth), ")".repeat(depth));
        denota(&["check", "--lang", "scm", "--lang", "scmq", "--count", "600", "--jobs", "2", "--from", &seed])
    };
    assert_eq!(from(120).code, 0);
    let refused = from(9_000);
    assert!(refused.code == 2 && refused.stderr.contains("too deep"), "{}", refused.stderr);
}
