use super::*;
use denota::workbench::{Report, Verdict};

const BY_VALUE: &str = "lambda+call-by-value";
const OMEGA: &str = "((lambda x (x x)) (lambda x (x x)))";

fn run(language: &str, text: &str) -> Report {
    Calculus::workbench().runner(language).unwrap().run(Source::new("test", text), Limits::default().fuel(1_000_000))
}

fn normal_form(text: &str) -> String {
    run("lambda", text).value().unwrap_or_else(|| panic!("{text} has no normal form")).to_owned()
}

#[test]
fn terms_are_reduced_everywhere() {
    assert_eq!(normal_form(include_str!("church.lambda")), "(lambda a (lambda b (a (a (a (a (a (a b))))))))");
    assert_eq!(normal_form("(f ((lambda x x) y) (lambda x ((lambda z z) x)))"), "((f y) (lambda a a))");
    let (s, k) = ("(lambda x (lambda y (lambda z (x z (y z)))))", "(lambda x (lambda y x))");
    assert_eq!(normal_form(&format!("({s} {k} {k})")), "(lambda a a)");
}

#[test]
fn a_free_variable_is_never_captured() {
    assert_eq!(normal_form("((lambda x (lambda a (x a))) a)"), "(lambda b (a b))");
    assert_eq!(normal_form("(lambda x (lambda x (x a c)))"), "(lambda b (lambda d ((d a) c)))");
}

#[test]
fn only_call_by_value_needs_an_unused_argument() {
    assert_eq!(normal_form(include_str!("omega.lambda")), "y");
    assert_eq!(run(BY_VALUE, include_str!("omega.lambda")).outcome, Outcome::Exhausted(Limit::Fuel));
    let verdict = |text| Verdict::of(&[run("lambda", text), run(BY_VALUE, text)]);
    assert_eq!(verdict(include_str!("bottom.lambda")), Verdict::Differ);
    assert_eq!(verdict(include_str!("church.lambda")), Verdict::Agree);
    assert_eq!(verdict(&format!("((lambda x y) (lambda z {OMEGA}))")), Verdict::Agree);
}

#[test]
fn a_term_with_no_normal_form_is_cut_short() {
    let y = "(lambda f ((lambda x (f (x x))) (lambda x (f (x x)))))";
    for text in [OMEGA, y, &format!("({y} (lambda x (lambda y x)))"), "((lambda x (x x x)) (lambda x (x x x)))"] {
        assert_eq!(run("lambda", text).outcome, Outcome::Exhausted(Limit::Fuel), "{text}");
    }
}

#[test]
fn a_deep_normal_form_is_printed() {
    let two = "(lambda f (lambda x (f (f x))))";
    let depth = 1 << 14;
    let text = format!("((lambda t ({}s{} z)) {two})", "(t ".repeat(14), ")".repeat(14));
    assert_eq!(normal_form(&text), format!("{}z{}", "(s ".repeat(depth), ")".repeat(depth)));
}

#[test]
fn call_by_need_gives_the_same_results_and_works_an_argument_out_once() {
    let workbench = Calculus::workbench();
    let findings = Search::of(&workbench, &["lambda", "lambda+call-by-need"]).count(1_000).differences().unwrap();
    assert!(findings.counterexample.is_none(), "{findings:?}");
    let text = format!("{}(lambda y y){}", "((lambda x (x x)) ".repeat(30), ")".repeat(30));
    assert_eq!(run("lambda+call-by-need", &text).value(), Some("(lambda a a)"));
    assert_eq!(run("lambda", &text).outcome, Outcome::Exhausted(Limit::Fuel));
}
