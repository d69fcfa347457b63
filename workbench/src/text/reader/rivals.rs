//! S-expressions that fit more than one production. The first production that reads the datum wins,
//! with a warning if another reads it too.

use super::{Alternative, Reader, data::Datum};
use crate::text::{
    input::SyntaxError,
    readings::{self, outline, shortened},
};
use denota_domain::{
    grammar::{CategoryKey, Form, Tree},
    with_stack,
};
use std::{cell::RefCell, collections::HashMap};

type Reading = Result<Tree, SyntaxError>;

#[derive(Default)]
pub(super) struct Rivals {
    /// Readings, by the address of the datum and the category. They are kept only once a datum has fitted several
    /// productions, each of which would otherwise read the same operands again.
    known: RefCell<Option<HashMap<(usize, CategoryKey), Reading>>>,
    /// Both readings of each phrase that has two, by the address of the first reading.
    ambiguous: RefCell<HashMap<*const Form, [Tree; 2]>>,
}

impl Rivals {
    pub(super) fn remembered(&self, datum: &Datum, category: CategoryKey, read: impl FnOnce() -> Reading) -> Reading {
        let key = (std::ptr::from_ref(datum).addr(), category);
        if let Some(known) = self.known.borrow().as_ref().and_then(|known| known.get(&key)) {
            return known.clone();
        }
        let reading = read();
        self.known.borrow_mut().as_mut().map(|known| known.insert(key, reading.clone()));
        reading
    }

    /// Warns of the first phrase in `tree` that has a second reading. Phrases in failed readings do not count.
    pub(super) fn warn_of_any(&self, tree: &Tree) {
        let ambiguous = self.ambiguous.borrow();
        if let Some(both) = first_ambiguous(tree, &ambiguous)
            && let Some(span) = both[0].span()
        {
            let advice = "the first is taken: in the language's `#[syntax(…)]`, give one of them a keyword of its own";
            readings::warn(
                span,
                both.each_ref().map(|reading| format!("`{}`", shortened(&outline(reading)))),
                advice.to_owned(),
            );
        }
    }
}

fn first_ambiguous<'a>(tree: &Tree, ambiguous: &'a HashMap<*const Form, [Tree; 2]>) -> Option<&'a [Tree; 2]> {
    let among = |trees: &[Tree]| with_stack(|| trees.iter().find_map(|inner| first_ambiguous(inner, ambiguous)));
    match tree {
        _ if ambiguous.is_empty() => None,
        Tree::Form(form) => ambiguous.get(&std::ptr::from_ref::<Form>(form)).or_else(|| among(&form.fields)),
        Tree::List(items) => among(items),
        _ => None,
    }
}

impl Reader {
    /// `datum` by the first of the alternatives that can read it. The error is that of `chosen`.
    pub(super) fn among(&self, chosen: &Alternative, others: &[&Alternative], datum: &Datum) -> Reading {
        self.rivals.known.borrow_mut().get_or_insert_default();
        let as_chosen = self.alternative(chosen, datum);
        let mut readings =
            as_chosen.iter().cloned().chain(others.iter().filter_map(|other| self.alternative(other, datum).ok()));
        let Some(first) = readings.next() else { return as_chosen };
        if let (Tree::Form(form), Some(second)) = (&first, readings.next()) {
            self.rivals.ambiguous.borrow_mut().insert(std::ptr::from_ref::<Form>(form), [first.clone(), second]);
        }
        Ok(first)
    }
}
