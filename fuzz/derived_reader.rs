//! The reader that `derive(Syntax)` gives, on a grammar with every kind of production.

#![no_main]

mod same_when_saved;

use denota::{prelude::*, workbench::read};

#[derive(Debug, PartialEq, Syntax)]
enum Exp {
    Number(Int),
    Truth(bool),
    Text(String),
    Variable(Ide),
    Skip,
    Byte(u8, u8),
    #[syntax("+", left)]
    Add(Phrase<Exp>, Phrase<Exp>),
    #[syntax("^", right)]
    Power(Phrase<Exp>, Phrase<Exp>),
    Let(Vec<(Ide, Phrase<Exp>)>, Phrase<Exp>),
    Begin(Phrases<Exp>),
    #[syntax(bare)]
    Call(Phrase<Exp>, Phrases<Exp>),
}

struct Skips;

#[semantics]
impl Equations for Skips {
    fn is_skip(phrase: Phrase<Exp>) -> Comp<bool> {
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
    if let Ok(phrase) = read::<Phrase<Exp>>(Source::decode("input", bytes).text().into()) {
        assert_eq!(read(phrase.to_string().as_str().into()), Ok(phrase));
    }
});
