//! Rust's rules for what a path stands for: blocks, modules, imports, globs, visibility and `cfg`.

use super::{
    FoundItem, conditions,
    index::{Entry, Meaning, Namespace},
    is_type,
    modules::Module,
};
use crate::tokens::toolkit;
use syn::Item;

/// What a path stands for.
#[derive(Clone, PartialEq)]
pub enum Target {
    Declaration(Box<FoundItem>),
    Module(Module),
    /// An item of this crate that no definition shows, or a member of such an item.
    Other,
    /// Something in another crate, by its path.
    Outside(Vec<String>),
    /// Nothing that this crate declares or imports by name. The listed globs of other crates may have the name.
    Missing(Vec<Vec<String>>),
    /// The source does not tell, for this reason.
    Unsure(String),
}

/// The functions of the toolkit's prelude.
const PRELUDE: &str = "alloc assign bottom cond eta fix fix_by_table hold kleisli limit output primitive remark send \
    strict try_alloc with_continuation with_stack wrong";

/// Whether the toolkit's prelude has a function called `name`.
pub fn is_in_prelude(name: &str) -> bool {
    PRELUDE.split_whitespace().any(|function| function == name)
}

/// Whether a path in another crate leads into the toolkit.
pub fn is_toolkit(path: &[String]) -> bool {
    let toolkit_path = toolkit().to_string();
    let is_named = |name: &String| {
        name == "denota" || name == "denota_domain" || toolkit_path.split(':').any(|step| step.trim() == name)
    };
    path.first().is_some_and(is_named) && path.get(1).is_none_or(|step| step != "languages" && step != "workbench")
}

/// Whether a path leads into the standard library.
pub fn is_standard(path: &[String]) -> bool {
    path.first().is_some_and(|name| ["std", "core", "alloc"].contains(&&**name))
}

/// The state of a search for what a path stands for.
pub struct Resolver {
    /// The questions under way, since imports can go round in circles.
    questions: Vec<(Module, String, Namespace)>,
    follows_crates: bool,
}

impl Resolver {
    pub fn new(follows_crates: bool) -> Self {
        Self { questions: Vec::new(), follows_crates }
    }

    /// The root of the crate that `from` calls `name`, if the search goes on there.
    fn library(&self, from: &Module, name: &String) -> Option<Module> {
        let name_alone = std::slice::from_ref(name);
        let is_wanted = self.follows_crates && !is_type(name) && !is_standard(name_alone) && !is_toolkit(name_alone);
        is_wanted.then(|| from.library(name))?
    }

    /// What `path` stands for when written in the module `from`.
    pub fn path(&mut self, from: &Module, path: &[String], namespace: Namespace) -> Target {
        let Some((first, rest)) = path.split_first() else { return Target::Other };
        let namespace_at = |steps_left: usize| if steps_left == 0 { namespace } else { Namespace::Types };
        let module = |module: Option<&Module>| module.cloned().map_or(Target::Other, Target::Module);
        let mut target = match &**first {
            "::" => {
                let Some(root) = rest.first().and_then(|name| self.library(from, name)) else {
                    return Target::Outside(rest.to_vec());
                };
                return self.path(&root, &[&["crate".to_owned()], &rest[1..]].concat(), namespace);
            }
            "crate" => module(from.modules_around().last()),
            "self" => module(from.modules_around().next()),
            "super" => module(from.modules_around().nth(1)),
            _ => match (self.in_scope(from, first, namespace_at(rest.len())), namespace_at(rest.len())) {
                (Target::Missing(_), Namespace::Types) if let Some(root) = self.library(from, first) => {
                    Target::Module(root)
                }
                (target, _) => target,
            },
        };
        for (position, name) in rest.iter().enumerate() {
            target = match target {
                Target::Module(inner) if name == "super" => module(inner.modules_around().nth(1)),
                Target::Module(inner) => self.member(&inner, name, namespace_at(rest.len() - position - 1), None),
                Target::Declaration(owner) => variant(&owner, name).unwrap_or(Target::Other),
                Target::Outside(start) => Target::Outside([start, vec![name.clone()]].concat()),
                // The name of a crate is in no scope.
                Target::Missing(_) if position == 0 && !first.starts_with(char::is_uppercase) => {
                    Target::Outside(vec![first.clone(), name.clone()])
                }
                other => other,
            };
        }
        target
    }

    /// Looks a name up as code in `from` sees the name: in each enclosing block, and then in the module.
    fn in_scope(&mut self, from: &Module, name: &str, namespace: Namespace) -> Target {
        let mut globs: Vec<Vec<String>> = Vec::new();
        for scope in from.ancestors() {
            match self.member(scope, name, namespace, None) {
                Target::Missing(more) => globs.extend(more),
                found => return hidden_by(&globs, name).unwrap_or(found),
            }
            if !scope.is_block() {
                break;
            }
        }
        Target::Missing(globs)
    }

    /// Looks a name up in a single scope. For a glob import, only what is visible to the `importer` counts.
    fn member(&mut self, scope: &Module, name: &str, namespace: Namespace, importer: Option<&Module>) -> Target {
        let question = (scope.clone(), name.to_owned(), namespace);
        if self.questions.contains(&question) {
            return Target::Missing(Vec::new());
        }
        self.questions.push(question);
        let target = match self.named(scope, name, namespace) {
            Some((entry, target)) if self.is_visible(scope, entry, importer) => target,
            Some(_) => Target::Missing(Vec::new()),
            None => self.through_globs(scope, name, namespace, importer),
        };
        self.questions.pop();
        target
    }

