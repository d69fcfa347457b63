//! Verdicts that rest on less than all the results, and how they say so.

use crate::common::{denota, denota_in};
use denota::prelude::*;
use serde_json::json;

#[test]
fn a_run_that_was_refused_files_is_undecided_and_keeps_its_outcome() {
    let folder = tempfile::tempdir().unwrap();
    for program in [
        "(read)",
        "(read-char)",
        "(peek-char (current-input-port))",
        "(char-ready?)",
        r#"(load "file")"#,
        r#"(open-input-file "file")"#,
        r#"(open-output-file "file")"#,
        r#"(call-with-input-file "file" read)"#,
        r#"(call-with-output-file "file" newline)"#,
        r#"(with-input-from-file "file" read)"#,
        r#"(with-output-to-file "file" newline)"#,
        r#"(transcript-on "file")"#,
    ] {
        let finished = denota_in(folder.path(), &["compare", "--json", "-l", "r5rs", "-l", "r5rs", "-e", program], "1");
        let found = finished.json();
        assert_eq!(
            (finished.code, &found["verdict"], &found["compared"], &found["results"][0]["outcome"]),
            (3, &json!("undecided"), &json!(0), &json!("wrong")),
            "{program}"
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_run_that_needs_no_file_is_decided() {
    for program in [
        "(input-port? (current-input-port))",
        "(close-input-port (current-input-port))",
        "(write 1 (current-output-port))",
        "(transcript-off)",
        "(if #f (read) load)",
        "(load 5)",
        "(read 5)",
        r#"(call-with-input-file "file" 5)"#,
    ] {
        let finished = denota(&["compare", "--json", "-l", "r5rs", "-l", "r5rs", "-e", program]);
        assert_eq!((finished.code, &finished.json()["compared"]), (0, &json!(2)), "{program}");
    }
}

#[test]
fn a_refusal_makes_no_difference_and_hides_none() {
    // In Scm `read` is unbound, which only `strict` minds.
    let program = "(if (procedure? read) (read) 1)";
    let refused = denota(&["compare", "-l", "scm", "-l", "r5rs", "-e", program]);
    let ending = "\n\nr5rs was refused files or standard input, so its meaning is not known\nundecided\n";
    assert!(refused.code == 3 && refused.stdout.ends_with(ending), "{}", refused.stdout);
    let differing = denota(&["compare", "--json", "-l", "scm", "-l", "r5rs", "-l", "scm+strict", "-e", program]);
    assert_eq!((differing.code, &differing.json()["compared"]), (1, &json!(2)));
}

#[test]
fn a_search_leaves_a_refused_run_undecided() {
    let workbench = denota::workbench();
    let search = Search::of(&workbench, &["r5rs"]).count(100).jobs(1);
    for expressions in [["(read)", "1"], ["1", "(read)"]] {
        let found = search.contexts(expressions).unwrap();
        assert!(found.undecided > 0);
        // Only a context that binds `read` can tell them apart.
        for report in found.counterexample.unwrap().reports {
            assert!(!format!("{:?}", report.outcome).contains("open only to"), "{report:?}");
        }
    }
}

#[test]
fn compare_says_how_many_results_it_compared() {
    let comparisons: [(&[&str], &str, i32, usize, &str); 6] = [
        (&["scm", "scmq", "scmqe"], "1", 0, 3, "agree"),
        (&["scm", "scmq", "scmqe"], "'a", 0, 2, "agree"),
        (&["scm", "scmq"], "'a", 0, 0, "nothing was compared: only scmq accepts the program\nagree"),
        (&["scm"], "1", 0, 0, "nothing was compared: only scm was run\nagree"),
        (&["scm", "scmq"], "(eval 1)", 2, 0, "undecided"),
        (&["scm", "scm+recursive-define"], "(define f (lambda a (f))) (f)", 3, 0, "undecided"),
    ];
    for (languages, program, code, compared, ending) in comparisons {
        let mut arguments = vec!["compare", "--fuel", "9999", "-e", program];
        arguments.extend(languages.iter().flat_map(|language| ["--lang", language]));
        let (plain, json) = (denota(&arguments), denota(&[&arguments[..], &["--json"]].concat()));
        assert_eq!((plain.code, json.code, &json.json()["compared"]), (code, code, &json!(compared)), "{program}");
        assert!(plain.stdout.ends_with(&format!("\n\n{ending}\n")), "{}", plain.stdout);
    }
}
