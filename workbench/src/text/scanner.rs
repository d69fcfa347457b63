//! From text to S-expressions that know their places. Scheme's reader and the derived one are two dialects of it.
//!
//! It has what they share: brackets, comments, strings and the limit on nesting. It never recurses.

use super::{
    input::{Input, SyntaxError},
    lexical::{NOT_UTF8, after_script_line, skip_blanks},
};
use denota_domain::Span;
use std::ops::Range;

/// What one kind of S-expression has besides lists.
pub trait Dialect {
    /// An S-expression.
    type Datum;

    /// The deepest nesting.
    const DEEPEST: usize;

    /// `(x …)`.
    fn list(items: Vec<Self::Datum>, span: Span) -> Self::Datum;

    /// The token at the start of `rest`, and its length. It is no bracket and no comment.
    fn token(rest: Rest<'_>) -> Result<(Token<Self::Datum>, usize), SyntaxError>;
}

/// A token. One that begins something has the function that will finish it.
pub enum Token<D> {
    /// A whole S-expression.
    Atom(D),
    /// `#(` or the like, which a `)` closes.
    Open(fn(Vec<D>, Span) -> D),
    /// A mark such as `'`, which goes with the next S-expression.
    Mark(fn(D, Span) -> D),
    /// The dot of `(x … . y)`.
    Dot(fn(Vec<D>, D, Span) -> D),
}

/// From what follows a backslash to any character that is meant, and the text after the escape.
type Escape = fn(&str) -> Option<(Option<char>, &str)>;

/// The text that has not been read yet.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    /// All the text.
    pub input: Input<'a>,
    /// Where the rest starts.
    pub position: usize,
}

