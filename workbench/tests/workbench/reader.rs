//! The reader and the printer of derived syntax, and the grammar as data.

use denota_domain::{
    grammar::{Sort, Tree},
    prelude::*,
};
use denota_workbench::{SyntaxError, read};

#[derive(Debug, PartialEq, Syntax)]
enum Constant {
    Number(Int),
    Truth(bool),
    Text(String),
    Nil,
}

#[derive(Debug, PartialEq, Syntax)]
enum Core<X: 'static> {
    Variable(Ide),
    #[syntax(bare)]
    Call(Phrase<X>, Phrases<X>),
}

#[derive(Debug, PartialEq, Syntax)]
enum Exp {
    #[syntax(bare)]
    Constant(Constant),
    #[syntax(bare)]
    Core(Core<Exp>),
    #[syntax("byte")]
    Byte(u8),
    #[syntax("-", left)]
    Subtract(Phrase<Exp>, Phrase<Exp>),
    #[syntax("-")]
    Negate(Phrase<Exp>),
    #[syntax("^", right)]
    Power(Phrase<Exp>, Phrase<Exp>),
    IfZero {
        test: Phrase<Exp>,
        body: Phrase<Exp>,
    },
    Let(Vec<(Ide, Phrase<Exp>)>, Phrase<Exp>),
    Begin(Phrases<Exp>),
}

fn exp(text: &str) -> Result<Phrase<Exp>, SyntaxError> {
    read(text.into())
}

fn random_tree(sort: Sort, depth: u8, random: &mut fastrand::Rng) -> Tree {
    let parts =
        |sorts: &[Sort], random: &mut _| sorts.iter().map(|sort| random_tree(*sort, depth - 1, random)).collect();
    match sort {
        Sort::Integer(bounds) => Tree::Integer(Int::from(bounds.map_or(random.i64(..), |(_, most)| most as i64))),
        Sort::Boolean => Tree::Boolean(random.bool()),
        Sort::Identifier => Tree::Identifier(random.choice(["x", "λ", "a-b?", "+"]).unwrap().into()),
        Sort::Text => {
            Tree::Text((0..3).filter_map(|_| random.choice(['a', '"', '\\', '\n', '\r', ';', ')'])).collect())
        }
        Sort::Sequence(item) => Tree::List(parts(&vec![*item; random.usize(0..3)], random)),
        Sort::Tuple(items) => Tree::List(parts(items, random)),
        Sort::Category(category) => {
            // The first production of each category here leads to an atom.
            let production =
                &category().productions[if depth < 6 { 0 } else { random.usize(..category().productions.len()) }];
            Tree::form(production, parts(production.fields, random), None)
        }
        _ => panic!("this test does not know {sort}"),
    }
}

#[test]
fn any_phrase_built_from_the_grammar_is_read_back_from_its_printed_form() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let phrase = Phrase::<Exp>::from_tree(&random_tree(Exp::SORT, 10, &mut random)).unwrap();
        assert_eq!(exp(&phrase.to_string()), Ok(phrase));
    }
}

#[test]
fn the_grammar_is_data() {
    let names: Vec<_> = Exp::SORT.categories().iter().map(|category| category.name).collect();
    assert_eq!(names, ["Exp", "Constant", "Core"]);
    let shapes: Vec<_> = Exp::SORT.productions()[5..].iter().map(ToString::to_string).collect();
    assert_eq!(shapes, ["(^ Exp … Exp)", "(if-zero Exp Exp)", "(let ((identifier Exp) …) Exp)", "(begin Exp …)"]);
    assert_eq!(Exp::from_tree(&Constant::Nil.to_tree()), None);
}

#[test]
fn operands_group_to_the_side_that_the_grammar_says() {
    assert_eq!(exp("(- a b (- c))").unwrap().to_string(), "(- (- a b) (- c))");
    assert_eq!(exp("(^ a b c)").unwrap().to_string(), "(^ a (^ b c))");
    assert!(matches!(*exp("(nil 1)").unwrap(), Exp::Core(Core::Call(..))));
}

