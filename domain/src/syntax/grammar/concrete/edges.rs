//! Finds where forms meet: which phrases lie at their edges, which forms are open, and which go on from others.

use super::{Concrete, Edge, Filler, PARENTHESES, Part, WrittenForm, parts::bracket_form};
use crate::syntax::grammar::details::Repeat;
use std::{collections::BTreeSet, mem::discriminant};

/// Marks each phrase among `parts`, which themselves lie at `outer`. Gives the categories that may come first and last.
fn mark_parts(parts: &mut [Part], outer: Edge, operands: &[(usize, u8)], found: &mut [BTreeSet<usize>; 2]) {
    let visible: Vec<_> = (0..parts.len()).filter(|position| !matches!(parts[*position], Part::Space)).collect();
    let is_phrase: Vec<_> = parts.iter().map(|part| matches!(part, Part::Slot(_, Filler::Phrase(..)))).collect();
    let is_optional: Vec<_> = parts.iter().map(Part::is_optional).collect();
    for (index, position) in visible.iter().copied().enumerate() {
        let (before, after) = (&visible[..index], &visible[index + 1..]);
        let sides = [before, after].map(|others| others.iter().all(|other| is_optional[*other]));
        let is_outermost = [0, 1].map(|side| outer.is_outermost[side] && sides[side]);
        // In `op _ _`, the first operand has the second straight after it.
        let is_before_phrase = !before.is_empty() && after.first().is_some_and(|next| is_phrase[*next]);
        let is_in_row = is_before_phrase || (outer.is_in_row && sides == [true; 2]);
        if let Part::Slot(slot, filler) = &mut parts[position] {
            let declared = operands.iter().find(|(field, _)| field == slot);
            let least = declared.map_or(outer.least, |(_, level)| u16::from(*level) + 2);
            mark_filler(filler, Edge { is_outermost, is_in_row, least, ..outer }, found);
        }
    }
}

fn mark_filler(filler: &mut Filler, edge: Edge, found: &mut [BTreeSet<usize>; 2]) {
    match filler {
        Filler::Atom(_) => {}
        Filler::Phrase(category, marked) => {
            *marked = edge;
            (0..2).filter(|side| edge.is_outermost[*side]).for_each(|side| found[side].extend([*category]));
        }
        Filler::Together { parts, .. } => mark_parts(parts, edge, &[], found),
        Filler::Items { item: inner, repeat: Repeat::AtMostOnce, .. } | Filler::UnlessEmpty(inner) => {
            mark_filler(inner, edge, found)
        }
        // Between brackets, a separator is enough to keep the items apart.
        Filler::Items { item, separator, .. } => {
            let is_in_row = edge.is_outermost != [false; 2] || separator.is_none();
            mark_filler(item, Edge { is_in_row, separator: *separator, ..edge }, found);
        }
    }
}

/// The word with which `longer` goes on, if it starts as all of `shorter` does.
fn goes_on(shorter: &WrittenForm, longer: &WrittenForm) -> Option<&'static str> {
    let visible = |form| WrittenForm::visible_parts(form);
    let mut rest = visible(longer);
    let is_alike = |part: &Part| match (part, rest.next()) {
        (Part::Word(word), Some(Part::Word(other))) => word == other,
        (Part::Slot(_, Filler::Phrase(one, _)), Some(Part::Slot(_, Filler::Phrase(other, _)))) => one == other,
        (Part::Slot(_, one), Some(Part::Slot(_, other))) => discriminant(one) == discriminant(other),
        _ => false,
    };
    visible(shorter).all(is_alike).then(|| rest.next()?.first_word())?
}

/// If `longer` goes on from `shorter` and either is `nearest`, makes the two read as one form with an optional end.
fn yield_to(shorter: &mut WrittenForm, longer: &mut WrittenForm) {
    let Some(word) = goes_on(shorter, longer).filter(|_| shorter.is_nearest || longer.is_nearest) else { return };
    shorter.yields_to.push(word);
    let mut visible = longer.parts.iter_mut().filter(|part| !matches!(part, Part::Space));
    if let Some(Part::Slot(_, Filler::Phrase(_, edge))) = visible.nth(shorter.visible_parts().count().saturating_sub(1))
    {
        edge.is_outermost[1] = true;
    }
}

impl WrittenForm {
    pub(super) fn visible_parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| !matches!(part, Part::Space))
    }
}

impl Concrete {
    pub(super) fn find_edges(&mut self) -> Result<(), String> {
        // For each form of each category, the categories with which it may begin and end.
        let mut edges: Vec<Vec<[BTreeSet<usize>; 2]>> = Vec::new();
        for forms in &mut self.categories {
            let mark = |form: &mut WrittenForm| {
                let mut found = Default::default();
                mark_parts(
                    &mut form.parts,
                    Edge { is_outermost: [true; 2], ..Edge::default() },
                    form.operands,
                    &mut found,
                );
                found
            };
            edges.push(forms.forms.iter_mut().map(mark).collect());
        }
        for (category, forms) in self.categories.iter_mut().enumerate() {
            for (form, outermost) in forms.forms.iter_mut().zip(&edges[category]) {
                form.is_open = [0, 1].map(|side| leads_to(category, &outermost[side], side, &edges));
            }
            share_groupings(&mut forms.forms).map_err(|level| {
                format!("level {level} of `{}` groups both to the left and to the right", forms.category.name)
            })?;
            let count = forms.forms.len();
            for pair in (0..count).flat_map(|one| (0..count).map(move |other| [one, other])) {
                if let Ok([shorter, longer]) = forms.forms.get_disjoint_mut(pair) {
                    yield_to(shorter, longer);
                }
            }
            // A book may have `(E)` as a production, with an equation of its own.
            let is_parentheses = |form: &WrittenForm| {
                let parts: Vec<_> = form.visible_parts().collect();
                match parts[..] {
                    [Part::Word("("), Part::Slot(_, Filler::Phrase(inner, _)), Part::Word(")")] => *inner == category,
                    _ => false,
                }
            };
            let needs_brackets = forms.forms.iter().any(|form| form.is_open != [false; 2] || form.is_nearest)
                && !forms.forms.iter().any(is_parentheses);
            if needs_brackets
                && forms.category.conventions.brackets.is_empty()
                && forms.forms.iter().all(|form| form.production.is_some())
            {
                forms.forms.push(bracket_form(PARENTHESES, category));
            }
        }
        Ok(())
    }
}

/// Whether a phrase of one of the categories in `start` may have one of `goal` at this side.
fn leads_to(goal: usize, start: &BTreeSet<usize>, side: usize, edges: &[Vec<[BTreeSet<usize>; 2]>]) -> bool {
    let (mut reached, mut waiting) = (BTreeSet::new(), Vec::from_iter(start.iter().copied()));
    while let Some(category) = waiting.pop() {
        if reached.insert(category) {
            waiting.extend(edges[category].iter().flat_map(|outermost| &outermost[side]));
        }
    }
    reached.contains(&goal)
}

/// A level groups as any of its forms says. The error is a level whose forms disagree.
fn share_groupings(forms: &mut [WrittenForm]) -> Result<(), u16> {
    let declared: Vec<_> = forms.iter().filter_map(|form| form.rank.zip(form.grouping)).collect();
    for (rank, grouping) in declared {
        for form in forms.iter_mut().filter(|form| form.rank == Some(rank)) {
            if *form.grouping.get_or_insert(grouping) != grouping {
                return Err(rank - 2);
            }
        }
    }
    Ok(())
}
