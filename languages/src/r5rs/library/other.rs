//! The summand O: values that chapter 6 has and §7.2 does not.

use super::{control::Extent, ports::Port};
use crate::r5rs::{E, L, O, top_level::TopLevel};
use denota_domain::prelude::*;
use std::fmt;

#[derive(Trace)]
pub(in crate::r5rs) enum Other {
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

impl Other {
    pub(in crate::r5rs) fn of(ε: &E) -> Option<&Self> {
        Has::<O>::summand(ε).map(|other| &*other.0)
    }

    /// As a value that owns `bytes` on the heap besides.
    pub(super) fn weighing(self, bytes: usize) -> E {
        E::inject(O(Shared::weighing(self, bytes)))
    }
}

impl From<Other> for E {
    fn from(other: Other) -> Self {
        other.weighing(0)
    }
}

impl PartialEq for O {
    fn eq(&self, other: &Self) -> bool {
        match (&*self.0, &*other.0) {
            (Other::EndOfFile, Other::EndOfFile) => true,
            (Other::Environment(left), Other::Environment(right)) => left == right,
            (left, right) => std::ptr::eq(left, right),
        }
    }
}

impl fmt::Display for O {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match &*self.0 {
            Other::Promise(..) => "#<promise>",
            Other::Port(Port::Input(_)) => "#<input-port>",
            Other::Port(Port::Output(_)) => "#<output-port>",
            Other::EndOfFile => "#<eof>",
            Other::Environment(_) | Other::TopLevel(_) => "#<environment>",
            Other::Extent(_) => "#<dynamic-extent>",
        })
    }
}

impl fmt::Debug for O {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
