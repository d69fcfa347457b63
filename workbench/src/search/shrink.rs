//! Shrinking: the shortest program that still fails, as far as small changes can find it.

use super::{
    enumeration::Enumeration,
    parts::{Part, children, parts, replaced},
    rules::{Rules, is_same_category},
};
use denota_domain::{
    Int,
    grammar::{Sort, Tree},
};
use std::collections::HashSet;

/// How many of the smallest phrases of a category are tried in place of each phrase.
const SIMPLEST: usize = 10;

/// `program`, with what `change` makes of its last expression. `None` if the program ends otherwise.
pub(super) fn last_expression(rules: &Rules, program: &Tree, change: impl FnOnce(&Tree) -> Tree) -> Option<Tree> {
    let (mut path, mut tree, mut sort) = (Vec::new(), program, rules.generator.sort);
    while rules.category(sort) != Some(rules.expression_category()) {
        let mut inner = children(tree, sort);
        let is_wrapper = matches!(tree, Tree::List(_)) || inner.len() == 1;
        (sort, tree) = inner.pop().filter(|_| is_wrapper)?;
        path.push(inner.len());
    }
    Some(replaced(program, &path, change(tree)))
}

fn without(items: &[Tree], position: usize) -> Tree {
    Tree::List([&items[..position], &items[position + 1..]].concat())
}

/// A change to a program: parts, by position, and what takes the place of each.
struct Edit {
    replacements: Vec<(usize, Tree)>,
    /// About how many bytes of text the edit saves.
    gain: isize,
}

/// The edits of one program.
struct Editor<'a> {
    rules: &'a Rules,
    /// The smallest phrases of each category.
    simplest: &'a [Vec<Tree>],
    parts: &'a [Part<'a>],
    /// The length of the text of each part.
    lengths: Vec<isize>,
    /// The position of one part from each set of parts that are written alike.
    distinct: Vec<usize>,
}

/// Shrinks `program` while `fails` holds, asking it at most `most_tries` times.
pub(super) fn shrink(rules: &Rules, mut program: Tree, mut most_tries: usize, mut fails: impl FnMut(&Tree) -> bool) {
    let categories = 0..rules.categories.len();
    let simplest: Vec<_> = categories.map(|category| Enumeration::phrases_of(rules, category, SIMPLEST)).collect();
    let (mut text, mut tried) = (rules.text(&program), HashSet::new());
    loop {
        let parts = parts(&program, rules.generator.sort);
        let candidates = Editor::new(rules, &simplest, &parts).edits().into_iter().map(|edit| {
            let apply = |tree, (position, new): (usize, _)| replaced(&tree, &parts[position].path, new);
            let tree = edit.replacements.into_iter().fold(program.clone(), apply);
            (rules.text(&tree), tree)
        });
        // The order is well founded, so shrinking ends.
        let fresh = candidates
            .filter(|(new_text, _)| (new_text.len(), new_text) < (text.len(), &text) && tried.insert(new_text.clone()));
        let found = fresh.take(most_tries).inspect(|_| most_tries -= 1).find(|(_, tree)| fails(tree));
        let Some(better) = found else { return };
        (text, program) = better;
    }
}

