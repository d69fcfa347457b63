//! Faults in R5RS.

use denota::{
    domain::pass,
    languages::r5rs::{
        E, Ep,
        Exp::{self, Ide, IfThen, Lambda, LambdaRest},
        F, M, R5rs, U, applicate, cwcc, extends, hold, lookup, new, procedure, send, single, tievals, tievalsrest,
        truish, twoarg, ℰ, 𝒞s,
    },
    prelude::*,
};

type Es = Seq<E>;

fn count<D>(items: &Seq<D>) -> usize {
    items.iter().count()
}

fn unspecified() -> E {
    E::inject(M::Unspecified)
}

#[notation]
fn body(ρ: U, is: Seq<denota::domain::Ide>, αs: Seq<Loc>, γs: Fun<U, (), E>, e0: Fun<U, Es, E>) -> Comp<Es, E> {
    extends(ρ, is, αs).then(|ρʹ| γs(ρʹ).then(|()| e0(ρʹ)))
}

crate::faults! {
    Difference: R5rs as R5rs {
        ShortRest "an off-by-one rest list"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                LambdaRest(is, i, γs, e0) => |ρ| new(unspecified()).then(|α| send(E::inject(F::new(α, |εs: Es| cond(
                    count(&εs) >= count(&is),
                    tievalsrest(εs, eta(count(&is) - 1)).then(|rest: Seq<Loc>| tievals(εs).then(|first: Seq<Loc>| {
                        let αs: Seq<Loc> = first.iter().take(count(&is)).chain(rest.iter().last()).copied().collect();
                        body(ρ, is + seq![i], αs, 𝒞s[γs], ℰ[e0])
                    })),
                    wrong("too few arguments"),
                ))))),
            }
        }

        StrictlyMore "a rest list may not be empty"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                LambdaRest(is, i, γs, e0) => |ρ| new(unspecified()).then(|α| send(E::inject(F::new(α, |εs: Es| cond(
                    count(&εs) > count(&is),
                    tievalsrest(εs, is.length()).then(|αs| body(ρ, is + seq![i], αs, 𝒞s[γs], ℰ[e0])),
                    wrong("too few arguments"),
                ))))),
            }
        }

        ExtraArguments "extra arguments are ignored"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                Lambda(is, γs, e0) => |ρ| new(unspecified()).then(|α| send(E::inject(F::new(α, |εs: Es| cond(
                    count(&εs) >= count(&is),
                    tievals(εs).then(|αs| body(ρ, is, αs, 𝒞s[γs], ℰ[e0])),
                    wrong("wrong number of arguments"),
                ))))),
            }
        }

        OneIdentity "all procedures have one location"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                Lambda(is, γs, e0) => |ρ| send(E::inject(F::new(Loc::UNKNOWN, |εs: Es| cond(
                    count(&εs) == count(&is),
                    tievals(εs).then(|αs| body(ρ, is, αs, 𝒞s[γs], ℰ[e0])),
                    wrong("wrong number of arguments"),
                )))),
            }
        }

        ReadsUndefined "undefined can be read"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                Ide(i) => |ρ| hold(eta(lookup(&ρ, i))),
            }
        }

        FalseAlternate "if with one branch gives #f"
        fn ℰ(phrase: Phrase<Exp>) -> Fun<U, Es, E> {
            match phrase {
                IfThen(e0, e1) => |ρ| ℰ[e0](ρ).then(single(|ε| cond(truish(ε), ℰ[e1](ρ), send(E::inject(M::False))))),
            }
        }

        SingleCommands "a command must give one value"
        fn 𝒞s(phrase: Phrases<Exp>) -> Fun<U, (), E> {
            match phrase {
                [γ0, γs @ ..] => |ρ| ℰ[γ0](ρ).then(single(|ε| 𝒞s[γs](ρ))),
            }
        }

        ReversedCommands "commands run in reverse"
        fn 𝒞s(phrase: Phrases<Exp>) -> Fun<U, (), E> {
            match phrase {
                [γ0, γs @ ..] => |ρ| 𝒞s[γs](ρ).then(|()| ℰ[γ0](ρ).then(|εs| pass(()))),
            }
        }

        MutableLiterals "set-car! changes a literal"
        fn procedure(name: &'static str) -> Fun<Es, Es, E> {
            match name {
                "set-car!" => |εs| twoarg(εs).then(|(ε1, ε2): (E, E)| {
                    assign(ε1.project::<Ep>().component::<1>(), ε2).then(|()| send(unspecified()))
                }),
            }
        }

        NoUnwinding "an escape ignores dynamic-wind"
        fn procedure(name: &'static str) -> Fun<Es, Es, E> {
            match name {
                "call-with-current-continuation" => |εs| cwcc(εs),
            }
        }

        FirstValue "call-with-values passes at most one value"
        fn procedure(name: &'static str) -> Fun<Es, Es, E> {
            match name {
                "call-with-values" => |εs| twoarg(εs).then(|(ε1, ε2)| {
                    applicate(ε1, seq![]).then(|εs: Es| applicate(ε2, εs.iter().take(1).cloned().collect()))
                }),
            }
        }
    }
}
