//! What Cargo's manifests say: where a package's crates begin, and which dependencies are given by path.

use std::{
    cell::OnceCell,
    path::{Path, PathBuf},
    rc::Rc,
};
use toml_edit::{DocumentMut, Item};

/// Denota's crates, whose source is never read, so that a program means the same by path as from a registry.
const TOOLKIT: [&str; 4] = ["denota", "denota-domain", "denota-languages", "denota-workbench"];

/// Each list of targets in a manifest, with the folder in which Cargo finds more.
const TARGETS: [(&str, &str); 4] =
    [("bin", "src/bin"), ("example", "examples"), ("test", "tests"), ("bench", "benches")];

/// A Cargo package whose source is at hand.
pub struct Package {
    folder: PathBuf,
    manifest: DocumentMut,
    /// The dependencies by path, each under the name that the package's code has for the dependency's library.
    dependencies: OnceCell<Vec<(String, Rc<Package>)>>,
}

fn crate_name(name: &str) -> String {
    name.replace('-', "_")
}

fn entries(table: Option<&Item>) -> impl Iterator<Item = (&str, &Item)> {
    table.and_then(Item::as_table_like).into_iter().flat_map(|table| table.iter())
}

impl Package {
    /// The package that is being compiled.
    pub fn current() -> Option<Rc<Self>> {
        Self::at(Path::new(&std::env::var_os("CARGO_MANIFEST_DIR")?))
    }

    fn at(folder: &Path) -> Option<Rc<Self>> {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).ok()?.parse().ok()?;
        Some(Rc::new(Self { folder: folder.canonicalize().ok()?, manifest, dependencies: OnceCell::new() }))
    }

    fn setting(&self, table: &str, key: &str) -> Option<&str> {
        self.manifest.get(table)?.get(key)?.as_str()
    }

    fn file(&self, path: impl AsRef<Path>) -> Option<PathBuf> {
        self.folder.join(path).canonicalize().ok()
    }

    /// The name of the package's library crate, and the library's root file.
    pub fn library(&self) -> Option<(String, PathBuf)> {
        let name = self.setting("lib", "name").or(self.setting("package", "name"))?;
        Some((crate_name(name), self.file(self.setting("lib", "path").unwrap_or("src/lib.rs"))?))
    }

    /// The root files of the package's crates that are called `name`. A library and a binary may share a name.
    pub fn roots(&self, name: &str) -> Vec<PathBuf> {
        let is_named = |other: Option<&str>| other.is_some_and(|other| crate_name(other) == name);
        let mut roots = Vec::from_iter(self.library().filter(|(library, _)| library == name).map(|(_, file)| file));
        for (list, folder) in TARGETS {
            let targets = (0..).map_while(|position: usize| self.manifest.get(list)?.get(position));
            let named = targets.filter(|target| is_named(target.get("name").and_then(Item::as_str)));
            roots.extend(named.filter_map(|target| self.file(target.get("path")?.as_str()?)));

            let paths = std::fs::read_dir(self.folder.join(folder)).into_iter().flatten().flatten();
            let named = paths
                .map(|entry| entry.path())
                .filter(|path| is_named(path.file_stem().and_then(|stem| stem.to_str())));
            roots.extend(named.filter_map(|path| self.file(if path.is_dir() { path.join("main.rs") } else { path })));
        }
        roots.extend(self.file("src/main.rs").filter(|_| is_named(self.setting("package", "name"))));
        roots
    }

    /// The package whose library this package's code calls `name`: this package itself, or a dependency by path.
    pub fn providing(self: &Rc<Self>, name: &str) -> Option<Rc<Self>> {
        let dependencies = self.dependencies.get_or_init(|| self.read_dependencies());
        let dependency = dependencies.iter().find(|(known, _)| known == name).map(|(_, package)| package);
        let package = dependency.or_else(|| self.library().filter(|(library, _)| library == name).and(Some(self)))?;
        (!TOOLKIT.contains(&package.setting("package", "name")?)).then(|| Rc::clone(package))
    }

    fn read_dependencies(&self) -> Vec<(String, Rc<Self>)> {
        let platforms = entries(self.manifest.get("target")).map(|(_, platform)| platform);
        let owners = [self.manifest.as_item()].into_iter().chain(platforms);
        let tables = owners.flat_map(|owner| [owner.get("dependencies"), owner.get("dev-dependencies")]);
        tables.flat_map(entries).filter_map(|(key, entry)| self.dependency(key, entry)).collect()
    }

    fn dependency(&self, key: &str, entry: &Item) -> Option<(String, Rc<Self>)> {
        if entry.get("workspace").is_some() {
            let mut outer = self.folder.ancestors().filter_map(Self::at);
            let root = outer.find(|package| package.manifest.contains_key("workspace"))?;
            return root.dependency_by_path(key, root.manifest["workspace"].get("dependencies")?.get(key)?);
        }
        self.dependency_by_path(key, entry)
    }

    fn dependency_by_path(&self, key: &str, entry: &Item) -> Option<(String, Rc<Self>)> {
        let package = Self::at(&self.folder.join(entry.get("path")?.as_str()?))?;
        let name = if entry.get("package").is_some() { crate_name(key) } else { package.library()?.0 };
        Some((name, package))
    }
}
