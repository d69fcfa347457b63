//! The numbers that shape a random program.
//!
//! A weight multiplies the others of a choice, and 1 is neutral. Each comment says why a number leans the
//! way it does. None says how far, because no size here is derived from anything: the generator was simply
//! tuned on the seeded faults of `docs/faults.md`. "Only tuned" marks a number for which no other reason is
//! known. After a change, run `cargo bench --bench faults`.

use super::chance::Chance;
use std::ops::{Range, RangeInclusive};

// What one program is about.

/// Each production gets one of these weights in a program, which so has almost none of some and many of a few.
pub(super) const PRODUCTION_LUCK: [f32; 6] = [0.02, 0.02, 1.0, 1.0, 1.0, 4.0];
/// A production that a clause not yet reached is named after, so that the clause gets tried.
pub(super) const UNREACHED_PRODUCTION: f32 = 5.0;
/// How many initial names a program is about. They are few, so that each is used several times.
pub(super) const FEATURED_NAMES: RangeInclusive<usize> = 1..=6;

// How the kind of a phrase suits the kind that is wanted.

/// The wanted kind, with which a program does real work.
pub(super) const RIGHT_KIND: f32 = 3.0;
/// Another kind. It is not ruled out, since errors are part of a semantics too.
pub(super) const WRONG_KIND: f32 = 0.002;
/// A kind that is not known, which may turn out right.
pub(super) const UNKNOWN_KIND: f32 = 0.08;
/// A procedure or an effect where the value should show in the answer, as theirs hardly does.
pub(super) const HIDDEN_FOR_SHOWN: f32 = 0.03;
/// An effect where any value would do, though it has none to speak of.
pub(super) const EFFECT_FOR_ANY: f32 = 0.25;
/// A kind that is not known, where an effect is wanted. It may have one.
pub(super) const UNKNOWN_FOR_EFFECT: f32 = 0.7;
/// A value where an effect is wanted, which only throws it away.
pub(super) const VALUE_FOR_EFFECT: f32 = 0.05;
/// A procedure with another number of parameters, whose call is an error.
pub(super) const WRONG_ARITY: f32 = 0.004;
/// A procedure that is not known to give the wanted kind of result.
pub(super) const WRONG_RESULT: f32 = 0.1;

// Which phrase stands in a place.

/// A variable or hole that has not been used yet, as its binding shows nothing until it is.
pub(super) const UNUSED_VARIABLE: f32 = 8.0;
/// A variable or hole that has been used. Only tuned.
pub(super) const USED_VARIABLE: f32 = 2.0;
/// A name that may not be in scope, before `Generator::unbound`, which compares it with a used variable.
pub(super) const STRAY_VARIABLE: f32 = USED_VARIABLE;
/// An initial procedure as a value. It does its work when it is called.
pub(super) const UNCALLED_PROCEDURE: f32 = 0.1;
/// The least that the result of a procedure that the program binds suits, so that it is called whatever it gives.
pub(super) const BOUND_PROCEDURE_AT_LEAST: f32 = 0.4;
/// A production that is written as its one part alone, and so adds nothing to the text. Only tuned.
pub(super) const TRANSPARENT_PRODUCTION: f32 = 2.0;
/// A form whose kind depends on its parts, as that of `if` or a call does. Only tuned.
pub(super) const KIND_FROM_PARTS: f32 = 0.5;
/// An earlier phrase again, which shows whether the two share anything.
pub(super) const REPEATED_PHRASE: f32 = 0.7;
/// The sizes of the phrases that may be repeated. They are small, as a repeat ignores the size that is wanted.
pub(super) const REPEATABLE_SIZES: RangeInclusive<isize> = 2..=6;
/// The most forms that such a phrase may turn out to have. Repeats within repeats would double it without end.
pub(super) const LARGEST_REPEAT: usize = 10;
/// How many of the latest repeatable phrases may be chosen. Only tuned.
pub(super) const REPEATABLE_PHRASES: usize = 2;
/// A form of the wanted kind may overrun its room if it needs fewer forms than this. Only tuned.
pub(super) const OVERRUN_BELOW: usize = 8;
/// Where any phrase would do, one that shows in the answer is asked for, except this often.
pub(super) const ANY_STAYS_ANY: Chance = Chance { times: 1, out_of: 3 };

// Variables.

/// A new variable is a procedure, so that a program has more than the initial procedures to call.
pub(super) const VARIABLE_IS_PROCEDURE: Chance = Chance { times: 2, out_of: 5 };
/// How many parameters a procedure has, if nothing says. Only tuned.
pub(super) const PARAMETERS: Range<usize> = 0..3;
/// How many pairs of a name and its value a form binds. Only tuned.
pub(super) const BINDINGS: RangeInclusive<usize> = 1..=2;
/// A definition may use its own name. It is seldom, as a run that does not end decides nothing.
pub(super) const RECURSIVE_DEFINITION: Chance = Chance { times: 1, out_of: 8 };

// Calls.

