//! Equivalence (§6.1), booleans (§6.3.1), and pairs and lists (§6.3.2).

use super::call::{Call, Primitive, allocate, define, test};
use crate::r5rs::{
    arity::MANY,
    domains::{E, Ep, M, R},
    procedures::{same, truth},
};
use denota_domain::{Step, prelude::*};

pub(super) const TABLE: &[Primitive] = &[
    define("equal?", 2..=2, |call| equal(call, call.at(1), call.at(2)).map(truth)),
    define("not", 1..=1, |call| test(call, |ε| *ε == M::False)),
    define("boolean?", 1..=1, |call| test(call, |ε| *ε == M::False || *ε == M::True)),
    define("pair?", 1..=1, |call| test(call, |ε| matches!(ε, E::Ep(_)))),
    define("null?", 1..=1, |call| test(call, |ε| *ε == M::Null)),
    define("list?", 1..=1, |call| Ok(truth(matches!(walk(call, call.at(1), |_, _| Ok(false))?, End::Null)))),
    define("length", 1..=1, |call| {
        let mut length = 0;
        search(call, call.at(1), |_, _| {
            length += 1;
            Ok(false)
        })?;
        Ok(E::inject(R::from(length)))
    }),
    define("append", 0..=MANY, |call| {
        let mut lists: Vec<_> = call.all().collect();
        let (last, mut items) = (lists.pop().cloned().unwrap_or(E::inject(M::Null)), Vec::new());
        for list in lists {
            items.extend(call.items(list)?);
            call.machine.spend(0, 3 * size_of_val(&items[..]))?;
        }
        call.list(items.into_iter(), last)
    }),
    define("reverse", 1..=1, |call| {
        let items = call.items(call.at(1))?;
        call.list(items.into_iter().rev(), E::inject(M::Null))
    }),
    define("list-tail", 2..=2, tail),
    define("list-ref", 2..=2, |call| match tail(call)? {
        E::Ep((first, ..)) => Ok(call.fetch(first)),
        _ => Err(call.refuse("out-of-range", call.at(2))),
    }),
    define("memq", 2..=2, |call| member(call, eqv)),
    define("memv", 2..=2, |call| member(call, eqv)),
    define("member", 2..=2, |call| member(call, equal)),
    define("assq", 2..=2, |call| associated(call, eqv)),
    define("assv", 2..=2, |call| associated(call, eqv)),
    define("assoc", 2..=2, |call| associated(call, equal)),
    define("caar", 1..=1, select),
    define("cadr", 1..=1, select),
    define("cdar", 1..=1, select),
    define("cddr", 1..=1, select),
    define("caaar", 1..=1, select),
    define("caadr", 1..=1, select),
    define("cadar", 1..=1, select),
    define("caddr", 1..=1, select),
    define("cdaar", 1..=1, select),
    define("cdadr", 1..=1, select),
    define("cddar", 1..=1, select),
    define("cdddr", 1..=1, select),
    define("caaaar", 1..=1, select),
    define("caaadr", 1..=1, select),
    define("caadar", 1..=1, select),
    define("caaddr", 1..=1, select),
    define("cadaar", 1..=1, select),
    define("cadadr", 1..=1, select),
    define("caddar", 1..=1, select),
    define("cadddr", 1..=1, select),
    define("cdaaar", 1..=1, select),
    define("cdaadr", 1..=1, select),
    define("cdadar", 1..=1, select),
    define("cdaddr", 1..=1, select),
    define("cddaar", 1..=1, select),
    define("cddadr", 1..=1, select),
    define("cdddar", 1..=1, select),
    define("cddddr", 1..=1, select),
];

/// How a walk along a list ended.
enum End {
    Null,
    Found(Ep),
    /// It is not a list, as it has a dot or a cycle.
    Improper,
}

/// Visits the pairs of `list` until `visit` gives true.
#[inline]
fn walk(call: &mut Call<'_>, list: &E, mut visit: impl FnMut(&mut Call<'_>, Ep) -> Step<bool>) -> Step<End> {
    // Brent's method: a cycle shows when the walk comes back to the pair that it noted last.
    let (mut rest, mut noted, mut count) = (list.clone(), None, 0_u64);
    while let E::Ep(pair) = rest {
        if noted == Some(pair.0) {
            return Ok(End::Improper);
        }
        count += 1;
        if count.is_power_of_two() {
            noted = Some(pair.0);
        }
        call.machine.spend(1, 0)?;
        if visit(call, pair)? {
            return Ok(End::Found(pair));
        }
        rest = call.fetch(pair.1);
    }
    Ok(if rest == M::Null { End::Null } else { End::Improper })
}

