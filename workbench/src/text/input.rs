//! The text that a parser is given, and what it says of one that is no program.

use denota_domain::Span;
use std::ops::Range;

/// The text of a program. Its lines end in `\n`, however they were saved, and a first line `#!…` is left out.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    text: &'a str,
    /// Where the text starts among all the inputs of a REPL.
    offset: usize,
}

impl<'a> Input<'a> {
    pub(crate) fn at(text: &'a str, offset: usize) -> Self {
        Self { text, offset }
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
        Self::at(text, 0)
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
