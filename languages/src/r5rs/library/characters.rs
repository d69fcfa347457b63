//! Symbols (§6.3.3), characters (§6.3.4), and the order of strings (§6.3.5).

use super::{
    call::{Call, Primitive, chained, define, test},
    printing::characters,
};
use crate::r5rs::{
    arity::MANY,
    domains::{E, Es, H, Q, R},
    procedures::truth,
};
use denota_domain::{Step, prelude::*};
use std::{cmp::Ordering, convert::identity};

pub(super) const TABLE: &[Primitive] = &[
    define("symbol?", 1..=1, |call| test(call, |ε| matches!(ε, E::Q(_)))),
    define("symbol->string", 1..=1, |call| call.get::<Q>(1).and_then(|symbol| call.string(symbol.name(), false))),
    define("string->symbol", 1..=1, |call| {
        call.get::<Es>(1).and_then(|string| call.text(string)).map(|text| E::inject(Ide::new(&text)))
    }),
    define("char?", 1..=1, |call| test(call, |ε| matches!(ε, E::H(_)))),
    define("char-alphabetic?", 1..=1, |call| property(call, H::is_alphabetic)),
    define("char-numeric?", 1..=1, |call| property(call, H::is_numeric)),
    define("char-whitespace?", 1..=1, |call| property(call, H::is_whitespace)),
    define("char-upper-case?", 1..=1, |call| property(call, H::is_uppercase)),
    define("char-lower-case?", 1..=1, |call| property(call, H::is_lowercase)),
    define("char-upcase", 1..=1, |call| Ok(E::inject(upcase(*call.get(1)?)))),
    define("char-downcase", 1..=1, |call| Ok(E::inject(downcase(*call.get(1)?)))),
    define("char->integer", 1..=1, |call| Ok(E::inject(R::from(i64::from(u32::from(*call.get::<H>(1)?)))))),
    define("integer->char", 1..=1, |call| {
        let character = H::from_u32(call.index(1, H::MAX as usize + 1)? as u32);
        character.map(E::inject).ok_or_else(|| call.refuse("out-of-range", call.at(1)))
    }),
    define("char=?", 2..=MANY, |call| of_characters(call, identity, Ordering::is_eq)),
    define("char<?", 2..=MANY, |call| of_characters(call, identity, Ordering::is_lt)),
    define("char>?", 2..=MANY, |call| of_characters(call, identity, Ordering::is_gt)),
    define("char<=?", 2..=MANY, |call| of_characters(call, identity, Ordering::is_le)),
    define("char>=?", 2..=MANY, |call| of_characters(call, identity, Ordering::is_ge)),
    define("char-ci=?", 2..=MANY, |call| of_characters(call, downcase, Ordering::is_eq)),
    define("char-ci<?", 2..=MANY, |call| of_characters(call, downcase, Ordering::is_lt)),
    define("char-ci>?", 2..=MANY, |call| of_characters(call, downcase, Ordering::is_gt)),
    define("char-ci<=?", 2..=MANY, |call| of_characters(call, downcase, Ordering::is_le)),
    define("char-ci>=?", 2..=MANY, |call| of_characters(call, downcase, Ordering::is_ge)),
    define("string=?", 2..=MANY, |call| of_strings(call, identity, Ordering::is_eq)),
    define("string<?", 2..=MANY, |call| of_strings(call, identity, Ordering::is_lt)),
    define("string>?", 2..=MANY, |call| of_strings(call, identity, Ordering::is_gt)),
    define("string<=?", 2..=MANY, |call| of_strings(call, identity, Ordering::is_le)),
    define("string>=?", 2..=MANY, |call| of_strings(call, identity, Ordering::is_ge)),
    define("string-ci=?", 2..=MANY, |call| of_strings(call, downcase, Ordering::is_eq)),
    define("string-ci<?", 2..=MANY, |call| of_strings(call, downcase, Ordering::is_lt)),
    define("string-ci>?", 2..=MANY, |call| of_strings(call, downcase, Ordering::is_gt)),
    define("string-ci<=?", 2..=MANY, |call| of_strings(call, downcase, Ordering::is_le)),
    define("string-ci>=?", 2..=MANY, |call| of_strings(call, downcase, Ordering::is_ge)),
];

fn property(call: &mut Call<'_>, predicate: fn(H) -> bool) -> Step<E> {
    Ok(truth(predicate(*call.get(1)?)))
}

/// A character whose other case is several characters, as that of ß is, stays as it is.
fn in_other_case(character: H, mut other: impl ExactSizeIterator<Item = H>) -> H {
    (other.len() == 1).then(|| other.next()).flatten().unwrap_or(character)
}

fn upcase(character: H) -> H {
    in_other_case(character, character.to_uppercase())
}

fn downcase(character: H) -> H {
    in_other_case(character, character.to_lowercase())
}

fn of_characters(call: &mut Call<'_>, key: fn(H) -> H, relation: fn(Ordering) -> bool) -> Step<E> {
    chained(call, |call, left, right| Ok(relation(key(*call.expect(left)?).cmp(&key(*call.expect(right)?)))))
}

fn of_strings(call: &mut Call<'_>, key: fn(H) -> H, relation: fn(Ordering) -> bool) -> Step<E> {
    chained(call, |call, left, right| {
        let (left, right) = (call.expect::<Es>(left)?, call.expect::<Es>(right)?);
        call.machine.spend(left.locations().len().min(right.locations().len()) as u64 / 4, 0)?;
        Ok(relation(characters(left, call.machine).map(key).cmp(characters(right, call.machine).map(key))))
    })
}
