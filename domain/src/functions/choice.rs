//! Choice as a computation: the operations on powerdomains that take steps.

use super::function::{Comp, Fun, Function};
use crate::{
    domains::{
        bottom::{Order, Pointed},
        choices::Choices,
        lifted::Lifted,
        powerdomain::{Powerdomain, SetOrder},
    },
    heap::marking::Storable,
    machine::{
        computation::{Computation, operation, send},
        pure,
    },
};
use denota_macros::notation;

impl<K: SetOrder, D: Order + Clone> Powerdomain<K, D> {
    /// `A ∪ B`. The time, and in a run the steps, are in proportion to the product of their sizes.
    ///
    /// Of two equal [`State`](crate::State)s it keeps the state with more assigned variables, from either side.
    #[must_use]
    pub fn union(&self, other: Self) -> Self {
        pure::spend_on_operation(self.steps_of_union(&other));
        self.merged(other)
    }

    fn steps_of_union(&self, other: &Self) -> u64 {
        self.elements().len() as u64 * other.elements().len() as u64 / 4
    }

    /// `send (A ∪ B)`. It costs the same steps, and stops at a limit with no unwinding of the stack.
    pub fn or<V: Storable>(&self, other: Self) -> impl Computation<V, Output = Self> + use<K, D, V> {
        let set = self.clone();
        operation(move |machine| {
            machine.spend(set.steps_of_union(&other), 0)?;
            Ok(set.merged(other))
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

/// `{f a | a ∈ A}`, where `f ⊥ = ⊥`.
pub fn image<A: Clone, B>(set: Choices<A>, f: Function<A, B>) -> Choices<B> {
    Choices::new(set.elements.iter().map(|element| f.apply(element.clone())).collect(), set.undefined)
}

/// `⋃ {f a | a ∈ A}`, where `f ⊥ = {⊥}`.
#[notation]
pub fn union_over<K: SetOrder, A: Storable, D: Storable + Order + Pointed, V: Storable>(
    set: Choices<A>,
    f: Fun<A, Powerdomain<K, D>, V>,
) -> Comp<Powerdomain<K, D>, V> {
    union_from(set, f, 0, set.undefined.clone().map(Powerdomain::bottom))
}

#[notation]
fn union_from<K: SetOrder, A: Storable, D: Storable + Order + Pointed, V: Storable>(
    set: Choices<A>,
    f: Fun<A, Powerdomain<K, D>, V>,
    position: usize,
    so_far: Option<Powerdomain<K, D>>,
) -> Comp<Powerdomain<K, D>, V> {
    match (set.elements.get(position).cloned(), so_far) {
        (None, all) => send(all.expect("a set is never empty")),
        // The last choice is a tail call, so that a loop with no choice in it takes no space.
        (Some(only), None) if set.elements.len() == 1 => f(only),
        (Some(first), None) => f(first).then(|image| union_from(set, f, position + 1, Some(image))),
        (Some(next), Some(earlier)) => {
            f(next).then(|image| earlier.or(image).then(|all| union_from(set, f, position + 1, Some(all))))
        }
    }
}
