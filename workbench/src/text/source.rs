//! Program text: decoding it as people save it, and finding lines and columns in it.

use super::{
    input::{Input, SyntaxError},
    lexical,
};
use crate::system::memory;
use denota_domain::Span;
use std::{
    io::{self, Read},
    ops::Range,
};

/// The text of a program, with the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// A text that is too long is not kept.
    is_too_long: bool,
}

/// A place in a [`Source`], counted from 1 in lines and characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Source {
    /// A source with this text. Lines may end in LF, CRLF or CR.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = text.replace("\r\n", "\n");
        let text = if text.contains('\r') { text.replace('\r', "\n") } else { text };
        Self { name: name.into(), text, is_too_long: false }
    }

    /// Reads and decodes a program, but no more of it than a program may have.
    pub(crate) fn read(name: &str, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        reader.take(memory::longest_source() as u64 + 1).read_to_end(&mut bytes)?;
        let is_too_long = bytes.len() > memory::longest_source();
        Ok(Self { is_too_long, ..Self::decode(name, if is_too_long { &[] } else { &bytes }) })
    }

    /// A source from UTF-8, or from UTF-16 with a byte-order mark.
    ///
    /// Bytes that are not valid become U+FFFD, so that a reader can pass over them in a comment.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
            let units = rest.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
            String::from_utf16_lossy(&units.collect::<Vec<_>>())
        };
        match bytes {
            [0xff, 0xfe, rest @ ..] => Self::new(name, &utf16(rest, u16::from_le_bytes)),
            [0xfe, 0xff, rest @ ..] => Self::new(name, &utf16(rest, u16::from_be_bytes)),
            _ => Self::new(name, &String::from_utf8_lossy(bytes)),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The text, with lines that end in `\n`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The language that a comment such as `;; lang: scmq` names, on the first line or after `#!`.
    pub(crate) fn declared_language(&self) -> Option<&str> {
        let line = self.text.lines().nth(usize::from(self.text.starts_with("#!")))?.trim_start();
        let comment = line.trim_start_matches([';', '#', '|', '/', '*', '-', '%']);
        let comment = (comment.len() < line.len()).then_some(comment)?;
        comment.trim_start().strip_prefix("lang:")?.split_whitespace().next()
    }

    /// The position of the byte at `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        Position { line: before.matches('\n').count() + 1, column: before[line_start..].chars().count() + 1 }
    }
}

/// Whether `bytes` start with the byte-order mark of UTF-16.
pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
}

/// All the inputs of one runner. Their spans share one range of offsets, since an error in one
/// input may lie in a procedure from an earlier one.
#[derive(Default)]
pub(crate) struct Sources(Vec<(usize, Source)>);

impl Sources {
    /// Gives the number of the new input, unless reading it would take more than `memory` bytes.
    pub(crate) fn add(&mut self, source: Source, memory: Option<usize>) -> Result<usize, SyntaxError> {
        let longest = memory::longest_source();
        if source.is_too_long || source.text.len() > longest {
            return Err(SyntaxError::new(
                None,
                format!("the program is longer than the limit of {} MiB", longest >> 20),
            ));
        }
        let offset = self.0.last().map_or(0, |(offset, last)| offset + last.text.len() + 1);
        let excess = memory.and_then(|memory| memory::excess(&source.text, memory));
        self.0.push((offset, source));
        let Some((place, most)) = excess else { return Ok(self.0.len() - 1) };
        let message = format!("the program is too large to read: it passes the limit of {most} words and marks here");
        Err(SyntaxError::new(Span::new(offset + place..offset + place), message).help(memory::advice()))
    }

    pub(crate) fn input(&self, number: usize) -> Input<'_> {
        let (offset, source) = &self.0[number];
        let start = lexical::after_script_line(&source.text);
        Input::at(&source.text[start..], offset + start)
    }

    /// Adds to an error what the user may not see at its place, such as a curly quote mark.
    pub(crate) fn explained(&self, mut error: SyntaxError) -> SyntaxError {
        let place = error.span.and_then(|span| self.locate(span));
        let cause = place.and_then(|(source, bytes)| lexical::hidden_cause(source.text[bytes.start..].chars().next()?));
        if let Some(cause) = cause.filter(|cause| *cause != error.message) {
            error.message = format!("{}; {cause}", error.message);
        }
        error
    }

    /// The source that `span` lies in, and its bytes there. A stray span is cut to fit.
    pub(crate) fn locate(&self, span: Span) -> Option<(&Source, Range<usize>)> {
        let Range { start, end } = span.range();
        let (offset, source) = self.0.iter().rfind(|(offset, _)| *offset <= start)?;
        let fit = |position: usize| source.text.floor_char_boundary(position.max(start) - offset);
        Some((source, fit(start)..fit(end)))
    }

    pub(crate) fn position(&self, span: Option<Span>) -> Position {
        let located = span.and_then(|span| self.locate(span));
        located.map_or(Position { line: 1, column: 1 }, |(source, bytes)| source.position(bytes.start))
    }
}