/// The first pair for which `visit` gives true, in an argument that must be a list.
#[inline]
fn search(call: &mut Call<'_>, list: &E, visit: impl FnMut(&mut Call<'_>, Ep) -> Step<bool>) -> Step<Option<Ep>> {
    match walk(call, list, visit)? {
        End::Null => Ok(None),
        End::Found(pair) => Ok(Some(pair)),
        End::Improper => Err(call.refuse("non-list", list)),
    }
}

impl Call<'_> {
    /// The items of an argument that must be a list.
    pub(super) fn items(&mut self, list: &E) -> Step<Vec<E>> {
        let mut items = Vec::new();
        search(self, list, |call, (first, ..)| {
            items.push(call.fetch(first));
            Ok(false)
        })?;
        Ok(items)
    }

    /// A new list of `items`, in front of `rest`.
    pub(super) fn list(&mut self, items: impl DoubleEndedIterator<Item = E> + ExactSizeIterator, rest: E) -> Step<E> {
        self.spend(2 * items.len())?;
        items.rev().try_fold(rest, |rest, first| {
            Ok(E::inject((allocate(first, self.machine)?, allocate(rest, self.machine)?, true)))
        })
    }
}

/// `cadr` and the like, whose names say what they do.
fn select(call: &mut Call<'_>) -> Step<E> {
    call.name.bytes().rev().skip(1).take(call.name.len() - 2).try_fold(call.at(1).clone(), |ε, letter| match ε {
        E::Ep((first, rest, _)) => Ok(call.fetch(if letter == b'a' { first } else { rest })),
        _ => Err(call.refuse(if matches!(call.at(1), E::Ep(_)) { "too shallow" } else { "non-pair" }, call.at(1))),
    })
}

fn tail(call: &mut Call<'_>) -> Step<E> {
    (0..call.index(2, usize::MAX)?).try_fold(call.at(1).clone(), |ε, _| match ε {
        E::Ep((_, rest, _)) => call.machine.spend(1, 0).map(|()| call.fetch(rest)),
        _ => Err(call.refuse("out-of-range", call.at(2))),
    })
}

#[inline]
fn member(call: &mut Call<'_>, matches: impl Fn(&mut Call<'_>, &E, &E) -> Step<bool>) -> Step<E> {
    let wanted = call.at(1);
    let found = search(call, call.at(2), |call, (first, ..)| matches(call, wanted, &call.fetch(first)))?;
    Ok(found.map_or(E::inject(M::False), E::inject))
}

#[inline]
fn associated(call: &mut Call<'_>, matches: impl Fn(&mut Call<'_>, &E, &E) -> Step<bool>) -> Step<E> {
    let wanted = call.at(1);
    let found = search(call, call.at(2), |call, (entry, ..)| match call.fetch(entry) {
        E::Ep((key, ..)) => matches(call, wanted, &call.fetch(key)),
        _ => Err(call.refuse("non-association-list", call.at(2))),
    })?;
    Ok(found.map_or(E::inject(M::False), |(entry, ..)| call.fetch(entry)))
}

#[inline]
fn eqv(_: &mut Call<'_>, ε1: &E, ε2: &E) -> Step<bool> {
    Ok(same(ε1, ε2))
}

/// As the report allows, it may not end on values with cycles. A limit ends it then.
fn equal(call: &mut Call<'_>, ε1: &E, ε2: &E) -> Step<bool> {
    let (mut values, mut waiting) = ((ε1.clone(), ε2.clone()), Vec::new());
    loop {
        let (lefts, rights) = match &values {
            (ε1, ε2) if same(ε1, ε2) => (&[][..], &[][..]),
            (E::Ep(p1), E::Ep(p2)) => (&[p1.0, p1.1][..], &[p2.0, p2.1][..]),
            (E::Ev(v1), E::Ev(v2)) => (v1.locations(), v2.locations()),
            (E::Es(s1), E::Es(s2)) => (s1.locations(), s2.locations()),
            _ => return Ok(false),
        };
        if lefts.len() != rights.len() {
            return Ok(false);
        }
        waiting.extend(lefts.iter().copied().zip(rights.iter().copied()).rev());
        call.machine.spend(1 + lefts.len() as u64 / 4, 2 * size_of_val(&waiting[..]))?;
        let Some((α1, α2)) = waiting.pop() else { return Ok(true) };
        values = (call.fetch(α1), call.fetch(α2));
    }
}
