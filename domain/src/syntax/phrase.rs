//! Abstract syntax: phrases that know their place, and sequences of them.

use crate::{
    domains::sum::Has,
    heap::{
        marking::{Trace, Tracer},
        shared::Shared,
        sketch::{Sketch, Sketcher},
        stack::with_stack,
    },
    names::place::Span,
};
use denota_macros::Trace;
use std::{fmt, ops::Deref};

/// A phrase of the syntactic domain `T`, with its place in the text if it has one.
///
/// Patterns in the notation look through it. Equality ignores the place.
pub struct Phrase<T: 'static>(Shared<Placed<T>>);

#[derive(Trace)]
struct Placed<T> {
    form: T,
    span: Option<Span>,
}

impl<T> Phrase<T> {
    /// A phrase with no place. `form` is a `T`, or one of its summands.
    #[inline(always)]
    pub fn new<S>(form: S) -> Self
    where
        T: Has<S>,
    {
        Self::at(None, form)
    }

    /// A phrase that is written at `span`.
    #[inline(always)]
    pub fn at<S>(span: impl Into<Option<Span>>, form: S) -> Self
    where
        T: Has<S>,
    {
        Self(Shared::new(Placed { form: T::from_summand(form), span: span.into() }))
    }

    /// Where it is written.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// The phrase as an element of the summand `S` of `T`, or of `T` itself.
    pub fn form<S>(&self) -> Option<&S>
    where
        T: Has<S>,
    {
        self.0.form.summand()
    }
}

/// Lets the notation treat any value as a phrase with no place. [`Phrase`]'s own methods come first.
pub trait BarePhrase {
    /// The value itself.
    fn form(&self) -> Option<&Self> {
        Some(self)
    }

    /// None.
    fn span(&self) -> Option<Span> {
        None
    }
}

impl<T> BarePhrase for T {}

impl<T> Deref for Phrase<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.form
    }
}

impl<T> Clone for Phrase<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Trace> Trace for Phrase<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        sketcher.part(&**self)
    }
}

impl<T: PartialEq> PartialEq for Phrase<T> {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| **self == **other)
    }
}

impl<T: fmt::Debug> fmt::Debug for Phrase<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| (**self).fmt(formatter))
    }
}

/// A sequence of phrases, `T*`. In the notation it matches `[]`, `[x]`, `[x, xs @ ..]` and so on.
pub struct Phrases<T: 'static>(Option<Shared<(Phrase<T>, Phrases<T>)>>);

impl<T> Phrases<T> {
    /// The empty sequence.
    pub fn empty() -> Self {
        Self(None)
    }

    /// `first` followed by `rest`.
    pub fn prefix(first: Phrase<T>, rest: Self) -> Self {
        Self(Some(Shared::new((first, rest))))
    }

    /// The first phrase and the rest, unless the sequence is empty.
    pub fn split(&self) -> Option<(&Phrase<T>, &Self)> {
        self.0.as_deref().map(|(first, rest)| (first, rest))
    }

    /// The phrases in order.
    pub fn iter(&self) -> impl Iterator<Item = &Phrase<T>> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(first, _)| first)
    }
}

impl<T> FromIterator<Phrase<T>> for Phrases<T> {
    fn from_iter<I: IntoIterator<Item = Phrase<T>>>(phrases: I) -> Self {
        let phrases: Vec<_> = phrases.into_iter().collect();
        phrases.into_iter().rev().fold(Self::empty(), |rest, first| Self::prefix(first, rest))
    }
}

impl<T, const N: usize> From<[Phrase<T>; N]> for Phrases<T> {
    fn from(phrases: [Phrase<T>; N]) -> Self {
        phrases.into_iter().collect()
    }
}

impl<T> Clone for Phrases<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Trace> Trace for Phrases<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Sketch::Tagged("", sketcher.items(self.iter()))
    }
}

impl<T: PartialEq> PartialEq for Phrases<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug> fmt::Debug for Phrases<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::{Phrase, Sketch, Sketcher};
    use denota_macros::{Syntax, Trace};

    #[derive(Syntax, Trace)]
    enum Type {
        #[written("int")]
        Integer,
        #[written("list _", level = 2)]
        List(Phrase<Type>),
        #[written("_ -> _", right = 1)]
        Arrow(Phrase<Type>, Phrase<Type>),
    }

    fn arrows(count: usize) -> Phrase<Type> {
        let list = || Phrase::new(Type::List(Phrase::new(Type::Integer)));
        (0..count).fold(list(), |range, _| Phrase::new(Type::Arrow(list(), range)))
    }

    #[test]
    fn a_phrase_with_templates_is_shown_as_it_is_written_unless_it_is_large() {
        let sketch = |count| Sketcher::default().whole(&arrows(count));
        assert!(matches!(sketch(1), Sketch::Text(text) if text == "list int -> list int"));
        assert!(matches!(sketch(100_000), Sketch::Omitted));
    }
}
