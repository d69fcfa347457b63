//! The names and the brackets with which an equation is shown.

use denota::{
    domain::{Equation, Term, Term::*},
    prelude::{Comp, Equations, Fun, Int, Phrase, SimpleLanguage, Syntax, semantics, send},
    workbench::{Document, Format},
};

const A: Term = Variable("a", "a");
const B: Term = Variable("b", "b");
const C: Term = Variable("c", "c");
const X: Term = Variable("x", "x");
const Y: Term = Variable("y", "y");
const KAPPA: Term = Variable("κ", "κ");
const F: Term = Name("f");
const V: Term = Domain("V");
const WILD: Term = Symbol("_");
const CLAUSE: Term = Brackets("ℰ", &X);
const SUM: Term = Infix("+", &[A, B]);
const CHOICE: Term = Cond(&[A, B, C]);
const CASES: Term = Case(&A, &[[Literal("0"), B], [WILD, C]]);

/// Each right side, in a clause for `ℰ⟦x⟧`.
#[track_caller]
fn assert_clauses(cases: &[(Term, &str)]) {
    for (right, expected) in cases {
        assert_eq!(Equation::new("ℰ", "_", CLAUSE, *right).to_string(), *expected);
    }
}

#[track_caller]
fn assert_terms(cases: &[(Term, &str)]) {
    for (term, expected) in cases {
        assert_eq!(term.layout().to_string(), *expected);
    }
}

#[test]
fn an_added_continuation_gives_way_to_the_users_names() {
    assert_clauses(&[
        (Lambda(&[KAPPA], &Run(&Apply(&KAPPA, &[X]))), "ℰ⟦x⟧κκ′ = κ x κ′"),
        (Then(None, &[Run(&A), KAPPA, Pass(&KAPPA)]), "ℰ⟦x⟧κ′ = a (λκ. κ′ κ)"),
        (Lambda(&[Variable("κʹ", "κ′")], &Pass(&Lambda(&[Y], &Pass(&Y)))), "ℰ⟦x⟧κ′κ = κ (λy κ″. κ″ y)"),
    ]);
}

#[test]
fn a_captured_continuation_is_merged_only_with_itself() {
    const CAPTURE: Term = Capture(&[KAPPA, Pass(&KAPPA)]);
    assert_clauses(&[
        (CAPTURE, "ℰ⟦x⟧κ = κ κ"),
        (Lambda(&[KAPPA], &CAPTURE), "ℰ⟦x⟧κκ′ = κ′ κ′"),
        (Then(None, &[CAPTURE, Y, Pass(&Y)]), "ℰ⟦x⟧κ′ = let κ = (λy. κ′ y) in κ κ"),
        (Capture(&[WILD, Pass(&X)]), "ℰ⟦x⟧κ = κ x"),
    ]);
}

#[test]
fn a_binder_is_primed_only_if_it_would_capture() {
    const USE: Term = Run(&Apply(&C, &[X]));
    assert_clauses(&[
        (Then(None, &[Then(None, &[Run(&A), X, Run(&X)]), Y, USE]), "ℰ⟦x⟧κ = a (λx′. x′ (λy. c x κ))"),
        (Then(None, &[Let("=", &[X, A, Run(&X)]), Y, USE]), "ℰ⟦x⟧κ = let x′ = a in x′ (λy. c x κ)"),
        (Then(None, &[Case(&A, &[[X, Run(&X)]]), Y, USE]), "ℰ⟦x⟧κ = case a of x′ ⇒ x′ (λy. c x κ)"),
        (Then(None, &[Then(None, &[Lifted(&A), X, Run(&X)]), Y, USE]), "ℰ⟦x⟧κ = let x′ ⇐ a in x′ (λy. c x κ)"),
        (Then(None, &[Then(None, &[Run(&A), X, Run(&X)]), X, USE]), "ℰ⟦x⟧κ = a (λx. x (λx. c x κ))"),
    ]);
}

