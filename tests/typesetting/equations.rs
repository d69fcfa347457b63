//! Definitions typeset from the clauses that run.

use crate::common::denota;
use denota::{
    prelude::*,
    workbench::{Document, Format},
};
use std::{fs, process::Command};

#[derive(Syntax)]
enum Exp {
    Number(i64),
    #[syntax("-")]
    Minus(Phrase<Exp>, Phrase<Exp>),
    #[syntax(r"\end{document}%$&_^~<script>é語")]
    Awkward(Phrase<Exp>),
}
use Exp::*;

struct Small;

#[semantics]
impl Equations for Small {
    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Number(n) => send(n),
            Minus(a, b) => value[a].then(|m| value[b].then(|n| send(m - n))),
            Awkward(a) => value[a].then(|n| send(doubled(n))),
        }
    }
}

/// Twice a number: 100% <b>more</b> & \relax #1.
fn doubled(n: i64) -> i64 {
    2 * n
}

struct Reversed;

#[semantics]
impl Equations<Small> for Reversed {
    #[replace]
    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Minus(a, b) => value[a].then(|m| value[b].then(|n| send(n - m))),
        }
    }
}

impl SimpleLanguage for Small {
    const NAME: &str = "small";
    const SUMMARY: &str = "Subtraction";
    type Meaning = value;

    fn variations() -> Vec<Variation<Self>> {
        vec![Variation::new("reversed", "subtracts the first from the second", |semantics| semantics.with(Reversed))]
    }
}

fn small(language: &str, format: Format) -> String {
    Document::of(&Small::workbench().runner(language).unwrap()).typeset(format)
}

fn equations(arguments: &[&str]) -> String {
    let finished = denota(&[&["equations"], arguments].concat());
    assert_eq!(finished.code, 0, "{}", finished.stderr);
    finished.stdout
}

#[test]
fn replacing_a_clause_changes_both_the_result_and_the_equation() {
    for (language, result, passed) in [("small", "5", "m − n"), ("small+reversed", "-5", "n − m")] {
        let report = Small::workbench().runner(language).unwrap().run(Source::new("", "(- 7 2)"), Limits::default());
        assert_eq!(report.value(), Some(result));
        let text = small(language, Format::Text);
        let clauses: Vec<_> = text.lines().filter(|line| line.starts_with("value⟦(- ")).collect();
        assert_eq!(clauses, [format!("value⟦(- a b)⟧κ = value⟦a⟧ (λm. value⟦b⟧ (λn. κ ({passed})))")]);
    }
}

#[test]
fn the_clauses_are_the_published_equations() {
    let published = "\
        ℰ⟦K⟧ρκ = κ 𝒦⟦K⟧
        ℰ⟦I⟧ρκ = hold (ρ I) κ
        ℰ⟦(E E*)⟧ρκ = ℰ⟦E⟧ρ (λε. ℰ*⟦E*⟧ρ (λε*. (ε|F) ε* κ))
        ℰ⟦(lambda I E)⟧ρκ = κ ((λε*κ′. list ε* (λε. alloc ε (λα. ℰ⟦E⟧ (ρ[α/I]) κ′))) in E)
        ℰ⟦(if E E₁ E₂)⟧ρκ = ℰ⟦E⟧ρ (λε. truish ε → ℰ⟦E₁⟧ρκ, ℰ⟦E₂⟧ρκ)
        ℰ⟦(set! I E)⟧ρκ = ℰ⟦E⟧ρ (λε. assign (ρ I) ε (κ unspecified))
        ℰ*⟦E E*⟧ρκ = ℰ⟦E⟧ρ (λε. ℰ*⟦E*⟧ρ (λε*. κ (⟨ε⟩ § ε*)))
        ℬ⟦(define I E)⟧ρκ = ℰ⟦E⟧ρ (λε. ρ I = unknown → alloc ε (λα. κ (ρ[α/I])), assign (ρ I) ε (κ ρ))
        ℬ⁺⟦B B⁺⟧ρκ = ℬ⟦B⟧ρ (λρ′. ℬ⁺⟦B⁺⟧ρ′κ)
        𝒟⟦(Δ⁺ . Δ)⟧κ = 𝒟⟦Δ⟧ (λε. 𝒟⁺⟦Δ⁺⟧εκ)
        ℱ ℰ′ ⟦(eval E)⟧ρκ = ℱ ℰ′ ⟦E⟧ρ (λε. datum ε (λΔ. ℰ′ exp⟦Δ⟧ initial-env κ))
        ℱ ℰ′ ⟦illegal⟧ρκ = ⊥";
    let report = "send ε κ = κ ⟨ε⟩\nℰ⟦K⟧ρκ = send 𝒦⟦K⟧ κ\nℰ*⟦⟧ρκ = κ ⟨⟩\n𝒞*⟦⟧ρθ = θ";
    for (language, published) in [("scmqe", published), ("r5rs", report)] {
        let text = equations(&["--lang", language]);
        for equation in published.lines().map(str::trim) {
            assert!(text.lines().any(|line| line == equation), "{equation} is not in\n{text}");
        }
        for rust in ["::<", "Phrase", "Seq", "eta ", "about", ".then", "clone", "format !", "unwrap"] {
            assert!(!text.contains(rust), "{rust} is in\n{text}");
        }
    }
}

