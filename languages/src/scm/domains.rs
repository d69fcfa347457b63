//! Domain equations.
//!
//! No equation injects ⊥ into E, so each flat summand is represented by its proper elements.
//! `S = L → E` is the toolkit's `Store<E>`, and `C = S → A` is left implicit.

use denota_domain::prelude::*;
use std::fmt;

/// T, truth values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
pub struct T(pub bool);

/// R, numbers.
pub type R = Int;

/// P = L × L, pairs.
pub type P = (Loc, Loc);

/// M, miscellaneous values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
pub enum M {
    /// The empty list.
    Null,
    /// What a location holds before anything is stored in it.
    Unallocated,
    /// What `recursive-define` stores before a definition has run.
    Undefined,
    /// The value of an assignment.
    Unspecified,
}

/// F = E* → (E → C) → C, procedures.
pub type F<E> = Fun<Seq<E>, E, E>;

/// U = Ide → L, environments.
pub type U = Env<Loc>;

/// E = T + R + P + M + F, expressed values.
// With a tag of one byte, each copy would move the three bytes after it piecemeal.
#[derive(Clone, Debug, Sum, Trace)]
#[repr(u32)]
pub enum E {
    /// A boolean.
    #[summand("a boolean")]
    T(T),
    /// A number.
    #[summand("a number")]
    R(R),
    /// A pair.
    #[summand("a pair")]
    P(P),
    /// A miscellaneous value.
    #[summand("a miscellaneous value")]
    M(M),
    /// A procedure.
    #[summand("a procedure")]
    F(F<E>),
    /// ⊥.
    Bottom(Bottom),
}

/// A domain of expressed values that has Scm's summands, and perhaps more.
pub trait Value: Sum + Storable + Has<T> + Has<R> + Has<P> + Has<M> + Has<F<Self>> {
    /// The name, if this is a symbol. `symbol?` and `eq?` need to know, at every level.
    fn symbol(&self) -> Option<Ide> {
        None
    }
}

impl Value for E {}

impl fmt::Display for T {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0 { "#t" } else { "#f" })
    }
}

impl fmt::Display for M {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Null => "()",
            Self::Unallocated => "#<unallocated>",
            Self::Undefined => "#<undefined>",
            Self::Unspecified => "#<unspecified>",
        })
    }
}
