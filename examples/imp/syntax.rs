//! Abstract syntax.

use denota::prelude::*;

#[derive(Syntax)]
pub enum Aexp {
    Number(Int),
    Variable(Ide),
    /// `Aexp + Aexp`
    Plus(Phrase<Aexp>, Phrase<Aexp>),
    /// `Aexp - Aexp`
    Minus(Phrase<Aexp>, Phrase<Aexp>),
    /// `Aexp * Aexp`
    Times(Phrase<Aexp>, Phrase<Aexp>),
}

#[derive(Syntax)]
pub enum Bexp {
    Truth(bool),
    /// `Aexp = Aexp`
    Equal(Phrase<Aexp>, Phrase<Aexp>),
    /// `Aexp < Aexp`
    Less(Phrase<Aexp>, Phrase<Aexp>),
    /// `not Bexp`
    Not(Phrase<Bexp>),
    /// `Bexp and Bexp`
    And(Phrase<Bexp>, Phrase<Bexp>),
    /// `Bexp or Bexp`
    Or(Phrase<Bexp>, Phrase<Bexp>),
}

#[derive(Syntax)]
pub enum Com {
    Skip,
    /// `Ide := Aexp`
    Assign(Ide, Phrase<Aexp>),
    /// `Com; Com`
    Sequence(Phrase<Com>, Phrase<Com>),
    /// `if Bexp then Com else Com end`
    If(Phrase<Bexp>, Phrase<Com>, Phrase<Com>),
    /// `while Bexp do Com end`
    While(Phrase<Bexp>, Phrase<Com>),
}
