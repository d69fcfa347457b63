//! Files as people save them give the same results, at the same places, in every language and reader.

#[path = "../../examples/imp/main.rs"]
#[allow(dead_code, reason = "its `main` is not called")]
mod imp;

use crate::common::denota_with_input;
use denota::{prelude::*, workbench::Position};

#[derive(Syntax, Trace)]
enum Exp {
    Number(Int),
    Truth(bool),
    Variable(Ide),
    List(Phrases<Exp>),
}

struct Derived;

#[semantics]
impl Equations for Derived {
    fn shown(phrase: Phrase<Exp>) -> Comp<String> {
        match phrase {
            Exp::List(items) => send(format!("({items})")),
            _ => bottom("not a list"),
        }
    }
}

impl SimpleLanguage for Derived {
    const NAME: &str = "derived";
    const SUMMARY: &str = "Lists";
    type Meaning = shown;
}

const S_EXPRESSIONS: [&str; 5] = ["scm", "scmq", "scmqe", "r5rs", "derived"];

fn outcome(language: &str, file: &[u8]) -> Outcome {
    let workbench = denota::workbench().language::<Derived>().language::<imp::standard::Imp>();
    workbench.runner(language).unwrap().run(Source::decode("file", file), Limits::default()).outcome
}

/// `text`, whose first line is a comment that ends in é, saved in each way that keeps lines and columns.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for space in [" ", "\t", "\u{c}", "\u{a0}"] {
            let text = text.replace('\n', line_end).replace(' ', space);
            let utf16 = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect();
            let (comment, rest) = text.split_once('é').unwrap();
            files.extend([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), format!("\u{feff}{text}").into()]);
            files.push([comment.as_bytes(), b"\xe9\x93", rest.as_bytes()].concat());
            files.extend([format!("#!/usr/bin/env denota{rest}").into(), text.into()]);
        }
    }
    files
}

fn assert_value(language: &str, text: &str, expected: &str) {
    for file in savings(text) {
        let outcome = outcome(language, &file);
        assert!(matches!(&outcome, Outcome::Value { value, .. } if value == expected), "{language}: {outcome:?}");
    }
}

fn refusal(language: &str, file: &[u8]) -> (String, [usize; 2]) {
    match outcome(language, file) {
        Outcome::SyntaxError { reason, position: Position { line, column }, .. }
        | Outcome::Bottom { reason, position: Position { line, column }, .. }
        | Outcome::Wrong { reason, position: Position { line, column }, .. } => (reason, [line, column]),
        other => panic!("{language}: {other:?}"),
    }
}

#[test]
fn the_value_is_the_same() {
    for language in S_EXPRESSIONS {
        assert_value(language, "; café\n#| a #| b |#\n|# [list +3 #;(1\n2) #true #T #F]\n", "(3 #t #t #f)");
    }
    assert_value("imp", "// café\nx := +3;\ny := x * 2\n", "{x = 3, y = 6}");
}

#[test]
fn identifiers_may_be_in_any_script() {
    for name in ["λ", "число", "変数", "संख्या", "عدد", "𝑥", "e\u{301}"] {
        for language in &S_EXPRESSIONS[..4] {
            assert_value(language, &format!("; café\n(define {name} 1) {name}"), "1");
        }
        assert_value("derived", &format!("; café\n(list {name})"), &format!("({name})"));
        assert_value("imp", &format!("// café\n{name} := 1"), &format!("{{{name} = 1}}"));
    }
}

#[test]
fn the_place_of_an_error_is_the_same() {
    let unread = S_EXPRESSIONS.map(|language| (language, "; café\n#|\n|#\n (list 𝑥 #nothing)", [4, 10]));
    let unrun = S_EXPRESSIONS.map(|language| (language, "; café\n#|\n|#\n #| 𝑥 |# (1)", [4, 10]));
    for (language, text, place) in unread.into_iter().chain(unrun).chain([("imp", "// café\n\n 𝑥 := )", [3, 7])]) {
        savings(text).iter().for_each(|file| assert_eq!(refusal(language, file).1, place, "{language}: {file:?}"));
    }
}

#[test]
fn what_is_ambiguous_is_refused_by_its_cause() {
    let faults: [(&[u8], &str); 6] = [
        (b"\xe9", "not UTF-8"),
        ("‘a".as_bytes(), "curly quote"),
        ("“a”".as_bytes(), "curly quote"),
        ("−1".as_bytes(), "typographic"),
        ("\u{200b}".as_bytes(), "invisible"),
        (b"\0", "UTF-16"),
    ];
    let assert_refused = |language: &str, fault: &[u8], cause: &str| {
        let (before, after) = if language == "imp" { ("\r\nabc := ", "") } else { ("\r\n (list ", ")") };
        let (reason, place) = refusal(language, &[before.as_bytes(), fault, after.as_bytes()].concat());
        assert!(reason.contains(cause) && place == [2, 8], "{language}: {reason} at {place:?}");
    };
    for language in S_EXPRESSIONS.into_iter().chain(["imp"]) {
        faults.iter().for_each(|(fault, cause)| assert_refused(language, fault, cause));
    }
    for language in ["scm", "scmq", "scmqe", "derived"] {
        assert_refused(language, b"1.5", "integers");
        assert_refused(language, b"\"a\"", "string");
    }
}

#[test]
fn standard_input_is_decoded_as_a_file_is() {
    for file in savings("; café\n(list 1\n2)\n").into_iter().filter(|file| !file.starts_with(b"#!")).take(5) {
        for arguments in [&["run", "-"][..], &["repl"], &["run", "--lang", "r5rs", "-e", "(cdr (read))"]] {
            assert_eq!(denota_with_input(arguments, file.clone()).stdout, "(1 2)\n", "{arguments:?}: {file:?}");
        }
    }
}
