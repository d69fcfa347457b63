//! Grammars as books print them.

use super::{error, phrase, structure};
use denota::{domain::grammar::Syntax, prelude::*, workbench::read};

type E = Phrase<Exp>;

#[derive(Syntax)]
#[written(comment = "--", nested_comment("(*", "*)"), name_marks = "'")]
#[written(spelling("λ", "\\", "fn"), spelling("→", "->"), spelling("≤", "<="))]
#[written("_ ≥ _", level = 4, means = |a: E, b: E| Exp::AtMost(b, a))]
pub enum Exp {
    Number(Int),
    Truth(bool),
    Text(String),
    Variable(Ide),
    #[written("_ ? _ : _", right = 2)]
    Choice(E, E, E),
    #[written("_ ≤ _", level = 4)]
    AtMost(E, E),
    #[written("_ :: _", right = 5)]
    Cons(E, E),
    #[written("_ + _", left = 6)]
    Plus(E, E),
    #[written("_ - _", left = 6)]
    Minus(E, E),
    #[written("_ * _", left = 7)]
    Times(E, E),
    #[written("¬_", level = 8)]
    Not(E),
    #[written("_ _", left = 9)]
    Apply(E, E),
    #[written("_!", level = 10)]
    Factorial(E),
    #[written("[$(_),*]")]
    List(Phrases<Exp>),
    #[written("λ_$(: _)?. _", binds(0 in 2))]
    Lambda(Ide, Option<Phrase<Type>>, E),
    #[written("let $(_ = _) and + in _", binds(0 in 1))]
    Let(Vec<(Ide, E)>, E),
    #[written("if _ then _ $(else _)?", level = 1, nearest)]
    If(E, E, Option<E>),
    #[written("match _ with $(| _ → _)+", level = 0, nearest)]
    Match(E, Vec<(u8, E)>),
    #[written("{_1 for _0}")]
    Comprehension(Ide, E),
}

#[derive(Syntax)]
pub enum Type {
    Nat,
    #[written("_ → _", right = 1)]
    Function(Phrase<Type>, Phrase<Type>),
}

#[test]
fn each_kind_of_form_is_read_and_printed() {
    let cases = [
        ("1 - 2 - 3 * 4", "Minus(Minus(1 2) Times(3 4))"),
        ("1 - (2 - 3)", "Minus(1 Minus(2 3))"),
        ("a :: b :: []", "Cons(a Cons(b List([])))"),
        ("f x y + g (h z)", "Plus(Apply(Apply(f x) y) Apply(g Apply(h z)))"),
        ("¬f n! * 2", "Times(Not(Apply(f Factorial(n))) 2)"),
        ("(¬a)!", "Factorial(Not(a))"),
        ("a ? b ? c : d : e ? f : g", "Choice(a Choice(b c d) Choice(e f g))"),
        ("1 + λx. x + 2", "Plus(1 Lambda(x [] Plus(x 2)))"),
        ("(1 + λx. x) + 2", "Plus(Plus(1 Lambda(x [] x)) 2)"),
        ("λf: (nat → nat) → nat → nat. f", "Lambda(f [Function(Function(Nat Nat) Function(Nat Nat))] f)"),
        ("let x = 1 and y' = true in [x, \"a\\n\"]", "Let([[x 1] [y' #t]] List([x \"a\\n\"]))"),
        ("if a then if b then c else d", "If(a If(b c [d]) [])"),
        ("if a then (if b then c) else d", "If(a If(b c []) [d])"),
        ("match a with | 0 → match b with | 1 → c | 2 → d", "Match(a [[0 Match(b [[1 c] [2 d]])]])"),
        ("match a with | 0 → (match b with | 1 → c) | 2 → d", "Match(a [[0 Match(b [[1 c]])] [2 d]])"),
        ("{x + 1 for x}", "Comprehension(x Plus(x 1))"),
        ("x * -1 - 1", "Minus(Times(x -1) 1)"),
        ("f (-1)", "Apply(f -1)"),
    ];
    for (text, expected) in cases {
        assert_eq!(structure::<Exp>(text), expected);
        let printed = phrase::<Exp>(text).to_string();
        assert_eq!(structure::<Exp>(&printed), expected);
        assert_eq!(printed.matches('(').count(), text.matches('(').count(), "{printed}");
    }
}

#[test]
fn spellings_comments_and_derived_forms_leave_no_trace() {
    let printed = |text| phrase::<Exp>(text).to_string();
    assert_eq!(printed(r"\x:nat->nat.fn y.x<=y"), "λx: nat → nat. λy. x ≤ y");
    assert_eq!(printed("((a)) (* one (* two *) *) ≥ -- three\n b-1"), "b - 1 ≤ a");
    assert_eq!(printed("λx.λy.y"), "λx. λy. y");
    assert_eq!(printed("iffy + fn1"), "iffy + fn1");
}

#[test]
fn a_phrase_has_its_place_without_its_brackets() {
    let whole = phrase::<Exp>(" (a + b) * c ");
    let Exp::Times(sum, _) = &*whole else { panic!() };
    assert_eq!([whole.span(), sum.span()].map(|span| span.unwrap().range()), [1..12, 2..7]);
    assert_eq!(phrase::<Exp>("a ≥ b").span().unwrap().range(), 0..7);
}

