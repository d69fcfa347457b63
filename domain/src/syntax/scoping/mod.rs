//! What `binds`, `declares` and `names` mean, for substitution, the search and the checks of a grammar.
//!
//! An identifier is a *binder* if it lies directly in a field that a `binds` or a `declares` names, and otherwise
//! a *use*. A field *exports* its binders, and those that the forms in the field export. A form exports what the
//! fields that it `declares` or `extends` do. `binds(0 in 2)` puts what field 0 exports in scope in field 2.
//!
//! The search goes by these rules from the root down, as it draws a program. `resolution` goes by them from the
//! leaves up, to find the binder of each use in a whole tree.

pub(super) mod resolution;

use super::grammar::{Form, Production, Sort, Tree, details::Scope};
use crate::{heap::stack::with_stack, names::identifier::Ide};

/// The name space of an identifier for which none is declared.
pub const VARIABLES: &str = "variable";

/// A name space, and an identifier in that space.
pub type Name = (&'static str, Ide);

/// What a production declares of the identifiers that lie directly in one of its fields.
#[derive(Clone, Copy, Debug)]
pub struct FieldScoping {
    /// The name space of the identifiers.
    pub space: &'static str,
    /// Whether the identifiers are binders, and not uses.
    pub has_binders: bool,
    /// Whether the field's names are in scope in the field itself, as with `binds(0 in 0)`.
    pub is_recursive: bool,
    /// Whether the field is a list whose items are each in scope in the later items, as with `binds(0 in later)`.
    pub is_sequential: bool,
}

impl FieldScoping {
    /// The scoping of the field at `position`.
    pub fn of(production: &Production, position: usize) -> Self {
        let spaces = production.details.map_or(&[][..], |details| details.spaces);
        let space = spaces.iter().find(|(field, _)| *field == position).map_or(VARIABLES, |(_, space)| space);
        let has_binders = production.has_binders(position);
        let mut scoping = Self { space, has_binders, is_recursive: false, is_sequential: false };
        for scope in production.scopes().iter().filter(|scope| scope.binder == position) {
            scoping.is_recursive |= scope.fields.contains(&position);
            scoping.is_sequential |= scope.has_later_items;
        }
        scoping
    }
}

#[doc(hidden)]
impl Production {
    /// Each `binds` of the production. Where two reach one field, the names of the later hide those of the earlier.
    pub fn scopes(&self) -> &'static [Scope] {
        self.details.map_or(&[], |details| details.scopes)
    }

    /// Whether the identifiers in a field are binders, and not uses.
    pub fn has_binders(&self, field: usize) -> bool {
        self.scopes().iter().any(|scope| scope.binder == field)
            || self.details.is_some_and(|details| details.declares.contains(&field))
    }

    /// Whether a form passes the names that this field exports to the form around it.
    fn exports(&self, field: usize) -> bool {
        self.details.is_some_and(|details| details.extends || details.declares.contains(&field))
    }
}

/// The positions of the fields whose exported names are in scope in the field at `position`. A later hides an earlier.
fn binding_fields(production: &Production, position: usize) -> impl DoubleEndedIterator<Item = usize> {
    production.scopes().iter().filter(move |scope| scope.fields.contains(&position)).map(|scope| scope.binder)
}

/// The names that a form puts in scope in its field at `position`. A later name hides an earlier.
pub fn names_bound_in_field(production: &Production, fields: &[Tree], position: usize) -> Vec<Name> {
    let mut names = Vec::new();
    for binder in binding_fields(production, position) {
        add_exports(&fields[binder], FieldScoping::of(production, binder).space, &mut names);
    }
    names
}

/// The names that a form exports to the form around it, in the order of its fields.
pub fn exports_of_form(production: &Production, fields: &[Tree]) -> Vec<Name> {
    let mut names = Vec::new();
    add_exports_of_form(production, fields, &mut names);
    names
}

/// The names that a field of binders exports, or an item of such a field does. `space` is the field's name space.
pub fn exports_of_field(field: &Tree, space: &'static str) -> Vec<Name> {
    let mut names = Vec::new();
    add_exports(field, space, &mut names);
    names
}

fn add_exports(tree: &Tree, space: &'static str, names: &mut Vec<Name>) {
    match tree {
        Tree::Identifier(name) => names.push((space, *name)),
        Tree::List(items) => items.iter().for_each(|item| add_exports(item, space, names)),
        Tree::Form(form) => with_stack(|| add_exports_of_form(form.production, &form.fields, names)),
        Tree::Integer(_) | Tree::Boolean(_) | Tree::Text(_) => {}
    }
}

fn add_exports_of_form(production: &Production, fields: &[Tree], names: &mut Vec<Name>) {
    for (position, field) in fields.iter().enumerate() {
        if production.exports(position) {
            add_exports(field, FieldScoping::of(production, position).space, names);
        }
    }
}

/// Whether a value of `sort` can have identifiers directly in it, outside any form.
pub fn has_identifiers(sort: Sort) -> bool {
    match sort {
        Sort::Identifier => true,
        Sort::Sequence(item) | Sort::Optional(item) => has_identifiers(*item),
        Sort::Tuple(items) => items.iter().copied().any(has_identifiers),
        Sort::Integer(_) | Sort::Boolean | Sort::Text | Sort::Category(_) | Sort::Made(_) => false,
    }
}

/// Whether a field of this sort can export any name. If not, a `binds` of the field is a mistake.
pub(super) fn can_export(sort: Sort) -> bool {
    let exports_any = |production: &Production| (0..production.fields.len()).any(|field| production.exports(field));
    match sort {
        Sort::Identifier => true,
        Sort::Sequence(item) | Sort::Optional(item) => can_export(*item),
        Sort::Tuple(items) => items.iter().copied().any(can_export),
        _ => sort.productions().iter().any(exports_any),
    }
}

/// An identifier in a tree, as [`each_identifier`] meets it.
#[derive(Clone, Copy)]
pub struct Mention {
    /// The identifier.
    pub name: Ide,
    /// Whether the identifier is a binder, and not a use.
    pub is_binder: bool,
    /// The innermost field around the identifier, as a production and a position. Forms that only wrap their one
    /// field, as `Variable(Ide)` does, are passed over.
    pub field: Option<(&'static Production, usize)>,
}

/// Calls `visit` on the identifiers of `tree`, in the order of the fields.
pub fn each_identifier(tree: &Tree, visit: &mut impl FnMut(Mention)) {
    type Field = Option<(&'static Production, usize)>;

    /// `parent` is the field that `tree` is directly in, and `field` is as in a [`Mention`].
    fn walk(tree: &Tree, parent: Field, field: Field, visit: &mut impl FnMut(Mention)) {
        match tree {
            Tree::Identifier(name) => {
                let is_binder = parent.is_some_and(|(production, position)| production.has_binders(position));
                visit(Mention { name: *name, is_binder, field });
            }
            Tree::List(items) => items.iter().for_each(|item| walk(item, parent, field, visit)),
            Tree::Form(form) => with_stack(|| walk_form(form, field, visit)),
            Tree::Integer(_) | Tree::Boolean(_) | Tree::Text(_) => {}
        }
    }

    fn walk_form(form: &Form, outer: Field, visit: &mut impl FnMut(Mention)) {
        let is_wrapper = form.production.transparent().is_some();
        for (position, tree) in form.fields.iter().enumerate() {
            let parent = Some((form.production, position));
            walk(tree, parent, if is_wrapper { outer } else { parent }, visit);
        }
    }

    walk(tree, None, None, visit);
}
