//! How either reader tells of a text with two readings.

use super::input::SyntaxError;
use denota_domain::{Remark, Span, grammar::Tree};
use std::{cell::RefCell, io::Write};

thread_local! {
    /// It is there while something is [`listening`].
    static HEARD: RefCell<Option<Vec<SyntaxError>>> = const { RefCell::new(None) };
}

const LONGEST: usize = 160;
const DEEPEST: usize = 6;

/// A phrase by the names of its productions, as in `Apply(Variable(f), Number(1))`.
pub(super) fn outline(tree: &Tree) -> String {
    fn to_depth(tree: &Tree, depth: usize) -> String {
        let all = |trees: &[Tree]| trees.iter().map(|inner| to_depth(inner, depth - 1)).collect::<Vec<_>>().join(", ");
        match tree {
            Tree::Form(form) if form.fields.is_empty() => form.production.name.to_owned(),
            Tree::Form(_) | Tree::List(_) if depth == 0 => "…".to_owned(),
            Tree::Form(form) => format!("{}({})", form.production.name, all(&form.fields)),
            Tree::List(items) => format!("[{}]", all(items)),
            atom => atom.to_string(),
        }
    }
    to_depth(tree, DEEPEST)
}

/// A long text loses its middle.
pub(super) fn shortened(text: &str) -> String {
    if text.len() <= LONGEST {
        return text.to_owned();
    }
    let (start, end) = (text.floor_char_boundary(LONGEST / 2), text.floor_char_boundary(text.len() - LONGEST / 2));
    format!("{} … {}", &text[..start], &text[end..])
}

/// The error for a text with two readings. A listener is told too.
pub(super) fn ambiguous(span: Span, [first, second]: [String; 2], advice: String) -> SyntaxError {
    let error =
        SyntaxError::new(span, format!("this can be read in two ways: as {first}, or as {second}")).help(advice);
    HEARD.with_borrow_mut(|heard| heard.as_mut().map(|heard| heard.push(error.clone())));
    error
}

/// For a text that is read in the first way all the same. With no listener, standard error is told.
pub(super) fn warn(span: Span, readings: [String; 2], advice: String) {
    let SyntaxError { message, help, .. } = ambiguous(span, readings, advice);
    if HEARD.with_borrow(Option::is_none) {
        // There is nowhere to report that standard error is closed.
        _ = writeln!(std::io::stderr(), "warning: {message}\n  help: {}", help.unwrap_or_default());
    }
}

/// Does `work`, and gives the ambiguities that either reader met in it. A language's `parse` has no place for those.
pub(crate) fn listening<T>(work: impl FnOnce() -> T) -> (T, Vec<Remark>) {
    let outer = HEARD.replace(Some(Vec::new()));
    let result = work();
    let remark = |error: SyntaxError| {
        error.help.into_iter().fold(Remark::new("ambiguous", error.message).at(error.span), Remark::help)
    };
    (result, HEARD.replace(outer).into_iter().flatten().map(remark).collect())
}
