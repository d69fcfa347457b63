//! Least fixed points, read lazily or cut off after a number of unfoldings.

use crate::{Computation, Fun, Function, Pointed, Site, Storable};

/// A domain whose elements can stand for one that is not worked out yet.
#[diagnostic::on_unimplemented(
    message = "`fix` cannot unfold `{Self}` on demand",
    note = "it can for functions, computations and pairs of them; where equality is decidable, use `limit`"
)]
pub trait Recursive: Pointed + Storable {
    /// The element `later ()`, which calls `later` only when it is used.
    fn defer(later: Function<(), Self>) -> Self;
}

impl<A: Storable, B: 'static, V: Storable> Recursive for Fun<A, B, V> {
    fn defer(later: Function<(), Self>) -> Self {
        Self::new(Site::default(), later, |later, argument, machine| later.apply(()).apply(argument).run(machine))
    }
}

impl<A: 'static, B: Pointed + 'static> Recursive for Function<A, B> {
    fn defer(later: Function<(), Self>) -> Self {
        Self::new(later, |later, argument| later.apply(()).apply(argument))
    }
}

impl<D: Recursive, E: Recursive> Recursive for (D, E) {
    fn defer(later: Function<(), Self>) -> Self {
        let first = Function::new(later.clone(), |later, ()| later.apply(()).0);
        let second = Function::new(later, |later, ()| later.apply(()).1);
        (D::defer(first), E::defer(second))
    }
}

/// A reading of `fix`.
///
/// ```
/// use denota_domain::prelude::*;
///
/// type Partial = Fun<u64, u64>;
///
/// #[notation]
/// fn factorial() -> Function<Partial, Partial> {
///     |f| |n: u64| cond(n == 0, send(1), f(n - 1).then(|m: u64| send(n * m)))
/// }
///
/// let mut machine = Machine::default();
/// assert_eq!(machine.run(Lazy.fix(factorial()).apply(5)).ok(), Some(120));
/// assert_eq!(machine.run(Bounded(6).fix(factorial()).apply(5)).ok(), Some(120));
/// assert_eq!(machine.run(Bounded(5).fix(factorial()).apply(5)).ok(), None);
/// ```
pub trait Fix {
    /// The fixed point of `functional`, under this reading.
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D;
}

/// The reading `fix f = f (fix f)`, which gives the least fixed point.
#[derive(Clone, Copy, Debug)]
pub struct Lazy;

/// The reading `fⁿ(⊥)`, which gives the `n`th approximant.
#[derive(Clone, Copy, Debug)]
pub struct Bounded(pub usize);

// Neither reading remembers an unfolding: a long loop would hold on to all of them.

impl Fix for Lazy {
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D {
        D::defer(Function::new(functional, |functional, ()| functional.apply(Lazy.fix(functional.clone()))))
    }
}

impl Fix for Bounded {
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D {
        let Some(fewer) = self.0.checked_sub(1) else {
            return D::bottom("this approximant of the fixed point is not defined here");
        };
        D::defer(Function::new((functional, fewer), |(functional, fewer), ()| {
            functional.apply(Bounded(*fewer).fix(functional.clone()))
        }))
    }
}

/// The least fixed point of `functional`: `Lazy.fix(functional)`.
pub fn fix<D: Recursive>(functional: Function<D, D>) -> D {
    Lazy.fix(functional)
}

/// The limit of `⊥, f ⊥, f (f ⊥), …`, or `None` if the chain still moves after `most` iterations.
pub fn limit<D: Pointed + PartialEq>(functional: impl Fn(&D) -> D, most: usize) -> Option<D> {
    let mut current = D::bottom("the least fixed point is not defined here");
    for _ in 0..most {
        let next = functional(&current);
        if next == current {
            return Some(current);
        }
        current = next;
    }
    None
}
