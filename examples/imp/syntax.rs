//! Syntax. The reader, the printer, the typeset grammar and the programs of `check` all come from this.

use denota::textbook::*;
use {Bexp::*, Com::*};

#[derive(Syntax)]
pub enum Aexp {
    Number(Int),
    Variable(Ide),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Aexp>, Phrase<Aexp>),
    #[written("_ - _", left = 1)]
    Minus(Phrase<Aexp>, Phrase<Aexp>),
    #[written("_ * _", left = 2)]
    Times(Phrase<Aexp>, Phrase<Aexp>),
}

#[derive(Syntax)]
#[written("_ != _", means = |a1: Phrase<Aexp>, a2: Phrase<Aexp>| Not(Phrase::new(Equal(a1, a2))))]
#[written("_ > _", means = |a1: Phrase<Aexp>, a2: Phrase<Aexp>| Less(a2, a1))]
#[written("_ <= _", means = |a1: Phrase<Aexp>, a2: Phrase<Aexp>| Not(Phrase::new(Less(a2, a1))))]
#[written("_ >= _", means = |a1: Phrase<Aexp>, a2: Phrase<Aexp>| Not(Phrase::new(Less(a1, a2))))]
pub enum Bexp {
    Truth(bool),
    #[written("_ = _")]
    Equal(Phrase<Aexp>, Phrase<Aexp>),
    #[written("_ < _")]
    Less(Phrase<Aexp>, Phrase<Aexp>),
    #[written("not _", level = 3)]
    Not(Phrase<Bexp>),
    #[written("_ and _", left = 2)]
    And(Phrase<Bexp>, Phrase<Bexp>),
    #[written("_ or _", left = 1)]
    Or(Phrase<Bexp>, Phrase<Bexp>),
}

#[derive(Syntax)]
#[written(comment = "//", comment = "#")]
#[written("if _ then _ end", means = |b: Phrase<Bexp>, c: Phrase<Com>| If(b, c, Phrase::new(Skip)))]
#[written("_;", level = 0, means = |c: Phrase<Com>| c)]
pub enum Com {
    Skip,
    #[written("_ := _")]
    Assign(Ide, Phrase<Aexp>),
    #[written("_; _", right = 1)]
    Sequence(Phrase<Com>, Phrase<Com>),
    #[written("if _ then _ else _ end")]
    If(Phrase<Bexp>, Phrase<Com>, Phrase<Com>),
    #[written("while _ do _ end")]
    While(Phrase<Bexp>, Phrase<Com>),
}
