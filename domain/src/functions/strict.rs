//! Strict functions.

use super::{
    fixed_point::Recursive,
    function::{Apply, Function},
};
use crate::{
    domains::{
        bottom::{Bottom, Pointed},
        strictness::Definedness,
    },
    heap::marking::Storable,
    machine::pure,
};
use denota_macros::Trace;

/// The domain `D ⊸ E` of pure functions that map ⊥ to ⊥.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let seven = StrictFunction::new(Function::new((), |(), _: Lifted<u8>| eta(7)));
/// assert_eq!((seven.apply(eta(0)), seven.apply(bottom("lost")).is_bottom()), (eta(7), true));
/// ```
#[derive(Clone, Debug, Trace)]
pub struct StrictFunction<D: 'static, E: 'static>(Function<D, E>);

impl<D: Definedness, E: Pointed> StrictFunction<D, E> {
    /// `strict f`, which agrees with `f` everywhere but at ⊥.
    pub fn new(function: Function<D, E>) -> Self {
        Self(function)
    }

    /// `self argument`.
    pub fn apply(&self, argument: D) -> E {
        argument.undefined().map_or_else(|| self.0.apply(argument), E::bottom)
    }
}

impl<D, E: Pointed> Pointed for StrictFunction<D, E> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self(Function::bottom(reason))
    }
}

impl<D: Definedness + Storable, E: Pointed + Storable> Recursive for StrictFunction<D, E> {
    fn defer(later: Function<(), Self>) -> Self {
        Self(Function::new(later, |later, argument| pure::unfold(|| later.apply(()).apply(argument))))
    }
}

impl<D: Definedness, E: Pointed> Apply<D> for &StrictFunction<D, E> {
    type Output = E;

    fn apply_to(self, argument: D) -> E {
        self.apply(argument)
    }
}