/// Nielson and Nielson's blocks, with `begin … end` as their only brackets.
#[derive(Syntax)]
#[written(ignore_case, brackets = "begin _ end")]
pub enum Statement {
    #[written("_ := _")]
    Assign(Ide, Int),
    #[written("_", "_($(_),+)")]
    Call(Ide, Vec<Ide>),
    #[written("_; _", right = 1)]
    Sequence(Phrase<Statement>, Phrase<Statement>),
    #[written("if _ then _", level = 2)]
    When(Ide, Phrase<Statement>),
    #[written("if _ then _ else _", level = 2, nearest)]
    If(Ide, Phrase<Statement>, Phrase<Statement>),
    #[written("block _ _ $(;)? kcolb")]
    Block(Phrase<Declarations>, Phrase<Statement>),
}

#[derive(Syntax)]
pub enum Declarations {
    #[written("var _; _")]
    Variable(Ide, Phrase<Declarations>),
    #[written("")]
    Empty,
}

#[test]
fn statements_may_begin_alike_and_have_empty_parts() {
    assert_eq!(
        structure::<Statement>("P; p(X, y); P := 1"),
        "Sequence(Call(p []) Sequence(Call(p [x y]) Assign(p 1)))"
    );
    assert_eq!(structure::<Statement>("IF a Then if b then p else q"), "When(a If(b Call(p []) Call(q [])))");
    assert_eq!(structure::<Statement>("block var x; p; kcolb"), "Block(Variable(x Empty) Call(p []))");
    assert_eq!(structure::<Declarations>(""), "Empty");
    assert_eq!(structure::<Statement>("ΛP"), "Call(Λp [])");
    let text = "if a then begin if b then p end else begin q; r end";
    assert_eq!(phrase::<Statement>(text).to_string(), text);
    assert_eq!(phrase::<Statement>("block p; kcolb").to_string(), "block p kcolb");
}

#[derive(Syntax)]
pub enum Binary {
    #[written("0")]
    Zero,
    #[written("1")]
    One,
    #[written("_ 0")]
    Twice(Phrase<Binary>),
    #[written("_ 1")]
    TwiceAndOne(Phrase<Binary>),
}

#[test]
fn digits_may_be_words() {
    assert_eq!(structure::<Binary>("101"), "TwiceAndOne(Twice(One))");
    assert_eq!(error::<Binary>("102").span.unwrap().range(), 2..3);

    #[derive(Syntax)]
    enum Test {
        Number(u8),
        #[written("if _ = 0 then _ fi")]
        IfZero(Phrase<Test>, Phrase<Test>),
    }
    assert_eq!(structure::<Test>("if 0 = 0 then 01 fi"), "IfZero(0 1)");
}

#[test]
fn a_program_may_be_a_sequence() {
    let program = |text: &str| read::<Phrases<Statement>>(text.into()).unwrap().iter().count();
    assert_eq!([program(""), program("x := 1 y := 2")], [0, 2]);
}

#[test]
fn long_and_deep_texts_are_read_and_printed() {
    let count = 20_000;
    for (opening, closing) in [("x :: ", ""), ("", " + x"), ("¬", ""), ("λx. ", ""), ("", " x"), ("", "!")] {
        let text = format!("{}x{}", opening.repeat(count), closing.repeat(count));
        assert_eq!(phrase::<Exp>(&text).to_string().replace(' ', ""), text.replace(' ', ""));
    }
    for text in [format!("[{}x]", "x, ".repeat(count)), format!("{}x", "if a then b else ".repeat(count))] {
        assert_eq!(phrase::<Exp>(&text).to_string(), text);
    }
    assert_eq!(structure::<Exp>(&format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000))), "x");
    assert!(error::<Exp>(&"[".repeat(50_000)).message.contains("10,000 levels"));
}

#[test]
fn an_operator_that_is_also_a_separator_gets_brackets() {
    #[derive(Syntax)]
    enum Comma {
        Variable(Ide),
        #[written("_, _", left = 1)]
        Then(Phrase<Comma>, Phrase<Comma>),
        #[written("[$(_),*]")]
        List(Phrases<Comma>),
    }
    let variable = |name: &str| Phrase::<Comma>::new(Comma::Variable(name.into()));
    let both = Phrase::<Comma>::new(Comma::Then(variable("a"), variable("b")));
    assert_eq!(Phrase::<Comma>::new(Comma::List([both.clone(), both].into())).to_string(), "[(a, b), (a, b)]");
}

#[test]
fn a_real_program_in_a_subset_of_pascal_is_read_and_printed() {
    use super::pascal::{Program, Statement};
    let program = phrase::<Program>(include_str!("sample.pas"));
    assert!(phrase::<Program>(&program.to_string()).to_tree().is_same(&program.to_tree()));
    assert_eq!(
        structure::<Statement>("IF a THEN if b then else goto l"),
        "If(Access(a) If(Access(b) Empty [Goto(l)]) [])"
    );

    // Pascal has no brackets for statements, so it has no text for an `else` that belongs to the outer `if`.
    assert_eq!(error::<Statement>("(p)").span.unwrap().range(), 0..1);
    let Statement::If(test, inner, _) = &*phrase::<Statement>("if a then if b then p") else { panic!() };
    let outer = Phrase::<Statement>::new(Statement::If(test.clone(), inner.clone(), Some(phrase("q"))));
    assert_eq!(outer.to_string(), "if a then ⟨if b then p⟩ else q");
}
