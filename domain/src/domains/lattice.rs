//! Domains in which any two elements have a least upper bound.

use super::bottom::{Order, Pointed};

/// A domain with `⊔`, such as the properties of an abstract interpretation.
pub trait Lattice: Order + Pointed + Clone {
    /// `self ⊔ other`.
    #[must_use]
    fn join(&self, other: &Self) -> Self;

    /// `self ∇ other`: an upper bound of the two, such that no chain of widenings rises for ever.
    ///
    /// The default is `⊔`, which will do unless the lattice has endless rising chains, as intervals have.
    #[must_use]
    fn widen(&self, other: &Self) -> Self {
        self.join(other)
    }
}

/// `left ⊔ right`.
pub fn join<D: Lattice>(left: D, right: D) -> D {
    left.join(&right)
}

/// `left ∇ right`.
pub fn widen<D: Lattice>(left: D, right: D) -> D {
    left.widen(&right)
}

impl<D: Lattice, E: Lattice> Lattice for (D, E) {
    fn join(&self, other: &Self) -> Self {
        (self.0.join(&other.0), self.1.join(&other.1))
    }

    fn widen(&self, other: &Self) -> Self {
        (self.0.widen(&other.0), self.1.widen(&other.1))
    }
}
