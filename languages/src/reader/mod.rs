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

use crate::{lang_line::after_lang_line, number::Number};
use denota_domain::{Ide, Int, Phrase};
use denota_workbench::{Input, SyntaxError, internal::Scanner};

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

/// Reads all the S-expressions of a text, after any line `#lang r5rs` or `#lang sicp`.
pub fn read<'a>(input: impl Into<Input<'a>>) -> Result<Vec<Phrase<Sexp>>, SyntaxError> {
    let input = input.into();
    Reader::all(input.from_byte(after_lang_line(input)?))
}

/// Reads one S-expression at a time, from a text that may grow by whole lines.
pub(crate) type Reader = Scanner<tokens::Scheme>;
