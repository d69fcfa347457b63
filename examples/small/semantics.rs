//! Semantic functions. The continuation and the store are implicit, except in 𝒥, which must name the continuation
//! of a block to say what each of its labels denotes.

use super::{
    domains::{Cc, Ev, Func, INPUT, Proc, Stop, U, binding, check, deref, empty, file, line, r_value},
    syntax::{Com, Com::*, Dec, Exp, Exp::*, Pro},
};
use denota::textbook::*;

pub struct Small;

#[semantics]
impl Equations for Small {
    pub fn 𝒫(phrase: Phrase<Pro>) -> Comp<Stop, Ev> {
        match phrase {
            Pro(c, ns) => assign(INPUT, Ev::File(file(ns))).then(|()| 𝒞[c](empty()).then(|()| send(Stop))),
        }
    }

    pub fn ℛ(e: Phrase<Exp>) -> Fun<U, Ev, Ev> {
        |ρ| ℰ[e](ρ).then(deref(|ε| r_value(ε)))
    }

    /// The value of an operand.
    pub fn 𝒩(e: Phrase<Exp>) -> Fun<U, Int, Ev> {
        |ρ| ℛ[e](ρ).then(|ε| check::<Int>(ε))
    }

    pub fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Ev, Ev> {
        match phrase {
            Number(n) => |ρ| send(Ev::Number(n)),
            Truth(t) => |ρ| send(Ev::Bool(t)),
            Read => |ρ| {
                hold(INPUT).then(check::<Seq<Int>>(|ns| {
                    cond(
                        ns.length().equals(0),
                        wrong("error").about("the input is used up"),
                        ns.get(1).then(|n| assign(INPUT, Ev::File(ns.tail(1))).then(|()| send(Ev::Number(n)))),
                    )
                }))
            },
            Variable(i) => |ρ| match ρ[i] {
                Ev::Unbound => wrong("error").about(format!("`{i}` is not declared")),
                ε => send(ε),
            },
            Apply(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Func>(|f| ℰ[e2](ρ).then(|ε| f(ε)))),
            Choose(e, e1, e2) => |ρ| ℛ[e](ρ).then(check::<bool>(|t| cond(t, ℰ[e1](ρ), ℰ[e2](ρ)))),
            Equal(e1, e2) => |ρ| 𝒩[e1](ρ).then(|m| 𝒩[e2](ρ).then(|n| send(Ev::Bool(m == n)))),
            Less(e1, e2) => |ρ| 𝒩[e1](ρ).then(|m| 𝒩[e2](ρ).then(|n| send(Ev::Bool(m < n)))),
            Plus(e1, e2) => |ρ| 𝒩[e1](ρ).then(|m| 𝒩[e2](ρ).then(|n| send(Ev::Number(m + n)))),
            Minus(e1, e2) => |ρ| 𝒩[e1](ρ).then(|m| 𝒩[e2](ρ).then(|n| send(Ev::Number(m - n)))),
            Times(e1, e2) => |ρ| 𝒩[e1](ρ).then(|m| 𝒩[e2](ρ).then(|n| m.times(n).then(|p| send(Ev::Number(p))))),
        }
    }

    pub fn 𝒞(phrase: Phrase<Com>) -> Fun<U, (), Ev> {
        match phrase {
            Assign(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Loc>(|α| ℛ[e2](ρ).then(|ε| assign(α, ε)))),
            Output(e) => |ρ| ℛ[e](ρ).then(|ε| output(line(ε))),
            Call(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Proc>(|p| ℰ[e2](ρ).then(|ε| p(ε)))),
            If(e, c1, c2) => |ρ| ℛ[e](ρ).then(check::<bool>(|t| cond(t, 𝒞[c1](ρ), 𝒞[c2](ρ)))),
            While(e, c) => fix(|w| |ρ| ℛ[e](ρ).then(check::<bool>(|t| cond(t, 𝒞[c](ρ).then(|()| w(ρ)), send(()))))),
            Block(d, c) => |ρ| {
                with_continuation(|θ| {
                    𝒟[d](ρ).then(|ρ1| {
                        let ρ2 = fix(|ρ2| 𝒥[c](extend(extend(ρ, ρ1), ρ2))(θ));
                        𝒞[c](extend(extend(ρ, ρ1), ρ2))
                    })
                })
            },
            Sequence(c1, c2) => |ρ| 𝒞[c1](ρ).then(|()| 𝒞[c2](ρ)),
            Goto(i) => |ρ| check::<Cc>(ρ[i]).then(|θʹ| θʹ.resume(())),
            Label(i, c) => |ρ| 𝒞[c](ρ),
        }
    }

    /// The labels of a command. Those in a block or a procedure are that one's own.
    pub fn 𝒥(phrase: Phrase<Com>) -> Function<U, Function<Cc, U>> {
        match phrase {
            Label(i, c) => |ρ| |θ| 𝒥[c](ρ)(θ).update(i, Ev::Label(continuation(|| 𝒞[c](ρ), θ))),
            Sequence(c1, c2) => |ρ| |θ| extend(𝒥[c1](ρ)(continuation(|| 𝒞[c2](ρ), θ)), 𝒥[c2](ρ)(θ)),
            If(e, c1, c2) => |ρ| |θ| extend(𝒥[c1](ρ)(θ), 𝒥[c2](ρ)(θ)),
            While(e, c) => |ρ| |θ| 𝒥[c](ρ)(continuation(|| 𝒞[Phrase::new(While(e, c))](ρ), θ)),
            _ => |ρ| |θ| empty(),
        }
    }

    pub fn 𝒟(phrase: Phrase<Dec>) -> Fun<U, U, Ev> {
        match phrase {
            Dec::Const(i, e) => |ρ| ℛ[e](ρ).then(|ε| send(binding(ε, i))),
            Dec::Var(i, e) => |ρ| ℛ[e](ρ).then(|ε| alloc(ε).then(|α| send(binding(Ev::Location(α), i)))),
            Dec::Procedure(i, i1, c) => |ρ| send(binding(Ev::Proc(|ε| 𝒞[c](ρ.update(i1, ε))), i)),
            Dec::Function(i, i1, e) => |ρ| send(binding(Ev::Func(|ε| ℰ[e](ρ.update(i1, ε))), i)),
            Dec::Both(d1, d2) => |ρ| 𝒟[d1](ρ).then(|ρ1| 𝒟[d2](extend(ρ, ρ1)).then(|ρ2| send(extend(ρ1, ρ2)))),
        }
    }
}
