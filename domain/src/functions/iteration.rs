//! Least fixed points in a lattice, by iteration from ⊥.

use super::function::{Comp, Fun};
use crate::{domains::lattice::Lattice, heap::marking::Storable, machine::computation::send};
use denota_macros::notation;

/// The first of `⊥, ⊥ ∇ f ⊥, …` that `f` does not raise. `f` must be monotone.
///
/// If `∇` is `⊔`, that is the least fixed point. With a real [widening](Lattice::widen) it is an upper bound of
/// that, and is reached even if the chain is endless.
#[notation]
pub fn lfp<D: Lattice + Storable, V: Storable>(f: Fun<D, D, V>) -> Comp<D, V> {
    iterate(f, D::bottom("the least fixed point is ⊥ here"))
}

#[notation]
fn iterate<D: Lattice + Storable, V: Storable>(f: Fun<D, D, V>, d: D) -> Comp<D, V> {
    f(d).then(|next: D| if next.below(&d) { send(d) } else { iterate(f, d.widen(&next)) })
}
