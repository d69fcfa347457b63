//! Finds the declaration that a name stands for, in the source files of the crate being compiled.
//!
//! A macro is given only the item that the attribute is on, but a typeset definition has the grammar, the domains and
//! the auxiliary functions too. The compiler cannot be asked, as aliases and comments are gone by the time that names
//! are resolved. So this module follows Rust's rules from the root of the crate, and records a doubt where the source
//! is not enough. A name from another crate is shown as spelled. The code that runs also goes by the source of the
//! package's library and of its dependencies by path.
//!
//! Other folders ask their questions of an [`ItemContext`]. Behind that type, `place` finds the item's module,
//! `modules` and `packages` give the tree of modules, `index` lists what each file declares, `conditions` settles
//! `cfg`s, and `resolution` follows paths. `special`, `type_shapes`, `elaboration`, `fields` and `recursion` use the
//! answers.
//! This folder uses only `notation`.

pub mod conditions;
pub mod elaboration;
pub mod fields;
pub mod index;
pub mod modules;
mod packages;
mod place;
mod recursion;
pub mod resolution;
pub mod special;
pub mod type_shapes;

use crate::notation::types::is_number_type;
use index::Namespace;
use modules::Module;
use place::ItemLocation;
use resolution::{Resolver, Target, is_in_prelude, is_standard, is_toolkit};
use std::{cell::RefCell, collections::HashMap, rc::Rc};
use syn::{Item, visit::Visit};

/// A declaration that a name was found to stand for. A semantic function is given as a function.
#[derive(Clone)]
pub struct FoundItem {
    pub module: Module,
    pub name: String,
    pub item: Item,
    /// The item's place among the declarations of its file.
    pub position: usize,
    /// The variant, if the name stands for a variant of the enum `item`.
    pub variant: Option<syn::Variant>,
}

impl PartialEq for FoundItem {
    fn eq(&self, other: &Self) -> bool {
        let tag = |found: &Self| found.variant.as_ref().map(|variant| variant.ident.clone());
        (&self.module, self.position, tag(self)) == (&other.module, other.position, tag(other))
    }
}

/// A name whose declaration is not certain, and why.
pub type Doubt = (String, String);

/// The place where an item is written, from which the item's names are looked up.
#[derive(Clone)]
pub struct ItemContext {
    /// The item's module. There are several if a file is several modules, or if nothing tells two equal items apart.
    modules: Vec<Module>,
    /// The doubts of this call of a macro, shared by all the contexts that the call makes.
    doubts: Rc<RefCell<Vec<Doubt>>>,
    /// Whether a name is followed into another crate whose source is at hand.
    follows_crates: bool,
    /// False if the item's module is not known, or if blocks inside the item declare or import names.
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

/// The steps of a path, as text. A leading `::` is a step.
pub fn segments(path: &syn::Path) -> Vec<String> {
    let start = path.leading_colon.map(|_| "::".to_owned());
    start.into_iter().chain(path.segments.iter().map(|segment| segment.ident.to_string())).collect()
}

/// Whether a step of a path is a type, and not a module.
pub fn is_type(step: &str) -> bool {
    step.starts_with(char::is_uppercase) || is_number_type(step) || ["bool", "char", "str"].contains(&step)
}

/// Whether any attribute's path ends in `name`.
pub fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == name))
}

impl ItemContext {
    /// The context of the item on which the macro was called. `item` must be as written, with no `cfg` settled.
    pub fn of(item: &Item) -> Self {
        let (modules, doubts) = match ItemLocation::of(item) {
            ItemLocation::KnownType(modules) => (modules, Vec::new()),
            ItemLocation::Somewhere(whole_file) => {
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

    /// The context of a declaration that was found in `module`.
    pub fn at(&self, module: &Module) -> Self {
        Self { modules: vec![module.clone()], ..self.clone() }
    }

    /// The same context, for a lookup that does not show in a document, and whose doubts are therefore dropped.
    pub fn unrecorded(&self) -> Self {
        Self { doubts: Rc::default(), ..self.clone() }
    }

    /// As [`unrecorded`](Self::unrecorded), but also finds the declarations of other crates whose source is at hand.
    pub fn across_crates(&self) -> Self {
        Self { follows_crates: true, ..self.unrecorded() }
    }

    pub fn module(&self) -> &Module {
        &self.modules[0]
    }

    /// The doubts so far. A doubt with an empty name is about every name.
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

    /// What `path` stands for. An uncertain answer is also recorded as a doubt.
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
    pub fn find(&self, path: &[String], namespace: Namespace) -> Option<FoundItem> {
        if let Target::Declaration(found) = self.resolve(path, namespace) { Some(*found) } else { None }
    }

    /// The path that the toolkit or the standard library has for `path`, if no other crate can be meant.
    pub fn toolkit_name(&self, path: &[String]) -> Option<Vec<String>> {
        self.toolkit_name_in(path, Namespace::Values)
    }

    fn toolkit_name_in(&self, path: &[String], namespace: Namespace) -> Option<Vec<String>> {
        match (Self { follows_crates: true, ..self.clone() }).resolve(path, namespace) {
            Target::Outside(origin) => (is_toolkit(&origin) || is_standard(&origin)).then_some(origin),
            // If the prelude has the name, no other glob can have that name too.
            Target::Missing(globs) => {
                let is_known = globs.iter().any(|glob| is_toolkit(glob)) || globs.iter().all(|glob| is_standard(glob));
                is_known.then(|| path.to_vec())
            }
            _ => None,
        }
    }

    /// The crate and the name of the function at `path`, if the function is imported from a crate that may have
    /// equations.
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
        let is_the_type = |entry: &index::Entry| entry.name == name && entry.namespaces.contains(&Namespace::Types);
        self.all_modules().iter().flat_map(|module| &module.scope().entries).any(is_the_type)
    }

    /// Every module of the crate, and every block that has items.
    pub fn all_modules(&self) -> Vec<Module> {
        self.module().ancestors().last().map(|root| root.descendants(None)).unwrap_or_default()
    }
}

impl FoundItem {
    /// The name of the variant, if a variant was found, and otherwise the name of the item.
    pub fn constructor_name(&self) -> String {
        self.variant.as_ref().map_or(self.name.clone(), |variant| variant.ident.to_string())
    }

    /// Whether the item is a type whose `new`, in the same module, only puts its parameters together.
    pub fn makes_tuples(&self) -> bool {
        self.module.scope().tuple_makers.contains(&self.name)
    }
}
