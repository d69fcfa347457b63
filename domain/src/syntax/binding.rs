//! Free names, fresh names, substitution and α-equivalence, from the binders that a syntax declares.
//!
//! An identifier is a *binder* if its field is named by a `binds` or a `declares`, and otherwise a *use*.
//!
//! ```
//! use denota_domain::{binding, prelude::*};
//!
//! #[derive(Syntax)]
//! enum Term {
//!     Variable(Ide),
//!     #[written("λ_. _", binds(0 in 1))]
//!     Lambda(Ide, Phrase<Term>),
//! }
//!
//! let variable = |name: &str| Phrase::<Term>::new(Term::Variable(name.into()));
//! let constant = Phrase::<Term>::new(Term::Lambda("x".into(), variable("y")));
//! assert_eq!(binding::free_variables(&constant), ["y".into()]);
//! assert_eq!(binding::substitute(&constant, "y".into(), &variable("x")).to_string(), "λx1. x");
//! ```

use super::{
    grammar::{Category, CategoryKey, Production, Sort, Syntax, Tree},
    scopes::{Name, Occurrence, Role, Scopes, VARIABLES},
};
use crate::{heap::stack::with_stack, names::identifier::Ide};
use indexmap::{IndexMap, IndexSet};
use std::{
    any::type_name,
    collections::{HashMap, HashSet},
};

/// The variables that occur free in `phrase`, once each, in the order of its fields.
pub fn free_variables(phrase: &impl Syntax) -> Vec<Ide> {
    free_names(phrase, VARIABLES)
}

/// As [`free_variables`], for a name space such as `"label"`.
pub fn free_names(phrase: &impl Syntax, space: &str) -> Vec<Ide> {
    let free = free(&Scopes::of(&phrase.to_tree())).into_iter();
    free.filter(|(own, _)| *own == space).map(|(_, name)| name).collect()
}

fn free(scopes: &Scopes) -> IndexSet<Name> {
    let free = scopes.occurrences.iter().filter(|found| found.role == Role::Free);
    free.map(|found| (found.space, found.name)).collect()
}

/// A name like `hint` that occurs nowhere in `phrase`, and is no keyword of its grammar.
pub fn fresh<T: Syntax>(hint: Ide, phrase: &T) -> Ide {
    let names = Scopes::of(&phrase.to_tree()).occurrences.into_iter().map(|found| found.name);
    Supply { sort: T::SORT, taken: names.collect(), next: 1 }.fresh(hint)
}

struct Supply {
    sort: Sort,
    taken: HashSet<Ide>,
    next: usize,
}

impl Supply {
    fn fresh(&mut self, hint: Ide) -> Ide {
        let (stem, mut name) = (hint.name().trim_end_matches(|digit: char| digit.is_ascii_digit()), hint);
        while !self.taken.insert(name) || self.sort.is_keyword(name.name()) {
            name = Ide::new(&format!("{stem}{}", self.next));
            self.next += 1;
        }
        name
    }
}

/// `phrase[replacement/name]`. A binder that would capture a free name of `replacement` is renamed.
///
/// It replaces each free use that is a whole phrase of `replacement`'s category. Another use, such as the
/// left side of an assignment, stays: [`rename`] changes those too. An identifier replaces each use that is a whole
/// phrase of any category. An integer, or a phrase of a category with no variables, replaces each use that is a
/// whole phrase of a category which has it as a phrase too.
///
/// # Panics
///
/// If `replacement` could take the place of no variable in any `T`, or is a phrase of one category in two ways.
pub fn substitute<T: Syntax, R: Syntax>(phrase: &T, name: Ide, replacement: &R) -> T {
    substitute_trees::<T, R>(phrase, IndexMap::from([(name, replacement.to_tree())]))
}

