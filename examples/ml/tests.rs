use super::semantics::Ml;
use denota::textbook::*;

fn run(language: &str, text: &str) -> denota::workbench::Report {
    Ml::workbench().runner(language).unwrap().run(Source::new("test", text), Limits::default().fuel(1_000_000))
}

fn is_rejected(text: &str) -> bool {
    matches!(run("ml", text).outcome, Outcome::SyntaxError { .. })
}

#[test]
fn a_let_is_polymorphic_and_a_parameter_is_not() {
    assert_eq!(run("ml", include_str!("map.ml")).value(), Some("⟨1, 0⟩"));
    assert_eq!(run("ml", "let f = fun x -> x in if f true then f 1 else 0").value(), Some("1"));
    assert!(is_rejected("(fun f -> if f true then f 1 else 0) (fun x -> x)"));
    assert!(is_rejected("fun g -> let f = g in if f true then f 1 else 0"));
}

#[test]
fn ill_typed_texts_are_not_programs() {
    for text in ["x", "1 + true", "fun x -> x x", "1 :: true :: nil", "ref 1 := true", include_str!("reference.ml")] {
        assert!(is_rejected(text), "{text}");
    }
}

#[test]
fn references_are_shared_and_an_empty_list_has_no_head() {
    assert_eq!(run("ml", "let r = ref 1 in let s = r in s := 2; !r").value(), Some("2"));
    assert_eq!(run("ml", "hd nil").outcome.name(), "bottom");
    assert_eq!(run("ml", "tl nil").outcome.name(), "bottom");
}

#[test]
fn without_the_value_restriction_a_typed_program_goes_wrong() {
    assert_eq!(run("ml+unrestricted", include_str!("reference.ml")).outcome.name(), "wrong");
}

#[test]
fn well_typed_programs_do_not_go_wrong() {
    let findings = Search::of(&Ml::workbench(), &["ml"]).count(2_000).soundness().unwrap();
    assert!(findings.counterexample.is_none() && findings.shallowness().is_none(), "{findings:?}");
}

#[test]
fn the_equations_say_which_function_has_which_store() {
    use denota::workbench::{Document, Format};
    let runner = denota::textbook::Workbench::new("ml").language::<super::Ml>().runner("ml").unwrap();
    let text = Document::of(&runner).typeset(Format::Text).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains("S = L → Stored stores, where Stored is Link in 𝒥, 𝒦, 𝒯; and V in ℰ, 𝒫"), "{text}");
}
