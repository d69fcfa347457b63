//! The text that a parser is given, and what it says of one that is no program.

use denota_domain::Span;
use std::ops::Range;

/// The text of a program. Its lines end in `\n`, however they were saved, and a first line `#!…` is left out.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    text: &'a str,
    /// Where the text starts among all the inputs of a REPL.
    offset: usize,
    /// Where bytes could not be decoded, in a longer text of which the first `skipped` bytes are left out.
    undecoded: &'a [usize],
    skipped: usize,
}

impl<'a> Input<'a> {
    pub(crate) fn with_undecoded(text: &'a str, undecoded: &'a [usize]) -> Self {
        Self { text, offset: 0, undecoded, skipped: 0 }
    }

    /// The same text, with spans that start at `offset`.
    #[doc(hidden)]
    #[must_use]
    pub fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// The text from `start` on, in the place that it has.
    #[doc(hidden)]
    #[must_use]
    pub fn from_byte(self, start: usize) -> Self {
        Self { text: &self.text[start..], offset: self.offset + start, skipped: self.skipped + start, ..self }
    }

    /// Whether the character at `position` stands for bytes that could not be decoded.
    #[doc(hidden)]
    pub fn is_undecoded(self, position: usize) -> bool {
        self.undecoded.binary_search(&(self.skipped + position)).is_ok()
    }

    /// The text.
    pub fn text(self) -> &'a str {
        self.text
    }

    /// The span of some bytes of the text.
    pub fn span(self, bytes: Range<usize>) -> Span {
        Span::new(self.offset + bytes.start..self.offset + bytes.end)
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self::with_undecoded(text, &[])
    }
}

/// The text is not a program of the language.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Option<Span>,
    /// What to write instead.
    pub help: Option<String>,
    /// Whether more text could mend it, so that the REPL should ask for another line.
    pub unfinished: bool,
}

impl SyntaxError {
    /// An error at `span`.
    pub fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { message: message.into(), span: span.into(), help: None, unfinished: false }
    }

    /// Sets the help.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Marks the text as having ended too soon.
    #[must_use]
    pub fn unfinished(self) -> Self {
        Self { unfinished: true, ..self }
    }
}
