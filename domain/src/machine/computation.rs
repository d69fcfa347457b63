//! Elements of `(X → C) → C`, and the operations that every language with a store needs.

use super::{
    Machine, Step,
    coverage::{log_read, log_write},
    here::Here,
};
use crate::{
    domains::{bottom::Pointed, lifted::Lifted},
    heap::{marking::Storable, words::rarely},
    names::{location::Loc, place::Remark},
};
use std::{fmt::Display, marker::PhantomData};

/// An element of `(X → C) → C`, where `C = S → A` and `S = L → V`.
///
/// Nothing happens until a [`Machine`] runs it. In the notation, `m.then(|x| n)` is
/// `λκ. m (λx. n κ)`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a computation",
    label = "the continuation needs something to run here",
    note = "to pass a value to the continuation, write `send(value)`"
)]
#[must_use = "a computation does nothing until it is run"]
pub trait Computation<V: 'static = ()> {
    /// `X`, what the computation passes to its continuation.
    type Output;

    /// Runs the computation as a part of the machine's present run. [`primitive`] says what may follow the call.
    fn run(self, machine: &mut Machine<V>) -> Step<Self::Output>;

    /// As [`run`](Self::run), for a caller that can save its rest in a frame. The computation may then suspend at any
    /// step.
    #[doc(hidden)]
    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<Self::Output>
    where
        Self: Sized,
        Self::Output: 'static,
        V: Storable,
    {
        let step = self.run(machine.at(here));
        machine.after_plain_rust(step)
    }
}

/// A computation written in plain Rust.
///
/// `code` is run once, before the next suspension, so it may capture anything. `code` may run other computations, as in
/// `Ok(m.run(machine)? + 1)`, and waits for each on the native stack.
///
/// `code` may wait at any depth, until the run has used half of its memory. A call that is its last act need not wait
/// at all: say so with [`Machine::tail_call`].
///
/// Rust that waits cannot be saved in a continuation. So if `m` captures its continuation, or that memory is used up,
/// the call is taken for the last act of `code`, unless it goes to [`Machine::then`]. The run then makes a [`Remark`],
/// and panics if it sees that more follows. `m.then(|x| …)` in the notation has no such limits.
#[inline(always)]
pub fn primitive<V: 'static, X>(code: impl FnOnce(&mut Machine<V>) -> Step<X>) -> impl Computation<V, Output = X> {
    Primitive(code)
}

struct Primitive<K>(K);

impl<V: 'static, X, K: FnOnce(&mut Machine<V>) -> Step<X>> Computation<V> for Primitive<K> {
    type Output = X;

    #[inline(always)]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.0(machine)
    }
}

/// A primitive of the toolkit. It takes no step, and is trusted to pass a suspension on, so its result is not examined.
#[inline(always)]
pub(crate) fn operation<V: Storable, X>(
    code: impl FnOnce(&mut Machine<V>) -> Step<X>,
) -> impl Computation<V, Output = X> {
    quick_operation(move |machine, here| code(machine.at(here)))
}

/// As [`operation`], but the machine's site is not brought up to date first. `code` must do that if it needs the site.
#[inline(always)]
pub(crate) fn quick_operation<V: Storable, X>(
    code: impl FnOnce(&mut Machine<V>, Here) -> Step<X>,
) -> impl Computation<V, Output = X> {
    Operation(code)
}

struct Operation<K>(K);

impl<V: Storable, X, K: FnOnce(&mut Machine<V>, Here) -> Step<X>> Computation<V> for Operation<K> {
    type Output = X;

    #[inline(always)]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.0(machine, machine.here())
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        self.0(machine, here)
    }
}

/// As [`quick_operation`], for code that may suspend. Plain Rust that runs such an operation has to wait for its value.
#[inline(always)]
pub(crate) fn suspending<V: Storable, X: 'static>(
    code: impl FnOnce(&mut Machine<V>, Here) -> Step<X>,
) -> impl Computation<V, Output = X> {
    Suspending(code)
}

struct Suspending<K>(K);

impl<V: Storable, X: 'static, K: FnOnce(&mut Machine<V>, Here) -> Step<X>> Computation<V> for Suspending<K> {
    type Output = X;

    #[track_caller]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        machine.wait_for(|machine| self.0(machine, machine.here()))
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        self.0(machine, here)
    }
}

/// `λκ. κ♯ x`: a proper element goes to the continuation, and ⊥ is the ⊥ answer.
impl<V: Storable, X> Computation<V> for Lifted<X> {
    type Output = X;

    #[inline(always)]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.proper().map_err(|reason| machine.bottom(reason))
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        proper_or_stop(self, machine, here)
    }
}

