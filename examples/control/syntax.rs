//! Syntax.

use denota::textbook::*;

#[derive(Syntax)]
#[written(comment = "#")]
pub enum Exp {
    Number(Int),
    Variable(Ide),
    #[written("_ + _", left = 1)]
    Plus(Phrase<Exp>, Phrase<Exp>),
    #[written("_ * _", left = 2)]
    Times(Phrase<Exp>, Phrase<Exp>),
    #[written("_ _", left = 3)]
    Apply(Phrase<Exp>, Phrase<Exp>),
    #[written("fun _ -> _", binds(0 in 1))]
    Lambda(Ide, Phrase<Exp>),
    #[written("shift _ in _", binds(0 in 1))]
    Shift(Ide, Phrase<Exp>),
    #[written("reset (_)")]
    Reset(Phrase<Exp>),
}
