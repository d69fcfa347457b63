//! Semantic functions: what ScmQ adds. `𝒟s` and `𝒟plus` are 𝒟* and 𝒟⁺.

use super::{
    Quoting, ScmQ,
    domains::{Q, X},
    syntax::{
        Dat::{self, Con, Dotted, Ide, Key, List, Proc, Quoted},
        DatPlus::{self, Single, Suffix},
        Exp::Quote,
    },
};
use crate::scm::{M::Null, U, Value, cons, ℰ, 𝒦};
use denota_domain::prelude::*;

#[semantics]
impl<L: Quoting<E = E>, E: Value + Has<Q> + Has<X>> Equations<L> for ScmQ {
    #[extend]
    fn ℰ(phrase: Phrase<L::Exp>) -> Fun<U, E, E> {
        match phrase {
            Quote(Δ) => |ρ| 𝒟[Δ],
        }
    }

    /// 𝒟 : Dat → (E → C) → C
    pub fn 𝒟(phrase: Phrase<Dat>) -> Comp<E, E> {
        match phrase {
            Con(k) => send(𝒦[k]),
            Ide(i) => send(E::inject(i)),
            Key(x) => send(E::inject(x)),
            Quoted(Δ) => 𝒟[Δ],
            List(Δs) => 𝒟s[Δs],
            Dotted(Δs, Δ) => 𝒟[Δ].then(|ε| 𝒟plus[Δs](ε)),
            Proc => bottom("quoted a procedure, which has no datum"),
        }
    }

    /// 𝒟* : Dat* → (E → C) → C
    pub fn 𝒟s(phrase: Phrases<Dat>) -> Comp<E, E> {
        match phrase {
            [] => send(E::inject(Null)),
            [Δ1, Δs @ ..] => 𝒟[Δ1].then(|ε1| 𝒟s[Δs].then(|ε| cons(seq![ε1, ε]))),
        }
    }

    /// 𝒟⁺ : Dat⁺ → E → (E → C) → C
    pub fn 𝒟plus(phrase: Phrase<DatPlus>) -> Fun<E, E, E> {
        match phrase {
            Single(Δ1) => |ε| 𝒟[Δ1].then(|ε1| cons(seq![ε1, ε])),
            Suffix(Δs, Δ1) => |ε| 𝒟[Δ1].then(|ε1| cons(seq![ε1, ε]).then(|εʹ| 𝒟plus[Δs](εʹ))),
        }
    }
}
