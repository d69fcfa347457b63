//! Finds the declaration that a name stands for, in the source files of the crate being compiled.
//!
//! A macro is given only its own item, but a typeset definition has the grammar, the domains and
//! the auxiliary functions too. Nothing found here is ever run, so a name that cannot be followed,
//! such as one from another crate, is just shown as it is spelled.

use quote::ToTokens;
use std::{
    cell::RefCell,
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};
use syn::{ImplItem, Item, UseTree};

/// Rust keeps the names of types apart from those of functions and constructors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
}

/// A declaration. A semantic function is given as a function.
#[derive(Clone)]
pub struct Found {
    pub file: File,
    pub name: String,
    pub item: Item,
    /// Its place among the declarations of its file.
    pub position: usize,
    /// The variant, if the name is that of an enum's.
    pub variant: Option<syn::Variant>,
}

/// A source file. Modules that are written inside it count as part of it.
#[derive(Clone, Default, PartialEq)]
pub struct File(PathBuf);

/// What a file declares. It holds only text, since tokens do not outlive one call of a macro.
#[derive(Default)]
struct Index {
    items: HashMap<(String, Namespace), Vec<(usize, String)>>,
    modules: Vec<String>,
    /// Each imported name with its path. That of a glob is `*`.
    imports: Vec<(String, Vec<String>)>,
}

thread_local! {
    /// By the text of the file, so that an editor's long-lived macro server never sees a stale one.
    static INDEXES: RefCell<HashMap<String, Rc<Index>>> = RefCell::default();
}

pub fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

impl Index {
    fn add(&mut self, item: &Item) {
        let (name, namespaces): (_, &[_]) = match item {
            Item::Fn(function) => (&function.sig.ident, &[Namespace::Values]),
            Item::Enum(choice) => (&choice.ident, &[Namespace::Types]),
            Item::Type(alias) => (&alias.ident, &[Namespace::Types]),
            Item::Struct(record) => (&record.ident, &[Namespace::Types, Namespace::Values]),
            Item::Use(import) => return self.import(&import.tree, Vec::new()),
            Item::Mod(module) => {
                self.modules.push(module.ident.to_string());
                return module.content.iter().flat_map(|(_, items)| items).for_each(|item| self.add(item));
            }
            Item::Impl(group) if has_attribute(&group.attrs, "semantics") => {
                for item in &group.items {
                    if let ImplItem::Fn(syn::ImplItemFn { attrs, sig, .. }) = item
                        && !has_attribute(attrs, "extend")
                        && !has_attribute(attrs, "replace")
                    {
                        self.add(&syn::parse_quote!(#(#attrs)* #sig {}));
                    }
                }
                return;
            }
            _ => return,
        };
        for namespace in namespaces {
            let entry = (self.items.len(), item.to_token_stream().to_string());
            self.items.entry((name.to_string(), *namespace)).or_default().push(entry);
        }
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<String>) {
        let (name, alias) = match tree {
            UseTree::Path(step) => return self.import(&step.tree, [path, vec![step.ident.to_string()]].concat()),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(tree, path.clone())),
            UseTree::Glob(_) => return self.imports.push(("*".to_owned(), path)),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        self.imports.extend(alias.or(path.last().cloned()).map(|name| (name, path)));
    }
}

pub fn has_attribute(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == name))
}

impl File {
    /// The file in which the macro is used.
    pub fn current() -> Self {
        let path = proc_macro::Span::call_site().local_file();
        Self(path.and_then(|path| path.canonicalize().ok()).unwrap_or_default())
    }

    /// Enough of the path to tell it from the language's other files, and nothing about the machine.
    pub fn label(&self) -> String {
        let folder = self.0.parent().and_then(Path::file_name).unwrap_or_default();
        format!("{}/{}", folder.display(), self.0.file_name().unwrap_or_default().display())
    }

