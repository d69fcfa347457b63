//! Abstract syntax.

use denota::prelude::*;

pub enum Aexp {
    Number(Int),
    Variable(Ide),
    Plus(Phrase<Aexp>, Phrase<Aexp>),
    Minus(Phrase<Aexp>, Phrase<Aexp>),
    Times(Phrase<Aexp>, Phrase<Aexp>),
}

pub enum Bexp {
    Truth(bool),
    Equal(Phrase<Aexp>, Phrase<Aexp>),
    Less(Phrase<Aexp>, Phrase<Aexp>),
    Not(Phrase<Bexp>),
    And(Phrase<Bexp>, Phrase<Bexp>),
    Or(Phrase<Bexp>, Phrase<Bexp>),
}

pub enum Com {
    Skip,
    Assign(Ide, Phrase<Aexp>),
    Sequence(Phrase<Com>, Phrase<Com>),
    If(Phrase<Bexp>, Phrase<Com>, Phrase<Com>),
    While(Phrase<Bexp>, Phrase<Com>),
}
