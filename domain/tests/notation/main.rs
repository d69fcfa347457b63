//! The notation means what Rust means: each body here is run with the attribute and without it.

#![allow(clippy::all, unreachable_patterns, reason = "the bodies are odd on purpose")]

mod auxiliaries;
mod names;
mod rejected;
mod sequences;
mod skipped;
mod tiny_language;

use denota_domain::prelude::*;
use std::{cell::Cell, fmt::Write};

/// Checks that each function gives the same in the notation as in plain Rust, for a few arguments.
macro_rules! same_as_rust {
    ($(fn $name:ident($argument:ident) -> $result:ty $body:block)+) => {$(
        #[test]
        fn $name() {
            fn in_rust($argument: i64) -> $result $body
            #[notation]
            fn in_notation($argument: i64) -> $result $body
            for argument in [-5, 0, 1, 7] {
                assert_eq!(in_notation(argument), in_rust(argument), "at {argument}");
            }
        }
    )+};
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Record {
    text: String,
    count: Option<i64>,
    items: Vec<i64>,
}

impl Record {
    /// It has the name of a method of the toolkit's that consumes its receiver.
    fn left(&mut self) {
        self.items.push(-1);
    }
}

macro_rules! bump {
    ($place:expr) => {
        $place += 1
    };
}

macro_rules! push {
    ($list:expr, $item:expr) => {
        $list.push($item)
    };
}

macro_rules! set {
    ($cell:expr, $value:expr) => {
        $cell.set($value)
    };
}

/// A sequence of length 0, 1, 2 and 3 for the four arguments.
fn numbers(n: i64) -> Seq<Lifted<i64>> {
    (0..3).filter(|number| *number <= n).map(eta).collect()
}

same_as_rust! {
    fn the_last_use_of_a_sequence_leaves_its_copies_whole(n) -> String {
        let (kept, alone, other) = (numbers(n), numbers(n), numbers(n));
        let (copy, another) = (kept.clone(), kept.clone());
        let parts = (copy.tail(1), another.at(2), alone.tail(1), other.at(2));
        format!("{parts:?} {kept:?}")
    }

    fn a_type_of_ones_own_keeps_its_tail(n) -> i64 {
        struct Own(i64);
        impl Own {
            fn tail(self, count: i64) -> i64 {
                self.0 - count
            }
        }
        let own = Own(n);
        own.tail(1)
    }

    fn a_standard_macro_changes_its_argument(n) -> (String, Record) {
        let (mut text, mut record) = (String::new(), Record::default());
        write!(text, "n={}", n).unwrap();
        writeln!(text, "{n}").unwrap();
        let lent = &mut record;
        write!(lent.text, "{}", n).unwrap();
        (text, record)
    }

    fn a_users_macro_changes_its_argument(n) -> (i64, Record, i64) {
        let (mut m, mut record, cell) = (n, Record::default(), Cell::new(0));
        bump!(m);
        push!(record.items, m);
        let lent = &mut record;
        push!(lent.items, n);
        bump!(lent.items[0]);
        set!(cell, n);
        (m, record, cell.get())
    }

    fn a_macro_sees_the_tokens_that_were_written(n) -> (&'static str, bool, Vec<i64>) {
        (stringify!(n), matches!(n, 0 | 1), vec![n; 2])
    }

    fn ref_mut_binds_the_variable_itself(n) -> (Option<i64>, Record) {
        let (mut o, mut record) = (Some(n), Record { count: Some(n), ..Record::default() });
        if let Some(ref mut m) = o {
            *m += 1;
        }
        match o {
            Some(ref mut m) => *m *= 2,
            None => {}
        }
        let Some(ref mut m) = o else { panic!() };
        *m -= 3;
        let ref mut items = record.items;
        items.push(n);
        let lent = &mut record;
        while let Some(ref mut count @ ..3) = lent.count {
            *count += 1;
        }
        (o, record)
    }

    fn ref_binds_a_cell_itself(n) -> i64 {
        let cell = Cell::new(0);
        match cell {
            ref same => same.set(n),
        }
        cell.get()
    }

    fn a_method_changes_its_receiver_whatever_its_name(n) -> Record {
        let mut record = Record::default();
        record.left();
        (record.items).push(n);
        [1, 2].iter().for_each(|item| record.items.push(item + n));
        record
    }

    fn an_assignment_may_take_a_tuple_apart(n) -> (i64, i64) {
        let (mut a, mut b) = (n, 1);
        for _ in 0..3 {
            (a, b) = (b, a + b);
        }
        (a, b)
    }

    fn a_part_under_a_false_cfg_is_not_there(n) -> (i64, Vec<i64>, (i64,)) {
        #[cfg(any())]
        let n = -n;
        #[cfg(all())]
        let n = n + 1;
        #[cfg_attr(test, cfg(not(test)))]
        let n = 100;
        let m = match n {
            #[cfg(not(test))]
            1 => 50,
            _ => n,
        };
        (m, [#[cfg(any())] 0, n].to_vec(), (n, #[cfg(any())] 0))
    }

    fn an_inner_binding_hides_an_outer_one(n) -> Vec<String> {
        let text = n.to_string();
        let mut all = vec![text.clone()];
        for text in [1, 2].map(|n| format!("{text}{n}")) {
            all.push(text);
        }
        if let Some(text) = all.first().map(|text| text.repeat(2)) {
            all.push(text);
        } else {
            all.push(text.clone());
        }
        all.push(text);
        all
    }

    fn patterns_of_arrays_and_slices_are_rusts(n) -> (i64, [i64; 2], String, Vec<i64>, usize) {
        let (array, mut items, mut others) = ([n, 2, 3], vec![n, 1], vec![n]);
        let (first, rest) = match array {
            [0, rest @ ..] => (0, rest),
            [mut m, a, b] if m > a => { m += 1; (m, [b, a]) }
            [m, rest @ ..] => (-m, rest),
        };
        let text = match [n.to_string(), "!".to_owned()] {
            [digits, mark] if digits.len() > 1 => mark + &digits,
            [digits, _] => digits,
        };
        let lent = items.as_mut_slice();
        match lent {
            [m, ..] if *m > 0 => *m += 10,
            [.., last] => *last = 7,
            [] => {}
        }
        if let [only] = others.as_mut_slice() {
            *only *= 2;
        }
        let mut count = 0;
        loop {
            match (others.as_slice(), count) {
                ([m], ..5) if count < *m => count += 1,
                _ => break,
            }
        }
        (first, rest, text, items, count as usize)
    }

    fn a_raw_identifier_is_a_variable(r#in) -> String {
        let r#type = r#in.to_string();
        [1, 2].map(|r#else| format!("{type}{else}")).concat() + &r#type
    }

    fn a_function_may_be_left_early(n) -> Option<i64> {
        let m = 'found: {
            if n > 5 {
                break 'found 5;
            }
            n
        };
        if m < 0 {
            return Some(-1);
        }
        Some(10_i64.checked_div(m)? + 1)
    }
}

#[derive(Clone, Trace)]
enum Exp {
    Number(i64),
    Pair(i64, i64),
    Nothing,
}
use Exp::*;

fn is_negative(e: &Exp) -> bool {
    matches!(e, Number(..0))
}

/// Checks that the clauses give what the same `match` gives in plain Rust.
macro_rules! same_as_match {
    ($(fn $name:ident($phrase:ident) -> $result:ty {
        $($(#[name = $clause:literal])? $(@cfg $condition:tt)? $pattern:pat $(if $guard:expr)? => $body:expr,)+
    })+) => {$(
        #[test]
        fn $name() {
            fn in_rust($phrase: Exp) -> $result {
                match $phrase.clone() { $($(#[cfg $condition])? $pattern $(if $guard)? => $body,)+ }
            }
            struct Language;
            #[semantics]
            impl Equations for Language {
                fn meaning($phrase: Exp) -> $result {
                    match $phrase { $($(#[name = $clause])? $(#[cfg $condition])? $pattern $(if $guard)? => $body,)+ }
                }
            }
            let semantics = Semantics::new(Language).unwrap();
            for phrase in [Number(-5), Number(0), Number(7), Pair(1, 0), Pair(6, 2), Nothing] {
                assert_eq!(semantics.denote(meaning, &phrase), in_rust(phrase));
            }
        }
    )+};
}

same_as_match! {
    fn clauses_are_tried_in_order(phrase) -> i64 {
        e if is_negative(&e) => 0,
        Number(0) => 100,
        Number(n) => n,
        #[name = "rest"] _ => -1,
        Nothing => -2,
    }

    fn a_guard_that_fails_goes_on_to_the_next_clause(phrase) -> i64 {
        #[name = "divisible"] Pair(m, n) if n != 0 && m % n == 0 => m / n,
        Pair(m, _) => m,
        _ => 0,
    }

    fn a_clause_under_a_false_cfg_is_not_there(phrase) -> i64 {
        @cfg(any()) Number(n) => -n,
        @cfg(test) Number(n) => n,
        @cfg(not(test)) Nothing => 1,
        _ => 2,
    }

    fn a_clause_that_is_left_early_has_still_been_chosen(phrase) -> Option<i64> {
        Pair(m, n) => Some(m.checked_div(n)? + 1),
        Number(n) => { if n < 0 { return None; } Some(n) },
        _ => Some(99),
    }

    fn a_clause_can_name_the_whole_phrase(phrase) -> bool {
        Number(_) => is_negative(&phrase),
        _ => matches!(phrase, Nothing),
    }
}

#[test]
fn conditions_hold_inside_computations_too() {
    #[notation]
    fn chosen(n: i64) -> Comp<i64> {
        #[cfg(any())]
        let n = -n;
        match n {
            #[cfg(not(test))]
            5 => send(0),
            _ => send(n),
        }
    }
    assert_eq!(Machine::default().run(chosen(5)).unwrap(), 5);
}

#[test]
fn an_extension_comes_before_a_clause_that_matches_everything_whatever_its_name() {
    struct Base;
    #[semantics]
    impl Equations for Base {
        fn meaning(phrase: Exp) -> i64 {
            match phrase {
                e if is_negative(&e) => 0,
                #[name = "rest"]
                _ => -1,
            }
        }
    }
    struct Numbers;
    #[semantics]
    impl Equations<Base> for Numbers {
        #[extend]
        fn meaning(phrase: Exp) -> i64 {
            match phrase {
                Number(7) => 70,
                Number(n) => n,
            }
        }
    }
    let semantics = Semantics::new(Base).unwrap().with(Numbers).unwrap();
    assert_eq!([Number(-5), Number(7), Number(8), Nothing].map(|e| semantics.denote(meaning, &e)), [0, 70, 8, -1]);
}

#[test]
fn a_pattern_hides_a_parameter_and_a_missing_parameter_is_no_reason_to_try_the_next_clause() {
    struct Scaled;
    #[semantics]
    impl Equations for Scaled {
        fn meaning(phrase: Exp, n: i64) -> Comp<i64> {
            match phrase {
                Number(n) => send(n),
                Pair(m, _) => send(m * n),
                _ => send(0),
            }
        }
    }
    let run = |semantics: &Semantics<_>, phrase| Machine::default().run(semantics.denote(meaning, &phrase));
    let semantics = Semantics::new(Scaled).unwrap();
    assert_eq!([Number(7), Pair(7, 0)].map(|phrase| run(&semantics.given(10_i64), phrase).unwrap()), [7, 70]);
    assert!(run(&semantics, Pair(7, 0)).unwrap_err().to_string().contains("lacks its parameter `n`"));
}

#[test]
fn a_sequence_that_is_lent_can_still_give_its_tail() {
    #[notation]
    fn split(all: Seq<Lifted<i64>>) -> Comp<(Seq<Lifted<i64>>, usize)> {
        let items = all.iter();
        send((all.tail(1), items.count()))
    }
    assert_eq!(Machine::default().run(split(numbers(7))).unwrap(), (seq![eta(1), eta(2)], 3));
}

#[test]
fn a_raw_identifier_may_name_a_function_or_a_part_of_a_phrase() {
    #[derive(Syntax, Trace)]
    enum Exp {
        Number(i64),
        Otherwise(Phrase<Exp>),
    }
    struct Language;
    #[semantics]
    impl Equations for Language {
        fn r#do(r#in: Phrase<Exp>) -> Comp<i64> {
            match r#in {
                Exp::Number(r#const) => send(r#const),
                Exp::Otherwise(r#else) => r#do[r#else].then(|r#let| send(r#let + 1)),
            }
        }
    }
    let phrase = Phrase::new(Exp::Otherwise(Phrase::new(Exp::Number(1))));
    assert_eq!(Machine::default().run(Semantics::new(Language).unwrap().denote(r#do, &phrase)).unwrap(), 2);
}

#[test]
fn a_projection_runs_the_computation_that_it_holds_where_no_computation_is_to_be_passed_on() {
    type Name = (Comp<i64>, Comp<Int>);
    #[derive(Clone, Sum, Trace)]
    enum D {
        Name(Name),
        Thunk(Comp<Int>),
        Bottom(Bottom),
    }
    #[notation]
    fn name() -> D {
        D::Name((send(1), send(2)))
    }
    #[notation]
    fn first(d: D) -> Comp<i64> {
        d.project::<Name>().component::<1>()
    }
    #[notation]
    fn second(d: D) -> Comp<Comp<Int>> {
        d.project::<Name>().component::<2>()
    }
    #[notation]
    fn forced(d: D) -> Comp<Int> {
        d.project::<Comp<Int>>()
    }
    let mut machine = Machine::default();
    assert_eq!(machine.run(first(name())).unwrap(), 1);
    let thunk = machine.run(second(name())).unwrap();
    assert_eq!(machine.run(forced(D::Thunk(thunk))).unwrap(), Int::from(2));
    assert!(matches!(machine.run(forced(name())), Err(Stop::Bottom { .. })));
}

#[test]
fn a_pure_auxiliary_function_may_recurse_deeply_also_through_another() {
    #[notation]
    fn sum(n: u64) -> Option<u64> {
        if n == 0 {
            return Some(0);
        }
        sum(n - 1)?.checked_add(n)
    }
    #[notation]
    fn is_even(n: u64) -> bool {
        n == 0 || is_odd(n - 1)
    }
    #[notation]
    fn is_odd(n: u64) -> bool {
        n != 0 && is_even(n - 1)
    }
    assert_eq!((sum(1_000_000), is_even(1_000_000)), (Some(500_000_500_000), true));
}
