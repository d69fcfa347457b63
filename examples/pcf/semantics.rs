//! Domains and semantic functions.
//!
//! One domain D serves every type: a well-typed term never projects onto the wrong summand. An
//! element of D is a computation, so passing one as an argument does not run it.

use super::syntax::{Term, Term::*};
use denota::textbook::*;
use std::fmt;

/// D = (N + T + F)⊥
pub type D = Comp<V>;
/// F = D → D
pub type F = Fun<D, V>;

#[derive(Clone, Sum, Trace)]
pub enum V {
    N(Int),
    T(bool),
    F(F),
    Bottom(Bottom),
}

pub struct Pcf;

#[semantics]
#[style(direct)]
impl Equations for Pcf {
    pub fn ℳ(phrase: Phrase<Term>) -> Fun<Env<D>, V> {
        match phrase {
            Numeral(n) => |ρ| send(V::N(n)),
            Truth(t) => |ρ| send(V::T(t)),
            Variable(x) => |ρ| ρ[x],
            Succ => |ρ| send(V::F(|d| nat(d).then(|n| send(V::N(n + 1.into()))))),
            Pred => |ρ| {
                send(V::F(|d| {
                    nat(d).then(|n| cond(n == 0.into(), bottom("0 has no predecessor"), send(V::N(n - 1.into()))))
                }))
            },
            IsZero => |ρ| send(V::F(|d| nat(d).then(|n| send(V::T(n == 0.into()))))),
            Plus(m, n) => |ρ| nat(|| ℳ[m](ρ)).then(|i| nat(|| ℳ[n](ρ)).then(|j| send(V::N(i + j)))),
            Times(m, n) => |ρ| nat(|| ℳ[m](ρ)).then(|i| nat(|| ℳ[n](ρ)).then(|j| i.times(j).then(|k| send(V::N(k))))),
            If(b, m, n) => |ρ| ℳ[b](ρ).then(|t| cond(t.project::<bool>(), ℳ[m](ρ), ℳ[n](ρ))),
            Lambda(x, _, m) => |ρ| send(V::F(|d| ℳ[m](ρ.update(x, d)))),
            Apply(m, n) => |ρ| ℳ[m](ρ).then(|f| f.project::<F>()(|| ℳ[n](ρ))),
            Y(m) => |ρ| fix(|d: D| || ℳ[m](ρ).then(|f| f.project::<F>()(d))),
        }
    }

    pub fn 𝒫(m: Phrase<Term>) -> Comp<V> {
        ℳ[m](Env::constant(D::bottom("the variable is not bound")))
    }
}

#[notation]
fn nat(d: D) -> Comp<Int> {
    d.then(|v: V| v.project::<Int>())
}

impl fmt::Display for V {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::T(truth) => formatter.write_str(if *truth { "#t" } else { "#f" }),
            other => formatter.write_str(&other.describe()),
        }
    }
}
