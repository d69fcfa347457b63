//! The names of functions in an equation, each tied to the declaration that it stands for.

use crate::{
    sources::{Module, Namespace, is_type, segments},
    spelling,
    structure::Terms,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, Path};

/// The functions that one equation names. Each has its text, and its declaration if it has one.
#[derive(Default)]
pub struct Names(Vec<(String, Origin)>);

#[derive(PartialEq)]
struct Origin {
    name: String,
    /// The label of its module, or else its type, or the name of another crate, whose modules are not known.
    module: Option<String>,
}

impl Names {
    /// The term for a function. Another of the same name in this equation gets a prime.
    fn term(&mut self, origin: Origin) -> TokenStream {
        let known = self.0.iter().find(|(_, known)| *known == origin).map(|(text, _)| text.clone());
        let text = known.unwrap_or_else(|| {
            let namesakes = self.0.iter().filter(|(_, known)| known.name == origin.name).count();
            let text = origin.name.clone() + &"′".repeat(namesakes);
            self.0.push((text.clone(), origin));
            text
        });
        quote!(Name(#text))
    }

    /// The argument of `Equation::origins`.
    pub fn origins(&self) -> TokenStream {
        let declared = self.0.iter().filter_map(|(text, Origin { name, module })| {
            module.as_ref().map(|module| quote!((#text, #name, #module)))
        });
        quote!(&[#(#declared),*])
    }
}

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
                self.names.borrow_mut().term(Origin { name: spelling::function(name), module: Some(owner.clone()) })
            }
            path => self.undeclared_function(path.last().map_or("", String::as_str)),
        }
    }
}
