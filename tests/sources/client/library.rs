//! Has namesakes of the toolkit's forms, and passes on the real ones.

pub mod own {
    use denota::prelude::{Bounded, Fix, Function, Lifted};
    pub use denota::prelude::{Equations, Fun, Semantics, eta, semantics, send};

    /// Takes the other branch.
    pub fn cond(test: bool, yes: Lifted<i64>, no: Lifted<i64>) -> Lifted<i64> {
        if test { no } else { yes }
    }

    /// Unfolds twice.
    pub fn fix(functional: Function<Fun<i64, i64>, Fun<i64, i64>>) -> Fun<i64, i64> {
        Bounded(2).fix(functional)
    }

    #[derive(Debug)]
    pub struct Comp(pub i64);

    pub type Int = i64;
}

pub mod toolkit {
    pub use denota::prelude::{cond as when, fix as least, *};
}

pub mod domains {
    use denota::prelude::*;

    pub type Transformer = Function<Int, Int>;

    #[notation]
    pub fn twice(f: Transformer) -> Transformer {
        |n| f(f(n))
    }

    pub struct Numerals;

    #[semantics]
    impl Equations for Numerals {
        pub fn value(n: i64) -> i64 {
            n
        }

        #[notation]
        pub fn tripled(n: i64) -> i64 {
            3 * value[n]
        }
    }
}

#[derive(Clone, Default)]
pub struct Turtle(pub i64);

impl Turtle {
    /// It has the name of a method of the toolkit's that consumes its receiver.
    pub fn left(&mut self) {
        self.0 += 90;
    }
}
