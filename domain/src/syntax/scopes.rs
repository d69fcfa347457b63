//! Finds the binder of each identifier in a tree. Identifiers are numbered in the order of the fields.
//!
//! It works from the leaves up: each part gives the uses that are still free and the binders that it offers. Two
//! tables are always matched or merged by going through the smaller, so long chains take about linear time.

use super::grammar::{CategoryKey, Form, Production, Sort, Tree};
use crate::{heap::stack::with_stack, names::identifier::Ide};
use indexmap::IndexMap;
use std::{mem, ops::Range};

/// The name space of an identifier for which none is declared.
pub const VARIABLES: &str = "variable";

/// An identifier with its name space.
pub(super) type Name = (&'static str, Ide);

pub(super) struct Occurrence {
    pub(super) name: Ide,
    pub(super) space: &'static str,
    pub(super) role: Role,
    /// Its own number, or that of the first binder which must keep the same name, as in the pattern `x | x`.
    pub(super) first: usize,
    /// The categories in which it is a whole phrase, innermost first, each with the number of forms that make it one.
    pub(super) whole: Vec<(CategoryKey, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Free,
    Bound(usize),
    Binder { is_visible_outside: bool },
}

/// Binders that are offered together: a single one, or those of two earlier groups.
enum Group {
    Binder(usize),
    Union(usize, usize),
}

/// The binders that a part offers to the form around it.
#[derive(Default)]
struct Offered {
    group: Option<usize>,
    /// The last binder of each name, which hides the others.
    last: IndexMap<Name, usize>,
}

/// What is known of a part of the tree, before the forms around it are seen.
#[derive(Default)]
struct Part {
    identifiers: Range<usize>,
    free: IndexMap<Name, Vec<usize>>,
    offered: Offered,
}

/// What a field says of the identifiers and the lists directly in it.
#[derive(Clone, Copy)]
struct Field {
    space: &'static str,
    binds: bool,
    has_later_items: bool,
    /// Whether the items of a list are the parts of a pattern, whose namesakes keep one name.
    is_pattern: bool,
}

impl Field {
    const PLAIN: Self = Self { space: VARIABLES, binds: false, has_later_items: false, is_pattern: false };

    fn of(production: &Production, position: usize) -> Self {
        let (binds, scopes) = (production.has_binders(position), production.scopes());
        Self {
            space: production.space(position),
            binds,
            has_later_items: scopes.iter().any(|scope| scope.binder == position && scope.has_later_items),
            is_pattern: binds && (scopes.is_empty() || !has_bare_identifiers(production.fields[position])),
        }
    }
}

fn has_bare_identifiers(sort: Sort) -> bool {
    match sort {
        Sort::Identifier => true,
        Sort::Sequence(item) | Sort::Optional(item) => has_bare_identifiers(*item),
        Sort::Tuple(items) => items.iter().copied().any(has_bare_identifiers),
        Sort::Integer(_) | Sort::Boolean | Sort::Text | Sort::Category(_) | Sort::Made(_) => false,
    }
}

/// Whether a form offers the binders of this field to the form around it.
fn hands_on(production: &Production, position: usize) -> bool {
    production.details.is_some_and(|details| details.extends || details.declares.contains(&position))
}

/// The identifiers of a tree, and the scopes of its binders.
#[derive(Default)]
pub(super) struct Scopes {
    pub(super) occurrences: Vec<Occurrence>,
    groups: Vec<Group>,
    /// Each has a group, and identifiers that are in its scope.
    reaches: Vec<(usize, Range<usize>)>,
}

impl Scopes {
    pub(super) fn of(tree: &Tree) -> Self {
        let mut scopes = Self::default();
        let mut visible = Vec::from_iter(scopes.part(tree, Field::PLAIN).offered.group);
        while let Some(group) = visible.pop() {
            match scopes.groups[group] {
                Group::Binder(binder) => scopes.occurrences[binder].role = Role::Binder { is_visible_outside: true },
                Group::Union(earlier, later) => visible.extend([earlier, later]),
            }
        }
        for position in 0..scopes.occurrences.len() {
            scopes.occurrences[position].first = scopes.first_namesake(position);
        }
        scopes
    }

    /// Each binder that has one of `uses` in its scope, with the first such use. `uses` are in order.
    pub(super) fn binders_around(&self, uses: &[usize]) -> Vec<(usize, usize)> {
        const NONE: usize = usize::MAX;
        let mut firsts = vec![NONE; self.groups.len()];
        for (group, reach) in &self.reaches {
            let first = uses.get(uses.partition_point(|position| *position < reach.start));
            if let Some(first) = first.filter(|first| reach.contains(first)) {
                firsts[*group] = firsts[*group].min(*first);
            }
        }
        let mut found = Vec::new();
        for (number, group) in self.groups.iter().enumerate().rev() {
            match (group, firsts[number]) {
                (_, NONE) => {}
                (Group::Binder(binder), first) => found.push((*binder, first)),
                (Group::Union(earlier, later), first) => {
                    firsts[*earlier] = firsts[*earlier].min(first);
                    firsts[*later] = firsts[*later].min(first);
                }
            }
        }
        found
    }

    fn part(&mut self, tree: &Tree, field: Field) -> Part {
        let start = self.occurrences.len();
        let part = match tree {
            Tree::Identifier(name) => self.identifier(*name, field),
            Tree::List(items) => self.list(items, field),
            Tree::Form(form) => with_stack(|| self.form(form)),
            Tree::Integer(_) | Tree::Boolean(_) | Tree::Text(_) => Part::default(),
        };
        Part { identifiers: start..self.occurrences.len(), ..part }
    }

    fn identifier(&mut self, name: Ide, Field { space, binds, .. }: Field) -> Part {
        let (position, mut part) = (self.occurrences.len(), Part::default());
        let role = if binds { Role::Binder { is_visible_outside: false } } else { Role::Free };
        self.occurrences.push(Occurrence { name, space, role, first: position, whole: Vec::new() });
        if binds {
            part.offered.group = Some(self.add_group(Group::Binder(position)));
            part.offered.last.insert((space, name), position);
        } else {
            part.free.insert((space, name), vec![position]);
        }
        part
    }

    fn list(&mut self, items: &[Tree], field: Field) -> Part {
        let mut whole = Part::default();
        for item in items {
            let mut item = self.part(item, Field { has_later_items: false, ..field });
            if field.has_later_items {
                self.bind(&whole.offered, &mut item.free, item.identifiers.clone());
            }
            self.append(&mut whole, item, field.is_pattern && !field.has_later_items);
        }
        whole
    }

    fn form(&mut self, form: &Form) -> Part {
        let production = form.production;
        let fields = form.fields.iter().enumerate();
        let mut parts: Vec<_> =
            fields.map(|(position, tree)| self.part(tree, Field::of(production, position))).collect();
        self.note_whole(form);
        // A later `binds` hides an earlier one, and so has the first pick of the uses.
        for scope in production.scopes().iter().rev() {
            let offered = mem::take(&mut parts[scope.binder].offered);
            for field in scope.fields {
                let Part { free, identifiers, .. } = &mut parts[*field];
                self.bind(&offered, free, identifiers.clone());
            }
            parts[scope.binder].offered = offered;
        }
        let mut whole = Part::default();
        for (position, mut part) in parts.into_iter().enumerate() {
            if !hands_on(production, position) {
                part.offered = Offered::default();
            }
            self.append(&mut whole, part, production.scopes().is_empty());
        }
        whole
    }

    /// Notes that the latest identifier is all of `form`, if it is.
    fn note_whole(&mut self, form: &Form) {
        let (mut inner, mut depth, Some(details)) = (form, 1, form.production.details) else { return };
        // A chain of forms that only wrap another is no longer than the grammar has categories.
        while inner.production.transparent().is_some() {
            match (&inner.fields[0], details.owner, self.occurrences.last_mut()) {
                (Tree::Form(form), ..) => (inner, depth) = (form, depth + 1),
                (Tree::Identifier(_), owner, Some(latest)) if let Some(owner) = owner.category() => {
                    return latest.whole.push((owner.key, depth));
                }
                _ => return,
            }
        }
    }

    /// Puts the identifiers in `reach` in the scope of `offered`. `free` has those that are still free.
    fn bind(&mut self, offered: &Offered, free: &mut IndexMap<Name, Vec<usize>>, reach: Range<usize>) {
        self.reaches.extend(offered.group.map(|group| (group, reach)));
        let shared: Vec<Name> = if free.len() < offered.last.len() {
            free.keys().copied().filter(|name| offered.last.contains_key(name)).collect()
        } else {
            offered.last.keys().copied().filter(|name| free.contains_key(name)).collect()
        };
        for name in shared {
            for position in free.swap_remove(&name).into_iter().flatten() {
                self.occurrences[position].role = Role::Bound(offered.last[&name]);
            }
        }
    }

    fn append(&mut self, whole: &mut Part, next: Part, joins_namesakes: bool) {
        merge(&mut whole.free, next.free, |kept, mut other| {
            if kept.len() < other.len() {
                mem::swap(kept, &mut other);
            }
            kept.extend(other);
        });
        merge(&mut whole.offered.last, next.offered.last, |kept, other| {
            if joins_namesakes {
                let (one, another) = (self.first_namesake(*kept), self.first_namesake(other));
                self.occurrences[one.max(another)].first = one.min(another);
            }
            *kept = other.max(*kept);
        });
        whole.offered.group = match (whole.offered.group, next.offered.group) {
            (Some(earlier), Some(later)) => Some(self.add_group(Group::Union(earlier, later))),
            (earlier, later) => earlier.or(later),
        };
    }

    fn add_group(&mut self, group: Group) -> usize {
        self.groups.push(group);
        self.groups.len() - 1
    }

    /// Follows `first` to its end, and halves the path for the next search.
    fn first_namesake(&mut self, mut binder: usize) -> usize {
        while self.occurrences[binder].first != binder {
            let further = self.occurrences[self.occurrences[binder].first].first;
            self.occurrences[binder].first = further;
            binder = further;
        }
        binder
    }
}

/// Moves the smaller table into the larger. `combine` gets the two values of a name that both have, in either order.
fn merge<T>(table: &mut IndexMap<Name, T>, mut other: IndexMap<Name, T>, mut combine: impl FnMut(&mut T, T)) {
    if table.len() < other.len() {
        mem::swap(table, &mut other);
    }
    for (name, value) in other {
        match table.get_mut(&name) {
            Some(kept) => combine(kept, value),
            None => drop(table.insert(name, value)),
        }
    }
}

/// The names that a field puts in scope if a `binds` names it, each with its name space. `space` is the field's.
pub fn offered_names(field: &Tree, space: &'static str) -> Vec<(&'static str, Ide)> {
    let (mut names, mut waiting) = (Vec::new(), vec![(field, space)]);
    while let Some((tree, space)) = waiting.pop() {
        match tree {
            Tree::Identifier(name) => names.push((space, *name)),
            Tree::List(items) => waiting.extend(items.iter().rev().map(|item| (item, space))),
            Tree::Form(form) => {
                let handed_on = (0..form.fields.len()).rev().filter(|position| hands_on(form.production, *position));
                waiting.extend(handed_on.map(|position| (&form.fields[position], form.production.space(position))));
            }
            Tree::Integer(_) | Tree::Boolean(_) | Tree::Text(_) => {}
        }
    }
    names
}