impl<'a> Editor<'a> {
    fn new(rules: &'a Rules, simplest: &'a [Vec<Tree>], parts: &'a [Part<'a>]) -> Self {
        let (texts, mut seen): (Vec<_>, _) = (parts.iter().map(|part| rules.text(part.tree)).collect(), HashSet::new());
        let distinct = (0..parts.len())
            .filter(|position| seen.insert((rules.category(parts[*position].sort), &texts[*position])))
            .collect();
        Self { rules, simplest, parts, lengths: texts.iter().map(|text| text.len() as isize).collect(), distinct }
    }

    /// The edits that make the program no longer. The edits that save most come first.
    fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for target in 0..self.parts.len() {
            edits.extend(self.by_other_phrases(target).chain(self.in_several_places(target)));
            edits.extend(self.simpler(target).into_iter().map(|new| self.edit(vec![(target, new)])));
        }
        edits.retain(|edit| edit.gain >= 0);
        edits.sort_by_key(|edit| -edit.gain);
        edits
    }

    fn edit(&self, replacements: Vec<(usize, Tree)>) -> Edit {
        let gains =
            replacements.iter().map(|(position, new)| self.lengths[*position] - self.rules.text(new).len() as isize);
        Edit { gain: gains.sum(), replacements }
    }

    fn category(&self, position: usize) -> Option<usize> {
        self.rules.category(self.parts[position].sort)
    }

    /// The parts within the part at `target`. They all come after it among the parts.
    fn inside(&self, target: usize) -> impl Iterator<Item = &Part<'a>> {
        self.parts[target + 1..].iter().filter(move |other| other.path.starts_with(&self.parts[target].path))
    }

    /// Any other phrase of the program may replace the part at `target`. That hoists a part, or inlines a definition.
    fn by_other_phrases(&self, target: usize) -> impl Iterator<Item = Edit> {
        let category = self.category(target);
        let others = self.distinct.iter().filter(move |other| category.is_some() && self.category(**other) == category);
        others.map(move |other| Edit {
            replacements: vec![(target, self.parts[*other].tree.clone())],
            gain: self.lengths[target] - self.lengths[*other],
        })
    }

    /// Edits of several parts: a name changes everywhere, and a parameter goes with its argument.
    fn in_several_places(&self, target: usize) -> Vec<Edit> {
        let (part, later) = (&self.parts[target], self.parts.iter().enumerate().skip(target));
        match (part.tree, part.sort) {
            (Tree::Identifier(old), _) => {
                let uses = later.filter(|(_, other)| matches!(other.tree, Tree::Identifier(name) if name == old));
                vec![
                    self.edit(
                        uses.map(|(position, _)| (position, Tree::Identifier(self.rules.variables[0]))).collect(),
                    ),
                ]
            }
            (Tree::List(items), Sort::Sequence(_)) => {
                let alike = later.filter_map(|(position, other)| match (other.tree, other.sort) {
                    (Tree::List(others), Sort::Sequence(_)) if others.len() == items.len() => {
                        (!other.path.starts_with(&part.path)).then_some((position, others))
                    }
                    _ => None,
                });
                let both = |(other, others): (usize, &'a Vec<Tree>)| {
                    (0..items.len())
                        .map(move |item| vec![(target, without(items, item)), (other, without(others, item))])
                };
                alike.flat_map(both).map(|replacements| self.edit(replacements)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What else might stand in the place of the part at `target`.
    fn simpler(&self, target: usize) -> Vec<Tree> {
        let part = &self.parts[target];
        match (part.tree, part.sort) {
            _ if let Some(category) = self.category(target) => {
                let mut phrases = self.simplest[category].clone();
                for (_, rule) in self.rules.of_category(category) {
                    if let &[sort] = rule.production.fields
                        && sort.is_category()
                    {
                        let fitting = self.inside(target).filter(|other| is_same_category(other.sort, sort));
                        phrases.extend(fitting.take(SIMPLEST).map(|other| rule.form(vec![other.tree.clone()])));
                    }
                }
                phrases
            }
            (Tree::List(items), Sort::Sequence(item)) => {
                let spliced = self.inside(target).filter_map(|other| match (other.tree, other.sort) {
                    (Tree::List(inner), Sort::Sequence(sort)) if is_same_category(*sort, *item) => {
                        let position = other.path[part.path.len()];
                        Some(Tree::List([&items[..position], inner, &items[position + 1..]].concat()))
                    }
                    _ => None,
                });
                (0..items.len()).map(|position| without(items, position)).chain(spliced).collect()
            }
            (Tree::List(_), Sort::Optional(_)) => vec![Tree::List(Vec::new())],
            (Tree::Integer(number), _) => {
                let half = number.quotient(&Int::from(2));
                [0, 1, 2].map(Int::from).into_iter().chain(half).map(Tree::Integer).collect()
            }
            (Tree::Boolean(_), _) => vec![Tree::Boolean(false)],
            (Tree::Text(text), _) => vec![Tree::Text(String::new()), Tree::Text(text.chars().skip(1).collect())],
            (Tree::Identifier(name), _) => {
                let initial = self.rules.initial_names.iter().map(|known| known.name);
                let others = if initial.clone().any(|known| known == *name) { 4 * SIMPLEST } else { 0 };
                self.rules.variables.iter().copied().chain(initial.take(others)).map(Tree::Identifier).collect()
            }
            _ => Vec::new(),
        }
    }
}
