//! Finds the binder of each identifier in a tree. Identifiers are numbered in the order of the fields.

use super::grammar::{Form, Sort, Tree};
use crate::{heap::stack::with_stack, names::identifier::Ide};
use std::{any::TypeId, collections::HashMap};

/// The name space of an identifier for which none is declared.
pub const VARIABLES: &str = "variable";

pub(super) struct Occurrence {
    pub(super) name: Ide,
    pub(super) space: &'static str,
    pub(super) role: Role,
    /// Its own number, or that of the first binder which must keep the same name, as in the pattern `x | x`.
    pub(super) first: usize,
    /// The categories in which it is a whole phrase, each with the number of forms that make it one.
    pub(super) whole: Vec<(TypeId, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Free,
    Bound(usize),
    Binder { is_visible_outside: bool },
}

/// The binders around some point, innermost last.
#[derive(Default)]
pub(super) struct InScope(HashMap<(&'static str, Ide), Vec<usize>>);

impl InScope {
    pub(super) fn binders(&self, space: &'static str, name: Ide) -> impl DoubleEndedIterator<Item = usize> {
        self.0.get(&(space, name)).into_iter().flatten().copied()
    }
}

/// A tree with only what matters for scope.
enum Outline {
    Identifier(usize),
    /// Parts, each with the binders that have it in their scope.
    Parts(Vec<(Vec<usize>, Outline)>),
    /// Items, each with the binders that have the later ones in their scope.
    InOrder(Vec<(Vec<usize>, Outline)>),
}

/// What a field says of the identifiers directly in it.
#[derive(Clone, Copy)]
struct Field {
    space: &'static str,
    binds: bool,
    has_later_items: bool,
}

const PLAIN: Field = Field { space: VARIABLES, binds: false, has_later_items: false };

#[derive(Default)]
struct Survey(Vec<Occurrence>);

impl Survey {
    /// The outline of a tree, and the binders that it offers to the form around it.
    fn outline(&mut self, tree: &Tree, field: Field) -> (Outline, Vec<usize>) {
        match tree {
            Tree::Identifier(name) => {
                let role = if field.binds { Role::Binder { is_visible_outside: false } } else { Role::Free };
                self.0.push(Occurrence {
                    name: *name,
                    space: field.space,
                    role,
                    first: self.0.len(),
                    whole: Vec::new(),
                });
                (Outline::Identifier(self.0.len() - 1), Vec::from_iter(field.binds.then(|| self.0.len() - 1)))
            }
            Tree::List(items) => {
                let inner = Field { has_later_items: false, ..field };
                let items: Vec<_> = items.iter().map(|item| self.outline(item, inner)).collect();
                let offered = items.iter().flat_map(|(_, offered)| offered).copied().collect();
                let items = items.into_iter();
                match field.has_later_items {
                    true => (Outline::InOrder(items.map(|(item, offered)| (offered, item)).collect()), offered),
                    false => (Outline::Parts(items.map(|(item, _)| (Vec::new(), item)).collect()), offered),
                }
            }
            Tree::Form(form) => with_stack(|| self.form(form)),
            _ => (Outline::Parts(Vec::new()), Vec::new()),
        }
    }

    fn form(&mut self, form: &Form) -> (Outline, Vec<usize>) {
        let (production, first) = (form.production, self.0.len());
        let field = |position| Field {
            space: production.space(position),
            binds: production.has_binders(position),
            has_later_items: production.scopes().iter().any(|scope| scope.binder == position && scope.has_later_items),
        };
        let fields = form.fields.iter().enumerate().map(|(position, tree)| self.outline(tree, field(position)));
        let (outlines, offered): (Vec<_>, Vec<_>) = fields.unzip();
        self.note_whole(form, first);
        if production.scopes().is_empty() && offered.iter().filter(|names| !names.is_empty()).count() > 1 {
            self.join_namesakes(offered.iter().flatten().copied());
        }
        let in_scope = |position| {
            let scopes = production.scopes().iter().filter(|scope| scope.fields.contains(&position));
            scopes.flat_map(|scope| &offered[scope.binder]).copied().collect()
        };
        let parts = outlines.into_iter().enumerate().map(|(position, outline)| (in_scope(position), outline)).collect();
        let hands_on = |position: &usize| match production.details {
            Some(details) => details.extends || details.declares.contains(position),
            None => false,
        };
        (
            Outline::Parts(parts),
            (0..offered.len()).filter(hands_on).flat_map(|field| &offered[field]).copied().collect(),
        )
    }

    fn join_namesakes(&mut self, binders: impl Iterator<Item = usize>) {
        let mut firsts = HashMap::new();
        for binder in binders {
            let found = &mut self.0[binder];
            found.first = *firsts.entry((found.space, found.name)).or_insert(binder);
        }
    }

    /// Notes that the identifier at `first` is all of `form`, if it is.
    fn note_whole(&mut self, form: &Form, first: usize) {
        let (Some(details), Some(only), [found]) =
            (form.production.details, form.production.transparent(), &mut self.0[first..])
        else {
            return;
        };
        let (mut inner, mut depth) = (&form.fields[0], 1);
        while let Tree::Form(form) = inner
            && form.production.transparent().is_some()
        {
            (inner, depth) = (&form.fields[0], depth + 1);
        }
        if let (Sort::Category(owner), Tree::Identifier(_), Sort::Identifier | Sort::Category(_)) =
            (details.owner, inner, only)
        {
            found.whole.push((owner().id, depth));
        }
    }

    fn resolve(&mut self, outline: Outline, in_scope: &mut InScope, at_free: &mut dyn FnMut(&Occurrence, &InScope)) {
        let mut entered = Vec::new();
        match outline {
            Outline::Identifier(position) if self.0[position].role == Role::Free => {
                let found = &mut self.0[position];
                match in_scope.binders(found.space, found.name).next_back() {
                    Some(binder) => found.role = Role::Bound(binder),
                    None => at_free(found, in_scope),
                }
            }
            Outline::Identifier(_) => {}
            Outline::Parts(parts) => {
                for (binders, part) in parts {
                    self.enter(&binders, in_scope);
                    with_stack(|| self.resolve(part, in_scope, at_free));
                    self.leave(&binders, in_scope);
                }
            }
            Outline::InOrder(items) => {
                for (binders, item) in items {
                    with_stack(|| self.resolve(item, in_scope, at_free));
                    self.enter(&binders, in_scope);
                    entered.extend(binders);
                }
            }
        }
        self.leave(&entered, in_scope);
    }

    fn enter(&self, binders: &[usize], in_scope: &mut InScope) {
        for binder in binders {
            in_scope.0.entry((self.0[*binder].space, self.0[*binder].name)).or_default().push(*binder);
        }
    }

    fn leave(&self, binders: &[usize], in_scope: &mut InScope) {
        for binder in binders {
            in_scope.0.entry((self.0[*binder].space, self.0[*binder].name)).or_default().pop();
        }
    }
}

/// Every identifier of `tree`. `at_free` is told of each free one, and of the binders around it.
pub(super) fn occurrences(tree: &Tree, at_free: &mut dyn FnMut(&Occurrence, &InScope)) -> Vec<Occurrence> {
    let mut survey = Survey::default();
    let (outline, offered) = survey.outline(tree, PLAIN);
    offered.into_iter().for_each(|binder| survey.0[binder].role = Role::Binder { is_visible_outside: true });
    survey.resolve(outline, &mut InScope::default(), at_free);
    survey.0
}

/// The names that a field puts in scope if a `binds` names it, each with its name space. `space` is the field's.
pub fn offered_names(field: &Tree, space: &'static str) -> Vec<(&'static str, Ide)> {
    let mut survey = Survey::default();
    let (outline, offered) = survey.outline(field, Field { space, binds: true, has_later_items: false });
    // Resolving takes the outline apart, where dropping it would recurse.
    survey.resolve(outline, &mut InScope::default(), &mut |_, _| {});
    offered.into_iter().map(|binder| (survey.0[binder].space, survey.0[binder].name)).collect()
}

/// Given the number of an identifier, it may give what replaces it, and how many forms around it go with it.
type Change<'a> = &'a mut dyn FnMut(usize) -> Option<(usize, Tree)>;

pub(super) fn with_identifiers(tree: &Tree, change: Change<'_>) -> Tree {
    fn rebuilt(tree: &Tree, next: &mut usize, change: Change<'_>) -> (usize, Tree) {
        let mut all = |parts: &[Tree]| -> Vec<_> {
            with_stack(|| parts.iter().map(|part| rebuilt(part, next, change)).collect())
        };
        let trees = |parts: Vec<(usize, Tree)>| parts.into_iter().map(|(_, part)| part).collect();
        match tree {
            Tree::Identifier(_) => {
                *next += 1;
                change(*next - 1).unwrap_or_else(|| (0, tree.clone()))
            }
            Tree::List(items) => (0, Tree::List(trees(all(items)))),
            Tree::Form(form) => match all(&form.fields) {
                fields if matches!(fields[..], [(1.., _)]) => (fields[0].0 - 1, fields[0].1.clone()),
                fields => (0, Tree::form(form.production, trees(fields), form.span)),
            },
            atom => (0, atom.clone()),
        }
    }
    rebuilt(tree, &mut 0, change).1
}
