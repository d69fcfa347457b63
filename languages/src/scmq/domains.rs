//! Domain equations: what ScmQ adds.

use super::syntax::Key;
use crate::scm::{F, M, P, R, T, Value};
use denota_domain::prelude::*;

/// Q, symbols.
pub type Q = Ide;

/// X, keywords as values.
pub type X = Key;

/// E = T + R + P + M + F + Q + X, expressed values.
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
    /// A symbol.
    #[summand("a symbol")]
    Q(Q),
    /// A keyword.
    #[summand("a keyword")]
    X(X),
    /// ⊥.
    Bottom(Bottom),
}

impl Value for E {
    fn symbol(&self) -> Option<Ide> {
        match self {
            Self::Q(name) => Some(*name),
            Self::X(keyword) => Some(Ide::new(keyword.name())),
            _ => None,
        }
    }
}
