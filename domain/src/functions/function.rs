//! Function domains: [`Fun`], whose result is a computation, and [`Function`], which is pure. Either can be a part of
//! the domain that it acts on.

use crate::{
    domains::{
        bottom::{Bottom, Pointed},
        lifted::Lifted,
    },
    heap::{
        closure::{Callable, ThinClosure},
        marking::{Storable, Trace, Tracer},
        sketch::{Sketch, Sketcher},
        stack::with_stack,
        words::out_of_line,
    },
    machine::{
        Machine, Step,
        computation::{Computation, suspending},
        control::{Continuation, as_plain_rust, captures_nothing},
        here::Here,
        pure,
    },
    names::place::Site,
};
use std::fmt;

/// A closure whose captures are explicit, so that the collector can trace them. `code` itself captures nothing.
pub(super) struct Closure<C, K> {
    pub(super) site: Site,
    pub(super) captures: C,
    pub(super) code: K,
}

impl<C: Trace, K> Trace for Closure<C, K> {
    fn trace(&self, tracer: &mut Tracer) {
        self.captures.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        sketcher.closure(self.site, &self.captures)
    }
}

/// The domain `A → (B → C) → C`, where stores hold `V`s: a function that gives a computation.
///
/// A `Fun` runs on a [`Machine`], so it may recurse to any depth, under the machine's limits. In a language with no
/// store and no jumps it serves as `A → B⊥`.
pub struct Fun<A: 'static, B: 'static, V: 'static = ()>(pub(super) ThinClosure<A, Machine<V>, Step<B>>);

/// The domain `(X → C) → C`: a computation as a value, which can be run any number of times.
pub type Comp<X, V = ()> = Fun<(), X, V>;

impl<A: Storable, B: Trace + 'static, V: Storable, C: Storable, K> Callable<A, Machine<V>, Step<B>> for Closure<C, K>
where
    K: Fn(&C, A, &mut Machine<V>, Here) -> Step<B> + Copy + 'static,
{
    #[inline(always)]
    fn call(&self, argument: A, machine: &mut Machine<V>) -> Step<B> {
        machine.take_step(
            #[inline(always)]
            move || self.site,
            &self.captures,
            argument,
            self.code,
        )
    }
}

impl<A: Storable, B, V: Storable> Fun<A, B, V> {
    /// A closure. `code` must capture nothing: it is given `captures`, which the collector marks.
    ///
    /// This is what `|x| …` means in the notation. `code` is plain Rust, as that of a [`primitive`](crate::primitive)
    /// is:
    ///
    /// ```
    /// # use denota_domain::{Site, prelude::*};
    /// let (α, _) = Store::constant(eta(0)).alloc(eta(1));
    /// Comp::<Lifted<u8>, _>::new(Site::default(), α, |α, (), machine| hold(*α).run(machine));
    /// ```
    ///
    /// Code that hides a location from the collector does not compile:
    ///
    /// ```compile_fail,E0080
    /// # use denota_domain::{Site, prelude::*};
    /// let (α, _) = Store::constant(eta(0)).alloc(eta(1));
    /// Comp::<Lifted<u8>, _>::new(Site::default(), (), move |(), (), machine| hold(α).run(machine));
    /// ```
    #[inline]
    pub fn new<C: Storable, K>(site: Site, captures: C, code: K) -> Self
    where
        B: Trace,
        K: Fn(&C, A, &mut Machine<V>) -> Step<B> + Copy + 'static,
    {
        Self::of_notation(site, captures, as_plain_rust(code))
    }

    /// As [`new`](Self::new), where `code` is not plain Rust.
    #[inline]
    #[doc(hidden)]
    pub fn of_notation<C: Storable, K>(site: Site, captures: C, code: K) -> Self
    where
        B: Trace,
        K: Fn(&C, A, &mut Machine<V>, Here) -> Step<B> + Copy + 'static,
    {
        const { captures_nothing::<K>() };
        Self(ThinClosure::new(Closure { site, captures, code }))
    }

    /// The computation `self argument`.
    #[inline(always)]
    pub fn apply(&self, argument: A) -> Application<'_, A, B, V> {
        Application(Ok(self), argument)
    }
}

impl<A: Storable, B: Trace, V: Storable> Pointed for Fun<A, B, V> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::new(Site::default(), reason.into(), |reason, _, machine| Err(machine.bottom(reason.clone())))
    }
}

