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
    grammar::{Sort, Syntax, Tree},
    scopes::{Occurrence, Role, VARIABLES, occurrences, with_identifiers},
};
use crate::names::identifier::Ide;
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

/// The variables that occur free in `phrase`, once each, in the order of its fields.
pub fn free_variables(phrase: &impl Syntax) -> Vec<Ide> {
    free_names(phrase, VARIABLES)
}

/// As [`free_variables`], for a name space such as `"label"`.
pub fn free_names(phrase: &impl Syntax, space: &str) -> Vec<Ide> {
    let free = free(&phrase.to_tree()).into_iter();
    free.filter(|(own, _)| *own == space).map(|(_, name)| name).collect()
}

fn free(tree: &Tree) -> IndexSet<(&'static str, Ide)> {
    let all = occurrences(tree, &mut |_, _| {});
    all.iter().filter(|found| found.role == Role::Free).map(|found| (found.space, found.name)).collect()
}

/// A name like `hint` that occurs nowhere in `phrase`, and is no keyword of its grammar.
pub fn fresh<T: Syntax>(hint: Ide, phrase: &T) -> Ide {
    let names = occurrences(&phrase.to_tree(), &mut |_, _| {}).into_iter().map(|found| found.name);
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
/// left side of an assignment, stays: [`rename`] changes those too.
pub fn substitute<T: Syntax, R: Syntax>(phrase: &T, name: Ide, replacement: &R) -> T {
    let (replacement, category) = (replacement.to_tree(), R::SORT.categories().first().map(|category| category.id));
    let is_target =
        |found: &Occurrence| found.name == name && found.whole.iter().any(|(own, _)| Some(*own) == category);
    replace(phrase, is_target, &replacement, |found| {
        let (_, depth) = found.whole.iter().find(|(own, _)| Some(*own) == category).expect("it is a target");
        (*depth, replacement.clone())
    })
}

/// `phrase` with `new` for each free use of `old`, in any name space. A binder that would capture it is renamed.
pub fn rename<T: Syntax>(phrase: &T, old: Ide, new: Ide) -> T {
    let new = Tree::Identifier(new);
    replace(phrase, |found| found.name == old, &new, |_| (0, new.clone()))
}

/// `change` gives what takes the place of a target, and how many forms around the identifier go with it.
fn replace<T: Syntax>(
    phrase: &T,
    is_target: impl Fn(&Occurrence) -> bool,
    replacement: &Tree,
    change: impl Fn(&Occurrence) -> (usize, Tree),
) -> T {
    let (tree, incoming, mut capturing) = (phrase.to_tree(), free(replacement), IndexSet::new());
    let all = occurrences(&tree, &mut |found, in_scope| {
        if is_target(found) {
            // A lone identifier takes the name space of the use that it replaces.
            let space = |own| if matches!(replacement, Tree::Identifier(_)) { found.space } else { own };
            capturing.extend(incoming.iter().flat_map(|(own, name)| in_scope.binders(space(*own), *name)));
        }
    });
    let in_replacement = occurrences(replacement, &mut |_, _| {});
    let taken = all.iter().chain(&in_replacement).map(|found| found.name).collect();
    let mut supply = Supply { sort: T::SORT, taken, next: 1 };
    let capturing: IndexSet<_> = capturing.into_iter().map(|binder: usize| all[binder].first).collect();
    let renamed: HashMap<_, _> = capturing.into_iter().map(|first| (first, supply.fresh(all[first].name))).collect();
    let changed = with_identifiers(&tree, &mut |position| match all[position].role {
        Role::Free => is_target(&all[position]).then(|| change(&all[position])),
        Role::Binder { .. } => renamed.get(&all[position].first).map(|name| (0, Tree::Identifier(*name))),
        Role::Bound(binder) => renamed.get(&all[binder].first).map(|name| (0, Tree::Identifier(*name))),
    });
    T::from_tree(&changed).expect("each part was replaced by one of its own sort")
}

/// Whether the two differ at most in the names of their binders.
pub fn alpha_equivalent<T: Syntax>(left: &T, right: &T) -> bool {
    let trees = [left.to_tree(), right.to_tree()];
    let [ours, theirs] = trees.each_ref().map(|tree| occurrences(tree, &mut |_, _| {}));
    // A name that is only declared belongs to whatever is around the phrase, as a free one does.
    let is_alike = |(ours, theirs): (&Occurrence, &Occurrence)| match ours.role {
        Role::Free | Role::Binder { is_visible_outside: true } => ours.role == theirs.role && ours.name == theirs.name,
        role => role == theirs.role && ours.first == theirs.first,
    };
    trees[0].is_alike(&trees[1], false) && ours.iter().zip(&theirs).all(is_alike)
}