#[test]
fn each_phrase_knows_its_place() {
    let whole = exp(" (if-zero (f 1) 22)").unwrap();
    let Exp::IfZero { test, body } = &*whole else { panic!("{whole:?}") };
    assert_eq!([&whole, test, body].map(|phrase| phrase.span().unwrap().range()), [1..19, 10..15, 16..18]);
}

#[test]
fn text_is_read_as_people_save_it() {
    for text in [
        "\u{feff}(begin\r\n\t1 ; one\r\n\t+2)\r\n",
        "(begin ; old line ends\r1 2)",
        "#!/usr/bin/env language\n[begin 1 #| a #| nested |# comment |# 2] ; no line end",
        "(begin #;(0 0) 1 #; #; 0 0 2) ; caf\u{fffd}",
        "(begin\u{a0}1\u{c}002)",
    ] {
        assert_eq!(exp(text).unwrap().to_string(), "(begin 1 2)", "{text:?}");
    }
    assert_eq!(exp("caf\u{fffd}").unwrap().to_string(), "caf\u{fffd}");
    let legacy = denota_workbench::Source::decode("", b"caf\xe9");
    let refused = read::<Phrase<Exp>>(legacy.input()).unwrap_err();
    assert_eq!(
        (refused.span.unwrap().range(), &*refused.message),
        (3..6, "these bytes are not UTF-8: save the file as UTF-8")
    );
    assert_eq!(read::<Phrases<Exp>>("1 x (f)".into()).unwrap().to_string(), "1 x (f)");
}

#[test]
fn an_error_points_at_the_fault() {
    for (text, fault, message) in [
        ("(f (if-zero 1))", "(if-zero 1)", "expected (if-zero Exp Exp), and found 1 operand"),
        ("(-)", "(-)", "expected (- Exp Exp …) or (- Exp), and found 0 operands"),
        ("(let ((1 2)) x)", "1", "expected an identifier, and found `1`"),
        ("(let ((begin 2)) x)", "begin", "expected an identifier, and found the keyword `begin`"),
        ("(let (x 2) x)", "x", "expected (identifier Exp), and found `x`"),
        ("(f ())", "()", "expected Exp, and found a list of 0 items"),
        ("(byte 256)", "256", "expected an integer from 0 to 255"),
        ("1 2", "2", "a program is just one Exp, and this is a second"),
        ("(f 1.5)", "1.5", "this language has only integers in plain digits: no decimals or fractions"),
        ("(f 1_0)", "1_0", "this is neither an integer nor a name"),
        ("(f 1]", "]", "expected `)` to close the list, and found `]`"),
        ("f)", ")", "this `)` closes nothing"),
        ("(f #;)", "#;", "this `#;` has nothing to comment out"),
        ("(f #x)", "#x", "`#` starts only `#t`, `#f` and the comments `#|` and `#;`"),
        (r#""a\q""#, r"\q", r#"the escapes are \n, \r, \t, \\ and \""#),
        ("(f x\u{200b})", "\u{200b}", "there is an invisible character here, U+200B"),
    ] {
        let error = exp(text).unwrap_err();
        assert_eq!((&text[error.span.unwrap().range()], &*error.message, error.unfinished), (fault, message, false));
    }
    assert!(["", "(f (g)", "\"a", "1 #| a"].iter().all(|text| exp(text).unwrap_err().unfinished));
}

#[test]
fn a_misspelt_keyword_is_corrected() {
    assert_eq!(exp("(lett () 1)").unwrap_err().help.unwrap(), "did you mean (let ((identifier Exp) …) Exp)?");
    assert_eq!(read::<Constant>("NIL".into()).unwrap_err().help.unwrap(), "did you mean nil?");
    assert_eq!(
        read::<Constant>("x".into()).unwrap_err().help.unwrap(),
        "Constant ::= integer | boolean | string | nil"
    );
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_beyond_it() {
    let nested = |depth: usize| format!("{}1{}", "(- ".repeat(depth), ")".repeat(depth));
    assert_eq!(exp(&nested(10_000)).unwrap().to_string(), nested(10_000));
    for text in [nested(10_001), format!("(- {})", "1 ".repeat(10_002))] {
        assert_eq!(exp(&text).unwrap_err().message, "the nesting here is deeper than the limit of 10000");
    }
}
