//! The lexical syntax.

use super::{
    Sexp,
    literals::{self, BadString},
};
use crate::number::Number;
use denota_domain::{Ide, Span};
use denota_workbench::{
    Input, SyntaxError,
    internal::{NOT_UTF8, boolean, check_word, is_space, skip_blanks},
};
use std::ops::Range;

pub(super) enum Token {
    Open {
        close: char,
        is_vector: bool,
    },
    Close(char),
    /// `'`, `` ` ``, `,` or `,@`, with the keyword that it abbreviates.
    Mark(&'static str),
    Dot,
    DatumComment,
    Atom(Sexp),
}

pub(super) struct Tokens<'a> {
    pub(super) input: Input<'a>,
    /// After an error, it is still before the token or comment at fault.
    pub(super) position: &'a mut usize,
}

impl<'a> Tokens<'a> {
    fn rest(&self) -> &'a str {
        &self.input.text()[*self.position..]
    }

    /// The span of some bytes of the rest.
    fn span(&self, bytes: Range<usize>) -> Span {
        self.input.span(*self.position + bytes.start..*self.position + bytes.end)
    }

    pub(super) fn next(&mut self) -> Result<Option<(Token, Span)>, SyntaxError> {
        skip_blanks(self.input, self.position)?;
        let rest = self.rest();
        let (token, length) = match rest.as_bytes() {
            [] => return Ok(None),
            [b'(', ..] => (Token::Open { close: ')', is_vector: false }, 1),
            [b'[', ..] => (Token::Open { close: ']', is_vector: false }, 1),
            [b'#', b'(', ..] => (Token::Open { close: ')', is_vector: true }, 2),
            [close @ (b')' | b']'), ..] => (Token::Close(char::from(*close)), 1),
            [b'\'', ..] => (Token::Mark("quote"), 1),
            [b'`', ..] => (Token::Mark("quasiquote"), 1),
            [b',', b'@', ..] => (Token::Mark("unquote-splicing"), 2),
            [b',', ..] => (Token::Mark("unquote"), 1),
            [b'#', b';', ..] => (Token::DatumComment, 2),
            [b'#', b'\\', ..] => self.character()?,
            [b'"', ..] => self.string()?,
            _ if let Some(word) = plain_identifier(rest) => (Token::Atom(Sexp::Symbol(Ide::new(word))), word.len()),
            _ => self.word()?,
        };
        let span = self.span(0..length);
        *self.position += length;
        Ok(Some((token, span)))
    }

    fn string(&self) -> Result<(Token, usize), SyntaxError> {
        let (contents, length) = literals::string(self.rest()).map_err(|fault| match fault {
            BadString::Unclosed => {
                SyntaxError::new(self.span(0..1), "this string is never closed: a `\"` is missing").unfinished()
            }
            BadString::UnknownEscape(bytes) => SyntaxError::new(self.span(bytes), "a string has no such escape")
                .help("write \\\\ for a backslash; the others are \\\" \\n \\t \\r \\a \\b and \\x41;"),
            BadString::Undecodable(bytes) => SyntaxError::new(self.span(bytes), NOT_UTF8),
        })?;
        Ok((Token::Atom(Sexp::String(contents)), length))
    }

    fn character(&self) -> Result<(Token, usize), SyntaxError> {
        let after = &self.rest()[2..];
        let name = match after.chars().next() {
            Some(first) if is_delimiter(first) => &after[..first.len_utf8()],
            _ => first_word(after),
        };
        let refuse = |message: &str| Err(SyntaxError::new(self.span(0..2 + name.len()), message));
        match literals::named_character(name) {
            _ if name.contains('\u{fffd}') => refuse(NOT_UTF8),
            Some(character) => Ok((Token::Atom(Sexp::Character(character)), 2 + name.len())),
            None => refuse("no character has this name: write one as #\\a, #\\space, #\\newline or #\\x41"),
        }
    }

    #[inline(never)]
    fn word(&self) -> Result<(Token, usize), SyntaxError> {
        let word = first_word(self.rest());
        let refuse = |message: &str| Err(SyntaxError::new(self.span(0..word.len()), message));
        check_word(self.input, *self.position..*self.position + word.len())?;
        if let Some(offset) = word.bytes().position(|byte| matches!(byte, b'{' | b'}' | b'|' | b'\\')) {
            let message = format!("`{}` is not part of this language", &word[offset..=offset]);
            return Err(SyntaxError::new(self.span(offset..offset + 1), message));
        }
        let atom = match word {
            "." => return Ok((Token::Dot, 1)),
            _ if is_digits(word.strip_prefix(['+', '-']).unwrap_or(word))
                && let Ok(number) = word.parse() =>
            {
                Sexp::Integer(number)
            }
            _ if let Some(reading) = Number::read(word, 10) => match reading {
                Ok(number) => Sexp::Number(number),
                Err(reason) => return refuse(reason),
            },
            _ if word.starts_with('#') && !word.starts_with("#%") => match boolean(word) {
                Some(truth) => Sexp::Boolean(truth),
                None => return refuse("this starts with `#`, and is not a boolean, a character, a vector or a number"),
            },
            _ => Sexp::Symbol(Ide::new(word)),
        };
        Ok((Token::Atom(atom), word.len()))
    }
}

fn first_word(text: &str) -> &str {
    &text[..text.find(is_delimiter).unwrap_or(text.len())]
}

/// The first word, if it starts with a letter and is all plain ASCII. Most are, and need no other check.
#[inline]
fn plain_identifier(text: &str) -> Option<&str> {
    const LONGEST: usize = 64;
    let is_plain = |byte: &u8| matches!(byte, b'a'..=b'z' | b'-'..=b':' | b'<'..=b'Z' | b'!' | b'*');
    let length = text.bytes().take(LONGEST).take_while(is_plain).count();
    let ends_here = matches!(text.as_bytes().get(length), None | Some(b' ' | b'\n' | b'(' | b')'));
    (ends_here && text.as_bytes().first()?.is_ascii_alphabetic()).then(|| &text[..length])
}

fn is_delimiter(character: char) -> bool {
    is_space(character) || matches!(character, '(' | ')' | '[' | ']' | '\'' | '`' | ',' | '"' | ';')
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
