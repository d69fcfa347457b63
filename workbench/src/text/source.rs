//! Program text: decoding it as people save it, and finding lines and columns in it.

use super::input::Input;
use crate::system::memory;
use std::{
    char::REPLACEMENT_CHARACTER as REPLACEMENT,
    io::{self, Read},
    ops::Range,
};

/// The text of a program, with the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Where each U+FFFD is that stands for bytes that could not be decoded.
    undecoded: Vec<usize>,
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
        Self { name: name.into(), text, undecoded: Vec::new(), is_too_long: false }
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
    /// Bytes that are not valid become U+FFFD, which a reader passes over in a comment and refuses elsewhere.
    /// It tells them from a U+FFFD that is really there.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
            // Half a unit is taken for a surrogate that has no partner.
            let units = rest.chunks(2).map(|pair| pair.try_into().map_or(0xd800, unit));
            char::decode_utf16(units).map(Result::ok).collect::<Vec<_>>()
        };
        let letters = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
            _ if let Ok(text) = str::from_utf8(bytes) => return Self::new(name, text),
            _ => {
                let chunks = bytes.utf8_chunks();
                chunks
                    .flat_map(|chunk| chunk.valid().chars().map(Some).chain(chunk.invalid().first().map(|_| None)))
                    .collect()
            }
        };
        let source = Self::new(name, &letters.iter().map(|letter| letter.unwrap_or(REPLACEMENT)).collect::<String>());
        let replacements = letters.iter().filter(|letter| letter.is_none_or(|letter| letter == REPLACEMENT));
        let places = source.text.match_indices(REPLACEMENT).zip(replacements);
        let undecoded = places.filter(|(_, letter)| letter.is_none()).map(|((offset, _), _)| offset).collect();
        Self { undecoded, ..source }
    }

    pub(crate) fn is_too_long(&self) -> bool {
        self.is_too_long || self.text.len() > memory::longest_source()
    }

    /// The text, for a reader.
    #[doc(hidden)]
    pub fn input(&self) -> Input<'_> {
        Input::with_undecoded(&self.text, &self.undecoded)
    }

    /// Some bytes of it.
    #[doc(hidden)]
    pub fn part(&self, bytes: Range<usize>) -> Self {
        let undecoded =
            self.undecoded.iter().filter(|offset| bytes.contains(offset)).map(|offset| offset - bytes.start);
        let (name, undecoded) = (self.name.clone(), undecoded.collect());
        Self { name, undecoded, text: self.text[bytes].to_owned(), is_too_long: false }
    }

    /// Adds the text of `other` at its end.
    #[doc(hidden)]
    pub fn push(&mut self, other: &Self) {
        self.undecoded.extend(other.undecoded.iter().map(|offset| self.text.len() + offset));
        self.text += &other.text;
    }

    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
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
