//! The reader: from text to S-expressions that know their places.
//!
//! It takes all the lexical syntax of R5RS. Each language's parser refuses what that language lacks.
//!
//! ```
//! use denota_languages::reader::read;
//!
//! let forms = read("(if a b) ; a comment")?;
//! let (keyword, operands) = forms[0].as_form().unwrap();
//! assert_eq!((keyword, operands[1].symbol()), ("if", Some("b")));
//! assert_eq!(operands[1].span().unwrap().range(), 6..7);
//! # Ok::<(), denota_workbench::SyntaxError>(())
//! ```

mod literals;
mod tokens;

pub(crate) use literals::{written_character, written_string};

use crate::number::Number;
use denota_domain::{Ide, Int, Phrase, Span};
use denota_workbench::{Input, SyntaxError, internal::after_script_line};
use tokens::{Token, Tokens};

/// The deepest nesting of lists and quote marks.
pub(crate) const DEEPEST: usize = 100_000;

/// An S-expression as it is written.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Sexp {
    /// An integer in decimal digits.
    Integer(Int),
    /// Any other numeral.
    Number(Number),
    /// `#\a`.
    Character(char),
    /// `"text"`.
    String(String),
    /// `#t` or `#f`.
    Boolean(bool),
    /// An identifier or a keyword.
    Symbol(Ide),
    /// `'x`.
    Quoted(Phrase<Sexp>),
    /// `` `x ``, `,x` or `,@x`, with the keyword that the mark abbreviates.
    Marked(Ide, Phrase<Sexp>),
    /// `(x …)`.
    List(Vec<Phrase<Sexp>>),
    /// `#(x …)`.
    Vector(Vec<Phrase<Sexp>>),
    /// `(x y … . z)`.
    Dotted(Phrase<Sexp>, Vec<Phrase<Sexp>>, Phrase<Sexp>),
}

impl Sexp {
    /// The spelling, if this is a symbol.
    pub fn symbol(&self) -> Option<&'static str> {
        if let Self::Symbol(name) = self { Some(name.name()) } else { None }
    }

    /// The name and the operands, if this is a list that starts with a symbol.
    pub fn as_form(&self) -> Option<(&'static str, &[Phrase<Sexp>])> {
        let Self::List(items) = self else { return None };
        items.split_first().and_then(|(head, operands)| Some((head.symbol()?, operands)))
    }
}

/// The items of `(x … . (y … . z))` before its last dot, and what follows that.
pub(crate) fn before_last_dot(form: &Phrase<Sexp>) -> (Vec<Phrase<Sexp>>, &Phrase<Sexp>) {
    let (mut items, mut rest) = (Vec::new(), form);
    while let Sexp::Dotted(first, more, tail) = &**rest {
        items.extend([first].into_iter().chain(more).cloned());
        rest = tail;
    }
    (items, rest)
}

/// `form`, with `(x . (y …))` spelled as the list `(x y …)` that it is.
pub(crate) fn undotted(form: &Phrase<Sexp>) -> Phrase<Sexp> {
    let Sexp::Dotted(..) = **form else { return form.clone() };
    let (items, rest) = before_last_dot(form);
    match &**rest {
        Sexp::List(last) => Phrase::at(form.span(), Sexp::List([&items[..], last].concat())),
        _ => form.clone(),
    }
}

/// Reads all the S-expressions of a text.
pub fn read<'a>(input: impl Into<Input<'a>>) -> Result<Vec<Phrase<Sexp>>, SyntaxError> {
    let (input, mut reader, mut forms) = (input.into(), Reader::default(), Vec::new());
    let mut position = after_script_line(input.text());
    while let Some(form) = reader.next(input, &mut position)? {
        forms.push(form);
    }
    reader.finish().map(|()| forms)
}