/// A [`Fun`] applied to its argument, and waiting to be run.
#[must_use = "a computation does nothing until it is run"]
pub struct Application<'a, A: 'static, B: 'static, V: 'static>(
    pub(super) Result<&'a Fun<A, B, V>, &'a Bottom>,
    pub(super) A,
);

impl<A, B, V: Storable> Computation<V> for Application<'_, A, B, V> {
    type Output = B;

    #[track_caller]
    fn run(self, machine: &mut Machine<V>) -> Step<B> {
        machine.wait_for(|machine| self.run_in_notation(machine, machine.here()))
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<B> {
        match self.0 {
            Ok(function) => function.0.call(self.1, machine.calling_from(here)),
            Err(reason) => Err(machine.at(here).bottom(reason.clone().applied())),
        }
    }
}

impl<X, V: Storable> Computation<V> for &Comp<X, V> {
    type Output = X;

    #[track_caller]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.apply(()).run(machine)
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        self.0.call((), machine.calling_from(here))
    }
}

impl<X, V: Storable> Computation<V> for Comp<X, V> {
    type Output = X;

    #[track_caller]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.apply(()).run(machine)
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        self.0.call((), machine.calling_from(here))
    }
}

/// `λκ. receiver κ κ`: passes the current continuation to `receiver` as a value.
pub fn with_continuation<V: Storable, X: 'static>(
    receiver: Fun<Continuation<X, V>, X, V>,
) -> impl Computation<V, Output = X> {
    suspending(|machine, here| {
        Err(machine.at(here).capture(receiver, |receiver, continuation, machine| {
            receiver.apply(continuation).run_in_notation(machine, machine.here())
        }))
    })
}

/// `λx. receiver x κ`: the continuation that runs `receiver`, and then goes on with `κ`.
///
/// With no parameter, `continuation(|| m, θ)` is the command continuation `m θ`, which a label denotes. A jump to it
/// takes no space.
pub fn continuation<X: Storable, Y: 'static, V: Storable>(
    receiver: Fun<X, Y, V>,
    κ: Continuation<Y, V>,
) -> Continuation<X, V> {
    κ.after(receiver, |receiver, value, machine| receiver.apply(value).run_in_notation(machine, machine.here()))
}

/// Takes a [`Comp`] apart, so that the notation can read a return type that is an alias of a `Comp`.
pub trait CompType {
    /// `X`.
    type Output;
    /// `V`.
    type Stored: 'static;
}

impl<X, V> CompType for Comp<X, V> {
    type Output = X;
    type Stored = V;
}

/// The call of an auxiliary function: one step, which runs `code` on `arguments`.
///
/// This is what a function of the [`notation`](crate::notation) means, if it gives a `Comp`.
#[inline(always)]
pub fn auxiliary<V: Storable, A: Storable, X: Trace + 'static>(
    site: Site,
    arguments: A,
    code: impl Fn(&(), A, &mut Machine<V>) -> Step<X> + Copy + 'static,
) -> impl Computation<V, Output = X> {
    auxiliary_of_notation(site, arguments, as_plain_rust(code))
}

/// As [`auxiliary`], where `code` is not plain Rust.
#[inline(always)]
pub fn auxiliary_of_notation<V: Storable, A: Storable, X: Trace + 'static>(
    site: Site,
    arguments: A,
    code: impl Fn(&(), A, &mut Machine<V>, Here) -> Step<X> + Copy + 'static,
) -> impl Computation<V, Output = X> {
    suspending(
        #[inline(always)]
        move |machine, here| machine.take_inlined_step(here, site, arguments, code),
    )
}

/// As [`auxiliary_of_notation`], for a function that calls itself, and so cannot be inlined.
#[inline(always)]
pub fn recursive_auxiliary<V: Storable, A: Storable, X: Trace + 'static>(
    site: impl Fn() -> Site,
    arguments: A,
    code: impl Fn(&(), A, &mut Machine<V>, Here) -> Step<X> + Copy + 'static,
) -> impl Computation<V, Output = X> {
    suspending(
        #[inline(always)]
        move |machine, here| {
            machine.calling_from(here);
            out_of_line(
                arguments,
                #[inline(always)]
                move |arguments| machine.take_step(site, &(), arguments, code),
            )
        },
    )
}

/// The domain `A → B` of pure functions: total denotations, functionals, and the first parts of curried functions.
///
/// A `Function` runs at once, on a native stack that grows as needed, and under the limits of the current run. Its
/// loops take space, so whatever an object program can make long is best in a [`Fun`].
pub struct Function<A: 'static, B: 'static>(ThinClosure<A, (), B>);

