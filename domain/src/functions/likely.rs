//! Running the small clauses of a semantic function in line, where a subphrase's denotation turns out to come from such
//! a clause.
//!
//! Most steps of a run are those of variables, constants and lists of operands, and the call costs more than their
//! work. The inlined code is the same code that the clause's closure runs. A denotation from any other clause, or from
//! a variation, is simply called.

use super::function::{Application, Closure, Fun};
use crate::{
    heap::marking::{Storable, Trace},
    machine::{Machine, Step, computation::Computation, here::Here},
    names::place::Site,
};
use std::marker::PhantomData;

/// Names the type of a clause's closures, with captures `C` and code `K`. That type cannot be written, so it is
/// inferred from the call of [`Fun::of_likely_clause`].
pub struct Likely<C, K>(PhantomData<fn(C, K)>);

impl<C, K> Likely<C, K> {
    /// The only value of this type.
    pub const CLAUSE: Self = Self(PhantomData);
}

impl<C, K> Copy for Likely<C, K> {}

impl<C, K> Clone for Likely<C, K> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Implemented only by [`Likely<C, K>`], for the sake of error messages. With `C` in the types of two arguments, Rust
/// would not say which capture it cannot trace.
pub trait Mark<C, K> {}

impl<C, K> Mark<C, K> for Likely<C, K> {}

impl<A: Storable, B: Trace, V: Storable> Fun<A, B, V> {
    /// As [`of_notation`](Self::of_notation), and ties the types of `captures` and `code` to the clause's [`Likely`].
    #[inline]
    #[doc(hidden)]
    pub fn of_likely_clause<C: Storable, K>(_clause: impl Mark<C, K>, site: Site, captures: C, code: K) -> Self
    where
        K: Fn(&C, A, &mut Machine<V>, Here) -> Step<B> + Copy + 'static,
    {
        Self::of_notation(site, captures, code)
    }
}

/// A list of [`Likely`] clauses, as `(first, (second, ()))`.
pub trait Guesses<A, B, V> {
    /// Runs `application`, in line if its function comes from a clause in this list.
    fn run(self, application: Application<'_, A, B, V>, machine: &mut Machine<V>, here: Here) -> Step<B>;
}

impl<A, B, V: Storable> Guesses<A, B, V> for () {
    #[inline(always)]
    fn run(self, application: Application<'_, A, B, V>, machine: &mut Machine<V>, here: Here) -> Step<B> {
        application.run_in_notation(machine, here)
    }
}

impl<A: Storable, B: Trace + 'static, V: Storable, C: Storable, K, G> Guesses<A, B, V> for (Likely<C, K>, G)
where
    K: Fn(&C, A, &mut Machine<V>, Here) -> Step<B> + Copy + 'static,
    G: Guesses<A, B, V>,
{
    #[inline(always)]
    fn run(self, application: Application<'_, A, B, V>, machine: &mut Machine<V>, here: Here) -> Step<B> {
        if let Ok(function) = application.0
            && let Some(closure) = function.0.downcast::<Closure<C, K>>()
            && let Some(inside) = machine.take_step_unchecked(here, closure.site)
        {
            return (closure.code)(&closure.captures, application.1, machine, inside);
        }
        self.1.run(application, machine, here)
    }
}
