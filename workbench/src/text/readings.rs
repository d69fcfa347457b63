//! How either reader tells of a text with two readings, and gives its other warnings.

use super::input::SyntaxError;
use crate::system::system;
use denota_domain::{Remark, Span, grammar::Tree};
use indexmap::IndexMap;
use std::cell::RefCell;

thread_local! {
    /// It is there while something is [`listening`], and has the first remark with each message.
    static HEARD: RefCell<Option<IndexMap<String, Remark>>> = const { RefCell::new(None) };
}

/// The kind of a remark on a text with two readings.
pub(crate) const AMBIGUOUS: &str = "ambiguous";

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

fn two_readings([first, second]: [String; 2]) -> String {
    format!("this can be read in two ways: as {first}, or as {second}")
}

/// The error for a text with two readings. A listener is told too.
pub(super) fn ambiguous(span: Span, readings: [String; 2], advice: String) -> SyntaxError {
    let message = two_readings(readings);
    tell_listener(&Remark::new(AMBIGUOUS, &message).at(Some(span)).help(&advice));
    SyntaxError::new(span, message).help(advice)
}

/// For a text that is read in the first way all the same.
pub(super) fn warn(span: Span, readings: [String; 2], advice: String) {
    remark(&Remark::new(AMBIGUOUS, two_readings(readings)).at(Some(span)).help(advice));
}

/// Gives a warning. With no listener, standard error is told.
pub(super) fn remark(remark: &Remark) {
    if !tell_listener(remark) {
        let place = remark.span.map(|span| format!("at byte {}: ", span.range().start)).unwrap_or_default();
        let help = remark.help.as_deref().unwrap_or_default();
        system().complain(&format!("warning: {place}{}\n  help: {help}", remark.message));
    }
}

/// False if nothing is listening.
fn tell_listener(remark: &Remark) -> bool {
    HEARD.with_borrow_mut(|heard| {
        let Some(heard) = heard else { return false };
        heard.entry(remark.message.clone()).or_insert_with(|| remark.clone());
        true
    })
}

/// Does `work`, and gives what either reader remarked on in it. A language's `parse` has no place for that.
pub(crate) fn listening<T>(work: impl FnOnce() -> T) -> (T, Vec<Remark>) {
    let outer = HEARD.replace(Some(IndexMap::new()));
    let result = work();
    (result, HEARD.replace(outer).into_iter().flat_map(IndexMap::into_values).collect())
}
