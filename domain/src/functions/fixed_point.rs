//! Least fixed points, read lazily or cut off after a number of unfoldings.

use super::{
    function::{Fun, Function},
    tabulation,
};
use crate::{
    domains::{
        bottom::Pointed,
        environment::Env,
        layers::{Caching, DeferredEnv},
    },
    heap::marking::{Storable, Trace},
    machine::{
        computation::{Computation, send},
        pure,
    },
    names::place::Site,
};
use denota_macros::Trace;

/// A domain whose elements can stand for an element that is not worked out yet.
#[diagnostic::on_unimplemented(
    message = "`fix` cannot unfold `{Self}` on demand",
    note = "it can for functions, computations, environments, and tuples or arrays of them; in a lattice, use `lfp`"
)]
pub trait Recursive: Pointed + Storable {
    /// The element `later ()`, which calls `later` only when the element is used.
    fn defer(later: Function<(), Self>) -> Self;

    /// As [`defer`](Self::defer), for the variable of a fixed point, which should not remember what `later` gave.
    #[doc(hidden)]
    fn defer_again(later: Function<(), Self>) -> Self {
        Self::defer(later)
    }
}

impl<A: Storable, B: Trace + 'static, V: Storable> Recursive for Fun<A, B, V> {
    fn defer(later: Function<(), Self>) -> Self {
        Self::of_notation(Site::default(), later, |later, argument, machine, here| {
            later.apply(()).apply(argument).run_in_notation(machine, here)
        })
    }
}

impl<A: 'static, B: Pointed + 'static> Recursive for Function<A, B> {
    fn defer(later: Function<(), Self>) -> Self {
        Self::new(later, |later, argument| pure::unfold(|| later.apply(()).apply(argument)))
    }
}

impl<D: Pointed + Storable> Recursive for Env<D> {
    fn defer(later: Function<(), Self>) -> Self {
        Self::deferred(Box::new(later), Caching::Cached)
    }

    fn defer_again(later: Function<(), Self>) -> Self {
        Self::deferred(Box::new(later), Caching::Uncached)
    }
}

impl<D> DeferredEnv<D> for Function<(), Env<D>> {
    fn force(&self) -> Env<D> {
        self.apply(())
    }

    fn within_limits(&self, lookup: &mut dyn FnMut()) {
        pure::unfold(lookup);
    }
}

macro_rules! simultaneous {
    ($($domain:ident $field:tt),+) => {
        impl<$($domain: Recursive),+> Recursive for ($($domain,)+) {
            fn defer(later: Function<(), Self>) -> Self {
                ($($domain::defer(Function::new(later.clone(), |later, ()| later.apply(()).$field)),)+)
            }

            fn defer_again(later: Function<(), Self>) -> Self {
                ($($domain::defer_again(Function::new(later.clone(), |later, ()| later.apply(()).$field)),)+)
            }
        }
    };
}

simultaneous!(A 0, B 1);
simultaneous!(A 0, B 1, C 2);
simultaneous!(A 0, B 1, C 2, D 3);
simultaneous!(A 0, B 1, C 2, D 3, E 4);

impl<D: Recursive, const LENGTH: usize> Recursive for [D; LENGTH] {
    fn defer(later: Function<(), Self>) -> Self {
        components(&later).map(D::defer)
    }

    fn defer_again(later: Function<(), Self>) -> Self {
        components(&later).map(D::defer_again)
    }
}

fn components<D: Clone, const LENGTH: usize>(later: &Function<(), [D; LENGTH]>) -> [Function<(), D>; LENGTH] {
    std::array::from_fn(|index| {
        Function::new((later.clone(), index), |(later, index), ()| later.apply(())[*index].clone())
    })
}

/// A reading of `fix`: the least fixed point itself, or an approximant.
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

    /// The fixed point of `functional` where ⊥ is a value of `D`, under this reading. See [`fix_by_table`].
    fn fix_by_table<A, D, V>(self, functional: Functional<A, D, V>) -> Fun<A, D, V>
    where
        A: Storable + Ord,
        D: Storable + Pointed + PartialEq,
        V: Storable;
}

pub(crate) type Functional<A, D, V> = Function<Fun<A, D, V>, Fun<A, D, V>>;

/// The reading `fix f = f (fix f)`, which gives the least fixed point.
#[derive(Clone, Copy, Debug)]
pub struct Lazy;