/// How many operands a call has, if nothing is known of its operator. Only tuned.
pub(super) const OPERANDS: [usize; 7] = [0, 1, 1, 1, 2, 2, 3];
/// How many times an argument that may be repeated is given. Only tuned.
pub(super) const REPEATED_ARGUMENTS: RangeInclusive<usize> = 0..=3;
/// The tenths of a call's size that go to an operator that is not a name. Only tuned.
pub(super) const OPERATOR_TENTHS: RangeInclusive<isize> = 4..=9;
/// Operands added to the right number, each with its share. A few calls are wrong, to try that error.
pub(super) const MISCOUNTS: [(isize, u8); 3] = [(1, 1), (-1, 1), (0, 98)];

// Sizes and literals.

/// A part's share of a size is the square of one of these, so that the parts are uneven. Only tuned.
pub(super) const SHARE_ROOTS: RangeInclusive<isize> = 1..=6;
/// A sequence that has room for an item may be empty all the same, to try that case.
pub(super) const MAY_BE_EMPTY: Chance = Chance { times: 1, out_of: 5 };
/// An optional part that has room is there, as a form does more with it.
pub(super) const IS_THERE: Chance = Chance { times: 2, out_of: 3 };
/// A sequence leaves each item this many times its least size, so that not all are leaves.
pub(super) const ROOM_FOR_AN_ITEM: isize = 2;
/// The most items in a sequence. Only tuned.
pub(super) const LONGEST_SEQUENCE: isize = 4;
/// The texts: none, one letter, two, and two words.
pub(super) const TEXTS: [&str; 4] = ["", "a", "ab", "a b"];
/// Where an integer comes from, each with its share. Only tuned.
pub(super) const INTEGERS: [(Integers, u8); 3] = [(Integers::Large, 1), (Integers::Digit, 5), (Integers::Small, 34)];
/// The ends of a machine word and of a byte, and a round number.
pub(super) const LARGE_INTEGERS: [i64; 4] = [i64::MIN, i64::MAX, 255, 1000];
/// One digit, of either sign.
pub(super) const DIGITS: Range<i64> = -9..10;
/// So few that two are often equal.
pub(super) const SMALL_INTEGERS: Range<i64> = 0..4;

/// Which of the three sets above an integer is from.
#[derive(Clone, Copy)]
pub(super) enum Integers {
    Large,
    Digit,
    Small,
}

// Changes to a program that did something new.

/// How many changes are made together. Most programs stop being well typed after more than one.
pub(super) const CHANGES_AT_ONCE: [usize; 6] = [1, 1, 1, 1, 2, 3];
/// Not every change applies to every program, and drawing another costs less than starting again.
pub(super) const DRAWS_OF_A_CHANGE: usize = 4;
/// The kinds of change, each with its share. Only tuned.
pub(super) const CHANGES: [(Change, u8); 7] = [
    (Change::Replace, 8),
    (Change::Wrap, 8),
    (Change::Follow, 4),
    (Change::Name, 3),
    (Change::Item, 2),
    (Change::Hoist, 1),
    (Change::Atom, 2),
];
/// A phrase is wrapped in the call of an initial procedure, as that one production stands for them all.
pub(super) const WRAPPED_IN_A_CALL: Chance = Chance { times: 1, out_of: 2 };
/// Where a new phrase comes from, each with its share. Only tuned.
pub(super) const DONORS: [(Donor, u8); 5] =
    [(Donor::Fresh, 4), (Donor::Use, 4), (Donor::SameProgram, 3), (Donor::Corpus, 2), (Donor::PartOfCorpus, 2)];
/// How many phrases are looked at for one that is there twice, as naming that shows most. Only tuned.
pub(super) const DRAWS_FOR_A_REPEAT: usize = 4;
/// The size of a fresh phrase. It is small, so that the rest of the program goes on doing what it did.
pub(super) const FRESH_SIZES: [isize; 8] = [1, 1, 1, 2, 2, 3, 4, 6];

#[derive(Clone, Copy)]
pub(super) enum Change {
    /// A phrase is replaced by another.
    Replace,
    /// A phrase becomes a part of a new form.
    Wrap,
    /// A second phrase is put after a phrase, as in `_; _`. The second may show what the first has done.
    Follow,
    /// A phrase is bound to a name, which takes the place of each copy of it.
    Name,
    /// A list gains an item.
    Item,
    /// A part of a phrase takes its place.
    Hoist,
    /// A literal or an identifier is replaced.
    Atom,
}

#[derive(Clone, Copy)]
pub(super) enum Donor {
    Fresh,
    /// A form that does something with a variable in scope, such as calling it or assigning to it.
    Use,
    /// A part of the program that is being changed.
    SameProgram,
    /// The largest fitting phrase in a program of the corpus.
    Corpus,
    /// Any fitting phrase in a program of the corpus.
    PartOfCorpus,
}

// Programs that are pieced together from those of known types.

/// In a typed language, a program is made in that way and not by blind changes, as it is far likelier to have a type.
pub(super) const BY_TYPES: Chance = Chance { times: 2, out_of: 3 };
/// The program is a new form around whole programs, and not an old program with a part exchanged. Few such forms
/// have a type, but they cost little.
pub(super) const NEW_FORM: Chance = Chance { times: 3, out_of: 4 };
/// How many parts of an old program are exchanged for others of their type. Only tuned.
pub(super) const EXCHANGES: RangeInclusive<usize> = 1..=2;
/// A phrase that the program has twice is then named, which shows whether the two may share a value and a type.
pub(super) const THEN_NAMED: Chance = Chance { times: 1, out_of: 3 };
