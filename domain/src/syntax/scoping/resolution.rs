//! Finds the binder of each identifier in a tree. Identifiers are numbered in the order of the fields.
//!
//! The work goes from the leaves up: each subtree gives its uses that are still free and the binders that it exports.
//! Two tables are always matched or merged by going through the smaller, so long chains take about linear time.

use super::{FieldScoping, Name, VARIABLES, binding_fields, has_identifiers};
use crate::{
    heap::stack::with_stack,
    names::identifier::Ide,
    syntax::grammar::{CategoryKey, Form, Production, Sort, Tree},
};
use indexmap::IndexMap;
use std::{mem, ops::Range};

/// One identifier of the tree.
pub(in crate::syntax) struct Occurrence {
    pub name: Ide,
    pub space: &'static str,
    pub role: Role,
    /// The number of the first binder that must keep the same name as this binder, as in the pattern `x | x`.
    /// If there is no earlier one, it is the identifier's own number.
    pub first_namesake: usize,
    /// The categories in which the identifier is by itself a phrase, innermost first. Each is given with the number
    /// of forms that are wrapped around the identifier to make that phrase.
    pub as_phrase: Vec<(CategoryKey, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::syntax) enum Role {
    Free,
    /// A use, with the number of its binder.
    Bound(usize),
    Binder {
        /// Whether the whole tree exports the binder.
        is_exported: bool,
    },
}

/// A set of binders that are exported together. Sets share their parts, so that a union takes constant time.
enum BinderSet {
    Single(usize),
    /// The union of two earlier sets, by their numbers.
    Union(usize, usize),
}

/// The binders that a subtree exports.
#[derive(Default)]
struct Exports {
    /// The number of the set of all of them, the hidden binders too.
    set: Option<usize>,
    /// The last binder of each name, which hides the others.
    visible: IndexMap<Name, usize>,
}

/// What is known of a subtree, before the forms around it are seen.
#[derive(Default)]
struct Summary {
    /// The numbers of the subtree's identifiers.
    identifiers: Range<usize>,
    /// The uses that nothing in the subtree binds.
    free: IndexMap<Name, Vec<usize>>,
    exports: Exports,
}

/// What a field says of the identifiers and the lists directly in it.
#[derive(Clone, Copy)]
struct Field {
    scoping: FieldScoping,
    /// Whether the items of a list are the parts of a pattern, whose namesakes keep one name.
    is_pattern: bool,
}

impl Field {
    /// Stands in for a field around the whole tree.
    const ROOT: Self = Self {
        scoping: FieldScoping { space: VARIABLES, has_binders: false, is_recursive: false, is_sequential: false },
        is_pattern: false,
    };

    fn of(production: &Production, position: usize) -> Self {
        let scoping = FieldScoping::of(production, position);
        // In `λx x. x` the later parameter hides the earlier, where in the pattern `[x, x]` they are one name.
        let has_parameters = !production.scopes().is_empty() && has_identifiers(production.fields[position]);
        Self { scoping, is_pattern: scoping.has_binders && !has_parameters }
    }
}

/// The identifiers of a tree, and the scopes of its binders.
#[derive(Default)]
pub(in crate::syntax) struct Resolution {
    pub occurrences: Vec<Occurrence>,
    sets: Vec<BinderSet>,
    /// Each has the number of a set of binders, and the numbers of identifiers that are in the scope of that set.
    scopes: Vec<(usize, Range<usize>)>,
}

impl Resolution {
    pub fn of(tree: &Tree, sort: Sort) -> Self {
        let mut resolution = Self::default();
        let mut exported = Vec::from_iter(resolution.subtree(tree, sort, Field::ROOT).exports.set);
        while let Some(set) = exported.pop() {
            match resolution.sets[set] {
                BinderSet::Single(binder) => resolution.occurrences[binder].role = Role::Binder { is_exported: true },
                BinderSet::Union(earlier, later) => exported.extend([earlier, later]),
            }
        }
        for number in 0..resolution.occurrences.len() {
            resolution.occurrences[number].first_namesake = resolution.find_first_namesake(number);
        }
        resolution
    }

    /// Each binder that has one of `uses` in its scope, with the first such use. `uses` are in order.
    pub fn binders_around(&self, uses: &[usize]) -> Vec<(usize, usize)> {
        const NONE: usize = usize::MAX;
        let mut first_uses = vec![NONE; self.sets.len()];
        for (set, scope) in &self.scopes {
            let first = uses.get(uses.partition_point(|number| *number < scope.start));
            if let Some(first) = first.filter(|first| scope.contains(first)) {
                first_uses[*set] = first_uses[*set].min(*first);
            }
        }
        // A union comes after its parts, so going backwards hands each use down to the single binders.
        let mut found = Vec::new();
        for (number, set) in self.sets.iter().enumerate().rev() {
            match (set, first_uses[number]) {
                (_, NONE) => {}
                (BinderSet::Single(binder), first) => found.push((*binder, first)),
                (BinderSet::Union(earlier, later), first) => {
                    first_uses[*earlier] = first_uses[*earlier].min(first);
                    first_uses[*later] = first_uses[*later].min(first);
                }
            }
        }
        found
    }

    fn subtree(&mut self, tree: &Tree, sort: Sort, field: Field) -> Summary {
        let start = self.occurrences.len();
        let summary = match tree {
            Tree::Identifier(name) => self.identifier(*name, field.scoping),
            Tree::List(items) => self.list(items, sort, field),
            Tree::Form(form) => with_stack(|| self.form(form, sort)),
            Tree::Integer(_) | Tree::Boolean(_) | Tree::Text(_) => Summary::default(),
        };
        Summary { identifiers: start..self.occurrences.len(), ..summary }
    }

