//! Abstract syntax, from which the reader and the printer are derived.

use denota::textbook::*;

#[derive(Syntax)]
pub enum Aexp {
    Number(Int),
    Variable(Ide),
    #[syntax("+", left)]
    Plus(Phrase<Aexp>, Phrase<Aexp>),
    #[syntax("-", left)]
    Minus(Phrase<Aexp>, Phrase<Aexp>),
    #[syntax("*", left)]
    Times(Phrase<Aexp>, Phrase<Aexp>),
}

#[derive(Syntax)]
pub enum Bexp {
    Truth(bool),
    #[syntax("=")]
    Equal(Phrase<Aexp>, Phrase<Aexp>),
    #[syntax("<")]
    Less(Phrase<Aexp>, Phrase<Aexp>),
    Not(Phrase<Bexp>),
    #[syntax(left)]
    And(Phrase<Bexp>, Phrase<Bexp>),
}

#[derive(Syntax)]
pub enum Com {
    Skip,
    Abort,
    #[syntax(":=")]
    Assign(Ide, Phrase<Aexp>),
    If(Phrases<Guarded>),
    Do(Phrases<Guarded>),
}

/// `[b c …]`, for b → c; …
#[derive(Syntax)]
#[syntax(bare)]
pub struct Guarded(pub Phrase<Bexp>, pub Phrases<Com>);