impl<'a> Rest<'a> {
    /// The text.
    #[inline]
    pub fn text(self) -> &'a str {
        &self.input.text()[self.position..]
    }

    /// The span of some bytes of it.
    #[inline]
    pub fn span(self, bytes: Range<usize>) -> Span {
        self.input.span(self.position + bytes.start..self.position + bytes.end)
    }

    /// As [`string`](Self::string), with the escapes of a derived syntax.
    pub(crate) fn plain_string(self) -> Result<(String, usize), SyntaxError> {
        fn escape(text: &str) -> Option<(Option<char>, &str)> {
            let escapes = [('n', '\n'), ('r', '\r'), ('t', '\t'), ('\\', '\\'), ('"', '"')];
            escapes.iter().find_map(|(letter, meant)| Some((Some(*meant), text.strip_prefix(*letter)?)))
        }
        self.string(escape, |span| SyntaxError::new(span, r#"the escapes are \n, \r, \t, \\ and \""#))
    }

    /// The string that it starts with, and the length of its written form.
    pub fn string(
        self,
        escape: Escape,
        unknown_escape: fn(Span) -> SyntaxError,
    ) -> Result<(String, usize), SyntaxError> {
        let unclosed =
            || SyntaxError::new(self.span(0..1), "this string is never closed: a `\"` is missing").unfinished();
        let (text, mut contents) = (self.text(), String::new());
        let mut rest = &text[1..];
        loop {
            let (plain, special) = rest.split_at(rest.find(['"', '\\', '\u{fffd}']).ok_or_else(unclosed)?);
            let (start, mut characters) = (text.len() - special.len(), special.chars());
            contents += plain;
            match characters.next() {
                Some('"') => return Ok((contents, start + 1)),
                Some('\\') => rest = characters.as_str(),
                Some(real) if !self.input.is_undecoded(self.position + start) => {
                    contents.push(real);
                    rest = characters.as_str();
                    continue;
                }
                _ => return Err(SyntaxError::new(self.span(start..text.len() - characters.as_str().len()), NOT_UTF8)),
            }
            let letter = rest.chars().next().ok_or_else(unclosed)?;
            let (meant, after) =
                escape(rest).ok_or_else(|| unknown_escape(self.span(start..start + 1 + letter.len_utf8())))?;
            contents.extend(meant);
            rest = after;
        }
    }
}

/// Something that has begun and waits for S-expressions, with the span of its first token.
enum Pending<D> {
    List(Span, List<D>),
    Mark(Span, fn(D, Span) -> D),
    Comment(Span),
}

struct List<D> {
    close: char,
    items: Vec<D>,
    /// What makes it, if it is not a plain list.
    special: Option<fn(Vec<D>, Span) -> D>,
    dot: Option<Dot<D>>,
}

struct Dot<D> {
    span: Span,
    items_before: usize,
    finish: fn(Vec<D>, D, Span) -> D,
}

/// Reads one S-expression at a time, from a text that may grow by whole lines.
pub struct Scanner<L: Dialect> {
    pending: Vec<Pending<L::Datum>>,
}

impl<L: Dialect> Default for Scanner<L> {
    fn default() -> Self {
        Self { pending: Vec::new() }
    }
}

impl<D, L: Dialect<Datum = D>> Scanner<L> {
    /// All the S-expressions of a text.
    pub fn all(input: Input<'_>) -> Result<Vec<D>, SyntaxError> {
        let text = input.text().strip_prefix('\u{feff}').unwrap_or(input.text());
        let mut position = input.text().len() - text.len() + after_script_line(text);
        let (mut scanner, mut data) = (Self::default(), Vec::new());
        while let Some(datum) = scanner.next(input, &mut position)? {
            data.push(datum);
        }
        scanner.finish().map(|()| data)
    }

    /// Reads on from `position`. After `None` or an unfinished error it can go on in a longer text.
    pub fn next(&mut self, input: Input<'_>, position: &mut usize) -> Result<Option<D>, SyntaxError> {
        loop {
            skip_blanks(input, position)?;
            let rest = Rest { input, position: *position };
            let (token, length) = match rest.text().as_bytes() {
                [] => return Ok(None),
                [b'(' | b'[' | b')' | b']', ..] => (None, 1),
                [b'#', b';', ..] => (None, 2),
                _ => L::token(rest).map(|(token, length)| (Some(token), length))?,
            };
            let span = rest.span(0..length);
            *position += length;
            let datum = match token {
                Some(token) => self.accept(token, span)?,
                None => self.accept_structure(rest.text().as_bytes()[0], span)?,
            };
            if let Some(datum) = datum.and_then(|datum| self.deliver(datum, span)) {
                return Ok(Some(datum));
            }
            if self.pending.len() > L::DEEPEST {
                return Err(too_deep(span, L::DEEPEST));
            }
        }
    }

    /// Refuses a text that ended inside an S-expression.
    pub fn finish(&self) -> Result<(), SyntaxError> {
        self.pending.last().map_or(Ok(()), |open| Err(left_open(open).unfinished()))
    }

    fn open(&mut self, span: Span, close: char, special: Option<fn(Vec<D>, Span) -> D>) {
        self.pending.push(Pending::List(span, List { close, items: Vec::new(), special, dot: None }));
    }

    /// The list that a bracket completes, if any. Otherwise `first` is that of `#;`.
    #[inline]
    fn accept_structure(&mut self, first: u8, span: Span) -> Result<Option<D>, SyntaxError> {
        match first {
            b'(' => self.open(span, ')', None),
            b'[' => self.open(span, ']', None),
            b')' | b']' => return self.close(char::from(first), span).map(Some),
            _ => self.pending.push(Pending::Comment(span)),
        }
        Ok(None)
    }

    /// The S-expression that `token` is, if any.
    #[inline]
    fn accept(&mut self, token: Token<D>, span: Span) -> Result<Option<D>, SyntaxError> {
        match token {
            Token::Atom(atom) => return Ok(Some(atom)),
            Token::Open(finish) => self.open(span, ')', Some(finish)),
            Token::Mark(finish) => self.pending.push(Pending::Mark(span, finish)),
            Token::Dot(finish) => match self.pending.last_mut() {
                Some(Pending::List(_, List { items, special: None, dot: dot @ None, .. })) if !items.is_empty() => {
                    *dot = Some(Dot { span, items_before: items.len(), finish });
                }
                _ => return Err(misplaced_dot(span)),
            },
        }
        Ok(None)
    }

    fn close(&mut self, found: char, last: Span) -> Result<D, SyntaxError> {
        let (first, List { close, mut items, special, dot }) = match self.pending.pop() {
            Some(Pending::List(first, list)) => (first, list),
            Some(other) => return Err(left_open(&other)),
            None => return Err(SyntaxError::new(last, format!("this `{found}` closes nothing"))),
        };
        if found != close {
            return Err(SyntaxError::new(last, format!("expected `{close}` to close the list, and found `{found}`")));
        }
        Ok(match (dot, special) {
            (None, None) => L::list(items, join(first, last)),
            (None, Some(finish)) => finish(items, join(first, last)),
            (Some(Dot { span, items_before, finish }), _) => {
                let tail = items.pop().filter(|_| items.len() == items_before).ok_or_else(|| misplaced_dot(span))?;
                finish(items, tail, join(first, last))
            }
        })
    }

    /// Gives an S-expression that ends at `last` to whatever is waiting for it, or back if nothing is.
    #[inline]
    fn deliver(&mut self, mut datum: D, last: Span) -> Option<D> {
        while let Some(&Pending::Mark(mark, finish)) = self.pending.last() {
            self.pending.pop();
            datum = finish(datum, join(mark, last));
        }
        match self.pending.last_mut() {
            None => return Some(datum),
            Some(Pending::List(_, list)) => list.items.push(datum),
            Some(_) => drop(self.pending.pop()),
        }
        None
    }
}

#[inline]
fn join(first: Span, last: Span) -> Span {
    Span::new(first.range().start..last.range().end)
}

pub(crate) fn too_deep(span: Span, limit: usize) -> SyntaxError {
    SyntaxError::new(span, format!("the nesting here is deeper than the limit of {limit}"))
}

fn misplaced_dot(span: Span) -> SyntaxError {
    SyntaxError::new(span, "a dot belongs just before the last item of a list, as in (a b . c)")
}

fn left_open<D>(open: &Pending<D>) -> SyntaxError {
    match open {
        Pending::List(first, list) => {
            SyntaxError::new(*first, format!("this list is never closed: a `{}` is missing", list.close))
        }
        Pending::Mark(mark, _) => SyntaxError::new(*mark, "this quote mark has nothing to quote"),
        Pending::Comment(mark) => SyntaxError::new(*mark, "this `#;` has nothing to comment out"),
    }
}