    /// The entry that declares or imports `name` explicitly, with what the entry stands for.
    fn named<'a>(&mut self, scope: &'a Module, name: &str, namespace: Namespace) -> Option<(&'a Entry, Target)> {
        let entries = scope.scope().entries.iter();
        let candidates = entries.filter(|entry| entry.name == name && entry.namespaces.contains(&namespace));
        let targets = candidates.filter_map(|entry| Some((entry, self.entry(scope, entry, namespace)?)));
        // An import from another crate may be in the other namespace, so that import counts only if nothing else does.
        targets.min_by_key(|(_, target)| matches!(target, Target::Outside(_)))
    }

    /// What an entry stands for, or `None` if the entry is switched off or leads nowhere.
    fn entry(&mut self, scope: &Module, entry: &Entry, namespace: Namespace) -> Option<Target> {
        let attributes = scope.configured(entry)?;
        Some(match &entry.meaning {
            Meaning::Item(text) => {
                let (name, position, item) = (entry.name.clone(), entry.position, configured(text, scope)?);
                Target::Declaration(Box::new(FoundItem { module: scope.clone(), name, item, position, variant: None }))
            }
            Meaning::Other => Target::Other,
            Meaning::Module(_) => match scope.child(entry, &attributes).filter(|module| !module.scope().is_unread) {
                Some(module) => Target::Module(module),
                None => Target::Unsure(format!("the file of the module `{}` could not be read", entry.name)),
            },
            Meaning::Import(path) => match self.path(scope, path, namespace) {
                Target::Missing(_) if path.len() == 1 => Target::Outside(path.clone()),
                Target::Missing(globs) => {
                    let source = globs.iter().find(|glob| is_toolkit(glob)).or(globs.first())?;
                    Target::Outside(source.iter().chain(path.last()).cloned().collect())
                }
                target => target,
            },
        })
    }

    /// Looks a name up among the glob imports of `scope`.
    fn through_globs(&mut self, scope: &Module, name: &str, namespace: Namespace, importer: Option<&Module>) -> Target {
        let (mut found, mut outside) = (None, Vec::new());
        for glob in scope.scope().entries.iter().filter(|entry| entry.name == "*") {
            let Meaning::Import(path) = &glob.meaning else { continue };
            let target = match self.path(scope, path, Namespace::Types) {
                Target::Module(module) => self.member(&module, name, namespace, Some(scope)),
                Target::Declaration(owner) if let Some(variant) = variant(&owner, name) => variant,
                Target::Outside(path) => Target::Missing(vec![path]),
                Target::Missing(_) => Target::Missing(vec![path.clone()]),
                _ => continue,
            };
            match target {
                _ if !self.is_visible(scope, glob, importer) => {}
                Target::Missing(globs) => outside.extend(globs),
                // Two globs that give different things would not compile, so any certain answer is right.
                target if scope.configured(glob).is_some() && matches!(found, None | Some(Target::Unsure(_))) => {
                    found = Some(target)
                }
                _ => {}
            }
        }
        // What a macro declares hides what a glob brings in.
        let is_function = matches!(&found, Some(Target::Declaration(found)) if matches!(found.item, Item::Fn(_)));
        let mut calls = scope.scope().macro_calls.iter();
        match calls
            .find(|call| call.declared.iter().any(|declared| declared == name) || (is_function && !call.is_known))
        {
            Some(call) => Target::Unsure(format!("the macro `{}!` may declare it", call.name)),
            None => found.unwrap_or(Target::Missing(outside)),
        }
    }

    fn is_visible(&mut self, scope: &Module, entry: &Entry, importer: Option<&Module>) -> bool {
        importer.is_none_or(|importer| match self.path(scope, &entry.visible_in, Namespace::Types) {
            Target::Module(within) => importer.ancestors().any(|outer| *outer == within),
            _ => true,
        })
    }
}

/// What `name` stands for instead, if any of `globs`, which are in an inner block, has or may have that name.
fn hidden_by(globs: &[Vec<String>], name: &str) -> Option<Target> {
    globs.iter().filter(|glob| !is_standard(glob)).find_map(|glob| match is_toolkit(glob) {
        true => is_in_prelude(name).then(|| Target::Missing(vec![glob.clone()])),
        false => Some(Target::Unsure(format!("`use {}::*` may bring in another", glob.join("::")))),
    })
}

/// Parses an item and settles its conditions. A plain function's body is not shown, so that body is dropped first.
fn configured(text: &str, scope: &Module) -> Option<Item> {
    let mut item = syn::parse_str(text).ok()?;
    if scope.is_foreign() {
        return Some(item);
    }
    if let Item::Fn(function) = &mut item {
        conditions::configure_attributes(&mut function.attrs);
        if !super::has_attribute(&function.attrs, "notation") {
            function.block.stmts.clear();
        }
    }
    conditions::configure(&mut item);
    Some(item)
}

fn variant(owner: &FoundItem, name: &str) -> Option<Target> {
    let Item::Enum(choice) = &owner.item else { return None };
    let variant = choice.variants.iter().find(|variant| variant.ident == name)?.clone();
    Some(Target::Declaration(Box::new(FoundItem { variant: Some(variant), ..owner.clone() })))
}
