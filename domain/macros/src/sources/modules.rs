//! The tree of the crate's modules, from the file that the compiler was given down.

use super::{
    conditions,
    index::{Entry, Index, Meaning, Scope},
    packages::Package,
};
use std::{
    cell::OnceCell,
    path::{Path, PathBuf},
    rc::Rc,
};
use syn::Attribute;

/// A module, or a block that has items.
#[derive(Clone)]
pub struct Module(Rc<Node>);

/// What all the modules of one crate share.
struct Crate {
    /// The crate's package. For the crate being compiled, the manifest is read only if a name leads out of the crate.
    package: OnceCell<Option<Rc<Package>>>,
    /// Whether the crate is a dependency, and not the crate being compiled.
    is_foreign: bool,
}

struct Node {
    owner: Rc<Crate>,
    parent: Option<Module>,
    is_block: bool,
    /// The module's path, starting with the name of the crate.
    label: String,
    file: PathBuf,
    index: Rc<Index>,
    /// The number of the module's scope in `index`.
    scope: usize,
    /// The folder that has the files of the module's children.
    folder: PathBuf,
}

impl PartialEq for Module {
    fn eq(&self, other: &Self) -> bool {
        (&self.0.label, &self.0.file, self.0.scope) == (&other.0.label, &other.0.file, other.0.scope)
    }
}

fn given_path(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().unwrap_or(file).to_owned()
}

impl Module {
    /// The root of the crate being compiled, which begins at `file`.
    pub fn root(file: &Path) -> Self {
        let label = std::env::var("CARGO_CRATE_NAME").unwrap_or_else(|_| "crate".to_owned());
        Self::root_of(Crate { package: OnceCell::new(), is_foreign: false }, label, file.to_owned())
    }

    fn root_of(owner: Crate, label: String, file: PathBuf) -> Self {
        let (owner, index, folder) = (Rc::new(owner), Index::of(&file), folder_of(&file));
        Self(Rc::new(Node { owner, parent: None, is_block: false, label, file, index, scope: 0, folder }))
    }

    /// The root of the library that this module calls `name`, if its source is at hand.
    pub fn library(&self, name: &str) -> Option<Self> {
        let package = self.0.owner.package.get_or_init(Package::current).as_ref()?.providing(name)?;
        let (label, file) = package.library()?;
        Some(Self::root_of(Crate { package: Some(package).into(), is_foreign: true }, label, file))
    }

    /// Whether the module belongs to a dependency, and not to the crate being compiled.
    pub fn is_foreign(&self) -> bool {
        self.0.owner.is_foreign
    }

    /// The attributes of an entry of this module, or `None` if a `cfg` switches the entry off.
    pub fn configured(&self, entry: &Entry) -> Option<Vec<Attribute>> {
        if !self.is_foreign() {
            return entry.configured();
        }
        // The compiler can be asked only about the crate being compiled, so all that a library may have is read.
        let attributes = entry.written_attributes();
        attributes.iter().filter_map(conditions::condition).all(|condition| condition != "test").then_some(attributes)
    }

    /// The module's path, starting with the name of the crate.
    pub fn label(&self) -> &str {
        &self.0.label
    }

    pub fn file(&self) -> &Path {
        &self.0.file
    }

    pub fn scope(&self) -> &Scope {
        &self.0.index.0[self.0.scope]
    }

    /// This module or block, and then each enclosing module or block.
    pub fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |module| module.0.parent.as_ref())
    }

    pub fn is_block(&self) -> bool {
        self.0.is_block
    }

    /// `self`, `super` and so on up to `crate`.
    pub fn modules_around(&self) -> impl Iterator<Item = &Self> {
        self.ancestors().filter(|module| !module.is_block())
    }

    fn inner(&self, name: &str, scope: usize, folder: PathBuf, is_block: bool) -> Self {
        let (label, file, index) = (format!("{}::{name}", self.0.label), self.0.file.clone(), Rc::clone(&self.0.index));
        let (owner, parent) = (Rc::clone(&self.0.owner), Some(self.clone()));
        Self(Rc::new(Node { owner, parent, is_block, label, file, index, scope, folder }))
    }

    /// The module that `entry` declares, under these attributes.
    pub fn child(&self, entry: &Entry, attributes: &[Attribute]) -> Option<Self> {
        let Meaning::Module(inline) = entry.meaning else { return None };
        let name = entry.name.trim_start_matches("r#");
        // A `#[path]` at the top of a file starts from the folder that the file is in.
        let start = if self.0.scope == 0 { folder_of(&self.0.file) } else { self.0.folder.clone() };
        let (given, usual) = (given_path(attributes).map(|path| start.join(path)), self.0.folder.join(name));
        if let Some(scope) = inline {
            return Some(self.inner(name, scope, given.unwrap_or(usual), false));
        }
        let (file, folder) = match given {
            Some(file) => (file.clone(), folder_of(&file)),
            None if usual.with_extension("rs").is_file() => (usual.with_extension("rs"), usual),
            None => (usual.join("mod.rs"), usual),
        };
        let file = file.canonicalize().ok().filter(|file| self.ancestors().all(|outer| outer.file() != file))?;
        let (parent, label, index) = (Some(self.clone()), format!("{}::{name}", self.0.label), Index::of(&file));
        let owner = Rc::clone(&self.0.owner);
        Some(Self(Rc::new(Node { owner, parent, is_block: false, label, file, index, scope: 0, folder })))
    }

    /// This module and all that is nested inside. With a `goal`, only the modules that would usually lead to that file.
    ///
    /// A `cfg` is not asked about: if the compiler is expanding something in a module, the module is there.
    pub fn descendants(&self, goal: Option<&Path>) -> Vec<Self> {
        let modules = self.scope().entries.iter().filter_map(|entry| {
            let Meaning::Module(inline) = entry.meaning else { return None };
            let mut attributes = entry.written_attributes();
            attributes.retain(|attribute| !attribute.path().is_ident("cfg"));
            let usual = self.0.folder.join(entry.name.trim_start_matches("r#"));
            let is_on_the_way = goal.is_none_or(|goal| goal.with_extension("").starts_with(&usual));
            (inline.is_some() || !attributes.is_empty() || is_on_the_way).then(|| {
                conditions::configure_attributes(&mut attributes);
                self.child(entry, &attributes)
            })?
        });
        let blocks = self.scope().blocks.iter();
        let blocks = blocks.map(|scope| self.inner(&format!("{{{scope}}}"), *scope, self.0.folder.clone(), true));
        [self.clone()].into_iter().chain(modules.chain(blocks).flat_map(|inner| inner.descendants(goal))).collect()
    }
}
