//! What macros work on: data whose symbols may be aliases, with their places.

use crate::{
    r5rs::domains::{E, M, R},
    reader::Sexp,
};
use denota_domain::prelude::*;
use std::{
    cell::{Cell, OnceCell},
    ops::Deref,
    sync::atomic::{AtomicU64, Ordering},
};

/// An identifier as the user wrote it, or an alias that a macro made for one.
#[derive(Clone)]
pub(in crate::r5rs) struct Name {
    pub(in crate::r5rs) symbol: Ide,
    pub(super) alias: Option<Shared<Alias>>,
}

pub(super) struct Alias {
    number: u64,
    pub(super) original: Name,
    /// The depth of the scope in which the macro was defined.
    pub(super) depth: usize,
    /// Its name at top level, once it is defined there.
    pub(super) global: OnceCell<Ide>,
}

/// What tells names apart.
pub(super) type Key = (Ide, u64);

impl Name {
    pub(super) fn key(&self) -> Key {
        (self.symbol, self.alias.as_ref().map_or(0, |alias| alias.number))
    }

    pub(super) fn renamed(&self, depth: usize) -> Self {
        // Macros outlive one expansion, and so do the aliases in them.
        static NEXT: AtomicU64 = AtomicU64::new(1);
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        let alias = Alias { number, original: self.clone(), depth, global: OnceCell::new() };
        Self { symbol: self.symbol, alias: Some(Shared::new(alias)) }
    }
}

impl Trace for Name {
    fn trace(&self, _: &mut denota_domain::Tracer) {}
}

#[derive(Clone, Trace)]
pub(in crate::r5rs) enum Datum {
    Name(Name),
    /// A value that is none of the others.
    Atom(E),
    String(String),
    /// The items, and after a dot something that is not a list.
    List(Vec<Syntax>, Option<Syntax>),
    Vector(Vec<Syntax>),
}

/// A form, before its macros are expanded.
#[derive(Clone, Trace)]
pub(in crate::r5rs) struct Syntax(Shared<Node>);

/// A datum, with its place in the text.
struct Node {
    datum: Datum,
    span: Option<Span>,
    /// Whether it is all that is written there. What a macro makes has the place of its use.
    is_written: Cell<bool>,
    /// The value that `eval` made this from. Quoting it gives that value itself.
    value: Option<E>,
    /// The nodes that quoting it would make, counting a shared one each time.
    size: u64,
}

impl Trace for Node {
    fn trace(&self, tracer: &mut denota_domain::Tracer) {
        self.datum.trace(tracer);
        self.value.trace(tracer);
    }
}

impl Syntax {
    pub(in crate::r5rs) fn new(datum: Datum, span: Option<Span>, value: Option<E>) -> Self {
        let total = |items: &[Self]| items.iter().fold(1, |size: u64, item| size.saturating_add(item.size()));
        let (size, bytes) = match &datum {
            Datum::Name(_) | Datum::Atom(_) => (1, 0),
            Datum::String(text) => (1 + text.len() as u64 / 4, text.len()),
            Datum::Vector(items) => (total(items), size_of_val(&items[..])),
            Datum::List(items, tail) => (total(items).saturating_add(total(tail.as_slice())), size_of_val(&items[..])),
        };
        let size = if value.is_some() { 1 } else { size };
        Self(Shared::weighing(Node { datum, span, is_written: Cell::new(false), value, size }, bytes))
    }

    pub(in crate::r5rs) fn symbol(symbol: Ide, span: Option<Span>) -> Self {
        Self::new(Datum::Name(Name { symbol, alias: None }), span, None)
    }

    pub(in crate::r5rs) fn atom(value: E, span: Option<Span>) -> Self {
        Self::new(Datum::Atom(value), span, None)
    }

    /// `(item … . tail)`, with a tail that is a list spliced in.
    pub(super) fn list(mut items: Vec<Self>, tail: Option<Self>, span: Option<Span>) -> Self {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(ref tail) if let Datum::List(more, last) = &**tail => {
                items.extend_from_slice(more);
                last.clone()
            }
            tail => tail,
        };
        Self::new(Datum::List(items, tail), span, None)
    }

    /// What the reader gave, with each symbol as `spell` has it.
    pub(in crate::r5rs) fn from_text(form: &Phrase<Sexp>, spell: &dyn Fn(Ide) -> Ide) -> Self {
        Self::from_sexp(form, spell, true)
    }

    /// The same for a text that diagnostics cannot show, so with no places.
    pub(in crate::r5rs) fn from_port(form: &Phrase<Sexp>, spell: &dyn Fn(Ide) -> Ide) -> Self {
        Self::from_sexp(form, spell, false)
    }

    fn from_sexp(form: &Phrase<Sexp>, spell: &dyn Fn(Ide) -> Ide, is_placed: bool) -> Self {
        let span = form.span().filter(|_| is_placed);
        let part = |form: &Phrase<Sexp>| with_stack(|| Self::from_sexp(form, spell, is_placed));
        let marked = |keyword: Ide, form| Self::list(vec![Self::symbol(keyword, span), part(form)], None, span);
        let syntax = match &**form {
            Sexp::Integer(integer) => Self::atom(E::inject(R::from(integer.clone())), span),
            Sexp::Number(number) => Self::atom(E::inject(number.clone()), span),
            Sexp::Character(character) => Self::atom(E::inject(*character), span),
            Sexp::Boolean(truth) => Self::atom(E::inject(M::from(*truth)), span),
            Sexp::String(text) => Self::new(Datum::String(text.clone()), span, None),
            Sexp::Symbol(name) => Self::symbol(spell(*name), span),
            Sexp::Quoted(quoted) => marked(Ide::new("quote"), quoted),
            Sexp::Marked(keyword, quoted) => marked(*keyword, quoted),
            Sexp::List(items) => Self::list(items.iter().map(part).collect(), None, span),
            Sexp::Vector(items) => Self::new(Datum::Vector(items.iter().map(part).collect()), span, None),
            Sexp::Dotted(..) => {
                let (items, tail) = crate::reader::before_last_dot(form);
                Self::list(items.iter().map(part).collect(), Some(part(tail)), span)
            }
        };
        syntax.0.is_written.set(is_placed);
        syntax
    }

    pub(super) fn is_written(&self) -> bool {
        self.0.is_written.get()
    }

    pub(super) fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub(in crate::r5rs) fn value(&self) -> Option<&E> {
        self.0.value.as_ref()
    }

    pub(super) fn size(&self) -> u64 {
        self.0.size
    }

    pub(super) fn as_name(&self) -> Option<&Name> {
        if let Datum::Name(name) = &**self { Some(name) } else { None }
    }

    /// The items, if this is a list with no dot.
    pub(super) fn as_list(&self) -> Option<&[Self]> {
        if let Datum::List(items, None) = &**self { Some(items) } else { None }
    }

    /// The items and what follows the dot. Anything but a list is all tail.
    pub(super) fn as_pairs(&self) -> (&[Self], Option<&Self>) {
        if let Datum::List(items, tail) = &**self { (items, tail.as_ref()) } else { (&[], Some(self)) }
    }

    /// The items of a list, proper or not. Anything else has none.
    pub(super) fn items_before_dot(&self) -> &[Self] {
        let (items, _) = self.as_pairs();
        items
    }
}

impl Deref for Syntax {
    type Target = Datum;

    fn deref(&self) -> &Datum {
        &self.0.datum
    }
}