/// Something that has begun and waits for S-expressions, with the span of its first token.
enum Pending {
    List { open: Span, close: char, is_vector: bool, items: Vec<Phrase<Sexp>>, dot: Option<(Span, usize)> },
    Mark(Span, &'static str),
    Comment(Span),
}

/// Reads one S-expression at a time, from a text that may grow by whole lines.
#[derive(Default)]
pub(crate) struct Reader {
    pending: Vec<Pending>,
}

impl Reader {
    /// Reads on from `position`. After `None` or an unfinished error it can go on in a longer text.
    pub(crate) fn next(&mut self, input: Input<'_>, position: &mut usize) -> Result<Option<Phrase<Sexp>>, SyntaxError> {
        let mut tokens = Tokens { input, position };
        while let Some((token, span)) = tokens.next()? {
            if let Some(form) = self.accept(token, span)?.and_then(|form| self.deliver(form)) {
                return Ok(Some(form));
            }
            if self.pending.len() > DEEPEST {
                return Err(SyntaxError::new(span, format!("the nesting here is deeper than the limit of {DEEPEST}")));
            }
        }
        Ok(None)
    }

    /// Refuses a text that ended inside an S-expression.
    pub(crate) fn finish(&self) -> Result<(), SyntaxError> {
        self.pending.last().map_or(Ok(()), |open| Err(left_open(open).unfinished()))
    }

    /// The S-expression that `token` completes, if any.
    fn accept(&mut self, token: Token, span: Span) -> Result<Option<Phrase<Sexp>>, SyntaxError> {
        match token {
            Token::Atom(atom) => return Ok(Some(Phrase::at(span, atom))),
            Token::Close(found) => return close_list(self.pending.pop(), found, span).map(Some),
            Token::Open { close, is_vector } => {
                self.pending.push(Pending::List { open: span, close, is_vector, items: Vec::new(), dot: None });
            }
            Token::Mark(keyword) => self.pending.push(Pending::Mark(span, keyword)),
            Token::DatumComment => self.pending.push(Pending::Comment(span)),
            Token::Dot => match self.pending.last_mut() {
                Some(Pending::List { items, is_vector: false, dot: dot @ None, .. }) if !items.is_empty() => {
                    *dot = Some((span, items.len()))
                }
                _ => return Err(misplaced_dot(span)),
            },
        }
        Ok(None)
    }

    /// Gives a finished S-expression to whatever is waiting for it, or back if nothing is.
    fn deliver(&mut self, mut form: Phrase<Sexp>) -> Option<Phrase<Sexp>> {
        while let Some(&Pending::Mark(mark, keyword)) = self.pending.last() {
            self.pending.pop();
            let span = join(mark, form.span());
            let marked = if keyword == "quote" { Sexp::Quoted(form) } else { Sexp::Marked(Ide::new(keyword), form) };
            form = Phrase::at(span, marked);
        }
        match self.pending.last_mut() {
            None => return Some(form),
            Some(Pending::List { items, .. }) => items.push(form),
            Some(_) => drop(self.pending.pop()),
        }
        None
    }
}

fn join(first: Span, last: Option<Span>) -> Span {
    Span::new(first.range().start..last.unwrap_or(first).range().end)
}

fn close_list(list: Option<Pending>, found: char, span: Span) -> Result<Phrase<Sexp>, SyntaxError> {
    let Some(Pending::List { open, close, is_vector, mut items, dot }) = list else {
        return Err(list.map_or_else(
            || SyntaxError::new(span, format!("this `{found}` closes nothing")),
            |open| left_open(&open),
        ));
    };
    if found != close {
        return Err(SyntaxError::new(span, format!("expected `{close}` to close the list, and found `{found}`")));
    }
    let form = match dot {
        None if is_vector => Sexp::Vector(items),
        None => Sexp::List(items),
        Some((dot, before)) => {
            let tail = items.pop().filter(|_| items.len() == before).ok_or_else(|| misplaced_dot(dot))?;
            Sexp::Dotted(items.remove(0), items, tail)
        }
    };
    Ok(Phrase::at(join(open, Some(span)), form))
}

fn misplaced_dot(span: Span) -> SyntaxError {
    SyntaxError::new(span, "a dot belongs just before the last item of a list, as in (a b . c)")
}

fn left_open(open: &Pending) -> SyntaxError {
    match *open {
        Pending::List { open, close, .. } => {
            SyntaxError::new(open, format!("this list is never closed: a `{close}` is missing"))
        }
        Pending::Mark(mark, _) => SyntaxError::new(mark, "this quote mark has nothing to quote"),
        Pending::Comment(mark) => SyntaxError::new(mark, "this `#;` has nothing to comment out"),
    }
}
