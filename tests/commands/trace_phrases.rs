//! A trace shows the phrase that runs.

use crate::common::{denota, value};
use denota::languages::reader::read;
use serde_json::Value;

/// Each with every expression of the user's in it marked off by `‹` and `›`.
const PROGRAMS: [&str; 17] = [
    "(define (f n) ‹(cond (‹(‹>› ‹n› ‹0›)› ‹'pos›) (else ‹'neg›))›) ‹(‹f› ‹1›)›",
    "(define (f) (define m ‹2›) ‹m›) ‹(‹f›)›",
    "‹(cond (‹#f› ‹1›) (‹#f›) (‹2› => ‹-›) (else ‹3› ‹4›))›",
    "‹(cond (‹#f› ‹1›) (‹#t› ‹2› ‹3›))› ‹(cond (‹#f› ‹1›) (else ‹2› ‹3›))›",
    "‹(case ‹'b› ((a) ‹1›) ((b c) ‹2› ‹3›) (else ‹4›))›",
    "‹(and ‹1› ‹2› ‹#f› ‹3›)› ‹(and)› ‹(or ‹#f› ‹#f› ‹3›)› ‹(or)›",
    "‹(let ((x ‹1›)) (define y ‹x›) ‹y›)›",
    "‹(let* ((x ‹1›) (y ‹x›)) ‹x› ‹y›)›",
    "‹(letrec ((x ‹1›) (g ‹(lambda () ‹x›)›)) ‹(‹g›)›)›",
    "‹(let go ((n ‹1›)) ‹(if ‹n› ‹(‹go› ‹#f›)› ‹2›)›)›",
    "‹(do ((i ‹1› ‹#f›)) (‹(‹not› ‹i›)›) ‹i›)›",
    "‹(‹force› ‹(delay ‹(begin ‹1› ‹2›)›)›)›",
    "‹`(a ,‹1› ,@‹'(2)› (b) #(,‹3›) . c)›",
    "(define-syntax m (syntax-rules () ((_ f . r) (let ((t 'k)) (f . r))))) ‹(m ‹+› ‹1› ‹2›)›",
    "(define-syntax d (syntax-rules () ((_ (n e)) (begin (define n e) (- n))))) ‹(d (x ‹1›))›",
    "‹(let-syntax ((two (syntax-rules () ((_ e) (list e e))))) ‹(two ‹(two ‹1›)›)›)›",
    "(define (f) ‹(set! later ‹1›)›) (define g ‹f›) ‹(‹interaction-environment›)› (define later ‹0›) ‹(‹f›)›",
];

fn unmarked(text: &str) -> String {
    text.replace(['‹', '›'], "")
}

fn expressions(marked: &str) -> Vec<String> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (position, mark) in marked.match_indices(['‹', '›']) {
        if mark == "‹" { open.push(position) } else { found.push(unmarked(&marked[open.pop().unwrap()..position])) }
    }
    found
}

fn steps(language: &str, program: &str) -> Vec<Value> {
    denota(&["trace", "--json", "--lang", language, "-e", program]).json()["trace"].as_array().unwrap().clone()
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_phrase_is_a_whole_expression_of_the_users_or_a_core_form() {
    for marked in PROGRAMS {
        let (program, mut allowed) = (unmarked(marked), expressions(marked));
        let core = one_line(&denota(&["expand", "-e", &program]).stdout).replace("(define ", "(set! ");
        let guard = "(lambda () later (set! later 1))";
        allowed.push(guard.to_owned());
        let steps = steps("r5rs", &program);
        // The λ inside the clause for `lambda` is shown by its parts, which may be of both kinds.
        let clauses = steps.iter().filter(|step| step["function"] == "ℰ" && step["arguments"] == Value::Array(vec![]));
        let phrases: Vec<_> = clauses.map(|step| step["phrase"].as_str().unwrap()).collect();
        assert!(phrases.len() > 2, "{program}");
        for phrase in phrases {
            let start = phrase.trim_end_matches('…');
            let is_whole = start == phrase;
            let is_the_users = allowed.iter().any(|own| if is_whole { own == phrase } else { own.starts_with(start) });
            let is_core = core.contains(start) && (!is_whole || read(phrase).unwrap().len() == 1);
            assert!(is_the_users || is_core, "{phrase}\nin {program}\nwhich is {core}");
        }
    }
}

#[test]
fn a_procedure_is_shown_with_its_own_body_in_the_text_and_on_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    for (marked, shown, wrong) in [
        (PROGRAMS[0], "λ⟦(lambda (n) (cond ((> n 0) 'pos) (else 'neg)))⟧", "⟦((> n 0) 'pos)⟧"),
        (PROGRAMS[1], "λ⟦(lambda () ((lambda (m) (set! m 2) m) #%undefined))⟧", "⟦(define"),
    ] {
        let program = unmarked(marked);
        let text = denota(&["trace", "--lang", "r5rs", "-e", &program]).stdout;
        denota(&["trace", "--lang", "r5rs", "-e", &program, "--html", page.to_str().unwrap()]);
        for trace in [text, std::fs::read_to_string(&page).unwrap()] {
            assert!(trace.contains(shown) && !trace.contains(wrong), "{program}");
        }
    }
}

#[test]
fn a_core_form_keeps_the_place_of_the_text_that_it_came_from() {
    let program = "1\n (let ((x 1))\n  (case x ((2) 3) (else (car x))))";
    let steps = steps("r5rs", program);
    let test = steps.iter().find(|step| step["phrase"] == "(#%memv key (quote (2)))").unwrap();
    assert_eq!([&test["line"], &test["column"]], [3, 11]);
    let [traced, run] =
        ["trace", "run"].map(|command| denota(&[command, "--json", "--lang", "r5rs", "-e", program]).json());
    assert_eq!([&traced["line"], &traced["column"]], [&run["line"], &run["column"]]);
}

#[test]
fn a_constant_that_eval_runs_is_shown_as_a_quotation() {
    let steps = steps("r5rs", "(eval (list 'car (list 'quote '(a))))");
    assert!(steps.iter().any(|step| step["phrase"] == "(car (quote (a)))"));
}

#[test]
fn scm_does_not_show_how_it_keeps_the_value_of_a_program() {
    let steps = steps("scm", "(begin 1 (set! x 2))");
    let phrases: Vec<_> = steps.iter().filter(|step| step["function"] == "ℰ").map(|step| &step["phrase"]).collect();
    assert_eq!(phrases, ["1", "(set! x 2)", "2"]);
    assert_eq!(steps.iter().flat_map(|step| step["store"].as_array().unwrap()).count(), 1);
    assert!(steps.iter().zip(1..).all(|(step, number)| step["step"] == number));
    assert_eq!(value("scm", "(begin 1 2)"), "2");
}