/// The reading `fⁿ(⊥)`, which gives the `n`th approximant.
#[derive(Clone, Copy, Debug, Trace)]
pub struct Bounded(pub usize);

/// `λ(). f (fix f)`. The inner `fix f` remembers no unfolding, or a long loop would hold on to every unfolding.
fn unfolding<D: Recursive>(functional: Function<D, D>) -> Function<(), D> {
    Function::new(functional, |functional, ()| functional.apply(D::defer_again(unfolding(functional.clone()))))
}

impl Fix for Lazy {
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D {
        D::defer(unfolding(functional))
    }

    fn fix_by_table<A, D, V>(self, functional: Functional<A, D, V>) -> Fun<A, D, V>
    where
        A: Storable + Ord,
        D: Storable + Pointed + PartialEq,
        V: Storable,
    {
        tabulation::least(functional)
    }
}

impl Bounded {
    /// The reason of the ⊥ from which the chain starts.
    pub const REASON: &str = "this approximant of the fixed point is not defined here";

    /// `fⁿ(start)`.
    fn iterate<D: Recursive>(self, functional: Function<D, D>, start: D) -> D {
        let Some(fewer) = self.0.checked_sub(1) else { return start };
        D::defer(Function::new((functional, Self(fewer), start), |(functional, fewer, start), ()| {
            functional.apply(fewer.iterate(functional.clone(), start.clone()))
        }))
    }
}

impl Fix for Bounded {
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D {
        self.iterate(functional, D::bottom(Self::REASON))
    }

    fn fix_by_table<A, D, V>(self, functional: Functional<A, D, V>) -> Fun<A, D, V>
    where
        A: Storable + Ord,
        D: Storable + Pointed + PartialEq,
        V: Storable,
    {
        let least = Fun::new(Site::default(), (), |(), _, machine| send(D::bottom(Self::REASON)).run(machine));
        self.iterate(functional, least)
    }
}

/// A reading that is chosen at run time: [`Lazy`] if there is no bound.
impl Fix for Option<Bounded> {
    fn fix<D: Recursive>(self, functional: Function<D, D>) -> D {
        match self {
            Some(bounded) => bounded.fix(functional),
            None => Lazy.fix(functional),
        }
    }

    fn fix_by_table<A, D, V>(self, functional: Functional<A, D, V>) -> Fun<A, D, V>
    where
        A: Storable + Ord,
        D: Storable + Pointed + PartialEq,
        V: Storable,
    {
        match self {
            Some(bounded) => bounded.fix_by_table(functional),
            None => Lazy.fix_by_table(functional),
        }
    }
}

/// The least fixed point of `functional`: `Lazy.fix(functional)`.
///
/// Over a tuple or an array this solves mutually recursive definitions. In a clause the fixed point is named after the
/// clause, and [`Semantics::approximating`](crate::Semantics::approximating) can bound it.
///
/// ```
/// use denota_domain::prelude::*;
///
/// type Test = Fun<u32, bool>;
///
/// #[notation]
/// fn parity() -> (Test, Test) {
///     fix(|(even, odd)| {
///         (|n: u32| cond(n == 0, send(true), odd(n - 1)), |n: u32| cond(n == 0, send(false), even(n - 1)))
///     })
/// }
///
/// assert!(Machine::default().run(parity().1.apply(7))?);
/// # Ok::<(), Stop>(())
/// ```
pub fn fix<D: Recursive>(functional: Function<D, D>) -> D {
    Lazy.fix(functional)
}

/// The least fixed point of a functional on `A → D`, where the ⊥ of `D` is a value like any other,
/// as it is in a powerdomain.
///
/// It gives what [`fix`] gives, wherever that ends. Where an argument depends on itself, it iterates from ⊥ on a table
/// of the arguments that are reached, until nothing changes. So it ends there too, if those arguments are finitely many
/// and the chain is finite, also with nested calls such as `f (f x)`. The functional must be monotone.
///
/// A run panics if that iteration would repeat a write to the store, an output or a jump.
pub fn fix_by_table<A, D, V>(functional: Functional<A, D, V>) -> Fun<A, D, V>
where
    A: Storable + Ord,
    D: Storable + Pointed + PartialEq,
    V: Storable,
{
    Lazy.fix_by_table(functional)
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
