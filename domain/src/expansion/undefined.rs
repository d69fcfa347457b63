//! What a choice gives if its test or its subject is ⊥. One that cannot be ⊥ asks nothing of the domain of its result.

use crate::domains::{
    bottom::{Bottom, Pointed},
    lifted::Lifted,
};
use std::{convert::Infallible, marker::PhantomData};

/// The reason for a ⊥ in `D`: a `Bottom`, or `Infallible` where there can be none.
pub trait Undefined<D> {
    /// That ⊥.
    fn denotation(self) -> D;
}

impl<D: Pointed> Undefined<D> for Bottom {
    #[inline(always)]
    fn denotation(self) -> D {
        D::bottom(self)
    }
}

impl<D> Undefined<D> for Infallible {
    fn denotation(self) -> D {
        match self {}
    }
}

/// A usual test of `cond`.
pub trait Truth {
    /// Why it may be neither true nor false.
    type Reason;

    /// Which it is.
    fn truth(self) -> Result<bool, Self::Reason>;
}

impl Truth for bool {
    type Reason = Infallible;

    #[inline(always)]
    fn truth(self) -> Result<bool, Infallible> {
        Ok(self)
    }
}

impl Truth for Lifted<bool> {
    type Reason = Bottom;

    #[inline(always)]
    fn truth(self) -> Result<bool, Bottom> {
        self.proper()
    }
}

/// `Tested(t).truth()` finds the method below if `t` is a `Truth`, and that of `ConvertedTest` if not.
pub struct Tested<T>(pub T);

impl<T: Truth> Tested<T> {
    /// Which branch to take.
    #[inline(always)]
    pub fn truth(self) -> Result<bool, T::Reason> {
        self.0.truth()
    }
}

/// The fallback of `Tested`.
pub trait ConvertedTest<T> {
    /// Which branch to take.
    fn truth(self) -> Result<bool, Bottom>
    where
        T: Into<Lifted<bool>>;
}

impl<T> ConvertedTest<T> for Tested<T> {
    fn truth(self) -> Result<bool, Bottom>
    where
        T: Into<Lifted<bool>>,
    {
        self.0.into().proper()
    }
}

/// Names a domain that Rust has to infer.
pub struct DomainOf<D>(PhantomData<D>);

impl<D> DomainOf<D> {
    /// The name.
    pub fn unknown() -> Self {
        Self(PhantomData)
    }

    /// Stands where a `D` would, in code that is never run.
    pub fn never(&self) -> D {
        unreachable!("this only tells the compiler a type")
    }
}

/// `Unmatched(reason, domain).denotation()` finds the method below if a pattern met ⊥ and the domain has a ⊥ too, and
/// otherwise that of `UnmatchedInSet`.
pub struct Unmatched<R, D>(pub R, pub DomainOf<D>);

impl<D: Pointed> Unmatched<Bottom, D> {
    /// ⊥.
    pub fn denotation(self) -> D {
        D::bottom(self.0)
    }
}

/// The fallback of `Unmatched`.
pub trait UnmatchedInSet<D> {
    /// Panics, as no element of `D` would be right: the definition should give a domain that has a ⊥.
    fn denotation(self) -> D;
}

impl<D> UnmatchedInSet<D> for Unmatched<Bottom, D> {
    #[track_caller]
    fn denotation(self) -> D {
        panic!(
            "a pattern met the sequence ⊥ ({}), and its result has no ⊥: make the result a `Lifted`",
            self.0.reason()
        )
    }
}

impl<D> UnmatchedInSet<D> for Unmatched<Infallible, D> {
    fn denotation(self) -> D {
        match self.0 {}
    }
}
