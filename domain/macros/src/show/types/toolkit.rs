//! The types of the toolkit's functions and methods, and of the few in the standard library that equations use.
//!
//! In the tables a single capital letter is a type variable, and a turbofish gives `S`. A closure is a `Function`
//! unless the closure is in the notation.

use super::{KnownType, Signature};
use crate::{notation::types::parts, show::forms::derives};
use syn::{ReturnType, Type};

/// The types and traits that `use denota::prelude::*` brings in.
pub const PRELUDE: &str = "Bottom Order Pointed Env Int Lifted Convex Lower Upper Powerdomain Seq State Store Coalesced \
    Smash Up Either Sum Comp Fun Function StrictFunction Shared Continuation Ide Loc Semantics Phrase Phrases";
/// The types that only `textbook` brings in.
pub const TEXTBOOK: &str = "Choices List Reference";
/// The types and traits that need no import, apart from the numbers.
pub const STANDARD: &str = "Option Result Vec Box String Clone bool char str";

/// The names of functions, separated by spaces, and their common type.
const FUNCTIONS: &[(&str, &str)] = &[
    ("send pass", "fn(X) -> Comp<X, V>"),
    ("eta", "fn(X) -> Lifted<X>"),
    ("bottom", "fn(_) -> Lifted<X>"),
    ("wrong", "fn(String) -> Wrong"),
    ("hold fetch", "fn(_) -> Comp<V, V>"),
    ("assign", "fn(_, V) -> Comp<(), V>"),
    ("alloc", "fn(V) -> Comp<Loc, V>"),
    ("try_alloc", "fn(V) -> Comp<Option<Loc>, V>"),
    ("output", "fn(String) -> Comp<(), V>"),
    ("reference", "fn(X) -> Comp<Reference<X>, V>"),
    ("contents", "fn(Reference<X>) -> Comp<X, V>"),
    ("replace", "fn(Reference<X>, X) -> Comp<(), V>"),
    ("with_continuation", "fn(Fun<Continuation<X, V>, X, V>) -> Comp<X, V>"),
    ("continuation", "fn(Fun<X, Y, V>, Continuation<Y, V>) -> Continuation<X, V>"),
    ("extend join widen", "fn(D, D) -> D"),
    ("lfp", "fn(Fun<D, D, V>) -> Comp<D, V>"),
    ("kleisli", "fn(Fun<A, Powerdomain<D>, V>, Powerdomain<Lifted<A>>) -> Comp<Powerdomain<D>, V>"),
    ("image", "fn(Choices<A>, Function<A, B>) -> Choices<B>"),
    ("union_over", "fn(Choices<A>, Fun<A, Powerdomain<D>, V>) -> Comp<Powerdomain<D>, V>"),
    ("choice", "fn(Rational, Distribution<A>, Distribution<A>) -> Comp<Distribution<A>, V>"),
    ("sum_over", "fn(Distribution<A>, Fun<A, Distribution<B>, V>) -> Comp<Distribution<B>, V>"),
    ("expected", "fn(Distribution<A>, Fun<A, Rational, V>) -> Comp<Rational, V>"),
    ("Rational::ratio", "fn(_, _) -> Lifted<Rational>"),
    ("Distribution::unit", "fn(A) -> Distribution<A>"),
    ("Some", "fn(X) -> Option<X>"),
    ("Env::constant", "fn(D) -> Env<D>"),
    ("State::constant", "fn(D) -> State<D>"),
    ("Store::constant", "fn(D) -> Store<D>"),
    ("Powerdomain::unit", "fn(D) -> Powerdomain<D>"),
    ("Choices::unit", "fn(D) -> Choices<D>"),
    ("Seq::empty", "fn() -> Seq<D>"),
    ("Seq::prefix", "fn(D, Seq<D>) -> Seq<D>"),
    ("Up::new", "fn(D) -> Up<D>"),
    ("Smash::new", "fn(D, E) -> Smash<D, E>"),
    ("Shared::new", "fn(D) -> Shared<D>"),
    ("Ide::new", "fn(str) -> Ide"),
];

