//! A `Seq`, a `List` and `Phrases` match the patterns of slices.

use Op::*;
use denota_domain::textbook::*;

#[derive(Clone, Debug, PartialEq, Trace)]
enum Op {
    Push(i64),
    Add,
}

/// Checks that each function gives for a `Seq` what it gives in plain Rust for a slice, on all short sequences.
macro_rules! same_as_on_slices {
    ($(fn $name:ident($($argument:ident),+) $body:block)+) => {$(
        #[test]
        fn $name() {
            fn on_slices($($argument: &[i64]),+) -> String $body
            #[notation]
            fn on_sequences($($argument: Seq<i64>),+) -> String $body
            let items = |code: u32| Vec::from_iter((0..code.ilog2()).map(|bit| i64::from(code >> bit & 1) * (i64::from(bit) + 1)));
            for code in 0..1024 {
                let mut codes = [code % 32, code / 32].into_iter();
                $(let $argument = items(codes.next().unwrap() + 1);)+
                assert_eq!(on_sequences($($argument.iter().copied().collect()),+), on_slices($(&$argument),+));
            }
        }
    )+};
}

same_as_on_slices! {
    fn the_front_is_matched(s) {
        match s {
            [] => "none".to_owned(),
            [0] | [0, 0] => "zeros".to_owned(),
            [n] => format!("only {n}"),
            [n, m, rest @ ..] if format!("{n}{m}{rest:?}").len() > 5 => format!("long {n} {m} {rest:?}"),
            [0, n, rest @ ..] | [n, rest @ ..] => format!("{n} then {rest:?}"),
        }
    }

    fn the_end_and_the_middle_are_matched(s) {
        match s {
            [.., 0] => "ends in 0".to_owned(),
            [first, middle @ .., last] => format!("{first} {middle:?} {last}"),
            other => format!("{other:?}"),
        }
    }

    fn a_variable_may_name_the_whole(s) {
        match s {
            whole @ [1, _, ..] => format!("{whole:?}"),
            [_] => format!("single {s:?}"),
            other => format!("other {other:?}"),
        }
    }

    fn several_are_matched_at_once(s, t) {
        match (s, 7, t) {
            ([], n, rest) => format!("{n} {rest:?}"),
            ([1, left @ ..], _, [n, m, right @ ..]) => format!("{left:?} {n} {m} {right:?}"),
            _ => "other".to_owned(),
        }
    }

    fn if_let_matches_too(s, t) {
        if let [n, rest @ ..] = s {
            format!("{n} {rest:?}")
        } else if let [_, _] = t {
            format!("pair {t:?}")
        } else {
            "neither".to_owned()
        }
    }
}

#[notation]
fn add(s: Seq<Int>) -> Seq<Int> {
    match s {
        [n, m, rest @ ..] => seq![m + n] + rest,
        _ => s,
    }
}

#[notation]
fn exec(code: Seq<Op>, stack: Seq<i64>) -> Comp<Seq<i64>> {
    match (code, stack) {
        ([], s) => send(s),
        ([Push(n), ops @ ..], s) => exec(ops, seq![n] + s),
        ([Add, ops @ ..], [n, m, s @ ..]) => send(m + n).then(|sum| exec(ops, seq![sum] + s)),
        ([Add, ..], _) => wrong("the stack is too short"),
    }
}

#[test]
fn a_stack_machine_takes_its_code_and_its_stack_apart() {
    assert_eq!(add(seq![1.into(), 2.into(), 7.into()]), seq![3.into(), 7.into()]);
    assert_eq!(add(seq![1.into()]), seq![1.into()]);
    let code = (0..50_000).flat_map(|_| [Push(2), Add]).collect();
    assert_eq!(Machine::default().run(exec(code, seq![1, 9])).unwrap(), seq![100_001, 9]);
    assert!(matches!(Machine::default().run(exec(seq![Add], seq![1])), Err(Stop::Wrong { .. })));
}

#[test]
fn a_list_and_phrases_keep_their_types() {
    #[notation]
    fn rotated(list: List<i64>) -> List<i64> {
        match list {
            [mut first, rest @ ..] => {
                first += 10;
                rest + List::from(seq![first])
            }
            [] => list,
        }
    }
    #[notation]
    fn second_on(phrases: Phrases<i64>) -> Option<(Phrase<i64>, Phrases<i64>)> {
        if let [_, second, rest @ ..] = phrases { Some((second, rest)) } else { None }
    }
    assert_eq!(rotated(seq![1, 2, 3].into()), seq![2, 3, 11].into());
    let [one, two, three] = [1_i64, 2, 3].map(Phrase::<i64>::new);
    assert_eq!(second_on([one.clone(), two.clone(), three.clone()].into()), Some((two, [three].into())));
    assert_eq!(second_on([one].into()), None);
}

struct Listing;

#[semantics]
impl Equations for Listing {
    fn total(code: Seq<Op>) -> Lifted<i64> {
        match code {
            [] => eta(0),
            [Push(n)] => eta(100 * n),
            [Push(n), ops @ ..] => total[ops].map(|rest| n + rest),
            [Add, ops @ ..] => total[ops],
        }
    }
}

#[test]
fn the_pattern_of_a_clause_takes_a_sequence_apart() {
    let semantics = Semantics::new(Listing).unwrap();
    assert_eq!(semantics.denote(total, &seq![Push(1), Add, Push(2), Add]), eta(3));
    assert_eq!(semantics.denote(total, &seq![Push(1), Push(2)]), eta(201));
}

#[test]
fn the_sequence_bottom_matches_no_pattern_not_even_the_last() {
    #[notation]
    fn is_long(s: Seq<i64>) -> Lifted<bool> {
        match s.tail(1) {
            [_, ..] => eta(true),
            _ => eta(false),
        }
    }
    assert!(is_long(seq![]).is_bottom());
    assert!(add(Seq::bottom("no stack")).length().is_bottom());
    assert!(Semantics::new(Listing).unwrap().denote(total, &Seq::bottom("no code")).is_bottom());
    let stop = Machine::default().run(exec(seq![], Seq::bottom("no stack"))).unwrap_err();
    assert!(matches!(stop, Stop::Bottom { .. }) && stop.to_string().contains("no stack"));
}

#[test]
#[should_panic(expected = "its result has no ⊥: make the result a `Lifted`")]
fn no_element_of_a_set_is_made_up_for_the_sequence_bottom() {
    #[notation]
    fn top(s: Seq<i64>) -> Option<i64> {
        if let [n, ..] = s { Some(n) } else { None }
    }
    assert_eq!([top(seq![4, 5]), top(seq![])], [Some(4), None]);
    top(Seq::bottom("no stack"));
}
