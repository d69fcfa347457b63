//! The operations on signs, a conditional that joins, and a loop whose fixed point is found by iteration.

use super::{
    domains::{Sign, Truth},
    imp::{
        semantics::{Commands, Expressions, Imperative, S, Values, ℬ, 𝒞},
        syntax::Com::{self, While},
    },
};
use denota::textbook::*;

pub struct Properties;

#[notation]
impl Values for Properties {
    type Z = Sign;
    type T = Truth;

    /// `abs _`: The sign of a number.
    fn number(n: Int) -> Sign {
        Sign::of(&n)
    }

    /// `_`
    fn truth(t: bool) -> Truth {
        Truth::from(t)
    }

    /// `_ = _`: Whether numbers of these signs are equal.
    fn equal(m: Sign, n: Sign) -> Truth {
        m.lift(n, |m, n| Truth::from(m == n))
    }

    /// `_ < _`: Whether a number of the first sign is less than one of the second.
    fn less(m: Sign, n: Sign) -> Truth {
        m.lift(n, |m, n| Truth::from(m < n))
    }

    /// `_ ∧ _`
    fn and(t1: Truth, t2: Truth) -> Truth {
        t1.lift(t2, |t1, t2| t1 && t2)
    }

    /// `_ ∨ _`
    fn or(t1: Truth, t2: Truth) -> Truth {
        t1.lift(t2, |t1, t2| t1 || t2)
    }

    /// `cond(_, _, _)`
    #[notation]
    fn conditional(
        p: Function<S<Self>, Truth>,
        g1: Fun<S<Self>, S<Self>>,
        g2: Fun<S<Self>, S<Self>>,
    ) -> Fun<S<Self>, S<Self>> {
        |σ| match p(σ) {
            Truth::True => g1(σ),
            Truth::False => g2(σ),
            Truth::Either => g1(σ).then(|σ1| g2(σ).then(|σ2| send(join(σ1, σ2)))),
            Truth::Neither => send(State::bottom("no run gets here")),
        }
    }
}

pub struct Signs;

impl Imperative for Signs {
    type Values = Properties;
}

#[semantics]
#[including(Expressions, Commands, Properties)]
#[style(direct)]
impl Equations for Signs {
    /// Unfolding on demand would never end where the test may go either way.
    #[replace]
    fn 𝒞(phrase: Phrase<Com>) -> Fun<S<Properties>, S<Properties>> {
        match phrase {
            While(b, c) => fix_by_table(|w| Properties::conditional(ℬ[b], compose(w, 𝒞[c]), id())),
        }
    }
}
