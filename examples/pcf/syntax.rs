//! Abstract syntax, from which the reader and the printer are derived.

use denota::textbook::*;

#[derive(PartialEq, Syntax)]
pub enum Type {
    Nat,
    Bool,
    #[syntax("->", right)]
    Arrow(Phrase<Type>, Phrase<Type>),
}

#[derive(Syntax)]
pub enum Term {
    Numeral(Int),
    Truth(bool),
    Variable(Ide),
    Succ,
    Pred,
    #[syntax("zero?")]
    IsZero,
    #[syntax("+", left)]
    Plus(Phrase<Term>, Phrase<Term>),
    #[syntax("*", left)]
    Times(Phrase<Term>, Phrase<Term>),
    If(Phrase<Term>, Phrase<Term>, Phrase<Term>),
    Lambda(Ide, Phrase<Type>, Phrase<Term>),
    #[syntax(bare, left)]
    Apply(Phrase<Term>, Phrase<Term>),
    #[syntax("Y")]
    Y(Phrase<Term>),
}
