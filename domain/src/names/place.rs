//! Places in a program and in a definition, and remarks about them. None of these affect meaning.

use crate::equation::Equation;
use std::{fmt, num::NonZeroU64, ops::Range};

/// A range of bytes in a program's text.
// A span takes one word, even in an `Option`. The low half is the start, and the high half is the end plus 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span(NonZeroU64);

impl Span {
    /// The span of `bytes`. Offsets past 4 GiB are clamped.
    pub fn new(bytes: Range<usize>) -> Self {
        let clamp = |offset: usize| (offset as u64).min(u64::from(u32::MAX) - 1);
        Self(NonZeroU64::MIN.saturating_add(((clamp(bytes.end) + 1) << 32 | clamp(bytes.start)) - 1))
    }

    /// The bytes.
    pub fn range(self) -> Range<usize> {
        self.0.get() as u32 as usize..(self.0.get() >> 32) as usize - 1
    }

    /// Whether `inner` lies within this span.
    pub fn contains(self, inner: Self) -> bool {
        self.range().start <= inner.range().start && inner.range().end <= self.range().end
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(formatter)
    }
}

/// An equation, and the phrase to which it is being applied.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// Where the phrase is written. Phrases built by Rust or by the program have no span.
    pub span: Option<Span>,
    /// The equation. Functions written by hand may have none.
    pub equation: Option<&'static Equation>,
}

/// Something that the user should know about a program, whether or not it has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A stable name for remarks of this sort, such as `unbound`.
    pub kind: &'static str,
    /// What happened.
    pub message: String,
    /// Where in the program it happened.
    pub span: Option<Span>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Remark {
    /// The kind of the remark that [`hold`](crate::hold) makes when it passes ⊥ on as a value.
    pub const BOTTOM_VALUE: &'static str = "bottom-value";

    /// A remark with no place and no help.
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span: None, help: None }
    }

    /// Sets the place.
    #[must_use]
    pub fn at(self, span: Option<Span>) -> Self {
        Self { span, ..self }
    }

    /// Sets the help.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
