//! What programs mean. A value of the wrong kind gives `wrong`. The head and the tail of an empty list are ⊥.

use super::{
    inference::Inference,
    syntax::{Exp, Exp::*},
};
use denota::textbook::*;
use std::fmt;

/// V, values.
#[derive(Clone, Sum, Trace)]
pub enum V {
    #[summand("a number")]
    N(Int),
    #[summand("a truth value")]
    B(bool),
    #[summand("a function")]
    F(F),
    #[summand("a list")]
    L(List<V>),
    #[summand("a reference")]
    R(Loc),
    Bottom(Bottom),
}

/// F, functions.
pub type F = Fun<V, V, V>;
/// U, environments.
pub type U = Env<Option<V>>;

pub struct Ml;

#[semantics]
#[including(Inference)]
impl Equations for Ml {
    pub fn ℰ(phrase: Phrase<Exp>) -> Fun<U, V, V> {
        match phrase {
            Number(n) => |ρ| send(V::N(n)),
            Truth(t) => |ρ| send(V::B(t)),
            Variable(x) => |ρ| match ρ[x] {
                Some(v) => send(v),
                None => wrong("unbound variable"),
            },
            Lambda(x, e) => |ρ| send(V::F(|v| ℰ[e](ρ.update(x, Some(v))))),
            Recursive(f, x, e) => {
                |ρ| send(V::F(fix(|φ: F| |v: V| ℰ[e](ρ.update(f, Some(V::F(φ))).update(x, Some(v))))))
            }
            Apply(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<F>(|φ| ℰ[e2](ρ).then(|v| φ(v)))),
            Let(x, e1, e2) => |ρ| ℰ[e1](ρ).then(|v| ℰ[e2](ρ.update(x, Some(v)))),
            If(e, e1, e2) => |ρ| ℰ[e](ρ).then(check::<bool>(|t| cond(t, ℰ[e1](ρ), ℰ[e2](ρ)))),
            Plus(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Int>(|m| ℰ[e2](ρ).then(check::<Int>(|n| send(V::N(m + n)))))),
            Nil => |ρ| send(V::L(List::from(seq![]))),
            Cons(e1, e2) => {
                |ρ| ℰ[e1](ρ).then(|v| ℰ[e2](ρ).then(check::<List<V>>(|vs| send(V::L(List::from(seq![v]) + vs)))))
            }
            Head(e) => |ρ| ℰ[e](ρ).then(check::<List<V>>(|vs| vs.get(1))),
            Tail(e) => |ρ| ℰ[e](ρ).then(check::<List<V>>(|vs| vs.get(1).then(|_| send(V::L(vs.tail(1)))))),
            Null(e) => |ρ| ℰ[e](ρ).then(check::<List<V>>(|vs| vs.length().then(|n| send(V::B(n == 0))))),
            New(e) => |ρ| ℰ[e](ρ).then(|v| alloc(v).then(|α| send(V::R(α)))),
            Contents(e) => |ρ| ℰ[e](ρ).then(check::<Loc>(|α| hold(α))),
            Assign(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Loc>(|α| ℰ[e2](ρ).then(|v| assign(α, v).then(|()| send(v))))),
            Sequence(e1, e2) => |ρ| ℰ[e1](ρ).then(|_| ℰ[e2](ρ)),
        }
    }

    pub fn 𝒫(e: Phrase<Exp>) -> Comp<V, V> {
        ℰ[e](Env::constant(None))
    }
}

#[notation]
pub fn check<D: Storable>(v: V) -> Comp<D, V>
where
    V: Has<D>,
{
    cond(v.is::<D>(), v.project::<D>(), wrong("type error").about(format!("expected {}", <V as Has<D>>::SUMMAND)))
}

impl fmt::Display for V {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::L(list) => list.fmt(formatter),
            Self::R(_) => formatter.write_str("a reference"),
            other => formatter.write_str(&other.describe()),
        }
    }
}