impl<A, B, C: Storable, K: Fn(&C, A) -> B + 'static> Callable<A, (), B> for Closure<C, K> {
    fn call(&self, argument: A, (): &mut ()) -> B {
        (self.code)(&self.captures, argument)
    }
}

/// Marks the code of a pure function whose call counts as a step.
struct CountedAsStep<K>(K);

impl<A: Trace, B: Trace, C: Storable, K: Fn(&C, A) -> B + 'static> Callable<A, (), B> for Closure<C, CountedAsStep<K>> {
    fn call(&self, argument: A, (): &mut ()) -> B {
        pure::step(self.site, &self.captures, argument, &self.code.0)
    }
}

impl<A, B> Function<A, B> {
    /// A closure. `code` must capture nothing: it is given `captures`, which the collector marks.
    pub fn new<C: Storable, K: Fn(&C, A) -> B + 'static>(captures: C, code: K) -> Self {
        Self::at(Site::default(), captures, code)
    }

    /// As [`new`](Self::new), for the first λ of a curried equation, which a trace names after the equation at `site`.
    #[doc(hidden)]
    pub fn at<C: Storable, K: Fn(&C, A) -> B + 'static>(site: Site, captures: C, code: K) -> Self {
        const { captures_nothing::<K>() };
        Self(ThinClosure::new(Closure { site, captures, code }))
    }

    /// As [`new`](Self::new), for a λ of the notation, whose application is a step of the current run.
    #[doc(hidden)]
    pub fn of_notation<C: Storable, K: Fn(&C, A) -> B + 'static>(site: Site, captures: C, code: K) -> Self
    where
        A: Trace,
        B: Trace,
    {
        const { captures_nothing::<K>() };
        Self(ThinClosure::new(Closure { site, captures, code: CountedAsStep(code) }))
    }

    /// `self argument`.
    pub fn apply(&self, argument: A) -> B {
        with_stack(|| self.0.call(argument, &mut ()))
    }
}

impl<A, B: Pointed> Pointed for Function<A, B> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self::new(reason.into(), |reason, _| B::bottom(reason.clone()))
    }
}

/// What the notation means by `f(x)`, when `f` is a value.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be applied to `{A}`", note = "a `Fun` or a `Function` can")]
pub trait Apply<A> {
    /// A computation or a value.
    type Output;

    /// `self argument`.
    fn apply_to(self, argument: A) -> Self::Output;
}

impl<'a, A: Storable, B, V: Storable> Apply<A> for &'a Fun<A, B, V> {
    type Output = Application<'a, A, B, V>;

    #[inline(always)]
    fn apply_to(self, argument: A) -> Self::Output {
        self.apply(argument)
    }
}

/// Applying ⊥ gives the ⊥ answer.
impl<'a, A, B, V> Apply<A> for &'a Lifted<Fun<A, B, V>> {
    type Output = Application<'a, A, B, V>;

    #[inline(always)]
    fn apply_to(self, argument: A) -> Self::Output {
        match self {
            Lifted::Proper(function) => Application(Ok(function), argument),
            Lifted::Bottom(reason) => Application(Err(reason), argument),
        }
    }
}

impl<A, B> Apply<A> for &Function<A, B> {
    type Output = B;

    fn apply_to(self, argument: A) -> B {
        self.apply(argument)
    }
}

/// Applying ⊥ gives ⊥.
impl<A, B: Pointed> Apply<A> for &Lifted<Function<A, B>> {
    type Output = B;

    fn apply_to(self, argument: A) -> B {
        match self {
            // The function came out of a sum, which may be a reflexive domain, so the call may never end.
            Lifted::Proper(function) => pure::unfold(|| function.apply(argument)),
            Lifted::Bottom(reason) => B::bottom(reason.applied()),
        }
    }
}

macro_rules! opaque_value {
    ($name:ident<$($parameter:ident),+>) => {
        impl<$($parameter),+> Clone for $name<$($parameter),+> {
            #[inline(always)]
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<$($parameter),+> Trace for $name<$($parameter),+> {
            #[inline]
            fn trace(&self, tracer: &mut Tracer) {
                self.0.trace(tracer);
            }

            fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
                self.0.sketch(sketcher)
            }
        }

        impl<$($parameter),+> fmt::Debug for $name<$($parameter),+> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("<function>")
            }
        }
    };
}

opaque_value!(Fun<A, B, V>);
opaque_value!(Function<A, B>);
