//! S-expressions that fit more than one production. The first that reads one wins, with a warning if another does too.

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
    /// By the address of the datum and the category. It is there from the first rivalry on, as rivals share operands.
    known: RefCell<Option<HashMap<(usize, CategoryKey), Reading>>>,
    /// Each phrase that has a second reading, and that one, by the address of the first.
    seconds: RefCell<HashMap<*const Form, [Tree; 2]>>,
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

    /// Warns of the first phrase in `tree` that has a second reading. Those in readings that failed do not count.
    pub(super) fn warn_of_any(&self, tree: &Tree) {
        let seconds = self.seconds.borrow();
        if let Some(both) = first_of(tree, &seconds)
            && let Some(span) = both[0].span()
        {
            let advice = "the first is taken: in the language's `#[syntax(…)]`, give one of them a keyword of its own";
            readings::warn(
                span,
                both.each_ref().map(|own| format!("`{}`", shortened(&outline(own)))),
                advice.to_owned(),
            );
        }
    }
}

fn first_of<'a>(tree: &Tree, seconds: &'a HashMap<*const Form, [Tree; 2]>) -> Option<&'a [Tree; 2]> {
    let among = |trees: &[Tree]| with_stack(|| trees.iter().find_map(|inner| first_of(inner, seconds)));
    match tree {
        _ if seconds.is_empty() => None,
        Tree::Form(form) => seconds.get(&std::ptr::from_ref::<Form>(form)).or_else(|| among(&form.fields)),
        Tree::List(items) => among(items),
        _ => None,
    }
}

impl Reader {
    /// `datum` by the first of the alternatives that can read it. The error is that of `chosen`.
    pub(super) fn among(&self, chosen: &Alternative, others: &[&Alternative], datum: &Datum) -> Reading {
        self.rivals.known.borrow_mut().get_or_insert_default();
        let own = self.alternative(chosen, datum);
        let mut readings =
            own.iter().cloned().chain(others.iter().filter_map(|other| self.alternative(other, datum).ok()));
        let Some(first) = readings.next() else { return own };
        if let (Tree::Form(form), Some(second)) = (&first, readings.next()) {
            self.rivals.seconds.borrow_mut().insert(std::ptr::from_ref::<Form>(form), [first.clone(), second]);
        }
        Ok(first)
    }
}
