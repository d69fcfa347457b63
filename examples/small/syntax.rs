//! Syntax. The book gives a program its input as an argument. Here that is written after it.

use denota::textbook::*;

#[derive(Syntax)]
#[written("program _ $(input $(_),+)?", "_ $(input $(_),+)?", comment = "#")]
pub struct Pro(pub Phrase<Com>, pub Vec<Int>);

#[derive(Syntax, Trace)]
pub enum Exp {
    Number(Int),
    Truth(bool),
    Read,
    Variable(Ide),
    #[written("_(_)", level = 9)]
    Apply(Phrase<Exp>, Phrase<Exp>),
    #[written("if _ then _ else _", level = 0)]
    Choose(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
    #[written("_ = _", left = 1)]
    Equal(Phrase<Exp>, Phrase<Exp>),
    #[written("_ < _", left = 1)]
    Less(Phrase<Exp>, Phrase<Exp>),
    #[written("_ + _", left = 2)]
    Plus(Phrase<Exp>, Phrase<Exp>),
    #[written("_ - _", left = 2)]
    Minus(Phrase<Exp>, Phrase<Exp>),
    #[written("_ * _", left = 3)]
    Times(Phrase<Exp>, Phrase<Exp>),
}

#[derive(Syntax, Trace)]
pub enum Com {
    #[written("_ := _", operand(0, level = 1))]
    Assign(Phrase<Exp>, Phrase<Exp>),
    #[written("output _")]
    Output(Phrase<Exp>),
    #[written("_(_)", operand(0, level = 9))]
    Call(Phrase<Exp>, Phrase<Exp>),
    #[written("if _ then _ else _", level = 1, declares(1, 2))]
    If(Phrase<Exp>, Phrase<Com>, Phrase<Com>),
    #[written("while _ do _", level = 1, declares(1))]
    While(Phrase<Exp>, Phrase<Com>),
    #[written("begin _; _ end", binds(0 in 1), binds(1 in 1))]
    Block(Phrase<Dec>, Phrase<Com>),
    #[written("_; _", right = 0, declares(0, 1))]
    Sequence(Phrase<Com>, Phrase<Com>),
    #[written("goto _")]
    Goto(Ide),
    #[written("_: _", level = 1, declares(0, 1))]
    Label(Ide, Phrase<Com>),
}

#[derive(Syntax, Trace)]
pub enum Dec {
    #[written("const _ = _", declares(0))]
    Const(Ide, Phrase<Exp>),
    #[written("var _ = _", declares(0))]
    Var(Ide, Phrase<Exp>),
    #[written("proc _(_); _", operand(2, level = 1), declares(0), binds(1 in 2))]
    Procedure(Ide, Ide, Phrase<Com>),
    #[written("fun _(_); _", declares(0), binds(1 in 2))]
    Function(Ide, Ide, Phrase<Exp>),
    #[written("_; _", right = 0, declares(0, 1), binds(0 in 1))]
    Both(Phrase<Dec>, Phrase<Dec>),
}
