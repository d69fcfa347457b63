//! The lexical syntax.

use super::Sexp;
use denota_domain::{Ide, Span};
use denota_workbench::{Input, SyntaxError};

pub(super) enum Token {
    Open { close: char },
    Close(char),
    Quote,
    Dot,
    DatumComment,
    Atom(Sexp),
}

pub(super) struct Tokens<'a> {
    input: Input<'a>,
    position: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(input: Input<'a>) -> Self {
        let text = input.text();
        let position = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        Self { input, position }
    }

    fn rest(&self) -> &'a str {
        &self.input.text()[self.position..]
    }

    fn span(&self, length: usize) -> Span {
        self.input.span(self.position..self.position + length)
    }

    pub(super) fn next(&mut self) -> Result<Option<(Token, Span)>, SyntaxError> {
        self.skip_space_and_comments()?;
        let Some(first) = self.rest().chars().next() else { return Ok(None) };
        let (token, length) = match first {
            '(' => (Token::Open { close: ')' }, 1),
            '[' => (Token::Open { close: ']' }, 1),
            ')' | ']' => (Token::Close(first), 1),
            '\'' => (Token::Quote, 1),
            '#' if self.rest().starts_with("#;") => (Token::DatumComment, 2),
            _ => self.word()?,
        };
        let span = self.span(length);
        self.position += length;
        Ok(Some((token, span)))
    }

    fn skip_space_and_comments(&mut self) -> Result<(), SyntaxError> {
        loop {
            let rest = self.rest();
            self.position += match rest.chars().next() {
                Some(space) if is_space(space) => space.len_utf8(),
                Some(';') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                Some('#') if rest.starts_with("#|") => block_comment_length(rest).ok_or_else(|| {
                    SyntaxError::new(self.span(2), "this comment is never closed: a `|#` is missing").unfinished()
                })?,
                _ => return Ok(()),
            };
        }
    }

    fn word(&self) -> Result<(Token, usize), SyntaxError> {
        let rest = self.rest();
        let word = &rest[..rest.find(|next| is_space(next) || "()[]';".contains(next)).unwrap_or(rest.len())];
        let refuse = |message: &str| Err(SyntaxError::new(self.span(word.len()), message));
        if word.starts_with("#\\") {
            return refuse("this language has no characters");
        }
        if let Some((offset, stray, message)) =
            word.char_indices().find_map(|(offset, next)| Some((offset, next, stray(next)?)))
        {
            let start = self.position + offset;
            return Err(SyntaxError::new(self.input.span(start..start + stray.len_utf8()), message));
        }
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        let atom = match word {
            "." => return Ok((Token::Dot, 1)),
            "#" if rest.starts_with("#(") => return refuse("this language has no vectors"),
            _ if word.starts_with('#') => match &*word.to_ascii_lowercase() {
                "#t" | "#true" => Sexp::Boolean(true),
                "#f" | "#false" => Sexp::Boolean(false),
                _ => return refuse("of the words that start with `#`, this language has only #t and #f"),
            },
            _ if is_digits(digits)
                && let Ok(number) = word.parse() =>
            {
                Sexp::Integer(number)
            }
            _ if is_other_number(digits) => return refuse("this language has only integers: no decimals or fractions"),
            _ if word.strip_prefix(['−', '–']).is_some_and(is_digits) => {
                return refuse("this minus sign is a typographic one: write the ASCII `-`");
            }
            _ => Sexp::Symbol(Ide::new(word)),
        };
        Ok((Token::Atom(atom), word.len()))
    }
}

/// A byte-order mark can turn up anywhere once files have been joined.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether Scheme would read this as a decimal or a fraction.
fn is_other_number(text: &str) -> bool {
    let is_decimal =
        text.starts_with(|first: char| first.is_ascii_digit() || first == '.') && text.parse::<f64>().is_ok();
    is_decimal || text.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below))
}

/// Why a character cannot be part of a word.
fn stray(character: char) -> Option<String> {
    Some(match character {
        '"' => "this language has no strings".to_owned(),
        '`' | ',' => format!("this language has no quasiquotation, so `{character}` means nothing"),
        '‘' | '’' | '“' | '”' | '´' => {
            "this is a curly quote mark, as word processors make them: write the ASCII `'`".to_owned()
        }
        '{' | '}' | '|' | '\\' => format!("`{character}` is not part of this language"),
        '\u{fffd}' => "these bytes are not UTF-8: save the file as UTF-8".to_owned(),
        '\u{1b}' => "this is a terminal's escape code, as in copied coloured text: remove it".to_owned(),
        '\0' => "this is a NUL byte: if the file is UTF-16, save it as UTF-8 or with a byte-order mark".to_owned(),
        _ if character.is_control() || matches!(character, '\u{ad}' | '\u{200b}' | '\u{2060}') => {
            format!("there is an invisible character here, U+{:04X}", u32::from(character))
        }
        _ => return None,
    })
}

/// The length of the comment at the start of `text`. Such comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (0_usize, 0);
    loop {
        match text.as_bytes().get(length..length + 2)? {
            b"#|" => (depth, length) = (depth + 1, length + 2),
            b"|#" if depth == 1 => return Some(length + 2),
            b"|#" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
}
