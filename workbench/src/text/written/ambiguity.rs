//! What the reader says of a text with two readings: the part where they differ, both of them, and what to declare.

use crate::text::{
    input::SyntaxError,
    readings::{ambiguous, outline, shortened},
};
use denota_domain::{
    Span,
    grammar::{
        Production, Tree,
        concrete::{Concrete, Part, WrittenForm},
    },
};

pub(super) fn ambiguity(grammar: &Concrete, readings: [&Tree; 2], span: Span) -> SyntaxError {
    let (readings, span) = narrowed(readings.map(std::slice::from_ref), span);
    let shown = |show: &dyn Fn(&Tree) -> String| {
        readings.map(|trees| trees.iter().map(|tree| format!("`{}`", shortened(&show(tree)))).collect::<Vec<_>>())
    };
    let mut texts = shown(&|tree| grammar.print_any(tree, true));
    if texts[0] == texts[1] {
        texts = shown(&outline);
    }
    let texts = texts.map(|parts| if parts.is_empty() { "nothing".to_owned() } else { parts.join(" then ") });
    ambiguous(span, texts, advice(grammar, readings))
}

/// How many phrases of a reading are shown.
const MOST_PHRASES: usize = 3;

/// The smallest parts that differ, and their place.
fn narrowed(mut readings: [&[Tree]; 2], mut span: Span) -> ([&[Tree]; 2], Span) {
    loop {
        let [ours, theirs] = readings;
        readings = match (ours, theirs) {
            ([Tree::List(ours)], [Tree::List(theirs)]) => differing(ours, theirs),
            ([Tree::Form(one)], [Tree::Form(other)]) if one.production.is_same(other.production) => {
                match differing(&one.fields, &other.fields) {
                    inner @ [[ours], [theirs]] if ours.span() == theirs.span() => inner,
                    _ => return (readings, span),
                }
            }
            _ => return (readings.map(|trees| &trees[..trees.len().min(MOST_PHRASES)]), span),
        };
        let places = readings.map(|trees| trees.first().and_then(Tree::span).zip(trees.last().and_then(Tree::span)));
        if let Some((first, last)) = places[0].or(places[1]) {
            span = Span::new(first.range().start..last.range().end);
        }
    }
}

/// The two lists, without the items at their starts and at their ends that are the same in both.
fn differing<'a>(mut ours: &'a [Tree], mut theirs: &'a [Tree]) -> [&'a [Tree]; 2] {
    if let ([_], [_]) = (ours, theirs) {
        return [ours, theirs];
    }
    while let (Some(one), Some(other)) = (ours.first(), theirs.first())
        && (ours.len(), theirs.len()) != (1, 1)
        && one.is_same(other)
    {
        (ours, theirs) = (&ours[1..], &theirs[1..]);
    }
    while let (Some((one, before)), Some((other, earlier))) = (ours.split_last(), theirs.split_last())
        && (ours.len(), theirs.len()) != (1, 1)
        && one.is_same(other)
    {
        (ours, theirs) = (before, earlier);
    }
    [ours, theirs]
}

/// The production of a phrase, inside any that only extend a category.
fn production(mut tree: &Tree) -> Option<&'static Production> {
    loop {
        let Tree::Form(form) = tree else { return None };
        match form.production.details {
            Some(details) if details.extends => tree = &form.fields[0],
            _ => return Some(form.production),
        }
    }
}

fn advice(grammar: &Concrete, readings: [&[Tree]; 2]) -> String {
    let form = |trees: &[Tree]| {
        let wanted = if let [only] = trees { production(only)? } else { return None };
        Some((
            wanted.name,
            grammar.forms().find(|form| form.production.is_some_and(|production| production.is_same(wanted)))?,
        ))
    };
    let declaration = match readings.map(form) {
        [Some(one), Some(other)] => between_forms([one, other]),
        [None, None] if readings.iter().all(|trees| !trees.is_empty()) => {
            "mark the inner form `nearest`, or give the list a separator or a closing word".to_owned()
        }
        _ => "give the list a separator or a closing word".to_owned(),
    };
    format!("write brackets, or in the language's `#[written(…)]`, {declaration}")
}

fn between_forms(forms: [(&str, &WrittenForm); 2]) -> String {
    let [(first, one), (second, other)] = forms;
    let opening = |form: &WrittenForm| if let Some(Part::Word(word)) = form.parts.first() { Some(*word) } else { None };
    let is_open = |form: &WrittenForm| form.is_open != [false; 2];
    let is_nested = (one.is_open[0] && other.is_open[1]) || (one.is_open[1] && other.is_open[0]);
    let without_level: Vec<_> = forms.iter().filter(|(_, form)| form.rank.is_none()).map(|(name, _)| *name).collect();
    if opening(one).is_some() && opening(one) == opening(other) && is_open(one) && !one.is_nearest && !other.is_nearest
    {
        let longer = if one.parts.len() < other.parts.len() { second } else { first };
        format!("mark `{longer}` as `nearest`, so that a part goes with the nearest form that can take it")
    } else if is_nested && !without_level.is_empty() {
        format!("give {} a level, such as `left = 5`, `right = 5` or `level = 5`", listed(&without_level))
    } else if is_nested && one.rank == other.rank && one.grouping.is_none() {
        format!("say how {} should group, with `left` or `right` in place of `level`", listed(&[first, second]))
    } else if first == second {
        format!("give `{first}` a word between its parts, or mark the form inside it `nearest`")
    } else {
        format!("give `{first}` or `{second}` a word that tells them apart")
    }
}

/// One name or two, in a sentence.
fn listed(names: &[&str]) -> String {
    match names {
        [first, second] if first != second => format!("`{first}` and `{second}`"),
        _ => format!("`{}`", names[0]),
    }
}
