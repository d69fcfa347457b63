//! Reading a printed phrase gives it back.

#![allow(dead_code, missing_docs, reason = "only the syntax of each example is used")]

#[path = "../../../examples/choice/syntax.rs"]
mod choice;
#[path = "../../../examples/lambda/syntax.rs"]
mod lambda;
#[path = "../../../examples/pcf/syntax.rs"]
mod pcf;

use super::{binders, books, outline};
use crate::imp::syntax as imp;
use denota::{
    domain::grammar::{Production, Sort, Syntax, Tree},
    prelude::*,
    workbench::read,
};
use fastrand::Rng;

fn nesting(production: &Production) -> usize {
    production.fields.iter().filter(|sort| !sort.categories().is_empty()).count()
}

/// It knows nothing of the generator of `check`. `None` if it finds no small phrase.
pub fn random_tree(sort: Sort, depth: isize, random: &mut Rng) -> Option<Tree> {
    let all = |sorts: &[Sort], random: &mut Rng| -> Option<Vec<_>> {
        sorts.iter().map(|sort| random_tree(*sort, depth - 1, random)).collect()
    };
    Some(match sort {
        _ if depth < -6 => return None,
        Sort::Integer(range) => Tree::Integer(random.i64(if range.is_some() { 0 } else { -2 }..3).into()),
        Sort::Boolean => Tree::Boolean(random.bool()),
        Sort::Identifier => Tree::Identifier(random.choice(["a", "b", "c"])?.into()),
        Sort::Text => Tree::Text(random.choice(["", "a \"b\"\n", "(*"])?.to_owned()),
        Sort::Sequence(item) => Tree::List(all(&vec![*item; random.usize(0..4)], random)?),
        Sort::Optional(item) => Tree::List(all(&vec![*item; random.usize(0..2)], random)?),
        Sort::Tuple(sorts) => Tree::List(all(sorts, random)?),
        _ => {
            let least = sort.productions().iter().map(nesting).min()?;
            let fitting: Vec<_> = sort.productions().iter().filter(|own| depth > 0 || nesting(own) == least).collect();
            let production = random.choice(fitting)?;
            Tree::form(production, all(production.fields, random)?, None)
        }
    })
}

/// A list that needs an item cannot be written without one.
pub fn is_writable(text: &str) -> bool {
    !text.contains("⟨⟩")
}

pub fn random_value<T: Syntax>(depth: isize, random: &mut Rng) -> T {
    let trees = std::iter::repeat_with(|| random_tree(T::SORT, depth, random)).flatten();
    trees.filter(|tree| is_writable(&tree.to_string())).find_map(|tree| T::from_tree(&tree)).unwrap()
}

fn assert_round_trips<T: Syntax>() -> Vec<Phrase<T>> {
    let mut random = Rng::with_seed(1);
    let phrases: Vec<Phrase<T>> = (0..1_000).map(|number| random_value(number % 6, &mut random)).collect();
    for phrase in &phrases {
        let text = phrase.to_string();
        assert_eq!(super::structure::<T>(&text), outline(&phrase.to_tree()), "{text}");
    }
    phrases
}

#[test]
fn every_shipped_grammar_reads_what_it_prints() {
    assert_round_trips::<imp::Com>();
    assert_round_trips::<pcf::Term>();
    assert_round_trips::<lambda::Term>();
    assert_round_trips::<choice::Com>();
}

#[test]
fn the_grammars_of_these_tests_do_too() {
    assert_round_trips::<books::Exp>();
    assert_round_trips::<books::Statement>();
    assert_round_trips::<books::Binary>();
    assert_round_trips::<binders::Term>();
}

fn assert_no_spare_brackets<T: Syntax>() {
    for phrase in assert_round_trips::<T>().iter().take(300) {
        let (text, mut open) = (phrase.to_string(), Vec::new());
        for (end, bracket) in text.match_indices(['(', ')']).filter(|_| !text.contains('"')) {
            let Some(start) = open.pop_if(|_| bracket == ")") else {
                open.push(end);
                continue;
            };
            let without = format!("{} {} {}", &text[..start], &text[start + 1..end], &text[end + 1..]);
            let reading = read::<Phrase<T>>(without.as_str().into());
            assert!(!reading.is_ok_and(|other| other.to_tree().is_same(&phrase.to_tree())), "{text} is {without}");
        }
    }
}

#[test]
fn no_pair_of_brackets_can_be_left_out() {
    assert_no_spare_brackets::<imp::Com>();
    assert_no_spare_brackets::<books::Exp>();
}
