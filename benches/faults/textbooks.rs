//! Faults in the examples that have binders, jumps, analyses and types.

#![allow(dead_code, unused_imports, missing_docs, reason = "each example is a whole program, with its own tests")]
#![allow(clippy::duplicate_mod, reason = "two examples include the files of `imp`")]

#[path = "../../examples/control/main.rs"]
mod control;
#[path = "../../examples/ml/main.rs"]
mod ml;
#[path = "../../examples/parallel/main.rs"]
mod parallel;
#[path = "../../examples/signs/main.rs"]
mod signs;
#[path = "../../examples/small/main.rs"]
mod small;

pub fn faults() -> Vec<crate::Fault> {
    [in_small::faults(), in_signs::faults(), in_control::faults(), in_parallel::faults(), in_ml::faults()].concat()
}

mod in_small {
    use super::small::{
        domains::{Cc, Ev, Proc, U, binding, check, empty},
        semantics::{Small, ℰ, 𝒞, 𝒟, 𝒥},
        syntax::{Com, Com::*, Dec},
    };
    use denota::textbook::*;

    crate::faults! {
        Difference: Small as Small {
            NoJump "goto does nothing"
            fn 𝒞(phrase: Phrase<Com>) -> Fun<U, (), Ev> {
                match phrase {
                    Goto(i) => |ρ| check::<Cc>(ρ[i]).then(|_| send(())),
                }
            }

            ByValue "a procedure's parameter is a copy"
            fn 𝒞(phrase: Phrase<Com>) -> Fun<U, (), Ev> {
                match phrase {
                    Call(e1, e2) => |ρ| ℰ[e1](ρ).then(check::<Proc>(|p| ℰ[e2](ρ).then(|ε| {
                        cond(ε.is::<Loc>(), hold(ε.project::<Loc>()).then(|εʹ| alloc(εʹ).then(|α| p(Ev::Location(α)))), p(ε))
                    }))),
                }
            }

            LostRest "a label forgets the commands after it"
            fn 𝒥(phrase: Phrase<Com>) -> Function<U, Function<Cc, U>> {
                match phrase {
                    Sequence(c1, c2) => |ρ| |θ| extend(𝒥[c1](ρ)(θ), 𝒥[c2](ρ)(θ)),
                }
            }

            Collateral "a declaration does not see the one before"
            fn 𝒟(phrase: Phrase<Dec>) -> Fun<U, U, Ev> {
                match phrase {
                    Dec::Both(d1, d2) => |ρ| 𝒟[d1](ρ).then(|ρ1| 𝒟[d2](ρ).then(|ρ2| send(extend(ρ1, ρ2)))),
                }
            }
        }
    }
}

mod in_signs {
    use super::signs::{
        imp::{
            semantics::{S, Values, ℬ, 𝒞},
            syntax::{Com, Com::*},
        },
        semantics::{Properties, Signs},
    };
    use denota::textbook::*;

    crate::faults! {
        Difference: Signs as Signs {
            Once "the analysis runs each loop once"
            fn 𝒞(phrase: Phrase<Com>) -> Fun<S<Properties>, S<Properties>> {
                match phrase {
                    While(b, c) => Properties::conditional(ℬ[b], 𝒞[c], id()),
                }
            }

            Twice "the analysis runs each loop twice"
            fn 𝒞(phrase: Phrase<Com>) -> Fun<S<Properties>, S<Properties>> {
                match phrase {
                    While(b, c) => {
                        let last = Properties::conditional(ℬ[b], 𝒞[c], id());
                        Properties::conditional(ℬ[b], compose(last, 𝒞[c]), id())
                    }
                }
            }
        }
    }
}

mod in_control {
    use super::control::{
        semantics::{Control, K, M, U, V, θ, ℰ},
        syntax::{Exp, Exp::*},
    };
    use denota::prelude::*;

