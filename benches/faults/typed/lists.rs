//! `stlc+lists`: lists of integers.

#[path = "calculus.rs"]
pub mod calculus;

use super::values::{V, check, cons, head, nil, plus, tail};
use calculus::Model;
use denota::textbook::*;

const NAME: &str = "stlc+lists";

#[derive(Clone, PartialEq, Syntax, Trace)]
pub enum Type {
    Int,
    Ints,
    #[written("_ → _", right = 1)]
    Arrow(Phrase<Type>, Phrase<Type>),
}

#[derive(Syntax, Trace)]
pub enum Constant {
    Plus,
    Nil,
    Cons,
    Hd,
    Tl,
}

fn int() -> Phrase<Type> {
    Phrase::new(Type::Int)
}

fn ints() -> Phrase<Type> {
    Phrase::new(Type::Ints)
}

fn arrow(from: Phrase<Type>, to: Phrase<Type>) -> Phrase<Type> {
    Phrase::new(Type::Arrow(from, to))
}

pub struct Constants;

#[semantics]
impl Equations<Model> for Constants {
    pub fn 𝒮(phrase: Phrase<Constant>) -> Comp<Phrase<Type>> {
        match phrase {
            Constant::Plus => send(arrow(int(), arrow(int(), int()))),
            Constant::Nil => send(ints()),
            Constant::Cons => send(arrow(int(), arrow(ints(), ints()))),
            Constant::Hd => send(arrow(ints(), int())),
            Constant::Tl => send(arrow(ints(), ints())),
        }
    }

    pub fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
        match phrase {
            Constant::Plus => send(plus()),
            Constant::Nil => send(nil()),
            Constant::Cons => send(cons()),
            Constant::Hd => send(head()),
            Constant::Tl => send(tail()),
        }
    }
}

crate::faults! {
    Soundness: Model as Model {
        NoPair "2: a full cons is not a value"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Cons => send(V::F(|_| send(V::F(|_| wrong("stuck"))))),
            }
        }

        ConsType "4: cons is said to give an int"
        fn 𝒮(phrase: Phrase<Constant>) -> Comp<Phrase<Type>> {
            match phrase {
                Constant::Cons => send(arrow(int(), arrow(ints(), int()))),
            }
        }

        TailIsHead "5: tl gives the head"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Tl => send(head()),
            }
        }

        PartialHead "6: hd does not take a full cons"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Hd => send(V::F(|v| check::<List<V>>(v).then(|l| l.get(1).then(|_| wrong("stuck"))))),
            }
        }
    }
}
