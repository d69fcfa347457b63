//! Strings (§6.3.5) and vectors (§6.3.6). Both are sequences of locations, so they share their procedures.

use super::{
    call::{Call, Kind, Primitive, allocate, define, test},
    printing::characters,
};
use crate::r5rs::{
    arity::MANY,
    domains::{E, Es, Ev, H, L, M, R},
};
use denota_domain::{Step, prelude::*};

/// The most items in one string or vector.
const LONGEST: usize = 1 << 28;

pub(super) const TABLE: &[Primitive] = &[
    define("string?", 1..=1, |call| test(call, |ε| matches!(ε, E::Es(_)))),
    define("make-string", 1..=2, |call| filled::<Es>(call, E::inject(' '))),
    define("string", 0..=MANY, |call| of_items::<Es>(call, call.all().cloned().collect())),
    define("string-length", 1..=1, length::<Es>),
    define("string-ref", 2..=2, item::<Es>),
    define("string-set!", 3..=3, set::<Es>),
    define("string->list", 1..=1, to_list::<Es>),
    define("list->string", 1..=1, |call| call.items(call.at(1)).and_then(|items| of_items::<Es>(call, items))),
    define("string-fill!", 2..=2, fill::<Es>),
    define("string-copy", 1..=1, append),
    define("string-append", 0..=MANY, append),
    define("substring", 3..=3, |call| {
        let locations = call.get::<Es>(1)?.locations();
        let end = call.index(3, locations.len() + 1)?;
        let start = call.index(2, end + 1)?;
        copy(call, &[&locations[start..end]])
    }),
    define("vector?", 1..=1, |call| test(call, |ε| matches!(ε, E::Ev(_)))),
    define("make-vector", 1..=2, |call| filled::<Ev>(call, E::inject(R::from(0)))),
    define("vector", 0..=MANY, |call| of_items::<Ev>(call, call.all().cloned().collect())),
    define("vector-length", 1..=1, length::<Ev>),
    define("vector-ref", 2..=2, item::<Ev>),
    define("vector-set!", 3..=3, set::<Ev>),
    define("vector->list", 1..=1, to_list::<Ev>),
    define("list->vector", 1..=1, |call| call.items(call.at(1)).and_then(|items| of_items::<Ev>(call, items))),
    define("vector-fill!", 2..=2, fill::<Ev>),
];

pub(super) trait Sequence: Kind + 'static {
    fn value(locations: Box<[L]>, is_mutable: bool) -> E;
    fn locations(&self) -> &[L];
    fn is_mutable(&self) -> bool;
    /// Refuses what cannot be an item.
    fn check(call: &mut Call<'_>, item: &E) -> Step<()>;
}

fn shared(locations: Box<[L]>, is_mutable: bool) -> Shared<(Box<[L]>, bool)> {
    let bytes = size_of_val(&*locations);
    Shared::weighing((locations, is_mutable), bytes)
}

impl Sequence for Es {
    fn value(locations: Box<[L]>, is_mutable: bool) -> E {
        E::inject(Self(shared(locations, is_mutable)))
    }

    fn locations(&self) -> &[L] {
        Self::locations(self)
    }

    fn is_mutable(&self) -> bool {
        Self::is_mutable(self)
    }

    fn check(call: &mut Call<'_>, item: &E) -> Step<()> {
        call.expect::<H>(item).map(drop)
    }
}

impl Sequence for Ev {
    fn value(locations: Box<[L]>, is_mutable: bool) -> E {
        E::inject(Self(shared(locations, is_mutable)))
    }

    fn locations(&self) -> &[L] {
        Self::locations(self)
    }

    fn is_mutable(&self) -> bool {
        Self::is_mutable(self)
    }

    fn check(_: &mut Call<'_>, _: &E) -> Step<()> {
        Ok(())
    }
}