    crate::faults! {
        Difference: Control as Control {
            NoReset "reset delimits nothing"
            fn ℰ(phrase: Phrase<Exp>) -> Function<U, Function<K, Fun<M, V>>> {
                match phrase {
                    Reset(e) => |ρ| |κ| ℰ[e](ρ)(κ),
                }
            }

            Abortive "a captured continuation does not return"
            fn ℰ(phrase: Phrase<Exp>) -> Function<U, Function<K, Fun<M, V>>> {
                match phrase {
                    Shift(k, e) => |ρ| |κ| ℰ[e](ρ.update(k, eta(V::P(|v| |κʹ| |γ| κ(v)(γ)))))(θ()),
                }
            }

            Kept "shift keeps its continuation"
            fn ℰ(phrase: Phrase<Exp>) -> Function<U, Function<K, Fun<M, V>>> {
                match phrase {
                    Shift(k, e) => |ρ| |κ| ℰ[e](ρ.update(k, eta(V::P(|v| |κʹ| |γ| κ(v)(|w| κʹ(w)(γ))))))(κ),
                }
            }
        }
    }
}

mod in_parallel {
    use super::parallel::{
        imp::semantics::ℬ,
        semantics::{Parallel, S, Step, left_first, sequence, 𝒞},
        syntax::{Com, Com::*},
    };
    use denota::textbook::*;

    crate::faults! {
        Difference: Parallel as Parallel {
            LeftFirst "the left command takes the first step"
            fn 𝒞(phrase: Phrase<Com>) -> Function<S, Choices<Step>> {
                match phrase {
                    Both(c1, c2) => left_first(𝒞[c1], 𝒞[c2]),
                }
            }

            Whole "commands do not interleave"
            fn 𝒞(phrase: Phrase<Com>) -> Function<S, Choices<Step>> {
                match phrase {
                    Both(c1, c2) => |σ| sequence(𝒞[c1], 𝒞[c2])(σ).union(sequence(𝒞[c2], 𝒞[c1])(σ)),
                }
            }

            Atomic "a test and the next step are one"
            fn 𝒞(phrase: Phrase<Com>) -> Function<S, Choices<Step>> {
                match phrase {
                    If(b, c1, c2) => |σ| cond(ℬ[b](σ), 𝒞[c1](σ), 𝒞[c2](σ)),
                }
            }
        }
    }
}

/// The example stands for Redex's `let-poly`. Its other bugs are in its own encoding of unification and of `let`.
mod in_ml {
    use super::ml::{
        inference::{𝒥, 𝒦},
        semantics::Ml,
        syntax::{Exp, Exp::*},
        types::{Assumptions, INT, Link, Type, arrow, assuming, generalising, new},
    };
    use denota::textbook::*;

    crate::faults! {
        Soundness: Ml as Ml {
            Unrestricted "2: no value restriction"
            fn 𝒥(phrase: Phrase<Exp>) -> Fun<Assumptions, Type, Link> {
                match phrase {
                    Let(x, e1, e2) => |a| 𝒥[e1](a).then(|τ| generalising(a, x, τ).then(|aʹ| 𝒥[e2](aʹ))),
                }
            }

            Swapped "3: a function's type is read backwards"
            fn 𝒥(phrase: Phrase<Exp>) -> Fun<Assumptions, Type, Link> {
                match phrase {
                    Apply(e1, e2) => |a| 𝒥[e2](a).then(|τ| new().then(|β| 𝒦[e1](a, arrow(β, τ)).then(|()| send(β)))),
                }
            }

            Context "let generalises the variables of its context"
            fn 𝒥(phrase: Phrase<Exp>) -> Fun<Assumptions, Type, Link> {
                match phrase {
                    Let(x, e1, e2) => |a| 𝒥[e1](a).then(|τ| {
                        cond(e1.is_value(), generalising(Assumptions(a.0, INT), x, τ).then(|aʹ| 𝒥[e2](aʹ)), 𝒥[e2](assuming(a, x, τ)))
                    }),
                }
            }
        }
    }
}
