//! Choice as a computation: the operations on powerdomains that take steps.

use super::function::{Comp, Fun};
use crate::{
    domains::{
        bottom::{Order, Pointed},
        lifted::Lifted,
        powerdomain::{Powerdomain, SetOrder},
    },
    heap::marking::Storable,
    machine::computation::{Computation, operation, send},
};
use denota_macros::notation;

impl<K: SetOrder, D: Order + Clone> Powerdomain<K, D> {
    /// `send (A ∪ B)`, at a cost in steps that follows the sizes, so that the limits of a run can stop it.
    pub fn or<V: Storable>(&self, other: Self) -> impl Computation<V, Output = Self> + use<K, D, V> {
        let set = self.clone();
        operation(move |machine| {
            machine.spend(set.elements().len() as u64 * other.elements().len() as u64 / 4, 0)?;
            Ok(set.union(other))
        })
    }
}

/// `f† A`, the union of `f a` for each a in A, where `f ⊥ = {⊥}`. It puts one choice after another.
#[notation]
pub fn kleisli<K: SetOrder, A: Storable, D: Storable + Order + Pointed, V: Storable>(
    f: Fun<A, Powerdomain<K, D>, V>,
    set: Powerdomain<K, Lifted<A>>,
) -> Comp<Powerdomain<K, D>, V> {
    image_from(f, set, 0)
}

#[notation]
fn image_from<K: SetOrder, A: Storable, D: Storable + Order + Pointed, V: Storable>(
    f: Fun<A, Powerdomain<K, D>, V>,
    set: Powerdomain<K, Lifted<A>>,
    position: usize,
) -> Comp<Powerdomain<K, D>, V> {
    match Lifted::clone(&set.elements()[position]) {
        Lifted::Proper(element) => f(element),
        Lifted::Bottom(reason) => send(Powerdomain::bottom(reason)),
    }
    .then(|image: Powerdomain<K, D>| {
        if position + 1 == set.elements().len() {
            send(image)
        } else {
            image_from(f, set, position + 1).then(|rest| image.or(rest))
        }
    })
}
