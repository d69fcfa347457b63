//! `poly-stlc`: lists of any type, with constants that are given their types.

#[path = "calculus.rs"]
pub mod calculus;

use super::values::{V, check, cons, head, map, nil, plus, tail};
use calculus::Model;
use denota::textbook::*;

const NAME: &str = "poly-stlc";

#[derive(Clone, PartialEq, Syntax, Trace)]
pub enum Type {
    Int,
    #[written("list _", level = 2)]
    List(Phrase<Type>),
    #[written("_ → _", right = 1)]
    Arrow(Phrase<Type>, Phrase<Type>),
}

#[derive(Syntax, Trace)]
pub enum Constant {
    Plus,
    #[written("nil[_]")]
    Nil(Phrase<Type>),
    #[written("cons[_]")]
    Cons(Phrase<Type>),
    #[written("hd[_]")]
    Hd(Phrase<Type>),
    #[written("tl[_]")]
    Tl(Phrase<Type>),
    #[written("map[_, _]")]
    Map(Phrase<Type>, Phrase<Type>),
}

fn int() -> Phrase<Type> {
    Phrase::new(Type::Int)
}

fn list(item: Phrase<Type>) -> Phrase<Type> {
    Phrase::new(Type::List(item))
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
            Constant::Nil(τ) => send(list(τ)),
            Constant::Cons(τ) => send(arrow(τ, arrow(list(τ), list(τ)))),
            Constant::Hd(τ) => send(arrow(list(τ), τ)),
            Constant::Tl(τ) => send(arrow(list(τ), list(τ))),
            Constant::Map(τ1, τ2) => send(arrow(arrow(τ1, τ2), arrow(list(τ1), list(τ2)))),
        }
    }

    pub fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
        match phrase {
            Constant::Plus => send(plus()),
            Constant::Nil(_) => send(nil()),
            Constant::Cons(_) => send(cons()),
            Constant::Hd(_) => send(head()),
            Constant::Tl(_) => send(tail()),
            Constant::Map(_, _) => send(map()),
        }
    }
}

crate::faults! {
    Soundness: Model as Model {
        NoPair "2: a full cons is not a value"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Cons(_) => send(V::F(|_| send(V::F(|_| wrong("stuck"))))),
            }
        }

        ConsType "4: cons is said to give an item"
        fn 𝒮(phrase: Phrase<Constant>) -> Comp<Phrase<Type>> {
            match phrase {
                Constant::Cons(τ) => send(arrow(τ, arrow(list(τ), τ))),
            }
        }

        TailIsHead "5: tl gives the head"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Tl(_) => send(head()),
            }
        }

        PartialHead "6: hd does not take a full cons"
        fn 𝒦(phrase: Phrase<Constant>) -> Comp<V> {
            match phrase {
                Constant::Hd(_) => send(V::F(|v| check::<List<V>>(v).then(|l| l.get(1).then(|_| wrong("stuck"))))),
            }
        }
    }
}
