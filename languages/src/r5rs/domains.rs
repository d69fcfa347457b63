//! Domain equations (§7.2.2).
//!
//! No equation injects ⊥ into E, so each flat summand is represented by its proper elements.
//! `S` is the toolkit's `Store<E>`, which knows the locations in use. `C = S → A` and `K = E* → C`
//! are left implicit.

use super::other::Other;
use crate::{number::Number, reader::written_character};
use denota_domain::{Component, prelude::*};
use std::fmt;

/// L, locations.
pub type L = Loc;

/// N, natural numbers.
pub type N = Lifted<usize>;

/// Q, symbols.
pub type Q = Ide;

/// H, characters.
pub type H = char;

/// R, numbers.
pub type R = Number;

/// Eₚ = L × L × T, pairs. The truth value says whether the pair is mutable.
pub type Ep = (L, L, bool);

/// Eᵥ = L* × T, vectors.
#[derive(Clone, Debug, Trace)]
pub struct Ev(pub Shared<(Box<[L]>, bool)>);

/// Eₛ = L* × T, strings.
#[derive(Clone, Debug, Trace)]
pub struct Es(pub Shared<(Box<[L]>, bool)>);

/// M, miscellaneous values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
pub enum M {
    /// `#f`
    False,
    /// `#t`
    True,
    /// The empty list.
    Null,
    /// What a variable holds before its definition.
    Undefined,
    /// The value of an assignment.
    Unspecified,
}

/// F = L × (E* → K → C), procedures. The location is the procedure's identity.
#[derive(Clone, Debug, Trace)]
pub struct F(Shared<(L, Code)>);

/// E* → K → C.
pub(super) type Code = Fun<Seq<E>, Seq<E>, E>;

/// O, the values of chapter 6 that §7.2 leaves out: promises, ports, the end of a file, environments.
#[derive(Clone, Trace)]
pub struct O(pub(super) Shared<Other>);

/// U = Ide → L, environments.
pub type U = Env<L>;

/// E = Q + H + R + Eₚ + Eᵥ + Eₛ + M + F + O, expressed values.
#[derive(Debug, Sum, Trace)]
pub enum E {
    /// A symbol.
    #[summand("a symbol")]
    Q(Q),
    /// A character.
    #[summand("a character")]
    H(H),
    /// A number.
    #[summand("a number")]
    R(R),
    /// A pair.
    #[summand("a pair")]
    Ep(Ep),
    /// A vector.
    #[summand("a vector")]
    Ev(Ev),
    /// A string.
    #[summand("a string")]
    Es(Es),
    /// A miscellaneous value.
    #[summand("a miscellaneous value")]
    M(M),
    /// A procedure.
    #[summand("a procedure")]
    F(F),
    /// A promise, a port or an environment.
    #[summand("a promise, a port or an environment")]
    O(O),
    /// ⊥.
    Bottom(Bottom),
}

// Every step copies a value, and the derived method is too large to be inlined.
impl Clone for E {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self {
            Self::Q(q) => Self::Q(*q),
            Self::H(h) => Self::H(*h),
            Self::R(r) => Self::R(r.clone()),
            Self::Ep(p) => Self::Ep(*p),
            Self::Ev(v) => Self::Ev(v.clone()),
            Self::Es(s) => Self::Es(s.clone()),
            Self::M(μ) => Self::M(*μ),
            Self::F(φ) => Self::F(φ.clone()),
            Self::O(o) => Self::O(o.clone()),
            Self::Bottom(reason) => Self::Bottom(reason.clone()),
        }
    }
}

impl Ev {
    /// Where its items are.
    #[inline]
    pub(super) fn locations(&self) -> &[L] {
        let (locations, _) = &*self.0;
        locations
    }

    #[inline]
    pub(super) fn is_mutable(&self) -> bool {
        let (_, is_mutable) = &*self.0;
        *is_mutable
    }
}

impl Es {
    /// Where its characters are.
    #[inline]
    pub(super) fn locations(&self) -> &[L] {
        let (locations, _) = &*self.0;
        locations
    }

    #[inline]
    pub(super) fn is_mutable(&self) -> bool {
        let (_, is_mutable) = &*self.0;
        *is_mutable
    }
}

impl F {
    /// `⟨α, code⟩`.
    #[inline]
    pub fn new(α: L, code: Fun<Seq<E>, Seq<E>, E>) -> Self {
        Self(Shared::new((α, code)))
    }

    #[inline]
    fn identity(&self) -> L {
        let (α, _) = &*self.0;
        *α
    }

    #[inline]
    fn code(&self) -> &Code {
        let (_, code) = &*self.0;
        code
    }
}

impl Component<1> for F {
    type Domain = L;

    #[inline]
    fn into_component(self) -> L {
        self.identity()
    }
}

impl Component<2> for F {
    type Domain = Fun<Seq<E>, Seq<E>, E>;

    #[inline]
    fn into_component(self) -> Self::Domain {
        self.code().clone()
    }
}

impl From<bool> for M {
    #[inline]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

/// Whether `ε` is this miscellaneous value.
impl PartialEq<M> for E {
    #[inline]
    fn eq(&self, μ: &M) -> bool {
        matches!(self, Self::M(own) if own == μ)
    }
}

/// `eqv?`
impl PartialEq for O {
    fn eq(&self, other: &Self) -> bool {
        self.0.value().is_same(&other.0)
    }
}

impl fmt::Display for O {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.value().written())
    }
}

impl fmt::Debug for O {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for M {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::False => "#f",
            Self::True => "#t",
            Self::Null => "()",
            Self::Undefined => "#<undefined>",
            Self::Unspecified => "#<unspecified>",
        })
    }
}

/// The written form of a value that has no parts in the store, and otherwise its kind.
impl fmt::Display for E {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::H(character) => formatter.write_str(&written_character(*character)),
            Self::F(_) => formatter.write_str("#<procedure>"),
            _ => formatter.write_str(&self.describe()),
        }
    }
}
