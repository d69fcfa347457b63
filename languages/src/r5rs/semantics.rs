//! Semantic functions (§7.2.3).
//!
//! `ℰ[e]` is ℰ⟦E⟧, and `ℰs` and `𝒞s` are ℰ* and 𝒞*. The continuation is implicit:
//! `m.then(|εs| n)` is `m (λε*. n κ)`, and `pass(εs)` is `κ ε*`. `Fun<U, Seq<E>, E>` is `U → K → C`.

use super::{
    auxiliary::{
        applicate, at_least, expected, extends, hold, lookup, new, send, single, tievals, tievalsrest, truish,
    },
    domains::{
        E, F,
        M::{Undefined, Unspecified},
        U,
    },
    syntax::{
        self,
        Exp::{self, Call, Con, Ide, If, IfThen, Lambda, LambdaList, LambdaRest, Set},
        Prog,
    },
};
use denota_domain::{pass, prelude::*};

/// The language R5RS. It also names the report's semantic functions.
#[derive(Clone, Copy, Debug)]
pub struct R5rs;

#[semantics]
#[allow(clippy::question_mark, reason = "it misreads the match of a phrase that has one form")]
impl Equations for R5rs {
    /// 𝒦 : Con → E
    pub fn 𝒦(phrase: syntax::Con) -> E {
        match phrase {
            syntax::Con(ε) => ε,
        }
    }

    /// ℰ : Exp → U → K → C
    pub fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Seq<E>, E> {
        match phrase {
            Con(k) => |ρ| send(𝒦[k]),
            Ide(i) => |ρ| {
                hold(eta(lookup(&ρ, i)))
                    .then(single(|ε: E| cond(ε == Undefined, wrong("undefined variable").about(i), send(ε))))
            },
            Call(e0, es) => |ρ| ℰ[e0](ρ).then(single(|ε0| ℰs[es](ρ).then(|εs| applicate(ε0, εs)))),
            Lambda(is, γs, e0) => |ρ| {
                new(E::inject(Unspecified)).then(|α| {
                    send(E::inject(F::new(α, |εs: Seq<E>| {
                        cond(
                            εs.length() == is.length(),
                            tievals(εs).then(|αs| extends(ρ, is, αs).then(|ρʹ| 𝒞s[γs](ρʹ).then(|()| ℰ[e0](ρʹ)))),
                            wrong("wrong number of arguments").about(expected(is.length(), εs.length())),
                        )
                    })))
                })
            },
            LambdaRest(is, i, γs, e0) => |ρ| {
                new(E::inject(Unspecified)).then(|α| {
                    send(E::inject(F::new(α, |εs: Seq<E>| {
                        cond(
                            at_least(εs.length(), is.length()),
                            tievalsrest(εs, is.length())
                                .then(|αs| extends(ρ, is + seq![i], αs).then(|ρʹ| 𝒞s[γs](ρʹ).then(|()| ℰ[e0](ρʹ)))),
                            wrong("too few arguments").about(expected(is.length(), εs.length()) + " or more"),
                        )
                    })))
                })
            },
            LambdaList(i, γs, e0) => |ρ| {
                new(E::inject(Unspecified)).then(|α| {
                    send(E::inject(F::new(α, |εs| {
                        tievalsrest(εs, eta(0))
                            .then(|αs| extends(ρ, seq![i], αs).then(|ρʹ| 𝒞s[γs](ρʹ).then(|()| ℰ[e0](ρʹ))))
                    })))
                })
            },
            If(e0, e1, e2) => |ρ| ℰ[e0](ρ).then(single(|ε| cond(truish(ε), ℰ[e1](ρ), ℰ[e2](ρ)))),
            IfThen(e0, e1) => |ρ| ℰ[e0](ρ).then(single(|ε| cond(truish(ε), ℰ[e1](ρ), send(E::inject(Unspecified))))),
            Set(i, e) => |ρ| ℰ[e](ρ).then(single(|ε| assign(lookup(&ρ, i), ε).then(|()| send(E::inject(Unspecified))))),
        }
    }

    /// ℰ* : Exp* → U → K → C
    pub fn ℰs(phrase: Phrases<Exp>) -> Fun<U, Seq<E>, E> {
        match phrase {
            [] => |ρ| pass(seq![]),
            [e] => |ρ| ℰ[e](ρ).then(single(|ε| pass(seq![ε]))),
            [e0, es @ ..] => |ρ| ℰ[e0](ρ).then(single(|ε0| ℰs[es](ρ).then(|εs| pass(seq![ε0] + εs)))),
        }
    }

    /// 𝒞* : Com* → U → C → C
    pub fn 𝒞s(phrase: Phrases<Exp>) -> Fun<U, (), E> {
        match phrase {
            [] => |ρ| pass(()),
            [γ0, γs @ ..] => |ρ| ℰ[γ0](ρ).then(|εs| 𝒞s[γs](ρ)),
        }
    }

    /// 𝒫 : Prog → U → K → C, where ρ binds each of the program's variables to `undefined`.
    pub fn 𝒫(phrase: Prog) -> Fun<U, Seq<E>, E> {
        match phrase {
            Prog(γs, e0) => |ρ| 𝒞s[γs](ρ).then(|()| ℰ[e0](ρ)),
        }
    }
}