#[test]
fn a_variable_is_not_shown_as_anything_else_is() {
    assert_clauses(&[
        (Lambda(&[Variable("_x", "x")], &X), "ℰ⟦x⟧ x′ = x"),
        (Lambda(&[X], &Lambda(&[X], &X)), "ℰ⟦x⟧ x′ x″ = x″"),
        (Lambda(&[Variable("f", "f")], &Apply(&F, &[Variable("f", "f")])), "ℰ⟦x⟧ f′ = f f′"),
        (Sequence(&[X, Constant("x")]), "ℰ⟦x′⟧ = ⟨x′, x⟩"),
        (Lambda(&[Variable("r#in", "in")], &Apply(&F, &[Variable("r#in", "in"), X])), "ℰ⟦x⟧ in′ = f in′ x"),
    ]);
}

#[test]
fn a_lambda_with_no_parameters_is_its_body() {
    assert_terms(&[(Apply(&F, &[Lambda(&[], &Lambda(&[Y], &Pass(&Y)))]), "f (λy κ′. κ′ y)")]);
}

#[test]
fn rust_text_keeps_its_spaces_and_follows_the_renamings() {
    const POINT: Term = Code(&[Rust("Point { x : "), X, Rust(" , .. }")]);
    const BLOCK: Term = Code(&[Rust("{ log(\"a  b\") ;\n    "), X, Rust(" }")]);
    assert_clauses(&[
        (Lambda(&[POINT], &X), "ℰ⟦x⟧ (Point { x : x′ , .. }) = x′"),
        (Then(None, &[BLOCK, Y, Pass(&Y)]), "ℰ⟦x⟧κ = ({ log(\"a  b\") ; x }) (λy. κ y)"),
        (Cond(&[A, Rust("{ rest }"), Pass(&X)]), "ℰ⟦x⟧κ = a → ({ rest }) κ, κ x"),
    ]);
}

#[test]
fn an_operator_with_no_conventional_rank_is_bracketed() {
    assert_terms(&[
        (Infix("in", &[SUM, V]), "(a + b) in V"),
        (Infix("in", &[Apply(&F, &[A]), V]), "f a in V"),
        (Infix("as", &[Prefix("−", &A), V]), "(−a) as V"),
        (Infix("+", &[Infix("as", &[A, V]), B]), "(a as V) + b"),
        (Infix("<<", &[SUM, C]), "(a + b) << c"),
        (Infix("∧", &[Infix("&", &[A, B]), C]), "(a & b) ∧ c"),
        (Infix("^", &[Infix("^", &[A, B]), C]), "(a ^ b) ^ c"),
        (Infix("+", &[Infix("|", &[A, B]), C]), "(a | b) + c"),
        (Infix("+", &[Infix("|", &[A, V]), C]), "a|V + c"),
        (Infix("rem", &[SUM, C]), "(a + b) rem c"),
        (Infix("=", &[Prefix("¬", &A), B]), "(¬a) = b"),
        (Infix("@", &[X, Infix("§", &[Sequence(&[A]), B])]), "x @ (⟨a⟩ § b)"),
    ]);
}

#[test]
fn what_would_reach_too_far_is_bracketed() {
    assert_terms(&[
        (Update(&[Apply(&F, &[X]), A, B]), "(f x)[a/b]"),
        (Update(&[Update(&[X, A, B]), C, Y]), "x[a/b][c/y]"),
        (Sequence(&[CHOICE, CHOICE]), "⟨(a → b, c), a → b, c⟩"),
        (Set(&[Lambda(&[X], &X), X]), "{(λx. x), x}"),
        (Let("=", &[X, Infix("in", &[A, V]), X]), "let x = (a in V) in x"),
        (Apply(&F, &[Literal("-1")]), "f (-1)"),
        (Case(&CASES, &[[WILD, X]]), "case (case a of 0 ⇒ b; _ ⇒ c) of _ ⇒ x"),
        (Case(&X, &[[WILD, CASES]]), "case x of _ ⇒ (case a of 0 ⇒ b; _ ⇒ c)"),
        (Case(&X, &[[WILD, Lambda(&[Y], &CASES)]]), "case x of _ ⇒ (λy. case a of 0 ⇒ b; _ ⇒ c)"),
    ]);
    let guarded = Equation::new("ℰ", "_", Infix("if", &[CLAUSE, X]), CHOICE);
    assert_eq!(guarded.to_string(), "ℰ⟦x⟧ = (a → b, c), if x");
}