/// Methods, with the receiver as the first parameter. A method whose receiver is a type variable belongs to a trait.
const METHODS: &[(&str, &str)] = &[
    ("project", "fn(D) -> Lifted<S>"),
    ("is", "fn(D) -> Lifted<bool>"),
    ("component", "fn(D) -> _"),
    ("below", "fn(D, D) -> bool"),
    ("length", "fn(Seq<D>) -> Lifted<usize>"),
    ("get", "fn(Seq<D>, usize) -> Lifted<D>"),
    ("at", "fn(Seq<D>, usize) -> D"),
    ("tail", "fn(Seq<D>, usize) -> Seq<D>"),
    ("iter", "fn(Seq<D>) -> Iterator<D>"),
    ("iter", "fn(Vec<D>) -> Iterator<D>"),
    ("iter", "fn(Phrases<D>) -> Iterator<D>"),
    ("len", "fn(Vec<D>) -> usize"),
    ("update", "fn(Env<D>, Ide, D) -> Env<D>"),
    ("update", "fn(State<D>, Ide, D) -> State<D>"),
    ("update", "fn(Store<D>, Loc, D) -> Store<D>"),
    ("equals", "fn(Lifted<A>, A) -> Lifted<bool>"),
    ("flatten", "fn(Lifted<A>) -> A"),
    ("map", "fn(Lifted<A>, Function<A, B>) -> Lifted<B>"),
    ("combine", "fn(Lifted<A>, Lifted<B>, Function<(A, B), C>) -> Lifted<C>"),
    ("sharp", "fn(Lifted<A>, Function<A, D>) -> D"),
    ("sharp", "fn(Up<A>, Function<A, D>) -> D"),
    ("sharp", "fn(Smash<A, B>, Function<(A, B), D>) -> D"),
    ("union", "fn(Powerdomain<D>, Powerdomain<D>) -> Powerdomain<D>"),
    ("union", "fn(Choices<D>, Choices<D>) -> Choices<D>"),
    ("or", "fn(Powerdomain<D>, Powerdomain<D>) -> Comp<Powerdomain<D>, V>"),
    ("bind", "fn(Powerdomain<D>, Function<D, Powerdomain<E>>) -> Powerdomain<E>"),
    ("map", "fn(Powerdomain<D>, Function<D, E>) -> Powerdomain<E>"),
    ("scaled", "fn(Distribution<A>, Rational) -> Lifted<Distribution<A>>"),
    ("plus", "fn(Distribution<A>, Distribution<A>) -> Lifted<Distribution<A>>"),
    ("mass", "fn(Distribution<A>) -> Rational"),
    ("probability", "fn(Distribution<A>, A) -> Rational"),
    ("times", "fn(Int, Int) -> Comp<Int, V>"),
    ("resume", "fn(Continuation<X, W>, X) -> Comp<Y, V>"),
    ("about", "fn(Wrong, _) -> Wrong"),
    ("denote", "fn(Semantics, _, _) -> _"),
    ("unwrap", "fn(Option<X>) -> X"),
    ("unwrap_or", "fn(Option<X>, X) -> X"),
    ("map", "fn(Option<A>, Function<A, B>) -> Option<B>"),
    ("is_some is_none", "fn(Option<X>) -> bool"),
];

/// The methods that have no namesake in the standard library or in the languages that Denota ships.
const DISTINCTIVE: &str = "project is component below length at tail update equals combine sharp resume";

/// Whether `word` is in a list of `words` that spaces separate.
pub fn has_word(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|listed| listed == word)
}

fn type_in_table(written: &Type) -> KnownType {
    match (written, parts(written)) {
        (Type::Tuple(tuple), _) => KnownType::of("Tuple", tuple.elems.iter().map(type_in_table)),
        (_, Some((name, _))) if name.len() == 1 => KnownType::Variable(name),
        (_, Some((name, arguments))) => KnownType::of(&name, arguments.into_iter().map(type_in_table)),
        _ => KnownType::Unknown,
    }
}

fn signatures(table: &'static [(&str, &str)], name: &str) -> impl Iterator<Item = Signature> {
    table.iter().filter(move |(names, _)| has_word(names, name)).map(|(_, text)| {
        let written: syn::TypeBareFn = syn::parse_str(text).expect("the tables hold function types");
        Signature {
            variables: vec![("S".to_owned(), KnownType::Unknown)],
            parameters: written.inputs.iter().map(|input| type_in_table(&input.ty)).collect(),
            result: if let ReturnType::Type(_, result) = &written.output {
                type_in_table(result)
            } else {
                KnownType::Unknown
            },
        }
    })
}

/// The signature of `send`, `Env::constant` or the like.
pub fn function(name: &str) -> Option<Signature> {
    signatures(FUNCTIONS, name).next()
}

/// The toolkit's method of this name on `receiver`, and whether the method belongs to a trait.
pub fn method(name: &str, receiver: &KnownType) -> Option<(Signature, bool)> {
    signatures(METHODS, name).find_map(|signature| {
        let owner = signature.parameters.first()?;
        let is_of_trait = matches!(owner, KnownType::Variable(_));
        let applies = match receiver.pointee() {
            KnownType::Unknown | KnownType::Foreign => false,
            // The methods of another crate's type are not known, but those of a sum are the toolkit's.
            KnownType::Declared(found, _) if found.module.is_foreign() => is_of_trait && derives(&found.item, "Sum"),
            KnownType::Shipped => has_word(DISTINCTIVE, name),
            known => is_of_trait || owner.has_same_constructor(known) || (owner.is_sequence() && known.is_sequence()),
        };
        applies.then_some((signature, is_of_trait))
    })
}
