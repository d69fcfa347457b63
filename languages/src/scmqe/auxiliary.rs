//! Auxiliary functions: from a value back to a datum, and from a datum to an expression.

use super::{Evaluating, syntax::Exp::Illegal};
use crate::{
    scm::{
        self,
        Exp::{Call, Con, Ide, If, Lambda, Set},
        F, M, P, R, T, Value, car, cdr,
    },
    scmq::{Dat, DatPlus, Exp::Quote, Key, Q, X},
};
use denota_domain::prelude::*;

/// `datum : E → (Dat → C) → C` reads a value back from the store.
#[notation]
pub fn datum<E: Value + Has<Q> + Has<X>>(ε: E) -> Comp<Phrase<Dat>, E> {
    if ε.is::<T>() {
        ε.project::<T>().map(|t| Phrase::new(Dat::Con(t.into())))
    } else if ε.is::<R>() {
        ε.project::<R>().map(|z| Phrase::new(Dat::Con(scm::Con::Integer(z))))
    } else if ε.is::<P>() {
        car(seq![ε]).then(|ε1| cdr(seq![ε]).then(|ε2| datum(ε1).then(|Δ1| datum(ε2).then(|Δ2| send(pre(Δ1, Δ2))))))
    } else if ε.is::<M>() {
        cond(ε.project::<M>().equals(M::Null), send(Phrase::new(Dat::List(Phrases::empty()))), bottom(no_datum(&ε)))
    } else if ε.is::<F<E>>() {
        send(Phrase::new(Dat::Proc))
    } else if ε.is::<Q>() {
        ε.project::<Q>().map(|i| Phrase::new(Dat::Ide(i)))
    } else if ε.is::<X>() {
        ε.project::<X>().map(|x| Phrase::new(Dat::Key(x)))
    } else {
        bottom(no_datum(&ε))
    }
}

fn no_datum(ε: &impl Sum) -> String {
    format!("eval was given {}, which has no datum", ε.describe())
}

/// `pre Δ ⟦(Δ*)⟧ = ⟦(Δ Δ*)⟧`, and otherwise `pre Δ₁ Δ₂ = ⟦(Δ₁ . Δ₂)⟧`.
pub fn pre(first: Phrase<Dat>, rest: Phrase<Dat>) -> Phrase<Dat> {
    Phrase::new(match &*rest {
        Dat::List(items) => Dat::List(Phrases::prefix(first, items.clone())),
        _ => Dat::Dotted(Phrase::new(DatPlus::Single(first)), rest),
    })
}

/// The equations of [`exp`].
#[derive(Clone, Copy, Debug)]
pub struct Expressions;

#[semantics]
impl<L: Evaluating> Equations<L> for Expressions {
    /// exp : Dat → Exp
    pub fn exp(phrase: Phrase<Dat>) -> Phrase<L::Exp> {
        match phrase {
            Dat::Con(k) => Phrase::new(Con(k)),
            Dat::Ide(i) => Phrase::new(Ide(i)),
            Dat::Quoted(Δ) => Phrase::new(Quote(Δ)),
            Dat::List([Dat::Key(Key::Quote), Δ]) => Phrase::new(Quote(Δ)),
            Dat::List([Dat::Key(Key::Lambda), Dat::Ide(i), Δ]) => Phrase::new(Lambda(i, exp[Δ])),
            Dat::List([Dat::Key(Key::If), Δ, Δ1, Δ2]) => Phrase::new(If(exp[Δ], exp[Δ1], exp[Δ2])),
            Dat::List([Dat::Key(Key::Set), Dat::Ide(i), Δ]) => Phrase::new(Set(i, exp[Δ])),
            #[name = "Call"]
            Dat::List([Dat::Ide(i), Δs @ ..]) => Phrase::new(Call(Phrase::new(Ide(i)), exps[Δs])),
            Δ => Phrase::new(Illegal(Δ)),
        }
    }

    /// exp* : Dat* → Exp*
    pub fn exps(phrase: Phrases<Dat>) -> Phrases<L::Exp> {
        match phrase {
            [] => Phrases::empty(),
            [Δ, Δs @ ..] => Phrases::prefix(exp[Δ], exps[Δs]),
        }
    }
}
