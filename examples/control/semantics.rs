//! Domains and semantic functions. The continuation κ and the meta-continuation γ are both written out.

use super::syntax::{Exp, Exp::*};
use denota::textbook::*;
use std::fmt;

/// V, values.
#[derive(Clone, Sum, Trace)]
pub enum V {
    #[summand("a number")]
    N(Int),
    #[summand("a procedure")]
    P(P),
    Bottom(Bottom),
}

/// P, procedures.
pub type P = Function<V, Function<K, Fun<M, V>>>;
/// K, continuations.
pub type K = Function<V, Fun<M, V>>;
/// M, meta-continuations.
pub type M = Fun<V, V>;
/// U, environments.
pub type U = Env<Lifted<V>>;

pub struct Control;

#[semantics]
#[style(direct)]
impl Equations for Control {
    pub fn ℰ(phrase: Phrase<Exp>) -> Function<U, Function<K, Fun<M, V>>> {
        match phrase {
            Number(n) => |ρ| |κ| κ(V::N(n)),
            Variable(x) => |ρ| |κ| |γ| ρ[x].then(|v| κ(v)(γ)),
            Plus(e1, e2) => |ρ| |κ| ℰ[e1](ρ)(number(|m| ℰ[e2](ρ)(number(|n| κ(V::N(m + n)))))),
            Times(e1, e2) => |ρ| |κ| ℰ[e1](ρ)(number(|m| ℰ[e2](ρ)(number(|n| κ(V::N(m * n)))))),
            Apply(e1, e2) => |ρ| |κ| ℰ[e1](ρ)(|f| ℰ[e2](ρ)(|v| f.project::<P>()(v)(κ))),
            Lambda(x, e) => |ρ| |κ| κ(V::P(|v| ℰ[e](ρ.update(x, eta(v))))),
            Shift(k, e) => |ρ| |κ| ℰ[e](ρ.update(k, eta(V::P(|v| |κʹ| |γ| κ(v)(|w| κʹ(w)(γ))))))(θ()),
            Reset(e) => |ρ| |κ| |γ| ℰ[e](ρ)(θ())(|v| κ(v)(γ)),
        }
    }

    pub fn 𝒫(e: Phrase<Exp>) -> Comp<V> {
        ℰ[e](Env::constant(bottom("this variable is not bound")))(θ())(|v| send(v))
    }
}

/// The empty continuation.
#[notation]
pub fn θ() -> K {
    |v| |γ| γ(v)
}

/// A continuation that takes only numbers.
#[notation]
fn number(κ: Function<Int, Fun<M, V>>) -> K {
    |v| |γ| v.project::<Int>().then(|n| κ(n)(γ))
}

impl fmt::Display for V {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe())
    }
}
