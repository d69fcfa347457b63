//! The lexical syntax.

use super::{DEEPEST, Sexp, literals};
use crate::number::Number;
use denota_domain::{Ide, Phrase, Span};
use denota_workbench::{
    SyntaxError,
    internal::{Dialect, NOT_UTF8, Rest, Token, boolean, check_word, is_space},
};

/// The scanner's dialect for Scheme.
pub(crate) struct Scheme;

impl Dialect for Scheme {
    type Datum = Phrase<Sexp>;

    const DEEPEST: usize = DEEPEST;

    #[inline]
    fn list(items: Vec<Phrase<Sexp>>, span: Span) -> Phrase<Sexp> {
        Phrase::at(span, Sexp::List(items))
    }

    #[inline]
    fn token(rest: Rest<'_>) -> Result<(Token<Phrase<Sexp>>, usize), SyntaxError> {
        let (atom, length) = match rest.text().as_bytes() {
            _ if let Some(word) = plain_identifier(rest.text()) => (Sexp::Symbol(Ide::new(word)), word.len()),
            [b'#', b'(', ..] => return Ok((Token::Open(|items, span| Phrase::at(span, Sexp::Vector(items))), 2)),
            [b'\'', ..] => return Ok((Token::Mark(|form, span| Phrase::at(span, Sexp::Quoted(form))), 1)),
            [b'`', ..] => return Ok((Token::Mark(|form, span| marked("quasiquote", form, span)), 1)),
            [b',', b'@', ..] => return Ok((Token::Mark(|form, span| marked("unquote-splicing", form, span)), 2)),
            [b',', ..] => return Ok((Token::Mark(|form, span| marked("unquote", form, span)), 1)),
            [b'.', ..] if first_word(rest.text()) == "." => return Ok((Token::Dot(dotted), 1)),
            [b'#', b'\\', ..] => character(rest)?,
            [b'"', ..] => string(rest)?,
            _ => word(rest)?,
        };
        Ok((Token::Atom(Phrase::at(rest.span(0..length), atom)), length))
    }
}

fn marked(keyword: &str, form: Phrase<Sexp>, span: Span) -> Phrase<Sexp> {
    Phrase::at(span, Sexp::Marked(Ide::new(keyword), form))
}

fn dotted(mut items: Vec<Phrase<Sexp>>, tail: Phrase<Sexp>, span: Span) -> Phrase<Sexp> {
    Phrase::at(span, Sexp::Dotted(items.remove(0), items, tail))
}

fn string(rest: Rest<'_>) -> Result<(Sexp, usize), SyntaxError> {
    let unknown_escape = |span| {
        SyntaxError::new(span, "a string has no such escape")
            .help("write \\\\ for a backslash; the others are \\\" \\n \\t \\r \\a \\b and \\x41;")
    };
    rest.string(literals::escape, unknown_escape).map(|(contents, length)| (Sexp::String(contents), length))
}

fn character(rest: Rest<'_>) -> Result<(Sexp, usize), SyntaxError> {
    let after = &rest.text()[2..];
    let name = match after.chars().next() {
        Some(first) if is_delimiter(first) => &after[..first.len_utf8()],
        _ => first_word(after),
    };
    let refuse = |message: &str| Err(SyntaxError::new(rest.span(0..2 + name.len()), message));
    match literals::named_character(name) {
        _ if (0..name.len()).any(|offset| rest.input.is_undecoded(rest.position + 2 + offset)) => refuse(NOT_UTF8),
        Some(character) => Ok((Sexp::Character(character), 2 + name.len())),
        None => refuse("no character has this name: write one as #\\a, #\\space, #\\newline or #\\x41"),
    }
}

#[inline(never)]
fn word(rest: Rest<'_>) -> Result<(Sexp, usize), SyntaxError> {
    let word = first_word(rest.text());
    let refuse = |message: &str| Err(SyntaxError::new(rest.span(0..word.len()), message));
    check_word(rest.input, rest.position..rest.position + word.len())?;
    if let Some(offset) = word.bytes().position(|byte| matches!(byte, b'{' | b'}' | b'|' | b'\\')) {
        let message = format!("`{}` is not part of this language", &word[offset..=offset]);
        return Err(SyntaxError::new(rest.span(offset..offset + 1), message));
    }
    let atom = match word {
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
    Ok((atom, word.len()))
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