/// The proper element, or else the end of the run with the ⊥ answer.
#[inline(always)]
fn proper_or_stop<V: Storable, X>(element: Lifted<X>, machine: &mut Machine<V>, here: Here) -> Step<X> {
    match element {
        Lifted::Proper(element) => Ok(element),
        Lifted::Bottom(reason) => Err(machine.at(here).bottom(reason)),
    }
}

impl<V: Storable, X: Clone> Computation<V> for &Lifted<X> {
    type Output = X;

    #[inline(always)]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        self.clone().run(machine)
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        proper_or_stop(self.clone(), machine, here)
    }
}

/// `send x κ = κ x`.
#[inline(always)]
pub fn send<V: Storable, X>(value: X) -> impl Computation<V, Output = X> {
    quick_operation(|_, _| Ok(value))
}

/// `κ x`. It is [`send`] under another name, for a language whose paper defines a different `send`.
#[inline(always)]
pub fn pass<V: Storable, X>(value: X) -> impl Computation<V, Output = X> {
    send(value)
}

/// `hold α κ σ = κ (σ α) σ`. Since `σ ⊥ = ⊥`, holding ⊥ passes the *value* ⊥ to κ.
#[inline(always)]
pub fn hold<V: Storable + Pointed>(location: impl Into<Lifted<Loc>>) -> impl Computation<V, Output = V> {
    quick_operation(
        #[inline(always)]
        |machine: &mut Machine<V>, here| match location.into() {
            Lifted::Proper(location) => {
                log_read(here, location);
                Ok(machine.contents(location).clone())
            }
            Lifted::Bottom(reason) => Ok(V::bottom(machine.at(here).pass_on(reason))),
        },
    )
}

/// [`hold`] under another name, for a language whose paper defines a different `hold`.
#[inline(always)]
pub fn fetch<V: Storable + Pointed>(location: impl Into<Lifted<Loc>>) -> impl Computation<V, Output = V> {
    hold(location)
}

/// `assign α ε θ σ = θ (σ[ε/α])`. Assigning to ⊥ makes the whole store ⊥, and so the answer.
#[inline(always)]
pub fn assign<V: Storable>(location: impl Into<Lifted<Loc>>, value: V) -> impl Computation<V, Output = ()> {
    quick_operation(
        #[inline(always)]
        |machine, here| {
            let location = proper_or_stop(location.into(), machine, here)?;
            log_write(here, location);
            machine.assign(location, value);
            Ok(())
        },
    )
}

/// `alloc ε κ = new (λα. assign α ε (κ α))`, where `new` gives a location that is not in use.
#[inline(always)]
pub fn alloc<V: Storable>(value: V) -> impl Computation<V, Output = Loc> {
    quick_operation(
        #[inline(always)]
        |machine, _| Ok(machine.alloc(value)),
    )
}

/// As [`alloc`], for a `new : S → L + {error}` that fails past [`Limits::locations`](crate::Limits::locations).
#[inline(always)]
pub fn try_alloc<V: Storable>(value: V) -> impl Computation<V, Output = Option<Loc>> {
    quick_operation(
        #[inline(always)]
        |machine, _| Ok(machine.try_alloc(value)),
    )
}

/// `wrong message`: an error answer. Unlike ⊥, it is a proper element of the domain of answers.
#[cold]
pub fn wrong<X>(message: impl Into<String>) -> Wrong<X> {
    Wrong(message.into(), PhantomData)
}

/// The computation that [`wrong`] gives. It never passes an `X` on.
#[must_use = "a computation does nothing until it is run"]
pub struct Wrong<X>(String, PhantomData<X>);

impl<X> Wrong<X> {
    /// Adds what the error is about, for the user. A displayed equation leaves it out.
    #[inline(always)]
    pub fn about(self, subject: impl Display) -> Self {
        rarely(subject, |subject| wrong(format!("{}: {subject}", self.0)))
    }
}

impl<V: Storable, X> Computation<V> for Wrong<X> {
    type Output = X;

    #[inline(always)]
    fn run(self, machine: &mut Machine<V>) -> Step<X> {
        Err(machine.wrong(self.0))
    }

    #[inline(always)]
    fn run_in_notation(self, machine: &mut Machine<V>, here: Here) -> Step<X> {
        self.run(machine.at(here))
    }
}

/// Adds `text` to the output, which is part of the answer.
pub fn output<V: Storable>(text: impl AsRef<str>) -> impl Computation<V, Output = ()> {
    operation(move |machine| {
        machine.write(text.as_ref());
        Ok(())
    })
}

/// Notes things for the user. Its meaning is `send ()`.
pub fn remark<V: Storable>(remarks: impl IntoIterator<Item = Remark>) -> impl Computation<V, Output = ()> {
    operation(|machine| {
        remarks.into_iter().for_each(|remark| machine.remark(remark));
        Ok(())
    })
}
