//! Semantic functions: what ScmQE adds.
//!
//! The clauses of ℰ, Scm's and ScmQ's included, become those of ℱ once they are given ℰ′. Each
//! passes ℰ′ down unchanged, and only eval uses it.

use super::{
    Evaluating, ScmQE,
    auxiliary::{datum, exp},
    rejection::reason,
    syntax::Exp::{Eval, Illegal},
};
use crate::{
    level::Level,
    scm::{U, Value, ℰ},
    scmq::{Q, X},
    surprises,
};
use denota_domain::prelude::*;

/// Exp → U → (E → C) → C, the domain of ℰ and ℰ′.
pub type Meaning<L> = Function<Phrase<<L as Level>::Exp>, Fun<U, <L as Level>::E, <L as Level>::E>>;

#[semantics]
impl<L: Evaluating<E = E>, E: Value + Has<Q> + Has<X>> Equations<L> for ScmQE {
    #[extend]
    fn ℰ(phrase: Phrase<L::Exp>, ℰʹ: Meaning<L>, initial_env: U) -> Fun<U, E, E> {
        match phrase {
            Eval(e) => |ρ| ℰ[e](ρ).then(|ε| datum(ε).then(|Δ| ℰʹ(exp[Δ])(initial_env))),
            Illegal(Δ) => |ρ| bottom(reason(&Δ)),
        }
    }
}

/// ℱ : (Exp → U → (E → C) → C) → Exp → U → (E → C) → C, made from the clauses of ℰ.
///
/// Its fixed point is called `eval`. Under the `n`th approximant, evals nest `n` deep.
#[allow(non_snake_case)]
pub fn ℱ<L: Evaluating>(clauses: &Semantics<L>) -> Function<Meaning<L>, Meaning<L>> {
    Function::new(clauses.clone(), |clauses, ℰʹ: Meaning<L>| surveyed(clauses.clone(), clauses.given(ℰʹ).function(ℰ)))
}

/// Means the same as `meaning`, and notes the surprises in what it is applied to.
#[notation]
fn surveyed<L: Evaluating>(clauses: Semantics<L>, meaning: Meaning<L>) -> Meaning<L> {
    |e| |ρ| remark(surprises::in_evaluated(&clauses, &e, &ρ)).then(|()| meaning(e)(ρ))
}
