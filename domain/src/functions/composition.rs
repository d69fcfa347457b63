//! `g ∘ f` and `id`, for pure functions and for those that give a computation.

use super::function::{Fun, Function};
use crate::{heap::marking::Storable, machine::computation::send};
use denota_macros::notation;

/// A function that can come after an `F`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot come after a `{F}`",
    note = "in `compose(g, f)` each is a `Fun` or a `Function`, and `g` takes what `f` gives"
)]
pub trait Compose<F> {
    /// The composition: a `Function` if both operands are, and otherwise a `Fun`.
    type Output;

    /// `self ∘ first`.
    fn after(self, first: F) -> Self::Output;
}

/// `second ∘ first`. If `first` gives ⊥, so does the composition, which is the books' `second♯ ∘ first`.
///
/// ```
/// use denota_domain::textbook::*;
///
/// #[notation]
/// fn double() -> Fun<i64, i64> {
///     |n| send(2 * n)
/// }
///
/// assert_eq!(Machine::default().run(compose(double(), compose(id(), double())).apply(3))?, 12);
/// # Ok::<(), Stop>(())
/// ```
pub fn compose<G: Compose<F>, F>(second: G, first: F) -> G::Output {
    second.after(first)
}

/// `λx. x`, into the domain with a ⊥ added.
#[notation]
pub fn id<A: Storable, V: Storable>() -> Fun<A, A, V> {
    |x| send(x)
}

#[notation]
fn in_turn<A: Storable, B: Storable, C: Storable, V: Storable>(f: Fun<A, B, V>, g: Fun<B, C, V>) -> Fun<A, C, V> {
    |x| f(x).then(|y| g(y))
}

#[notation]
fn sending<A: Storable, B: Storable, V: Storable>(f: Function<A, B>) -> Fun<A, B, V> {
    |x| send(f(x))
}

impl<A: Storable, B: Storable, C: Storable, V: Storable> Compose<Fun<A, B, V>> for Fun<B, C, V> {
    type Output = Fun<A, C, V>;

    fn after(self, first: Fun<A, B, V>) -> Self::Output {
        in_turn(first, self)
    }
}

impl<A: Storable, B: Storable, C: Storable, V: Storable> Compose<Function<A, B>> for Fun<B, C, V> {
    type Output = Fun<A, C, V>;

    fn after(self, first: Function<A, B>) -> Self::Output {
        in_turn(sending(first), self)
    }
}

impl<A: Storable, B: Storable, C: Storable, V: Storable> Compose<Fun<A, B, V>> for Function<B, C> {
    type Output = Fun<A, C, V>;

    fn after(self, first: Fun<A, B, V>) -> Self::Output {
        in_turn(first, sending(self))
    }
}

impl<A, B, C> Compose<Function<A, B>> for Function<B, C> {
    type Output = Function<A, C>;

    fn after(self, first: Function<A, B>) -> Self::Output {
        Function::new((first, self), |(first, second), argument| second.apply(first.apply(argument)))
    }
}
