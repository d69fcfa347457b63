//! Faults in the example languages.

#![allow(dead_code, unused_imports, missing_docs, reason = "each example is a whole program, with its own tests")]

#[path = "../../examples/choice/main.rs"]
mod choice;
#[path = "../../examples/imp/main.rs"]
mod imp;
#[path = "../../examples/lambda/main.rs"]
mod lambda;
#[path = "../../examples/pcf/main.rs"]
mod pcf;

pub fn faults() -> Vec<crate::Fault> {
    [in_imp::faults(), in_pcf::faults(), in_lambda::faults(), in_choice::faults()].into_iter().flatten().collect()
}

mod in_imp {
    use super::imp::{
        semantics::{ℬ, 𝒜, 𝒞},
        standard::Imp,
        syntax::{Aexp, Aexp::Minus, Bexp, Bexp::Less, Com, Com::While},
    };
    use denota::prelude::*;

    type S = State<Int>;

    crate::faults! {
        Difference: Imp as Imp {
            Once "while runs at most once"
            fn 𝒞(phrase: Phrase<Com>) -> Fun<S, S> {
                match phrase {
                    While(b, c) => |σ| cond(ℬ[b](σ), 𝒞[c](σ), send(σ)),
                }
            }

            Swapped "minus swaps its operands"
            fn 𝒜(phrase: Phrase<Aexp>) -> Function<S, Int> {
                match phrase {
                    Minus(a1, a2) => |σ| 𝒜[a2](σ) - 𝒜[a1](σ),
                }
            }

            AtMost "< is ≤"
            fn ℬ(phrase: Phrase<Bexp>) -> Function<S, bool> {
                match phrase {
                    Less(a1, a2) => |σ| 𝒜[a1](σ) <= 𝒜[a2](σ),
                }
            }
        }
    }
}

mod in_pcf {
    use super::pcf::{
        semantics::{D, F, Pcf, V, ℳ},
        syntax::Term::{self, Apply, Pred},
    };
    use denota::prelude::*;

    crate::faults! {
        Difference: Pcf as Pcf {
            ByValue "call by value"
            fn ℳ(phrase: Phrase<Term>) -> Fun<Env<D>, V> {
                match phrase {
                    Apply(m, n) => |ρ| ℳ[m](ρ).then(|f| ℳ[n](ρ).then(|v| f.project::<F>()(|| send(v)))),
                }
            }

            Total "the predecessor of 0 is 0"
            fn ℳ(phrase: Phrase<Term>) -> Fun<Env<D>, V> {
                match phrase {
                    Pred => |ρ| send(V::F(|d: D| d.then(|v: V| v.project::<Int>().then(|n| send(V::N((n - 1.into()).max(0.into()))))))),
                }
            }
        }
    }
}

mod in_lambda {
    use super::lambda::{
        semantics::{Calculus, D, V, ℰ},
        syntax::Term::{self, Lambda},
    };
    use denota::prelude::*;

    crate::faults! {
        Difference: Calculus as Calculus {
            NoHiding "an inner variable does not hide an outer one"
            fn ℰ(phrase: Phrase<Term>) -> Fun<Env<Option<D>>, V> {
                match phrase {
                    Lambda(x, m) => |ρ| send(V::Function(|d| cond(ρ[x].is_some(), ℰ[m](ρ), ℰ[m](ρ.update(x, Some(d)))))),
                }
            }
        }
    }
}

mod in_choice {
    use super::choice::{
        semantics::{Choice, Outcomes, S, ℬ, 𝒞s, 𝒢},
        syntax::Guarded,
    };
    use denota::prelude::*;

    crate::faults! {
        Difference: Choice<EgliMilner> as Choice<EgliMilner> {
            FirstGuard "only the first true guard is chosen"
            fn 𝒢(phrase: Phrases<Guarded>) -> Fun<S, Option<Outcomes<EgliMilner>>> {
                match phrase {
                    [Guarded(b, cs), gs @ ..] => |σ| ℬ[b](σ).then(|t| cond(t, 𝒞s[cs](σ).then(|σs| send(Some(σs))), 𝒢[gs](σ))),
                }
            }
        }
    }
}
