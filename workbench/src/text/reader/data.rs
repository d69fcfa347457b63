//! The S-expressions of a derived syntax, before any grammar is applied.

use crate::text::{
    input::SyntaxError,
    lexical,
    scanner::{Dialect, Rest, Token},
};
use denota_domain::{Ide, Shared, Span, grammar::Tree};

pub(super) struct Datum {
    pub(super) shape: Shape,
    pub(super) span: Span,
}

pub(super) enum Shape {
    /// An integer, a boolean, a string, or a word, which is an identifier until the grammar says otherwise.
    Atom(Tree),
    List(Shared<Vec<Datum>>),
}

impl Datum {
    pub(super) fn word(&self) -> Option<&'static str> {
        if let Shape::Atom(Tree::Identifier(name)) = self.shape { Some(name.name()) } else { None }
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }
}

impl Dialect for Datum {
    type Datum = Self;

    /// It leaves room on the stack for users' own recursion over their syntax.
    const DEEPEST: usize = 10_000;

    fn list(items: Vec<Self>, span: Span) -> Self {
        Self { shape: Shape::List(Shared::new(items)), span }
    }

    fn token(rest: Rest<'_>) -> Result<(Token<Self>, usize), SyntaxError> {
        let (atom, length) = match rest.text().starts_with('"') {
            true => rest.plain_string().map(|(text, length)| (Tree::Text(text), length))?,
            false => word(rest)?,
        };
        Ok((Token::Atom(Self { shape: Shape::Atom(atom), span: rest.span(0..length) }), length))
    }
}

fn word(rest: Rest<'_>) -> Result<(Tree, usize), SyntaxError> {
    let word =
        rest.text().split(|letter| lexical::is_space(letter) || "()[];\"".contains(letter)).next().unwrap_or_default();
    lexical::check_word(rest.input, rest.position..rest.position + word.len())?;
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let refuse = |message: &str| Err(SyntaxError::new(rest.span(0..word.len()), message));
    let is_digits = |text: &str| text.bytes().all(|digit| digit.is_ascii_digit());
    let atom = match unsigned.as_bytes() {
        _ if let Some(truth) = lexical::boolean(word) => Tree::Boolean(truth),
        _ if word.starts_with('#') => return refuse("`#` starts only `#t`, `#f` and the comments `#|` and `#;`"),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => match word.parse() {
            Ok(number) if is_digits(unsigned) => Tree::Integer(number),
            _ if unsigned.parse::<f64>().is_ok() || is_digits(&unsigned.replacen('/', "", 1)) => {
                return refuse("this language has only integers in plain digits: no decimals or fractions");
            }
            _ => return refuse("this is neither an integer nor a name"),
        },
        _ => {
            lexical::warn_of_misleading_name(word, rest.span(0..word.len()));
            Tree::Identifier(Ide::new(word))
        }
    };
    Ok((atom, word.len()))
}
