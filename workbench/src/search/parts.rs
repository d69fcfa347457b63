//! The parts of a program, and how to replace a part.

use denota_domain::grammar::{Sort, Tree};

/// A part of a program: the positions of the fields and items that lead to it, its sort, and its tree.
pub(super) struct Part<'a> {
    pub(super) path: Vec<usize>,
    pub(super) sort: Sort,
    pub(super) tree: &'a Tree,
}

/// Room for the pieces of most programs.
const USUAL_PIECES: usize = 64;

fn each_child<'a>(tree: &'a Tree, sort: Sort, mut visit: impl FnMut(Sort, &'a Tree)) {
    let (sorts, trees) = match (tree, sort) {
        (Tree::Form(form), _) => (form.production.fields, &form.fields),
        (Tree::List(items), Sort::Tuple(sorts)) => (sorts, items),
        (Tree::List(items), Sort::Sequence(item) | Sort::Optional(item)) => {
            return items.iter().for_each(|tree| visit(*item, tree));
        }
        _ => return,
    };
    sorts.iter().zip(trees).for_each(|(sort, tree)| visit(*sort, tree));
}

pub(super) fn children(tree: &Tree, sort: Sort) -> Vec<Piece<'_>> {
    let mut children = Vec::new();
    each_child(tree, sort, |sort, child| children.push((sort, child)));
    children
}

/// All the parts of `tree`, outermost first.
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

/// A part with no path, which takes much less time to list.
pub(super) type Piece<'a> = (Sort, &'a Tree);

/// The whole, and then the pieces of each part in turn.
pub(super) fn pieces(tree: &Tree, sort: Sort) -> Vec<Piece<'_>> {
    fn add<'a>(tree: &'a Tree, sort: Sort, all: &mut Vec<Piece<'a>>) {
        all.push((sort, tree));
        each_child(tree, sort, |sort, child| add(child, sort, all));
    }
    let mut all = Vec::with_capacity(USUAL_PIECES);
    add(tree, sort, &mut all);
    all
}

/// The path to one of the pieces of `tree`.
pub(super) fn path_to(tree: &Tree, piece: &Tree) -> Vec<usize> {
    fn find(tree: &Tree, piece: &Tree, path: &mut Vec<usize>) -> bool {
        let inside = match tree {
            Tree::Form(form) => &form.fields[..],
            Tree::List(items) => items,
            _ => &[],
        };
        std::ptr::eq(tree, piece)
            || inside.iter().position(|child| find(child, piece, path)).map(|position| path.push(position)).is_some()
    }
    let mut path = Vec::new();
    find(tree, piece, &mut path);
    path.reverse();
    path
}

/// The number of forms in `tree`.
pub(super) fn forms_in(tree: &Tree) -> usize {
    match tree {
        Tree::Form(form) => 1 + form.fields.iter().map(forms_in).sum::<usize>(),
        Tree::List(items) => items.iter().map(forms_in).sum(),
        _ => 0,
    }
}

/// Whether `tree` has more than `most` forms and lists one inside another.
pub(super) fn is_deeper_than(most: usize, tree: &Tree) -> bool {
    let inside = match tree {
        Tree::Form(form) => &form.fields,
        Tree::List(items) => items,
        _ => return false,
    };
    most == 0 || inside.iter().any(|child| is_deeper_than(most - 1, child))
}