impl Call<'_> {
    /// A new sequence of `count` items, which `next` gives in order.
    fn sequence<S: Sequence>(
        &mut self,
        count: usize,
        is_mutable: bool,
        mut next: impl FnMut(&Self) -> Option<E>,
    ) -> Step<E> {
        self.spend(count)?;
        if count > LONGEST {
            return Err(self.machine.exhausted(Limit::Size));
        }
        let mut locations = Vec::with_capacity(count);
        while let Some(item) = next(self) {
            locations.push(allocate(item, self.machine)?);
        }
        Ok(S::value(locations.into(), is_mutable))
    }

    pub(super) fn string(&mut self, text: &str, is_mutable: bool) -> Step<E> {
        let mut rest = text.chars();
        self.sequence::<Es>(text.chars().count(), is_mutable, |_| rest.next().map(E::inject))
    }

    pub(super) fn text(&mut self, string: &Es) -> Step<String> {
        self.machine.spend(string.locations().len() as u64 / 4, string.locations().len())?;
        Ok(characters(string, self.machine).collect())
    }
}

fn filled<S: Sequence>(call: &mut Call<'_>, default: E) -> Step<E> {
    let (count, item) = (call.index(1, usize::MAX)?, call.optional(2).cloned().unwrap_or(default));
    S::check(call, &item)?;
    let mut items = std::iter::repeat_n(item, count);
    call.sequence::<S>(count, true, |_| items.next())
}

fn of_items<S: Sequence>(call: &mut Call<'_>, items: Vec<E>) -> Step<E> {
    items.iter().try_for_each(|item| S::check(call, item))?;
    let mut items = items.into_iter();
    call.sequence::<S>(items.len(), true, |_| items.next())
}

fn append(call: &mut Call<'_>) -> Step<E> {
    let pieces = call.all().map(|ε| Ok(call.expect::<Es>(ε)?.locations())).collect::<Step<Vec<_>>>()?;
    copy(call, &pieces)
}

fn copy(call: &mut Call<'_>, pieces: &[&[L]]) -> Step<E> {
    let mut locations = pieces.iter().copied().flatten();
    let count = pieces.iter().map(|piece| piece.len()).sum();
    call.sequence::<Es>(count, true, |call| locations.next().map(|α| call.fetch(*α)))
}

fn length<S: Sequence>(call: &mut Call<'_>) -> Step<E>
where
    E: Has<S>,
{
    Ok(E::R(R::from(call.get::<S>(1)?.locations().len() as i64)))
}

fn item<S: Sequence>(call: &mut Call<'_>) -> Step<E>
where
    E: Has<S>,
{
    let locations = call.get::<S>(1)?.locations();
    call.index(2, locations.len()).map(|index| call.fetch(locations[index]))
}

fn to_list<S: Sequence>(call: &mut Call<'_>) -> Step<E>
where
    E: Has<S>,
{
    let items: Vec<_> = call.get::<S>(1)?.locations().iter().map(|α| call.fetch(*α)).collect();
    call.list(items.into_iter(), E::M(M::Null))
}

/// The locations of the first argument, to which `item` is about to be assigned.
fn assignable<'a, S: Sequence>(call: &mut Call<'a>, item: &E) -> Step<&'a [L]>
where
    E: Has<S>,
{
    let sequence = call.get::<S>(1)?;
    S::check(call, item)?;
    if sequence.is_mutable() { Ok(sequence.locations()) } else { Err(call.refuse("immutable", call.at(1))) }
}

fn set<S: Sequence>(call: &mut Call<'_>) -> Step<E>
where
    E: Has<S>,
{
    let locations = assignable::<S>(call, call.at(3))?;
    call.index(2, locations.len()).and_then(|index| call.store(locations[index], call.at(3).clone()))
}

fn fill<S: Sequence>(call: &mut Call<'_>) -> Step<E>
where
    E: Has<S>,
{
    let locations = assignable::<S>(call, call.at(2))?;
    call.machine.spend(locations.len() as u64 / 4, 0)?;
    locations.iter().try_fold(E::M(M::Unspecified), |_, α| call.store(*α, call.at(2).clone()))
}