#[test]
fn two_languages_show_only_what_differs() {
    let added = equations(&["--lang", "scmq", "--lang", "scmqe"]);
    assert!(added.contains("E ∈ Exp ::= … | (eval E) | illegal") && added.contains("ℰ⟦E⟧ = ℱ (fix ℱ) ⟦E⟧"), "{added}");
    assert!(!added.contains("ℰ⟦(if") && !added.contains("𝒟⟦") && !added.contains("Domain equations"), "{added}");
    assert!(equations(&["-l", "scm", "-l", "scmq"]).contains("E = T + R + P + M + F + Q + X"));
    assert_eq!(equations(&["-l", "scmq", "-l", "scm"]).matches('⟦').count(), 0);
    assert_eq!(equations(&["-l", "scm", "-l", "scm"]), "scm adds nothing to scm, and changes nothing\n");
    assert_eq!(denota(&["equations", "-l", "scm", "-l", "scm", "-l", "scm"]).code, 2);
}

#[test]
fn plain_rust_appears_by_its_name_and_comment_and_stays_text() {
    let text = small("small", Format::Text);
    assert!(
        text.lines().any(|line| line.starts_with("doubled") && line.ends_with(r"<b>more</b> & \relax #1.")),
        "{text}"
    );
    assert!(equations(&["--lang", "r5rs"]).contains("vector-ref"));
    let page = small("small", Format::Html);
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<b>"));
    assert_eq!(small("small", Format::Latex).matches(r"\end{document}").count(), 1);
}

/// The text of the PDF, which must compile with every line on the page at its natural size.
fn compiled(source: &str, macros: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("definition.tex"), source).unwrap();
    fs::write(folder.path().join("denota-macros.tex"), macros).unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&folder).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{text}");
        text
    };
    run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "definition.tex"]);
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("definition.log")).unwrap()).into_owned();
    for complaint in ["Overfull", "shrunk", "Missing character"] {
        assert!(!log.contains(complaint), "{log}");
    }
    run("pdftotext", &["definition.pdf", "-"])
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles_with_no_line_off_the_page() {
    for language in ["scmqe", "scmqe+strict+recursive-define+nested-quote+full-eval", "r5rs"] {
        assert!(compiled(&equations(&["--lang", language, "--format", "latex"]), "").contains("truish"));
    }
    let fragment = |name| equations(&["--only", name, "--format", "latex"]);
    let start = r"\documentclass{article}\usepackage{amsmath,amssymb,graphicx}\begin{document}";
    let paper = format!("{start}{{{}}} and {}\\end{{document}}", fragment("If"), fragment("truish"));
    assert_eq!(compiled(&paper, "").matches("truish").count(), 3);
    let text = compiled(&small("small", Format::Latex), r"\renewcommand{\denotaOpen}{\text{OPEN}}");
    assert!(text.contains(r"\end{document}%$&_^~<script>") && text.contains("OPEN"), "{text}");
}
