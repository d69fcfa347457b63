//! Finds the declaration that a name stands for, in the source files of the crate being compiled.
//!
//! A macro is given only its own item, but a typeset definition has the grammar, the domains and
//! the auxiliary functions too. The compiler cannot be asked, as it has forgotten aliases and comments
//! by the time that it resolves a name. So this follows its rules, from the root of the crate, and says
//! so where they need more than the source has. A name from another crate is shown as it is spelled.
//! What runs also goes by the source of the package's library and of its dependencies by path.
//!
//! It uses only `notation`.

pub mod conditions;
pub mod elaboration;
pub mod fields;
pub mod index;
pub mod kinds;
pub mod modules;
mod packages;
mod place;
mod recursion;
pub mod resolution;
pub mod special;

use crate::notation::types::is_number_type;
use index::Namespace;
use modules::Module;
use place::Place;
use resolution::{Resolver, Target, is_in_prelude, is_standard, is_toolkit};
use std::{cell::RefCell, collections::HashMap, rc::Rc};
use syn::{Item, visit::Visit};

/// A declaration. A semantic function is given as a function.
#[derive(Clone)]
pub struct Found {
    pub module: Module,
    pub name: String,
    pub item: Item,
    /// Its place among the declarations of its file.
    pub position: usize,
    /// The variant, if the name is that of an enum's.
    pub variant: Option<syn::Variant>,
}

impl PartialEq for Found {
    fn eq(&self, other: &Self) -> bool {
        let tag = |found: &Self| found.variant.as_ref().map(|variant| variant.ident.clone());
        (&self.module, self.position, tag(self)) == (&other.module, other.position, tag(other))
    }
}

/// A name whose declaration is not certain, and why.
pub type Doubt = (String, String);

/// Where an item is written, which decides what its names stand for.
#[derive(Clone)]
pub struct Home {
    /// There are several if one file is several modules, or if nothing tells two equal items apart.
    modules: Vec<Module>,
    /// Those of one call of a macro, whichever item they arose in.
    doubts: Rc<RefCell<Vec<Doubt>>>,
    /// Whether a name is followed into another crate, where the source of that is at hand.
    follows_crates: bool,
    /// It is false if the item's module is not known, or if the item's own blocks declare or import names.
    sees_every_name: bool,
    /// What each path was found to stand for in this call of a macro, which asks for the same few many times.
    answers: Rc<RefCell<HashMap<Vec<String>, Vec<Answer>>>>,
}

/// A module, a namespace, whether other crates are followed, and what a path stands for there.
type Answer = ((Module, Namespace, bool), Target);

fn has_inner_items(item: &Item) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_item(&mut self, _: &Item) {
            self.0 = true;
        }
    }
    let mut search = Search(false);
    syn::visit::visit_item(&mut search, item);
    search.0
}

pub fn segments(path: &syn::Path) -> Vec<String> {
    let start = path.leading_colon.map(|_| "::".to_owned());
    start.into_iter().chain(path.segments.iter().map(|segment| segment.ident.to_string())).collect()
}

/// Whether a step of a path is a type, and not a module.
pub fn is_type(step: &str) -> bool {
    step.starts_with(char::is_uppercase) || is_number_type(step) || ["bool", "char", "str"].contains(&step)
}

pub fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == name))
}

impl Home {
    /// The home of the item on which the macro was called, as that was written.
    pub fn of(item: &Item) -> Self {
        let (modules, doubts) = match Place::of(item) {
            Place::Known(modules) => (modules, Vec::new()),
            Place::Somewhere(whole_file) => {
                let reason = format!(
                    "they are not written in a module's own text, so each name was looked for at the top of {}",
                    whole_file.file().file_name().unwrap_or_default().display()
                );
                (vec![whole_file], vec![(String::new(), reason)])
            }
        };
        let sees_every_name = doubts.is_empty() && !has_inner_items(item);
        Self { modules, doubts: Rc::new(doubts.into()), follows_crates: false, sees_every_name, answers: Rc::default() }
    }

    /// The home of a declaration that was found from this one.
    pub fn at(&self, module: &Module) -> Self {
        Self { modules: vec![module.clone()], ..self.clone() }
    }

    /// The same place, for a look that does not show in a document, and so casts no doubt on it.
    pub fn quiet(&self) -> Self {
        Self { doubts: Rc::default(), ..self.clone() }
    }

    /// As [`quiet`](Self::quiet), and it also finds the declarations of other crates whose source is at hand.
    pub fn across_crates(&self) -> Self {
        Self { follows_crates: true, ..self.quiet() }
    }

    pub fn module(&self) -> &Module {
        &self.modules[0]
    }