    /// The declaration that `path` names in this file.
    pub fn find(&self, path: &[String], namespace: Namespace) -> Option<Found> {
        self.search(path, namespace, &mut Vec::new())
    }

    /// Whether `path` can only be the toolkit's: the crate neither declares it nor imports it from elsewhere.
    pub fn leaves_to_toolkit(&self, path: &[String]) -> bool {
        let is_toolkit = |part: &String| matches!(&**part, "prelude" | "domain" | "denota_domain");
        let is_foreign =
            |(name, origin): &(String, Vec<String>)| [name.clone()] == path && !origin.iter().any(is_toolkit);
        self.find(path, Namespace::Values).is_none() && !self.index().imports.iter().any(is_foreign)
    }

    fn index(&self) -> Rc<Index> {
        let text = std::fs::read_to_string(&self.0).unwrap_or_default();
        INDEXES.with_borrow_mut(|indexes| {
            Rc::clone(indexes.entry(text).or_insert_with_key(|text| {
                let mut index = Index::default();
                syn::parse_file(text).iter().flat_map(|file| &file.items).for_each(|item| index.add(item));
                Rc::new(index)
            }))
        })
    }

    /// `asked` has the searches under way, since imports can go round in circles.
    fn search(&self, path: &[String], namespace: Namespace, asked: &mut Vec<(Self, String)>) -> Option<Found> {
        let (name, rest) = path.split_first()?;
        match &**name {
            "self" => return self.search(rest, namespace, asked),
            "super" => return self.parent().unwrap_or(self.clone()).search(rest, namespace, asked),
            "crate" => {
                return std::iter::successors(Some(self.clone()), Self::parent).last()?.search(rest, namespace, asked);
            }
            _ if asked.contains(&(self.clone(), name.clone())) => return None,
            _ => {}
        }
        let index = self.index();
        if !rest.is_empty() && index.modules.contains(name) {
            return self.child(name).unwrap_or(self.clone()).search(rest, namespace, asked);
        }
        if let Some(texts) =
            index.items.get(&(name.clone(), if rest.is_empty() { namespace } else { Namespace::Types }))
        {
            // With two of one name there is no telling which is meant.
            let [(position, text)] = &texts[..] else { return None };
            let item = syn::parse_str(text).ok()?;
            let variant = match (&item, rest, namespace) {
                (_, [], _) => None,
                (Item::Enum(choice), [tag], Namespace::Values) => {
                    Some(choice.variants.iter().find(|variant| variant.ident == tag)?.clone())
                }
                _ => return None,
            };
            return Some(Found { file: self.clone(), name: name.clone(), item, position: *position, variant });
        }
        asked.push((self.clone(), name.clone()));
        let imported = |wanted: &str| -> Vec<_> { index.imports.iter().filter(|(alias, _)| alias == wanted).collect() };
        let named = imported(name).into_iter().map(|(_, origin)| [origin, rest].concat());
        let globbed = imported("*").into_iter().map(|(_, origin)| [origin, path].concat());
        let found = named.chain(globbed).find_map(|path| self.search(&path, namespace, asked));
        asked.pop();
        found
    }

    fn parent(&self) -> Option<Self> {
        let module = if self.0.ends_with("mod.rs") { self.0.parent()?.to_owned() } else { self.0.with_extension("") };
        let (name, folder) = (module.file_name()?.to_str()?.to_owned(), module.parent()?);
        let files = [folder.join("mod.rs"), folder.with_extension("rs"), folder.join("lib.rs"), folder.join("main.rs")];
        files.into_iter().map(Self).find(|file| file != self && file.index().modules.contains(&name))
    }

    fn child(&self, name: &str) -> Option<Self> {
        let folders = [self.0.with_extension(""), self.0.parent()?.to_owned()];
        let files = folders.map(|folder| [folder.join(format!("{name}.rs")), folder.join(name).join("mod.rs")]);
        files.into_iter().flatten().find(|path| path.is_file()).map(Self)
    }
}