/// `phrase[r₁/x₁, …, rₙ/xₙ]`: as [`substitute`], for all the names at once, so that no replacement is changed by another.
///
/// # Panics
///
/// As [`substitute`] does, and if a name is given twice.
pub fn substitute_all<T: Syntax, R: Syntax>(phrase: &T, replacements: &[(Ide, R)]) -> T {
    let mut trees = IndexMap::new();
    for (name, replacement) in replacements {
        assert!(trees.insert(*name, replacement.to_tree()).is_none(), "`{name}` is given two replacements");
    }
    substitute_trees::<T, R>(phrase, trees)
}

fn substitute_trees<T: Syntax, R: Syntax>(phrase: &T, replacements: IndexMap<Ide, Tree>) -> T {
    if let Sort::Identifier = R::SORT {
        return replace(phrase, &replacements, |found, name| (!found.whole.is_empty()).then(|| (0, name.clone())));
    }
    let hosts = hosts::<T, R>();
    replace(phrase, &replacements, |found, replacement| {
        let (depth, wrappers) = found.whole.iter().find_map(|(own, depth)| Some((*depth, hosts.get(own)?)))?;
        let wrap = |inner, wrapper: &&'static Production| Tree::form(wrapper, vec![inner], replacement.span());
        Some((depth, wrappers.iter().fold(replacement.clone(), wrap)))
    })
}

/// The categories whose variables an `R` replaces, each with the productions that make it a phrase of that category.
fn hosts<T: Syntax, R: Syntax>() -> HashMap<CategoryKey, Vec<&'static Production>> {
    let has_variables = |category: &Category| !wrappings(category, Sort::Identifier, &[]).is_empty();
    if let Some(own) = R::SORT.category()
        && has_variables(own)
    {
        return HashMap::from([(own.key, Vec::new())]);
    }
    let (inner, outer, mut hosts) = (type_name::<R>(), type_name::<T>(), HashMap::new());
    for category in T::SORT.categories().into_iter().filter(|category| has_variables(category)) {
        let mut ways = wrappings(category, R::SORT, &[]);
        let name = category.name;
        assert!(ways.len() < 2, "`{inner}` is a phrase of `{name}` in two ways: substitute a phrase of `{name}`");
        hosts.extend(ways.pop().map(|way| (category.key, way)));
    }
    assert!(!hosts.is_empty(), "`{inner}` can take the place of no variable in `{outer}`: substitute a phrase");
    hosts
}

/// Each way in which a value of the sort `inner` is by itself a phrase of `category`, as productions from the inside out.
fn wrappings(category: &Category, inner: Sort, enclosing: &[CategoryKey]) -> Vec<Vec<&'static Production>> {
    let enclosing = [enclosing, &[category.key]].concat();
    let mut found = Vec::new();
    for production in category.productions.iter().filter(|production| !production.has_binders(0)) {
        let ways = match (production.transparent(), inner) {
            (Some(only), _) if let Some(own) = only.category() => match inner.category() {
                Some(wanted) if own.key == wanted.key => vec![Vec::new()],
                _ if enclosing.contains(&own.key) => Vec::new(),
                _ => wrappings(own, inner, &enclosing),
            },
            (Some(Sort::Integer(_)), Sort::Integer(_))
            | (Some(Sort::Boolean), Sort::Boolean)
            | (Some(Sort::Identifier), Sort::Identifier)
            | (Some(Sort::Text), Sort::Text) => vec![Vec::new()],
            _ => Vec::new(),
        };
        found.extend(ways.into_iter().map(|way| [way, vec![production]].concat()));
    }
    found
}

/// `phrase` with `new` for each free use of `old`, in any name space. A binder that would capture it is renamed.
pub fn rename<T: Syntax>(phrase: &T, old: Ide, new: Ide) -> T {
    replace(phrase, &IndexMap::from([(old, Tree::Identifier(new))]), |_, new| Some((0, new.clone())))
}