    /// The doubts so far. One with no name is about every name.
    pub fn doubts(&self) -> Vec<Doubt> {
        self.doubts.borrow().clone()
    }

    fn resolve_in(&self, module: &Module, path: &[String], namespace: Namespace) -> Target {
        let (question, mut answers) = ((module.clone(), namespace, self.follows_crates), self.answers.borrow_mut());
        let answers = answers.entry(path.to_vec()).or_default();
        if let Some((_, target)) = answers.iter().find(|(asked, _)| *asked == question) {
            return target.clone();
        }
        let target = Resolver::new(self.follows_crates).path(module, path, namespace);
        answers.push((question, target.clone()));
        target
    }

    pub fn resolve(&self, path: &[String], namespace: Namespace) -> Target {
        let mut targets = self.modules.iter().map(|module| self.resolve_in(module, path, namespace));
        let first = targets.next().unwrap_or(Target::Other);
        let is_missing = |target: &Target| matches!(target, Target::Missing(_));
        let target = match targets.all(|other| other == first || (is_missing(&other) && is_missing(&first))) {
            true => first,
            false => {
                Target::Unsure("the same equations stand in several modules, which each have their own".to_owned())
            }
        };
        if let Target::Unsure(reason) = &target {
            let (doubt, doubts) = ((path.join("::"), reason.clone()), &mut *self.doubts.borrow_mut());
            doubts.extend((!doubts.contains(&doubt)).then_some(doubt));
        }
        target
    }

    /// The declaration that `path` stands for, if that is certain.
    pub fn find(&self, path: &[String], namespace: Namespace) -> Option<Found> {
        if let Target::Declaration(found) = self.resolve(path, namespace) { Some(*found) } else { None }
    }

    /// The name that the toolkit or the standard library has for `path`, if it can be no one else's.
    pub fn toolkit_name(&self, path: &[String]) -> Option<Vec<String>> {
        self.toolkit_name_in(path, Namespace::Values)
    }

    fn toolkit_name_in(&self, path: &[String], namespace: Namespace) -> Option<Vec<String>> {
        match (Self { follows_crates: true, ..self.clone() }).resolve(path, namespace) {
            Target::Outside(origin) => (is_toolkit(&origin) || is_standard(&origin)).then_some(origin),
            // If the prelude has the name, no other glob can have it too.
            Target::Missing(globs) => {
                let is_known = globs.iter().any(|glob| is_toolkit(glob)) || globs.iter().all(|glob| is_standard(glob));
                is_known.then(|| path.to_vec())
            }
            _ => None,
        }
    }

    /// The crate and the name of the function at `path`, if it is imported from one that may have equations.
    pub fn import(&self, path: &[String]) -> Option<(String, String)> {
        let is_foreign = |origin: &Vec<String>| !is_toolkit(origin) && !is_standard(origin);
        let origin = match self.across_crates().resolve(path, Namespace::Values) {
            Target::Declaration(found) if found.module.is_foreign() && found.variant.is_none() => {
                return Some((found.module.ancestors().last()?.label().to_owned(), found.name));
            }
            Target::Outside(origin) => Some(origin).filter(is_foreign)?,
            Target::Missing(globs) if !is_in_prelude(path.first()?) => {
                [globs.into_iter().find(is_foreign)?, path.to_vec()].concat()
            }
            _ => return None,
        };
        match &origin[..] {
            [.., owner, _] if is_type(owner) => None,
            [facade, inner, .., name] if facade == "denota" => Some((format!("denota_{inner}"), name.clone())),
            [first, .., name] => Some((first.clone(), name.clone())),
            _ => None,
        }
    }

    /// Whether the crate has a method of this name that takes `&mut self`.
    pub fn has_changing_method(&self, name: &str) -> bool {
        self.all_modules().iter().flat_map(|module| &module.scope().changing_methods).any(|method| name == method)
    }

    /// Whether any module of the crate declares or imports a type of this name.
    pub fn has_type_anywhere(&self, name: &str) -> bool {
        let is_it = |entry: &index::Entry| entry.name == name && entry.namespaces.contains(&Namespace::Types);
        self.all_modules().iter().flat_map(|module| &module.scope().entries).any(is_it)
    }

    pub fn all_modules(&self) -> Vec<Module> {
        self.module().ancestors().last().map(|root| root.descendants(None)).unwrap_or_default()
    }
}

impl Found {
    /// The name of the variant if it is one, and otherwise that of the item.
    pub fn own_name(&self) -> String {
        self.variant.as_ref().map_or(self.name.clone(), |variant| variant.ident.to_string())
    }

    /// Whether this is a type whose `new`, beside it, only puts its parameters together.
    pub fn makes_tuples(&self) -> bool {
        self.module.scope().tuple_makers.contains(&self.name)
    }
}
