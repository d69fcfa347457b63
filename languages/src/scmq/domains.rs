//! Domain equations: what ScmQ adds.

use super::Key;
use crate::scm::{F, M, P, R, T, Value};
use denota_domain::prelude::*;

/// Q, symbols.
pub type Q = Ide;

/// X, keywords as values.
pub type X = Key;

/// E = T + R + P + M + F + Q + X, expressed values.
#[derive(Clone, Debug, Sum, Trace)]
#[allow(missing_docs, reason = "each variant is the summand of its name")]
pub enum E {
    #[summand("a boolean")]
    T(T),
    #[summand("a number")]
    R(R),
    #[summand("a pair")]
    P(P),
    #[summand("a miscellaneous value")]
    M(M),
    #[summand("a procedure")]
    F(F<E>),
    #[summand("a symbol")]
    Q(Q),
    #[summand("a keyword")]
    X(X),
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
