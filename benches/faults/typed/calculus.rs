//! The simply typed λ-calculus, over the types and constants of the module that includes it.

use super::{
    super::values::{F, V, check},
    Constant, Constants, NAME, Type, arrow, int, 𝒦, 𝒮,
};
use Term::*;
use denota::textbook::*;

#[derive(Syntax, Trace)]
pub enum Term {
    Number(Int),
    Variable(Ide),
    #[written("_")]
    Primitive(Phrase<Constant>),
    #[written("λ_: _. _", binds(0 in 2))]
    Lambda(Ide, Phrase<Type>, Phrase<Term>),
    #[written("_ _", left = 1)]
    Apply(Phrase<Term>, Phrase<Term>),
}

type T = Phrase<Type>;

pub struct Model;

#[semantics]
#[including(Constants)]
impl Equations for Model {
    fn 𝒥(phrase: Phrase<Term>) -> Fun<Env<Option<T>>, T> {
        match phrase {
            Number(n) => |γ| send(int()),
            Variable(x) => |γ| bound(γ[x]),
            Primitive(c) => |γ| 𝒮[c],
            Lambda(x, τ, m) => |γ| 𝒥[m](γ.update(x, Some(τ))).then(|τʹ| send(arrow(τ, τʹ))),
            Apply(m, n) => |γ| 𝒥[m](γ).then(sides(|(τ1, τ2)| 𝒥[n](γ).then(|τ| provided(τ == τ1, τ2)))),
        }
    }

    fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<V>>, V> {
        match phrase {
            Number(n) => |ρ| send(V::N(n)),
            Variable(x) => |ρ| bound(ρ[x]),
            Primitive(c) => |ρ| 𝒦[c],
            Lambda(x, τ, m) => |ρ| send(V::F(|v| ℰ[m](ρ.update(x, Some(v))))),
            Apply(m, n) => |ρ| ℰ[m](ρ).then(check::<F>(|φ| ℰ[n](ρ).then(|v| φ(v)))),
        }
    }

    pub fn 𝒯(m: Phrase<Term>) -> Comp<T> {
        𝒥[m](Env::constant(None))
    }

    pub fn 𝒫(m: Phrase<Term>) -> Comp<V> {
        ℰ[m](Env::constant(None))
    }
}

#[notation]
fn bound<D: Storable>(entry: Option<D>) -> Comp<D> {
    match entry {
        Some(d) => send(d),
        None => wrong("unbound variable"),
    }
}

#[notation]
fn sides(τ: T) -> Comp<(T, T)> {
    match Type::clone(&τ) {
        Type::Arrow(τ1, τ2) => send((τ1, τ2)),
        _ => wrong("not a function"),
    }
}

#[notation]
fn provided(fits: bool, τ: T) -> Comp<T> {
    cond(fits, send(τ), wrong("the argument has another type"))
}

impl SimpleLanguage for Model {
    const NAME: &str = NAME;
    const SUMMARY: &str = "A model from PLT Redex's benchmark";
    const TYPING: Option<Typing<Self>> = Some(Typing::of(𝒯));

    type Meaning = 𝒫;
}

crate::faults! {
    Soundness: Model as Model {
        Range "1: the argument is matched with the range"
        fn 𝒥(phrase: Phrase<Term>) -> Fun<Env<Option<T>>, T> {
            match phrase {
                Apply(m, n) => |γ| 𝒥[m](γ).then(sides(|(_, τ2)| 𝒥[n](γ).then(|τ| provided(τ == τ2, τ2)))),
            }
        }

        Swapped "3: a function's type is read backwards"
        fn 𝒥(phrase: Phrase<Term>) -> Fun<Env<Option<T>>, T> {
            match phrase {
                Apply(m, n) => |γ| 𝒥[m](γ).then(sides(|(τ1, τ2)| 𝒥[n](γ).then(|τ| provided(τ == τ2, τ1)))),
            }
        }

        Operand "7: an operand is not reduced"
        fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<V>>, V> {
            match phrase {
                Apply(m, n) => |ρ| ℰ[m](ρ).then(check::<F>(|φ| cond(is_redex(n), wrong("stuck"), ℰ[n](ρ).then(|v| φ(v))))),
            }
        }

        Always "8: every variable is an int"
        fn 𝒥(phrase: Phrase<Term>) -> Fun<Env<Option<T>>, T> {
            match phrase {
                Variable(x) => |γ| bound(γ[x]).then(|_| send(int())),
            }
        }

        Nearest "9: every variable has the nearest binder's type"
        fn 𝒥(phrase: Phrase<Term>) -> Fun<Env<Option<T>>, T> {
            match phrase {
                Lambda(x, τ, m) => |γ| 𝒥[m](Env::constant(Some(τ))).then(|τʹ| send(arrow(τ, τʹ))),
            }
        }
    }
}

/// A call of a λ is never a value, as one of `cons` may be.
fn is_redex(term: Phrase<Term>) -> bool {
    matches!(&*term, Apply(operator, _) if matches!(**operator, Lambda(..)))
}
