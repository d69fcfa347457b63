//! The reader: from text to S-expressions that know their places.

mod tokens;

use denota_domain::{Ide, Int, Phrase, Span};
use denota_workbench::{Input, SyntaxError};
use tokens::{Token, Tokens};

/// The deepest nesting of lists and quote marks.
const DEEPEST: usize = 100_000;

/// An S-expression as it is written.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Sexp {
    /// An integer.
    Integer(Int),
    /// `#t` or `#f`.
    Boolean(bool),
    /// An identifier or a keyword.
    Symbol(Ide),
    /// `'x`.
    Quoted(Phrase<Sexp>),
    /// `(x …)`.
    List(Vec<Phrase<Sexp>>),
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

/// `form`, with `(x . (y …))` spelled as the list `(x y …)` that it is.
pub(crate) fn undotted(form: &Phrase<Sexp>) -> Phrase<Sexp> {
    let (mut items, mut rest) = (Vec::new(), form);
    while let Sexp::Dotted(first, more, tail) = &**rest {
        items.extend([first].into_iter().chain(more).cloned());
        rest = tail;
    }
    match &**rest {
        Sexp::List(last) if !items.is_empty() => Phrase::at(form.span(), Sexp::List([&items[..], last].concat())),
        _ => form.clone(),
    }
}

/// Something that has begun and waits for S-expressions, with the span of its first token.
enum Pending {
    List { open: Span, close: char, items: Vec<Phrase<Sexp>>, dot: Option<(Span, usize)> },
    Quote(Span),
    Comment(Span),
}

/// Reads all the S-expressions of a text.
pub fn read<'a>(input: impl Into<Input<'a>>) -> Result<Vec<Phrase<Sexp>>, SyntaxError> {
    let (mut tokens, mut pending, mut forms) = (Tokens::new(input.into()), Vec::new(), Vec::new());
    while let Some((token, span)) = tokens.next()? {
        match token {
            Token::Open { close } => pending.push(Pending::List { open: span, close, items: Vec::new(), dot: None }),
            Token::Quote => pending.push(Pending::Quote(span)),
            Token::DatumComment => pending.push(Pending::Comment(span)),
            Token::Dot => match pending.last_mut() {
                Some(Pending::List { items, dot: dot @ None, .. }) if !items.is_empty() => {
                    *dot = Some((span, items.len()))
                }
                _ => return Err(misplaced_dot(span)),
            },
            Token::Close(found) => {
                let list = close_list(pending.pop(), found, span)?;
                deliver(list, &mut pending, &mut forms);
            }
            Token::Atom(atom) => deliver(Phrase::at(span, atom), &mut pending, &mut forms),
        }
        if pending.len() > DEEPEST {
            return Err(SyntaxError::new(span, format!("the nesting here is deeper than the limit of {DEEPEST}")));
        }
    }
    pending.pop().map_or(Ok(forms), |open| Err(left_open(&open).unfinished()))
}

fn join(first: Span, last: Option<Span>) -> Span {
    Span::new(first.range().start..last.unwrap_or(first).range().end)
}

/// Gives a finished S-expression to whatever is waiting for it.
fn deliver(mut form: Phrase<Sexp>, pending: &mut Vec<Pending>, forms: &mut Vec<Phrase<Sexp>>) {
    while let Some(&Pending::Quote(mark)) = pending.last() {
        pending.pop();
        form = Phrase::at(join(mark, form.span()), Sexp::Quoted(form));
    }
    match pending.last_mut() {
        None => forms.push(form),
        Some(Pending::List { items, .. }) => items.push(form),
        Some(_) => drop(pending.pop()),
    }
}

fn close_list(list: Option<Pending>, found: char, span: Span) -> Result<Phrase<Sexp>, SyntaxError> {
    let Some(Pending::List { open, close, mut items, dot }) = list else {
        return Err(list.map_or_else(
            || SyntaxError::new(span, format!("this `{found}` closes nothing")),
            |open| left_open(&open),
        ));
    };
    if found != close {
        return Err(SyntaxError::new(span, format!("expected `{close}` to close the list, and found `{found}`")));
    }
    let form = match dot {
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
        Pending::Quote(mark) => SyntaxError::new(mark, "this quote mark has nothing to quote"),
        Pending::Comment(mark) => SyntaxError::new(mark, "this `#;` has nothing to comment out"),
    }
}
