//! Where the macros go by a name, the compiler checks them through these traits, and says what to write.

use crate::{
    domains::lifted::Lifted,
    functions::function::{Comp, Fun, Function},
};
use std::convert::Infallible;

/// Each function has a type of its own, so this holds only of the toolkit's function `F` itself.
#[diagnostic::on_unimplemented(
    message = "the notation took this for the toolkit's function of the same name, but it is another",
    label = "the notation cannot see where this is declared",
    note = "call your function by its path, as in `library::cond(…)`, or import it under another name"
)]
pub trait ToolkitFunction<F> {}

impl<F> ToolkitFunction<F> for F {}

type Branch = fn() -> Lifted<()>;
type Table = Fun<(), Lifted<()>>;

// In each of these, the bound on `F` only settles the type parameters of the toolkit's function.

/// Compiles only if both are [`cond`](crate::cond).
pub fn confirm_cond<F: Fn(bool, Branch, Branch) -> Lifted<()>>(_toolkits: F, _called: impl ToolkitFunction<F>) {}

/// Compiles only if both are [`fix`](crate::fix).
pub fn confirm_fix<F: Fn(Function<Comp<()>, Comp<()>>) -> Comp<()>>(_toolkits: F, _called: impl ToolkitFunction<F>) {}

/// Compiles only if both are [`fix_by_table`](crate::fix_by_table).
pub fn confirm_fix_by_table<F: Fn(Function<Table, Table>) -> Table>(_toolkits: F, _called: impl ToolkitFunction<F>) {}

/// The domain of a λ that the notation has made a `Fun`.
#[diagnostic::on_unimplemented(
    message = "the notation made this λ a `Fun`, but it should be a `{Self}`",
    label = "its domain is declared under a name that the notation cannot follow, or is no domain of functions",
    note = "for a pure function, write `Function<A, B>` itself in the signature"
)]
pub trait FunType {
    /// The same type.
    type Itself;
}

impl<A, B, V> FunType for Fun<A, B, V> {
    type Itself = Self;
}

/// What indexes a semantic function outside a `#[semantics]` group. Nothing does, and this says why.
#[diagnostic::on_unimplemented(
    message = "`⟦ ⟧` needs the semantics in use, and only a `#[semantics]` block has one",
    label = "a semantic function is applied to this",
    note = "move this function into a `#[semantics]` block, and mark it `#[notation]` there",
    note = "in plain Rust, write `semantics.denote(function, &phrase)`"
)]
pub trait InBrackets {
    /// What the brackets would give.
    type Denotation;

    /// Shows that there is no such value.
    fn impossible(self) -> Infallible;
}
