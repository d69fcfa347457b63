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
    scoping::{
        Name, VARIABLES, each_identifier,
        resolution::{Occurrence, Resolution, Role},
    },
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
pub fn free_names<T: Syntax>(phrase: &T, space: &str) -> Vec<Ide> {
    let free = free(&Resolution::of(&phrase.to_tree(), T::SORT)).into_iter();
    free.filter(|(its_space, _)| *its_space == space).map(|(_, name)| name).collect()
}

fn free(resolution: &Resolution) -> IndexSet<Name> {
    let free = resolution.occurrences.iter().filter(|found| found.role == Role::Free);
    free.map(|found| (found.space, found.name)).collect()
}

/// A name like `hint` that occurs nowhere in `phrase`, and is no keyword of its grammar.
pub fn fresh<T: Syntax>(hint: Ide, phrase: &T) -> Ide {
    let mut taken = HashSet::new();
    each_identifier(&phrase.to_tree(), &mut |mention| _ = taken.insert(mention.name));
    NameSupply { sort: T::SORT, taken, next_suffix: 1 }.fresh(hint)
}

/// Gives names that are neither taken nor keywords of `sort`.
struct NameSupply {
    sort: Sort,
    taken: HashSet<Ide>,
    next_suffix: usize,
}

impl NameSupply {
    fn fresh(&mut self, hint: Ide) -> Ide {
        let (stem, mut name) = (hint.name().trim_end_matches(|digit: char| digit.is_ascii_digit()), hint);
        // A sign with digits after it would be read back as an integer.
        let stem = if matches!(stem, "" | "+" | "-" | "." | "+." | "-.") { "x" } else { stem };
        while !self.taken.insert(name) || self.sort.is_keyword(name.name()) {
            name = Ide::new(&format!("{stem}{}", self.next_suffix));
            self.next_suffix += 1;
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
        let change = |found: &Occurrence, name: &Tree| (!found.as_phrase.is_empty()).then(|| Change::to(name.clone()));
        return replace(phrase, &replacements, R::SORT, change);
    }
    let hosts = hosts::<T, R>();
    replace(phrase, &replacements, R::SORT, |found, replacement| {
        let (depth, wrappers) =
            found.as_phrase.iter().find_map(|(category, depth)| Some((*depth, hosts.get(category)?)))?;
        let wrap = |inner, wrapper: &&'static Production| Tree::form(wrapper, vec![inner], replacement.span());
        Some(Change { tree: wrappers.iter().fold(replacement.clone(), wrap), forms_around: depth })
    })
}

/// The categories whose variables an `R` replaces, each with the productions that make it a phrase of that category.
fn hosts<T: Syntax, R: Syntax>() -> HashMap<CategoryKey, Vec<&'static Production>> {
    let has_variables = |category: &Category| !wrappings(category, Sort::Identifier, &[]).is_empty();
    if let Some(category) = R::SORT.category()
        && has_variables(category)
    {
        return HashMap::from([(category.key, Vec::new())]);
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
            (Some(only), _) if let Some(wrapped) = only.category() => match inner.category() {
                Some(wanted) if wrapped.key == wanted.key => vec![Vec::new()],
                _ if enclosing.contains(&wrapped.key) => Vec::new(),
                _ => wrappings(wrapped, inner, &enclosing),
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
    let replacements = IndexMap::from([(old, Tree::Identifier(new))]);
    replace(phrase, &replacements, Sort::Identifier, |_, new| Some(Change::to(new.clone())))
}

/// What takes the place of an identifier.
struct Change {
    tree: Tree,
    /// How many of the forms that wrap the identifier are replaced along with it.
    forms_around: usize,
}

impl Change {
    fn to(tree: Tree) -> Self {
        Self { tree, forms_around: 0 }
    }
}

/// `phrase`, with what `change` makes of each free use that has a replacement, and with no capture.
fn replace<T: Syntax>(
    phrase: &T,
    replacements: &IndexMap<Ide, Tree>,
    replacement_sort: Sort,
    change: impl Fn(&Occurrence, &Tree) -> Option<Change>,
) -> T {
    let tree = phrase.to_tree();
    let resolution = Resolution::of(&tree, T::SORT);
    let all = &resolution.occurrences;
    let changed_use =
        |found: &Occurrence| change(found, replacements.get(&found.name).filter(|_| found.role == Role::Free)?);
    let mut changes: Vec<_> = all.iter().map(changed_use).collect();
    let replaced_uses = (0..all.len()).filter(|number| changes[*number].is_some());
    let new_names = new_names(T::SORT, &resolution, replaced_uses, replacements, replacement_sort);
    let renamed = |binder: usize| Some(Change::to(Tree::Identifier(*new_names.get(&all[binder].first_namesake)?)));
    let changed = with_changes(&tree, &mut 0, &mut |number| match all[number].role {
        Role::Free => changes[number].take(),
        Role::Binder { .. } => renamed(number),
        Role::Bound(binder) => renamed(binder),
    });
    T::from_tree(&changed.tree).expect("the integer to substitute does not fit the field that would hold it")
}

/// A fresh name for each binder that would capture a free name of a replacement, by the number of its first namesake.
fn new_names(
    sort: Sort,
    resolution: &Resolution,
    replaced_uses: impl Iterator<Item = usize>,
    replacements: &IndexMap<Ide, Tree>,
    replacement_sort: Sort,
) -> HashMap<usize, Ide> {
    let all = &resolution.occurrences;
    let mut uses_by_name = IndexMap::<Name, Vec<usize>>::new();
    for number in replaced_uses {
        uses_by_name.entry((all[number].space, all[number].name)).or_default().push(number);
    }
    let binders = all.iter().filter(|found| matches!(found.role, Role::Binder { .. }));
    let bound: HashSet<Name> = binders.map(|binder| (binder.space, binder.name)).collect();
    let mut taken: HashSet<_> = all.iter().map(|found| found.name).collect();
    let mut capturing = Vec::new();
    for ((space, name), uses) in uses_by_name {
        let replacement = Resolution::of(&replacements[&name], replacement_sort);
        taken.extend(replacement.occurrences.iter().map(|found| found.name));
        let incoming = match replacements[&name] {
            // A lone identifier takes the name space of the use that it replaces.
            Tree::Identifier(new) => IndexSet::from([(space, new)]),
            _ => free(&replacement),
        };
        if incoming.iter().any(|name| bound.contains(name)) {
            capturing.extend(resolution.binders_around(&uses).into_iter().filter_map(|(binder, first_use)| {
                let captured = incoming.get_index_of(&(all[binder].space, all[binder].name))?;
                Some((first_use, captured, all[binder].first_namesake))
            }));
        }
    }
    // The new names are numbered in the order in which the captures would occur in the text.
    capturing.sort_unstable();
    let (mut supply, mut renamed) = (NameSupply { sort, taken, next_suffix: 1 }, HashMap::new());
    for (.., binder) in capturing {
        renamed.entry(binder).or_insert_with(|| supply.fresh(all[binder].name));
    }
    renamed
}

/// Whether the two phrases differ at most in the names of their binders.
pub fn alpha_equivalent<T: Syntax>(left: &T, right: &T) -> bool {
    let trees = [left.to_tree(), right.to_tree()];
    let [in_left, in_right] = trees.each_ref().map(|tree| Resolution::of(tree, T::SORT).occurrences);
    // A name that is only declared belongs to whatever is around the phrase, as a free name does.
    let is_alike = |(left, right): (&Occurrence, &Occurrence)| match left.role {
        Role::Free | Role::Binder { is_exported: true } => left.role == right.role && left.name == right.name,
        role => role == right.role && left.first_namesake == right.first_namesake,
    };
    trees[0].is_alike(&trees[1], false) && in_left.iter().zip(&in_right).all(is_alike)
}

/// `tree` with what `change` gives for the number of each identifier. `next` is the number of its first identifier.
fn with_changes(tree: &Tree, next: &mut usize, change: &mut dyn FnMut(usize) -> Option<Change>) -> Change {
    let mut changed = |parts: &[Tree]| -> Vec<_> {
        with_stack(|| parts.iter().map(|part| with_changes(part, next, change)).collect())
    };
    let trees = |parts: Vec<Change>| parts.into_iter().map(|part| part.tree).collect();
    match tree {
        Tree::Identifier(_) => {
            *next += 1;
            change(*next - 1).unwrap_or_else(|| Change::to(tree.clone()))
        }
        Tree::List(items) => Change::to(Tree::List(trees(changed(items)))),
        Tree::Form(form) => {
            let mut fields = changed(&form.fields);
            match fields.pop_if(|only| only.forms_around > 0) {
                Some(only) => Change { forms_around: only.forms_around - 1, ..only },
                None => Change::to(Tree::form(form.production, trees(fields), form.span)),
            }
        }
        atom => Change::to(atom.clone()),
    }
}

#[cfg(test)]
mod tests {
    use super::{fresh, substitute};
    use crate::{
        names::identifier::Ide,
        syntax::grammar::{Category, Production, Sort, Syntax, Tree},
    };

    /// A syntax that is not derived, so that its productions do not know their category.
    struct ByHand(Tree);

    static PRODUCTIONS: [Production; 2] = [
        Production::new("ByHand", "Variable", None, &[Sort::Identifier]),
        Production::new("ByHand", "Not", Some("not"), &[ByHand::SORT]),
    ];
    static CATEGORY: Category = Category::new::<ByHand>("ByHand", &PRODUCTIONS);

    fn category() -> &'static Category {
        &CATEGORY
    }

    impl Syntax for ByHand {
        const SORT: Sort = Sort::Category(category);

        fn to_tree(&self) -> Tree {
            self.0.clone()
        }

        fn from_tree(tree: &Tree) -> Option<Self> {
            Some(Self(tree.clone()))
        }
    }

    fn not(name: &str) -> ByHand {
        let variable = Tree::form(&PRODUCTIONS[0], vec![Tree::Identifier(name.into())], None);
        ByHand(Tree::form(&PRODUCTIONS[1], vec![variable], None))
    }

    #[test]
    fn substitution_works_in_a_syntax_that_is_not_derived() {
        assert_eq!(substitute(&not("x"), "x".into(), &not("y")).0.to_string(), "(not (not y))");
        assert_eq!(substitute(&not("x"), "x".into(), &Ide::new("y")).0.to_string(), "(not y)");
    }

    #[test]
    fn a_fresh_name_is_never_a_numeral() {
        for name in ["+", "-", ".", "-."] {
            assert_eq!(fresh(name.into(), &not(name)).name(), "x1");
        }
        assert_eq!(fresh("*".into(), &not("*")).name(), "*1");
    }
}