/// Given a free use and the replacement for its name, `change` may give what takes its place, and how many forms
/// around the identifier go with it.
fn replace<T: Syntax>(
    phrase: &T,
    replacements: &IndexMap<Ide, Tree>,
    change: impl Fn(&Occurrence, &Tree) -> Option<(usize, Tree)>,
) -> T {
    let tree = phrase.to_tree();
    let scopes = Scopes::of(&tree);
    let all = &scopes.occurrences;
    let changed_use =
        |found: &Occurrence| change(found, replacements.get(&found.name).filter(|_| found.role == Role::Free)?);
    let mut changes: Vec<_> = all.iter().map(changed_use).collect();
    let targets = (0..all.len()).filter(|position| changes[*position].is_some());
    let renamed = new_names(T::SORT, &scopes, targets, replacements);
    let changed = with_identifiers(&tree, &mut |position| match all[position].role {
        Role::Free => changes[position].take(),
        Role::Binder { .. } => renamed.get(&all[position].first).map(|name| (0, Tree::Identifier(*name))),
        Role::Bound(binder) => renamed.get(&all[binder].first).map(|name| (0, Tree::Identifier(*name))),
    });
    T::from_tree(&changed).expect("the integer to substitute does not fit the field that would hold it")
}

/// A fresh name for each binder that would capture a free name of a replacement. Namesakes go by the first of them.
fn new_names(
    sort: Sort,
    scopes: &Scopes,
    targets: impl Iterator<Item = usize>,
    replacements: &IndexMap<Ide, Tree>,
) -> HashMap<usize, Ide> {
    let (all, mut uses) = (&scopes.occurrences, IndexMap::<Name, Vec<usize>>::new());
    targets.for_each(|position| uses.entry((all[position].space, all[position].name)).or_default().push(position));
    let binders = all.iter().filter(|found| matches!(found.role, Role::Binder { .. }));
    let bound: HashSet<Name> = binders.map(|binder| (binder.space, binder.name)).collect();
    let (mut taken, mut capturing): (HashSet<_>, _) = (all.iter().map(|found| found.name).collect(), Vec::new());
    for ((space, name), uses) in uses {
        let inside = Scopes::of(&replacements[&name]);
        taken.extend(inside.occurrences.iter().map(|found| found.name));
        let incoming = match replacements[&name] {
            // A lone identifier takes the name space of the use that it replaces.
            Tree::Identifier(new) => IndexSet::from([(space, new)]),
            _ => free(&inside),
        };
        if incoming.iter().any(|name| bound.contains(name)) {
            capturing.extend(scopes.binders_around(&uses).into_iter().filter_map(|(binder, first_use)| {
                Some((first_use, incoming.get_index_of(&(all[binder].space, all[binder].name))?, all[binder].first))
            }));
        }
    }
    capturing.sort_unstable();
    let (mut supply, mut renamed) = (Supply { sort, taken, next: 1 }, HashMap::new());
    for (.., binder) in capturing {
        renamed.entry(binder).or_insert_with(|| supply.fresh(all[binder].name));
    }
    renamed
}

/// Whether the two differ at most in the names of their binders.
pub fn alpha_equivalent<T: Syntax>(left: &T, right: &T) -> bool {
    let trees = [left.to_tree(), right.to_tree()];
    let [ours, theirs] = trees.each_ref().map(|tree| Scopes::of(tree).occurrences);
    // A name that is only declared belongs to whatever is around the phrase, as a free one does.
    let is_alike = |(ours, theirs): (&Occurrence, &Occurrence)| match ours.role {
        Role::Free | Role::Binder { is_visible_outside: true } => ours.role == theirs.role && ours.name == theirs.name,
        role => role == theirs.role && ours.first == theirs.first,
    };
    trees[0].is_alike(&trees[1], false) && ours.iter().zip(&theirs).all(is_alike)
}

/// Given the number of an identifier, it may give what replaces it, and how many forms around it go with it.
type Change<'a> = &'a mut dyn FnMut(usize) -> Option<(usize, Tree)>;

fn with_identifiers(tree: &Tree, change: Change<'_>) -> Tree {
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
