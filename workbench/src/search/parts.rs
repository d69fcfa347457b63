//! The parts of a program, and how one is replaced.

use denota_domain::grammar::{Sort, Tree};

/// A part of a program: the positions of the fields and items that lead to it, its sort, and itself.
pub(super) struct Part<'a> {
    pub(super) path: Vec<usize>,
    pub(super) sort: Sort,
    pub(super) tree: &'a Tree,
}

pub(super) fn children(tree: &Tree, sort: Sort) -> Vec<(Sort, &Tree)> {
    match (tree, sort) {
        (Tree::Form(form), _) => form.production.fields.iter().copied().zip(&form.fields).collect(),
        (Tree::List(items), Sort::Sequence(item) | Sort::Optional(item)) => {
            items.iter().map(|tree| (*item, tree)).collect()
        }
        (Tree::List(items), Sort::Tuple(sorts)) => sorts.iter().copied().zip(items).collect(),
        _ => Vec::new(),
    }
}

/// Outermost first.
pub(super) fn parts(tree: &Tree, sort: Sort) -> Vec<Part<'_>> {
    let (mut parts, mut next) = (vec![Part { path: Vec::new(), sort, tree }], 0);
    while let Some(&Part { ref path, sort, tree }) = parts.get(next) {
        let inner = children(tree, sort).into_iter().enumerate();
        let inner = inner.map(|(position, (sort, tree))| Part { path: [path, &[position][..]].concat(), sort, tree });
        parts.extend(inner.collect::<Vec<_>>());
        next += 1;
    }
    parts
}

pub(super) fn replaced(tree: &Tree, path: &[usize], new: Tree) -> Tree {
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
