//! Syntax.

use denota::textbook::*;

#[derive(Syntax, Trace)]
#[written(nested_comment("(*", "*)"))]
pub enum Exp {
    Number(Int),
    Truth(bool),
    Variable(Ide),
    #[written("fun _ -> _", binds(0 in 1))]
    Lambda(Ide, Phrase<Exp>),
    #[written("rec _ _ -> _", binds(0 in 2), binds(1 in 2))]
    Recursive(Ide, Ide, Phrase<Exp>),
    #[written("_ _", left = 7)]
    Apply(Phrase<Exp>, Phrase<Exp>),
    #[written("let _ = _ in _", binds(0 in 2))]
    Let(Ide, Phrase<Exp>, Phrase<Exp>),
    #[written("if _ then _ else _", level = 2)]
    If(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
    #[written("_ + _", left = 5)]
    Plus(Phrase<Exp>, Phrase<Exp>),
    Nil,
    #[written("_ :: _", right = 4)]
    Cons(Phrase<Exp>, Phrase<Exp>),
    #[written("hd _", level = 8)]
    Head(Phrase<Exp>),
    #[written("tl _", level = 8)]
    Tail(Phrase<Exp>),
    #[written("null _", level = 8)]
    Null(Phrase<Exp>),
    #[written("ref _", level = 8)]
    New(Phrase<Exp>),
    #[written("!_", level = 8)]
    Contents(Phrase<Exp>),
    #[written("_ := _", right = 3)]
    Assign(Phrase<Exp>, Phrase<Exp>),
    #[written("_; _", right = 1)]
    Sequence(Phrase<Exp>, Phrase<Exp>),
}

impl Exp {
    /// Whether it is a value by its form alone, so that evaluating it makes no reference.
    pub fn is_value(&self) -> bool {
        match self {
            Self::Number(_) | Self::Truth(_) | Self::Variable(_) | Self::Nil => true,
            Self::Lambda(..) | Self::Recursive(..) => true,
            Self::Cons(head, tail) => with_stack(|| head.is_value() && tail.is_value()),
            _ => false,
        }
    }
}
