//! What a whole program of a [`SimpleLanguage`](crate::SimpleLanguage) may mean.

use crate::results::answer::{Answer, AnyValue};
use denota_domain::{prelude::*, probability::Rational};
use std::fmt::Display;

/// The denotation of a whole program of a [`SimpleLanguage`](crate::SimpleLanguage).
///
/// | it is | the answer is | the next input of the REPL gets |
/// |---|---|---|
/// | `Comp<X, V>` | the `X` | the store |
/// | `Fun<S, S, V>` | the final `S` | that, and the store |
/// | `Fun<S, (X, S), V>` | the `X` | the `S`, and the store |
///
/// The answer implements `Display`, and `S` implements [`Initial`].
#[diagnostic::on_unimplemented(
    message = "a whole program cannot mean a `{Self}`",
    note = "name a semantic function that maps into `Comp<X>`, `Fun<S, S>` or `Fun<S, (X, S)>`",
    note = "the answer must implement `Display`, and a state `S` must implement `Initial`"
)]
pub trait Printable {
    /// What the store holds. Every location starts as ⊥.
    type Stored: Storable + Pointed;

    /// Whether a program leaves a state besides the store.
    #[doc(hidden)]
    const KEEPS: bool = false;

    /// The computation of its written form.
    fn printed(self) -> Comp<Answer<()>, Self::Stored>;

    /// The same, from the state that an earlier program left.
    #[doc(hidden)]
    fn printed_after(self, _earlier: &AnyValue) -> Comp<Answer<()>, Self::Stored>
    where
        Self: Sized,
    {
        self.printed()
    }
}

/// A state, an environment or a value, as it is before a program has run.
///
/// A number starts as 0, a truth value as false, a [`Lifted`] as ⊥ and an `Option` as `None`. In a [`State`] or
/// an [`Env`], every name starts as its type of values does. Implement it for values of your own.
#[diagnostic::on_unimplemented(
    message = "it is not known what a `{Self}` starts as",
    note = "write `impl Initial for {Self} {{ fn initial() -> Self {{ … }} }}`"
)]
pub trait Initial: Storable {
    /// The value to begin with.
    fn initial() -> Self;
}

macro_rules! initial {
    ($(impl$(<$parameter:ident: $bound:ident>)? for $kind:ty = $value:expr;)+) => {$(
        impl$(<$parameter: $bound>)? Initial for $kind {
            fn initial() -> Self {
                $value
            }
        }
    )+};
}

initial! {
    impl for Int = 0.into();
    impl for Rational = 0.into();
    impl for i64 = 0;
    impl for bool = false;
    impl<D: Storable> for Option<D> = None;
    impl<D: Storable> for Lifted<D> = Pointed::bottom("this has not been given a value");
    impl<D: Initial> for State<D> = Self::constant(D::initial());
    impl<D: Initial> for Env<D> = Self::constant(D::initial());
}

impl<X: Display + Trace + 'static, V: Storable + Pointed> Printable for Comp<X, V> {
    type Stored = V;

    fn printed(self) -> Comp<Answer<()>, V> {
        answer(self)
    }
}

impl<S: Initial + Display, V: Storable + Pointed> Printable for Fun<S, S, V> {
    type Stored = V;
    const KEEPS: bool = true;

    fn printed(self) -> Comp<Answer<()>, V> {
        self.printed_after(&AnyValue::default())
    }

    fn printed_after(self, earlier: &AnyValue) -> Comp<Answer<()>, V> {
        final_state(self, resumed(earlier))
    }
}

impl<S: Initial, X: Display + Storable, V: Storable + Pointed> Printable for Fun<S, (X, S), V> {
    type Stored = V;
    const KEEPS: bool = true;

    fn printed(self) -> Comp<Answer<()>, V> {
        self.printed_after(&AnyValue::default())
    }

    fn printed_after(self, earlier: &AnyValue) -> Comp<Answer<()>, V> {
        final_value(self, resumed(earlier))
    }
}

fn resumed<S: Initial>(earlier: &AnyValue) -> S {
    earlier.get().cloned().unwrap_or_else(S::initial)
}

fn written<X: Display + Trace + 'static>(value: X, final_state: AnyValue) -> Lifted<Answer<()>> {
    if let Some(reason) = value.own_bottom() {
        return bottom(reason.clone());
    }
    let answer = Answer::of(&value, ());
    eta(Answer { final_state, typed: AnyValue::new(value), ..answer })
}

#[notation]
fn answer<X: Display + Trace + 'static, V: Storable>(program: Comp<X, V>) -> Fun<(), Answer<()>, V> {
    || program.then(|value: X| written(value, AnyValue::default()))
}

#[notation]
fn final_state<S: Display + Storable, V: Storable>(program: Fun<S, S, V>, σ: S) -> Fun<(), Answer<()>, V> {
    || program(σ).then(|σ: S| written(σ, AnyValue::new(σ)))
}

#[notation]
fn final_value<S: Storable, X: Display + Storable, V: Storable>(
    program: Fun<S, (X, S), V>,
    σ: S,
) -> Fun<(), Answer<()>, V> {
    || program(σ).then(|(value, σ): (X, S)| written(value, AnyValue::new(σ)))
}