#[test]
fn a_phrase_is_bracketed_where_it_could_be_read_as_another() {
    const PLUS: Term = Form(&[A, Keyword(" + "), B]);
    const NOT: Term = Form(&[Keyword("not "), A]);
    const QUOTED: Term = Form(&[Keyword("'"), A]);
    const WHEN: Term = Form(&[Keyword("if "), A, Keyword(" then "), B]);
    const SPACE: Term = Keyword(" ");
    assert_terms(&[
        (Form(&[PLUS, Keyword(" * "), C]), "(a + b) * c"),
        (Form(&[C, Keyword(" * "), Form(&[PLUS])]), "c * (a + b)"),
        (Form(&[NOT, Keyword(" and "), C]), "(not a) and c"),
        (Form(&[Keyword("not "), NOT]), "not not a"),
        (Form(&[Keyword("while "), PLUS, Keyword(" do "), C]), "while a + b do c"),
        (Form(&[Keyword("if "), X, Keyword(" then "), WHEN, Keyword(" else "), C]), "if x then (if a then b) else c"),
        (Form(&[Keyword("(g "), PLUS, SPACE, C, Keyword(")")]), "(g (a + b) c)"),
        (Form(&[Keyword("(g "), Apply(&F, &[A]), SPACE, Literal("-1"), Keyword(")")]), "(g (f a) -1)"),
        (Form(&[QUOTED, SPACE, Form(&[QUOTED, SPACE, C])]), "'a 'a c"),
    ]);
}

#[test]
fn a_keyword_is_quoted_only_beside_a_variable_of_its_spelling() {
    assert_terms(&[
        (Form(&[Keyword("(x "), X, Keyword(" y)")]), "(‘x’ x y)"),
        (Form(&[Keyword("(x! "), X, Keyword(" #x)")]), "(x! x #x)"),
        (Keyword("x"), "x"),
    ]);
}

#[derive(Syntax)]
enum Exp {
    Number(Int),
    N,
    Integer,
    #[syntax("μ")]
    Twice(Phrase<Exp>),
    Negate(Phrase<Exp>),
}

struct Clashing;

#[semantics]
impl Equations for Clashing {
    fn 𝒫(e: Phrase<Exp>) -> Comp<Int> {
        ℰ[e](|n| send(n))
    }

    fn ℰ(phrase: Phrase<Exp>) -> Fun<Fun<Int, Int>, Int> {
        match phrase {
            Exp::Number(n) => |κ| κ(n),
            Exp::N => |κ| κ(Int::from(1)),
            Exp::Integer => |κ| κ(Int::from(2)),
            Exp::Twice(μ) => |κ| ℰ[μ](|n: Int| κ(n + n)),
            Exp::Negate(e) => |κ| ℰ[e](|n: Int| κ(-n)),
        }
    }
}

impl SimpleLanguage for Clashing {
    const NAME: &str = "clashing";
    const SUMMARY: &str = "Keywords that are spelled like other things";
    type Meaning = 𝒫;
}

#[test]
fn a_document_quotes_the_keywords_that_its_medium_cannot_tell_apart() {
    let document = Document::of(&Clashing::workbench().runner("clashing").unwrap());
    let text = document.typeset(Format::Text);
    for expected in [
        "Exp ::= integer | ‘n’ | ‘integer’ | (‘μ’ Exp) | (negate Exp)",
        "ℰ⟦n⟧κκ′ = κ n κ′",
        "ℰ⟦‘n’⟧κκ′ = κ 1 κ′",
        "ℰ⟦(negate e)⟧κκ′ = ℰ⟦e⟧ (λn κ″. κ (−n) κ″) κ′",
    ] {
        assert!(text.lines().any(|line| line == expected), "{expected} is not in\n{text}");
    }
    let page = document.typeset(Format::Html);
    assert!(page.contains(r#"⟦<span class="code">n</span>⟧"#) && page.contains(r#"⟦<span class="variable">n</span>⟧"#));
    assert!(!page.contains('‘'), "{page}");
    let latex = document.typeset(Format::Latex);
    assert!(latex.contains(r"\denotaCode{n}") && latex.contains(r"\denotaVariable{n}"), "{latex}");
    assert!(latex.contains(r"\textquoteleft{}\ensuremath{{}\mu}\textquoteright{}"), "{latex}");
}
