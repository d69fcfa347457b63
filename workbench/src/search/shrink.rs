//! Shrinking: the shortest program that still fails, as far as small changes can find it.

use super::{enumeration::Enumeration, rules::Rules};
use denota_domain::{
    Int,
    grammar::{Sort, Tree},
};
use std::collections::HashSet;

/// How many of the smallest phrases of a category are tried in place of each phrase.
const SIMPLEST: usize = 10;

/// A part of a program: the positions of the fields and items that lead to it, its sort, and itself.
struct Part<'a> {
    path: Vec<usize>,
    sort: Sort,
    tree: &'a Tree,
}

fn children(tree: &Tree, sort: Sort) -> Vec<(Sort, &Tree)> {
    match (tree, sort) {
        (Tree::Form(form), _) => form.production.fields.iter().copied().zip(&form.fields).collect(),
        (Tree::List(items), Sort::Sequence(item)) => items.iter().map(|tree| (*item, tree)).collect(),
        (Tree::List(items), Sort::Tuple(sorts)) => sorts.iter().copied().zip(items).collect(),
        _ => Vec::new(),
    }
}

/// Outermost first.
fn parts(tree: &Tree, sort: Sort) -> Vec<Part<'_>> {
    let (mut parts, mut next) = (vec![Part { path: Vec::new(), sort, tree }], 0);
    while let Some(&Part { ref path, sort, tree }) = parts.get(next) {
        let inner = children(tree, sort).into_iter().enumerate();
        let inner = inner.map(|(position, (sort, tree))| Part { path: [path, &[position][..]].concat(), sort, tree });
        parts.extend(inner.collect::<Vec<_>>());
        next += 1;
    }
    parts
}

fn replaced(tree: &Tree, path: &[usize], new: Tree) -> Tree {
    let Some((&position, rest)) = path.split_first() else { return new };
    let with = |items: &[Tree]| {
        let mut items = items.to_vec();
        items[position] = replaced(&items[position], rest, new);
        items
    };
    match tree {
        Tree::Form(form) => Tree::form(form.production, with(&form.fields), None),
        Tree::List(items) => Tree::List(with(items)),
        atom => atom.clone(),
    }
}

/// `program`, with its last expression given to `change`. It is `None` if the program ends otherwise.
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

struct Shrinker<'a> {
    rules: &'a Rules,
    /// For each category.
    simplest: Vec<Vec<Tree>>,
}

/// Shrinks `program` while `fails` holds, asking it at most `patience` times.
pub(super) fn shrink(rules: &Rules, mut program: Tree, mut patience: usize, mut fails: impl FnMut(&Tree) -> bool) {
    let simplest = (0..rules.categories.len()).map(|category| Enumeration::phrases_of(rules, category, SIMPLEST));
    let shrinker = Shrinker { rules, simplest: simplest.collect() };
    let (mut text, mut tried) = (rules.text(&program), HashSet::new());
    loop {
        let candidates = shrinker.candidates(&program).into_iter().map(|tree| (rules.text(&tree), tree));
        let mut shorter: Vec<_> = candidates.filter(|(own, _)| (own.len(), own) < (text.len(), &text)).collect();
        shorter.sort_by(|(left, _), (right, _)| (left.len(), left).cmp(&(right.len(), right)));
        let fresh = shorter.into_iter().filter(|(own, _)| tried.insert(own.clone()));
        let found = fresh.take(patience).inspect(|_| patience -= 1).find(|(_, tree)| fails(tree));
        let Some(better) = found else { return };
        (text, program) = better;
    }
}

impl Shrinker<'_> {
    fn candidates(&self, program: &Tree) -> Vec<Tree> {
        let (all, mut candidates) = (parts(program, self.rules.generator.sort), Vec::new());
        for part in &all {
            candidates.extend(self.alternatives(part, &all).into_iter().map(|new| replaced(program, &part.path, new)));
            if let Tree::Identifier(old) = part.tree {
                let uses = all.iter().filter(|other| matches!(other.tree, Tree::Identifier(name) if name == old));
                let renamed = |tree: Tree, other: &Part<'_>| {
                    replaced(&tree, &other.path, Tree::Identifier(self.rules.variables[0]))
                };
                candidates.push(uses.fold(program.clone(), renamed));
            }
            // A parameter goes together with its argument.
            for other in all.iter().filter(|other| other.path < part.path && !part.path.starts_with(&other.path)) {
                if let (Tree::List(own), Sort::Sequence(_), Tree::List(others), Sort::Sequence(_)) =
                    (part.tree, part.sort, other.tree, other.sort)
                    && own.len() == others.len()
                {
                    candidates.extend((0..own.len()).map(|position| {
                        let once = replaced(program, &part.path, without(own, position));
                        replaced(&once, &other.path, without(others, position))
                    }));
                }
            }
        }
        candidates
    }

    /// What might stand in the place of `part`. Any other phrase of the program might, which also inlines.
    fn alternatives(&self, part: &Part<'_>, all: &[Part<'_>]) -> Vec<Tree> {
        let category = self.rules.category(part.sort);
        match (part.tree, part.sort) {
            _ if let Some(own) = category => {
                let of_category =
                    |category| all.iter().filter(move |other| self.rules.category(other.sort) == category);
                let mut phrases: Vec<_> =
                    of_category(category).map(|other| other.tree).chain(&self.simplest[own]).cloned().collect();
                for (_, rule) in self.rules.of_category(own) {
                    if let &[sort @ Sort::Category(_)] = rule.production.fields {
                        let inside =
                            of_category(self.rules.category(sort)).filter(|other| other.path.starts_with(&part.path));
                        phrases.extend(inside.map(|other| rule.form(vec![other.tree.clone()])));
                    }
                }
                phrases
            }
            (Tree::List(items), Sort::Sequence(item)) => {
                let inside =
                    all.iter().filter(|other| other.path.len() > part.path.len() && other.path.starts_with(&part.path));
                let spliced = inside.filter_map(|other| match (other.tree, other.sort) {
                    (Tree::List(inner), Sort::Sequence(own)) if self.is_same_category(*own, *item) => {
                        let position = other.path[part.path.len()];
                        Some(Tree::List([&items[..position], inner, &items[position + 1..]].concat()))
                    }
                    _ => None,
                });
                (0..items.len()).map(|position| without(items, position)).chain(spliced).collect()
            }
            (Tree::Integer(number), _) => {
                let half = number.quotient(&Int::from(2));
                [0, 1, 2].map(Int::from).into_iter().chain(half).map(Tree::Integer).collect()
            }
            (Tree::Boolean(_), _) => vec![Tree::Boolean(false)],
            (Tree::Text(text), _) => vec![Tree::Text(String::new()), Tree::Text(text.chars().skip(1).collect())],
            (Tree::Identifier(own), _) => {
                let names = self.rules.names.iter().map(|name| name.name);
                let others = if names.clone().any(|name| name == *own) { 4 * SIMPLEST } else { 0 };
                self.rules.variables.iter().copied().chain(names.take(others)).map(Tree::Identifier).collect()
            }
            _ => Vec::new(),
        }
    }

    fn is_same_category(&self, left: Sort, right: Sort) -> bool {
        self.rules.category(left).is_some_and(|category| self.rules.category(right) == Some(category))
    }
}
