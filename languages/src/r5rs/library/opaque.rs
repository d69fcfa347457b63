//! What the library puts in the summand O: the values that chapter 6 has and §7.2 does not.

use super::{control::Extent, ports::Port};
use crate::r5rs::{
    domains::{E, L, O},
    other::{Other, OtherValue},
    top_level::TopLevel,
};
use denota_domain::prelude::*;

#[derive(Trace)]
pub(in crate::r5rs) enum Opaque {
    /// Where it says whether it has been forced, and where its value is, or until then its thunk.
    Promise(L, L),
    Port(Port),
    EndOfFile,
    Environment(Specifier),
    /// These two are only ever in registers.
    TopLevel(TopLevel),
    Extent(Extent),
}

/// An environment of `eval`.
#[derive(Clone, Copy, PartialEq, Trace)]
pub(in crate::r5rs) enum Specifier {
    Null,
    Report,
    Interaction,
}

impl Opaque {
    pub(in crate::r5rs) fn of(ε: &E) -> Option<&Self> {
        Has::<O>::summand(ε).and_then(|O(other)| other.downcast())
    }

    /// As a value that owns `bytes` on the heap besides.
    pub(super) fn weighing(self, bytes: usize) -> E {
        E::inject(O(Other::share(self, bytes)))
    }
}

impl From<Opaque> for E {
    fn from(value: Opaque) -> Self {
        value.weighing(0)
    }
}

impl OtherValue for Opaque {
    fn is_same(&self, other: &Other) -> bool {
        other.downcast().is_some_and(|other| match (self, other) {
            (Self::EndOfFile, Self::EndOfFile) => true,
            (Self::Environment(left), Self::Environment(right)) => left == right,
            _ => std::ptr::eq(self, other),
        })
    }

    fn written(&self) -> &'static str {
        match self {
            Self::Promise(..) => "#<promise>",
            Self::Port(Port::Input(_)) => "#<input-port>",
            Self::Port(Port::Output(_)) => "#<output-port>",
            Self::EndOfFile => "#<eof>",
            Self::Environment(_) | Self::TopLevel(_) => "#<environment>",
            Self::Extent(_) => "#<dynamic-extent>",
        }
    }
}
