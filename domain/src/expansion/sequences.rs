//! Lets Rust's patterns of slices match sequences. The subject's type decides, so arrays and slices are left as they are.

use crate::{
    domains::{bottom::Bottom, list::List, sequence::Seq},
    syntax::phrase::{Phrase, Phrases},
};
use std::convert::Infallible;

/// A sequence that a `match` can take apart.
pub trait Listed {
    /// An element.
    type Item: Clone;
    /// Why the sequence may be ⊥.
    type Reason;

    /// The reason, if it is ⊥.
    fn undefined(&self) -> Option<Self::Reason>;

    /// The elements in order.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;

    /// All but the first `count` elements, which it has.
    fn after(&self, count: usize) -> Self;

    /// The sequence of `items`.
    fn of(items: &[Self::Item]) -> Self;
}

impl<D: Clone> Listed for Seq<D> {
    type Item = D;
    type Reason = Bottom;

    fn undefined(&self) -> Option<Bottom> {
        self.length().proper().err()
    }

    fn items(&self) -> impl Iterator<Item = &D> {
        self.iter()
    }

    fn after(&self, count: usize) -> Self {
        self.tail(count)
    }

    fn of(items: &[D]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<D: Clone> Listed for List<D> {
    type Item = D;
    type Reason = Bottom;

    fn undefined(&self) -> Option<Bottom> {
        Seq::undefined(self)
    }

    fn items(&self) -> impl Iterator<Item = &D> {
        self.iter()
    }

    fn after(&self, count: usize) -> Self {
        self.tail(count)
    }

    fn of(items: &[D]) -> Self {
        Seq::of(items).into()
    }
}

impl<T> Listed for Phrases<T> {
    type Item = Phrase<T>;
    type Reason = Infallible;

    fn undefined(&self) -> Option<Infallible> {
        None
    }

    fn items(&self) -> impl Iterator<Item = &Phrase<T>> {
        self.iter()
    }

    fn after(&self, count: usize) -> Self {
        let mut suffixes = std::iter::successors(Some(self), |suffix| suffix.split().map(|(_, rest)| rest));
        suffixes.nth(count).expect("the pattern matched that many phrases").clone()
    }

    fn of(items: &[Phrase<T>]) -> Self {
        items.iter().cloned().collect()
    }
}

/// What is matched. Its methods are those below for the toolkit's sequences, and else those of `PlainSubject`.
pub struct Subject<T>(pub T);

impl<S: Listed> Subject<S> {
    /// Copies the first `reach` elements, for the patterns to look at. With `usize::MAX`, they may look at the end too.
    pub fn open(self, reach: usize) -> ((), Opened<S>) {
        let first = self.0.items().take(reach).cloned().collect();
        ((), Opened { whole: self.0, first, has_suffixes_only: reach != usize::MAX })
    }
}

/// A sequence in a `match`.
pub struct Opened<S: Listed> {
    whole: S,
    first: Vec<S::Item>,
    /// Whether each part that a pattern names goes on to the end of the sequence.
    has_suffixes_only: bool,
}

impl<S: Listed> Opened<S> {
    /// The reason, if the sequence is ⊥.
    pub fn undefined(&self) -> Option<S::Reason> {
        self.whole.undefined()
    }

    /// What the patterns are matched against.
    pub fn view(&self, (): ()) -> &[S::Item] {
        &self.first
    }

    /// The value of a variable that is bound to an element, or to a part of one.
    pub fn element<T: Clone>(&self, bound: &T) -> T {
        bound.clone()
    }

    /// The value of a variable that is bound to a part of the view.
    pub fn sequence(&self, bound: &[S::Item]) -> S {
        if self.has_suffixes_only { self.whole.after(self.first.len() - bound.len()) } else { S::of(bound) }
    }
}

/// As `Opened`, for an array or a slice. It changes nothing.
pub struct Unopened;

#[allow(missing_docs, reason = "they are those of `Opened`")]
impl Unopened {
    pub fn undefined(&self) -> Option<Infallible> {
        None
    }

    pub fn view<T>(&self, subject: T) -> T {
        subject
    }

    pub fn element<T>(&self, bound: T) -> T {
        bound
    }

    pub fn sequence<T>(&self, bound: T) -> T {
        bound
    }
}

/// A `Seq` or a `List` in the pattern of a clause, which borrows from its phrase.
pub trait InClause {
    /// An element.
    type Item: 'static;

    /// The sequence.
    fn sequence(&self) -> &Seq<Self::Item>;
}

impl<D> InClause for Seq<D> {
    type Item = D;

    fn sequence(&self) -> &Self {
        self
    }
}

impl<D> InClause for List<D> {
    type Item = D;

    fn sequence(&self) -> &Seq<D> {
        self
    }
}

impl<'a, S: InClause> Subject<&'a S> {
    /// The reason, if the sequence is ⊥.
    pub fn undefined(self) -> Option<Bottom> {
        self.0.sequence().length().proper().err()
    }

    /// Something with a method like `Phrases::split`.
    pub fn splittable(self) -> Splittable<'a, S::Item> {
        Splittable(self.0.sequence())
    }
}

/// See `Subject::splittable`.
pub struct Splittable<'a, D: 'static>(&'a Seq<D>);

impl<'a, D> Splittable<'a, D> {
    /// The first element and the rest, unless the sequence is empty.
    pub fn split(self) -> Option<(&'a D, &'a Seq<D>)> {
        self.0.first_and_rest()
    }
}

/// The fallback of `Subject`.
pub trait PlainSubject<T>: Sized {
    /// The subject itself.
    fn splittable(self) -> T;

    /// The subject itself, whatever the patterns look at.
    fn open(self, _reach: usize) -> (T, Unopened) {
        (self.splittable(), Unopened)
    }

    /// None.
    fn undefined(self) -> Option<Infallible> {
        None
    }
}

impl<T> PlainSubject<T> for Subject<T> {
    #[inline(always)]
    fn splittable(self) -> T {
        self.0
    }
}
