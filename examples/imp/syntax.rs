//! Abstract syntax.

use denota::prelude::*;

#[derive(Syntax)]
pub enum Aexp {
    Number(Int),
    Variable(Ide),
    Plus(Phrase<Aexp>, Phrase<Aexp>),
    Minus(Phrase<Aexp>, Phrase<Aexp>),
    Times(Phrase<Aexp>, Phrase<Aexp>),
}

#[derive(Syntax)]
pub enum Bexp {
    Truth(bool),
    Equal(Phrase<Aexp>, Phrase<Aexp>),
    Less(Phrase<Aexp>, Phrase<Aexp>),
    Not(Phrase<Bexp>),
    And(Phrase<Bexp>, Phrase<Bexp>),
    Or(Phrase<Bexp>, Phrase<Bexp>),
}

#[derive(Syntax)]
pub enum Com {
    Skip,
    Assign(Ide, Phrase<Aexp>),
    Sequence(Phrase<Com>, Phrase<Com>),
    If(Phrase<Bexp>, Phrase<Com>, Phrase<Com>),
    While(Phrase<Bexp>, Phrase<Com>),
}

/// How `check` writes the programs that it generates.
pub const WRITTEN: &str = "Plus: ({} + {})|Minus: ({} - {})|Times: ({} * {})|Truth: 0 = 0|Equal: {} = {}|Less: {} < {}|\
    Not: not ({})|And: ({} and {})|Or: ({} or {})|Assign: {} := {}|Sequence: {}; {}|If: if {} then {} else {} end|\
    While: while {} do {} end";
