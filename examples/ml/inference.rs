//! Milner's algorithm J, with Wright's value restriction.

use super::{
    semantics::Ml,
    syntax::{Exp, Exp::*},
    types::{
        Assumptions, BOOL, INT, Link, Scheme, Type, arrow, assuming, cell, generalising, instance, list, new, resolved,
        scheme, unify,
    },
};
use denota::textbook::*;

pub struct Inference;

#[semantics]
impl Equations<Ml> for Inference {
    pub fn 𝒥(phrase: Phrase<Exp>) -> Fun<Assumptions, Type, Link> {
        match phrase {
            Number(n) => |a| send(INT),
            Truth(t) => |a| send(BOOL),
            Variable(x) => |a| match scheme(a, x) {
                Some(Scheme(αs, τ)) => instance(αs, τ),
                None => wrong("a variable is not bound"),
            },
            Lambda(x, e) => |a| new().then(|β| 𝒥[e](assuming(a, x, β)).then(|τ| send(arrow(β, τ)))),
            Recursive(f, x, e) => |a| {
                new().then(|β| {
                    new().then(|γ| 𝒦[e](assuming(assuming(a, f, arrow(β, γ)), x, β), γ).then(|()| send(arrow(β, γ))))
                })
            },
            Apply(e1, e2) => |a| 𝒥[e2](a).then(|τ| new().then(|β| 𝒦[e1](a, arrow(τ, β)).then(|()| send(β)))),
            Let(x, e1, e2) => |a| {
                𝒥[e1](a)
                    .then(|τ| cond(e1.is_value(), generalising(a, x, τ).then(|aʹ| 𝒥[e2](aʹ)), 𝒥[e2](assuming(a, x, τ))))
            },
            If(e, e1, e2) => |a| 𝒦[e](a, BOOL).then(|()| 𝒥[e1](a).then(|τ| 𝒦[e2](a, τ).then(|()| send(τ)))),
            Plus(e1, e2) => |a| 𝒦[e1](a, INT).then(|()| 𝒦[e2](a, INT).then(|()| send(INT))),
            Nil => |a| new().then(|β| send(list(β))),
            Cons(e1, e2) => |a| 𝒥[e1](a).then(|τ| 𝒦[e2](a, list(τ)).then(|()| send(list(τ)))),
            Head(e) => |a| new().then(|β| 𝒦[e](a, list(β)).then(|()| send(β))),
            Tail(e) => |a| new().then(|β| 𝒦[e](a, list(β)).then(|()| send(list(β)))),
            Null(e) => |a| new().then(|β| 𝒦[e](a, list(β)).then(|()| send(BOOL))),
            New(e) => |a| 𝒥[e](a).then(|τ| send(cell(τ))),
            Contents(e) => |a| new().then(|β| 𝒦[e](a, cell(β)).then(|()| send(β))),
            Assign(e1, e2) => |a| 𝒥[e2](a).then(|τ| 𝒦[e1](a, cell(τ)).then(|()| send(τ))),
            Sequence(e1, e2) => |a| 𝒥[e1](a).then(|_| 𝒥[e2](a)),
        }
    }

    /// An expression is to have a given type.
    pub fn 𝒦(e: Phrase<Exp>) -> Fun<(Assumptions, Type), (), Link> {
        |a, τ| 𝒥[e](a).then(|τʹ| unify(τ, τʹ))
    }

    /// The principal type of a program.
    pub fn 𝒯(e: Phrase<Exp>) -> Comp<Type, Link> {
        𝒥[e](Assumptions(Env::constant(None), INT)).then(|τ| resolved(τ))
    }
}

/// Milner's own rule, which he gave for a language with no references.
#[derive(Default)]
pub struct Unrestricted;

#[semantics]
impl Equations<Ml> for Unrestricted {
    #[replace]
    fn 𝒥(phrase: Phrase<Exp>) -> Fun<Assumptions, Type, Link> {
        match phrase {
            Let(x, e1, e2) => |a| 𝒥[e1](a).then(|τ| generalising(a, x, τ).then(|aʹ| 𝒥[e2](aʹ))),
        }
    }
}
