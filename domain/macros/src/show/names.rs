//! The names of functions in an equation, each tied to the declaration that it stands for.

use super::terms::{Origin, Terms};
use crate::{
    notation::spelling,
    sources::{index::Namespace, is_type, modules::Module, segments},
};
use proc_macro2::TokenStream;
use syn::{Item, Path};

/// As the toolkit's `definition::METHOD`.
pub const METHOD: &str = "impl";

impl Terms {
    pub fn declared_function(&self, name: &str, module: &Module) -> TokenStream {
        let origin = Origin { name: spelling::function(name), module: Some(module.label().to_owned()) };
        self.names.borrow_mut().term(origin)
    }

    /// A method, a field, or a function whose declaration is not in sight.
    pub fn undeclared_function(&self, name: &str) -> TokenStream {
        self.names.borrow_mut().term(Origin { name: spelling::function(name), module: None })
    }

    /// The function at `path`. One that belongs to a type keeps it where only that says what it gives, as in `Meters::from`.
    pub fn function(&self, path: &Path, has_arguments: bool) -> TokenStream {
        let path = segments(path);
        if let Some(found) = self.home.find(&path, Namespace::Values).filter(|found| matches!(found.item, Item::Fn(_)))
        {
            self.mention(found.clone());
            return self.declared_function(&found.name, &found.module);
        }
        if let Some((other_crate, name)) = self.home.import(&path) {
            return self.names.borrow_mut().term(Origin { name: spelling::function(&name), module: Some(other_crate) });
        }
        match self.home.toolkit_name(&path).as_deref().unwrap_or(&path) {
            [.., owner, name] if is_type(owner) => {
                let is_conversion = name == "new" || name.starts_with("from") || name == "try_from";
                if is_conversion || !has_arguments {
                    return self.undeclared_function(&format!("{owner}::{name}"));
                }
                // A parameter's method is that of whichever type the language has put there.
                let is_open = owner == "Self" || self.generics.contains(owner);
                let module = Some(if is_open { format!("{METHOD} {owner}") } else { owner.clone() });
                self.names.borrow_mut().term(Origin { name: spelling::function(name), module })
            }
            path => self.undeclared_function(path.last().map_or("", String::as_str)),
        }
    }
}
