//! The standard semantics: the clauses, over the integers.

use super::semantics::{Commands, Expressions, Imperative, S, Values, 𝒞};
use denota::textbook::*;

pub struct Integers;

#[notation]
impl Values for Integers {
    type Z = Int;
    type T = bool;

    /// `_`
    fn number(n: Int) -> Int {
        n
    }

    /// `_`
    fn truth(t: bool) -> bool {
        t
    }

    /// `_ = _`
    fn equal(m: Int, n: Int) -> bool {
        m == n
    }

    /// `_ < _`
    fn less(m: Int, n: Int) -> bool {
        m < n
    }

    /// `_ ∧ _`
    fn and(t1: bool, t2: bool) -> bool {
        t1 && t2
    }

    /// `_ ∨ _`
    fn or(t1: bool, t2: bool) -> bool {
        t1 || t2
    }

    /// `cond(_, _, _)`
    #[notation]
    fn conditional(
        p: Function<S<Self>, bool>,
        g1: Fun<S<Self>, S<Self>>,
        g2: Fun<S<Self>, S<Self>>,
    ) -> Fun<S<Self>, S<Self>> {
        |σ| cond(p(σ), g1(σ), g2(σ))
    }
}

pub struct Imp;

impl Imperative for Imp {
    type Values = Integers;
}

#[semantics]
#[including(Expressions, Commands, Integers)]
#[style(direct)]
impl Equations for Imp {}

impl SimpleLanguage for Imp {
    const NAME: &str = "imp";
    const SUMMARY: &str = "A While language in direct style";
    type Meaning = 𝒞;
}