    fn identifier(&mut self, name: Ide, FieldScoping { space, has_binders, .. }: FieldScoping) -> Summary {
        let (number, mut summary) = (self.occurrences.len(), Summary::default());
        let role = if has_binders { Role::Binder { is_exported: false } } else { Role::Free };
        self.occurrences.push(Occurrence { name, space, role, first_namesake: number, as_phrase: Vec::new() });
        if has_binders {
            summary.exports.set = Some(self.add_set(BinderSet::Single(number)));
            summary.exports.visible.insert((space, name), number);
        } else {
            summary.free.insert((space, name), vec![number]);
        }
        summary
    }

    fn list(&mut self, items: &[Tree], sort: Sort, field: Field) -> Summary {
        let is_sequential = field.scoping.is_sequential;
        // `later` is about the items of the field itself, and not about lists inside those.
        let inner = Field { scoping: FieldScoping { is_sequential: false, ..field.scoping }, ..field };
        let mut whole = Summary::default();
        for (position, item) in items.iter().enumerate() {
            let item_sort = match sort {
                Sort::Tuple(components) => components[position],
                Sort::Sequence(item_sort) | Sort::Optional(item_sort) => *item_sort,
                other => other,
            };
            let mut item = self.subtree(item, item_sort, inner);
            if is_sequential {
                self.bind(&whole.exports, &mut item.free, item.identifiers.clone());
            }
            self.append(&mut whole, item, field.is_pattern && !is_sequential);
        }
        whole
    }

    fn form(&mut self, form: &Form, sort: Sort) -> Summary {
        let production = form.production;
        let mut fields = Vec::with_capacity(form.fields.len());
        for (position, tree) in form.fields.iter().enumerate() {
            fields.push(self.subtree(tree, production.fields[position], Field::of(production, position)));
        }
        self.note_identifier_as_phrase(form, sort);
        for position in 0..fields.len() {
            let mut free = mem::take(&mut fields[position].free);
            // A later `binds` hides an earlier one, and so has the first pick of the uses.
            for binder in binding_fields(production, position).rev() {
                self.bind(&fields[binder].exports, &mut free, fields[position].identifiers.clone());
            }
            fields[position].free = free;
        }
        // A form that binds nothing itself only gathers names, as a pattern does.
        let is_pattern = production.scopes().is_empty();
        let mut whole = Summary::default();
        for (position, mut field) in fields.into_iter().enumerate() {
            if !production.exports(position) {
                field.exports = Exports::default();
            }
            self.append(&mut whole, field, is_pattern);
        }
        whole
    }

    /// If `form` only wraps the latest identifier, notes that the identifier is by itself a phrase of `sort`.
    fn note_identifier_as_phrase(&mut self, form: &Form, sort: Sort) {
        let (mut inner, mut depth) = (form, 1);
        // A chain of forms that only wrap another is no longer than the grammar has categories.
        while inner.production.transparent().is_some() {
            match (&inner.fields[0], self.occurrences.last_mut()) {
                (Tree::Form(form), _) => (inner, depth) = (form, depth + 1),
                (Tree::Identifier(_), Some(latest)) if let Some(category) = sort.category() => {
                    return latest.as_phrase.push((category.key, depth));
                }
                _ => return,
            }
        }
    }

    /// Puts the identifiers in `scope` in the scope of `binders`. `free` has those of them that are still free.
    fn bind(&mut self, binders: &Exports, free: &mut IndexMap<Name, Vec<usize>>, scope: Range<usize>) {
        self.scopes.extend(binders.set.map(|set| (set, scope)));
        let bound: Vec<Name> = if free.len() < binders.visible.len() {
            free.keys().copied().filter(|name| binders.visible.contains_key(name)).collect()
        } else {
            binders.visible.keys().copied().filter(|name| free.contains_key(name)).collect()
        };
        for name in bound {
            for number in free.swap_remove(&name).into_iter().flatten() {
                self.occurrences[number].role = Role::Bound(binders.visible[&name]);
            }
        }
    }

    /// Adds the subtree that comes next in a list or a form. In a pattern, binders of one name become namesakes.
    fn append(&mut self, whole: &mut Summary, next: Summary, is_pattern: bool) {
        merge(&mut whole.free, next.free, |kept, mut other| {
            if kept.len() < other.len() {
                mem::swap(kept, &mut other);
            }
            kept.extend(other);
        });
        merge(&mut whole.exports.visible, next.exports.visible, |kept, other| {
            if is_pattern {
                let firsts = [*kept, other].map(|binder| self.find_first_namesake(binder));
                self.occurrences[firsts[0].max(firsts[1])].first_namesake = firsts[0].min(firsts[1]);
            }
            *kept = other.max(*kept);
        });
        whole.exports.set = match (whole.exports.set, next.exports.set) {
            (Some(earlier), Some(later)) => Some(self.add_set(BinderSet::Union(earlier, later))),
            (earlier, later) => earlier.or(later),
        };
    }

    fn add_set(&mut self, set: BinderSet) -> usize {
        self.sets.push(set);
        self.sets.len() - 1
    }

    /// The `find` of union-find: follows `first_namesake` to its end, and halves the path for the next search.
    fn find_first_namesake(&mut self, mut binder: usize) -> usize {
        while let earlier = self.occurrences[binder].first_namesake
            && earlier != binder
        {
            let further = self.occurrences[earlier].first_namesake;
            self.occurrences[binder].first_namesake = further;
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
