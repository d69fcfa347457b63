//! The reader of a `#[written]` syntax, on a grammar with every kind of form, and some that are ambiguous.

#![no_main]

mod same_when_saved;

use denota::{prelude::*, workbench::read};

type E = Phrase<Exp>;

#[derive(Debug, PartialEq, Syntax)]
#[written(comment = "#", nested_comment("(*", "*)"), name_marks = "'", spelling("λ", "\\"), ignore_case)]
#[written("_ > _", level = 3, means = |a: E, b: E| Exp::Less(b, a))]
enum Exp {
    Number(Int),
    Truth(bool),
    Text(String),
    Variable(Ide),
    Skip,
    #[written("_; _", right = 1)]
    Then(E, E),
    #[written("_ < _", level = 3)]
    Less(E, E),
    #[written("_ & _")]
    Both(E, E),
    #[written("_ - _", left = 4)]
    Minus(E, E),
    #[written("~_", level = 5)]
    Not(E),
    #[written("_ _", left = 6)]
    Apply(E, E),
    #[written("_!", level = 7)]
    Factorial(E),
    #[written("[$(_),* $(,)?]")]
    List(Phrases<Exp>),
    #[written("λ$(_)+. _", binds(0 in 1))]
    Lambda(Vec<Ide>, E),
    #[written("if _ do _ $(or _)?", level = 2, nearest)]
    If(E, E, Option<E>),
    #[written("{_ _}")]
    Block(Phrase<Declarations>, E),
}

#[derive(Debug, PartialEq, Syntax)]
enum Declarations {
    #[written("")]
    Empty,
    #[written("_ = _: _")]
    Byte(Ide, u8, Phrase<Declarations>),
}

struct Skips;

#[semantics]
impl Equations for Skips {
    fn is_skip(phrase: E) -> Comp<bool> {
        match phrase {
            Exp::Skip => send(true),
            _ => send(false),
        }
    }
}

impl SimpleLanguage for Skips {
    const NAME: &str = "skips";
    const SUMMARY: &str = "Whether a program is `skip`";
    type Meaning = is_skip;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    same_when_saved::check(Skips::workbench, "skips", bytes);
    if let Ok(phrase) = read::<E>(Source::decode("input", bytes).text().into()) {
        match read::<E>(phrase.to_string().as_str().into()) {
            Ok(again) => assert_eq!(again, phrase),
            Err(error) => assert!(error.message.contains("two ways"), "{phrase}: {error}"),
        }
    }
});
