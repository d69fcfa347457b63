//! Faults in Scm and ScmQE.

use denota::{
    languages::{
        Scheme,
        scm::{
            self, Body,
            Body::{Begin, Define},
            E,
            Exp::{Call, If, Lambda, Set},
            Expression, F,
            M::{self, Null, Unallocated, Unspecified},
            Scm, U, cdr, list, procedure, setcar, truish, ℬ, ℬs, ℰ, ℰs,
        },
        scmq::{self, Dat, Exp::Quote, Key, 𝒟},
        scmqe::{self, Exp::Eval, Meaning, ScmQE, datum, exp},
    },
    prelude::*,
};

/// The values of ScmQE.
type EQ = scmqe::E;

/// A location of its own for each name or place, past those that a program can allocate with its fuel.
fn reserved(number: usize) -> Loc {
    Loc::nth(10_240 + number as u32)
}

fn slot(i: Ide) -> Loc {
    reserved(i.name().bytes().map(usize::from).sum())
}

fn place(datum: &Phrase<Dat>) -> Option<Loc> {
    datum.span().map(|span| reserved(span.range().start))
}

fn is(ε: &impl Has<M>, μ: M) -> bool {
    ε.summand() == Some(&μ)
}

crate::faults! {
    Difference: Scheme<Scm> as Scm {
        DynamicScope "dynamic scope"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                Lambda(i, e) => |ρ| send(E::inject(|εs| list(εs).then(|ε| hold(slot(i)).then(|old| {
                    assign(slot(i), ε).then(|()| ℰ[e](ρ.update(i, slot(i))).then(|ε| assign(slot(i), old).then(|()| send(ε))))
                })))),
            }
        }

        SharedParameter "a parameter assigns to the variable that it should hide"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                Lambda(i, e) => |ρ| send(E::inject(|εs| list(εs).then(|ε| cond(
                    ρ[i] == Loc::UNKNOWN,
                    alloc(ε).then(|α| ℰ[e](ρ.update(i, α))),
                    assign(ρ[i], ε).then(|()| ℰ[e](ρ)),
                )))),
            }
        }

        RightToLeft "operands evaluated in reverse"
        fn ℰs(phrase: Phrases<Expression>) -> Fun<U, Seq<E>, E> {
            match phrase {
                [e, es @ ..] => |ρ| ℰs[es](ρ).then(|εs| ℰ[e](ρ).then(|ε| send(seq![ε] + εs))),
            }
        }

        Reversed "operands passed in reverse"
        fn ℰs(phrase: Phrases<Expression>) -> Fun<U, Seq<E>, E> {
            match phrase {
                [e, es @ ..] => |ρ| ℰ[e](ρ).then(|ε| ℰs[es](ρ).then(|εs: Seq<E>| send(εs + seq![ε]))),
            }
        }

        OperatorLast "operator evaluated last"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                Call(e, es) => |ρ| ℰs[es](ρ).then(|εs| ℰ[e](ρ).then(|ε| ε.project::<F<E>>()(εs))),
            }
        }

        Rebinding "set! rebinds"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                // The assignment that makes the program's answer is spared, or every program would show the fault.
                Set(i, e) => |ρ| ℰ[e](ρ).then(|ε| cond(
                    i.name().contains(' '),
                    assign(ρ[i], ε).then(|()| send(E::inject(Unspecified))),
                    alloc(ε).then(|α| send(E::inject(Unspecified))),
                )),
            }
        }

        FalseNull "the empty list is false"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                If(e, e1, e2) => |ρ| ℰ[e](ρ).then(|ε| cond(is(&ε, Null), ℰ[e2](ρ), cond(truish(ε), ℰ[e1](ρ), ℰ[e2](ρ)))),
            }
        }

        BothBranches "if evaluates both branches"
        fn ℰ(phrase: Phrase<Expression>) -> Fun<U, E, E> {
            match phrase {
                If(e, e1, e2) => |ρ| ℰ[e](ρ).then(|ε| ℰ[e1](ρ).then(|ε1| ℰ[e2](ρ).then(|ε2| cond(truish(ε), send(ε1), send(ε2))))),
            }
        }

        FreshDefine "a second define makes a new location"
        fn ℬ(phrase: Phrase<Body<Expression>>) -> Fun<U, U, E> {
            match phrase {
                Define(i, e) => |ρ| ℰ[e](ρ).then(|ε| alloc(ε).then(|α| send(ρ.update(i, α)))),
            }
        }

        ScopedBegin "begin forgets its definitions"
        fn ℬ(phrase: Phrase<Body<Expression>>) -> Fun<U, U, E> {
            match phrase {
                Begin(bs) => |ρ| ℬs[bs](ρ).then(|ρʹ| send(ρ)),
            }
        }

        WrongHalf "set-cdr! sets the car"
        fn procedure(name: &'static str) -> F<E> {
            match name {
                "set-cdr!" => |εs| setcar(εs),
            }
        }

        CopyingCdr "cdr copies the pair that it gives"
        fn procedure(name: &'static str) -> F<E> {
            match name {
                "cdr" => |εs| cdr(εs).then(|ε: E| match ε {
                    E::P((α1, α2)) => hold(α1).then(|ε1| hold(α2).then(|ε2| scm::cons(seq![ε1, ε2]))),
                    ε => send(ε),
                }),
            }
        }

        NoEscape "a continuation returns to its caller"
        fn procedure(name: &'static str) -> F<E> {
            match name {
                "call/cc" => |εs: Seq<E>| cond(
                    εs.length().equals(1),
                    εs.at(1).project::<F<E>>()(seq![E::inject(|εs: Seq<E>| cond(εs.length().equals(1), send(εs.at(1)), bottom("count")))]),
                    bottom("count"),
                ),
            }
        }
    }

    Difference: Scheme<ScmQE> as ScmQE {
        CallersEnvironment "eval in the caller's environment"
        fn ℰ(phrase: Phrase<scmqe::Expression>, ℰʹ: Meaning<ScmQE>) -> Fun<U, EQ, EQ> {
            match phrase {
                Eval(e) => |ρ| ℰ[e](ρ).then(|ε| datum(ε).then(|Δ| ℰʹ(exp[Δ])(ρ))),
            }
        }

        SharedQuotation "a shared quotation"
        fn ℰ(phrase: Phrase<scmqe::Expression>) -> Fun<U, EQ, EQ> {
            match phrase {
                Quote(Δ) => |ρ| match place(&Δ) {
                    Some(α) => hold(α).then(|ε| cond(is(&ε, Unallocated), 𝒟[Δ].then(|ε| assign(α, ε).then(|()| send(ε))), send(ε))),
                    None => 𝒟[Δ],
                },
            }
        }

        LostTail "a quoted dotted list loses its tail"
        fn 𝒟(phrase: Phrase<Dat>) -> Comp<EQ, EQ> {
            match phrase {
                Dat::Dotted(Δs, Δ) => scmq::𝒟plus[Δs](EQ::inject(Null)),
            }
        }

        SwappedBranches "exp swaps the branches of if"
        fn exp(phrase: Phrase<Dat>) -> Phrase<scmqe::Expression> {
            match phrase {
                Dat::List([Dat::Key(Key::If), Δ, Δ1, Δ2]) => Phrase::new(If(exp[Δ], exp[Δ2], exp[Δ1])),
            }
        }

        UnquotedValue "exp does not translate the value of set!"
        fn exp(phrase: Phrase<Dat>) -> Phrase<scmqe::Expression> {
            match phrase {
                Dat::List([Dat::Key(Key::Set), Dat::Ide(i), Δ]) => Phrase::new(Set(i, Phrase::new(Quote(Δ)))),
            }
        }
    }
}
