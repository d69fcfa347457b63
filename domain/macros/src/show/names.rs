//! The names of functions in an equation, each tied to the declaration that it stands for.

use super::{
    terms::{Origin, Terms},
    types::{Known, methods::Method},
};
use crate::{
    notation::spelling,
    sources::{index::Namespace, is_type, modules::Module, resolution::is_standard, segments},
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

    /// A method or a field. `sort` says which, and tells it from a function of its name.
    pub fn member(&self, name: &str, sort: &str) -> TokenStream {
        self.names.borrow_mut().term(Origin { name: spelling::function(name), module: Some(format!("a {sort}")) })
    }

    /// The crate's own method that is called on `owner`, if just one takes arguments of these `types`.
    pub fn declared_method(&self, owner: &Known, name: &str, types: &[Known]) -> Option<Method> {
        let of_trait = || self.methods.of_trait(&self.home, name, owner);
        if let Known::Parameter(_) = owner {
            return of_trait();
        }
        let fits = |method: &Method| {
            let mut pairs = types.iter().zip((0..).map(|position| method.signature.parameter(position)));
            pairs.all(|(actual, declared)| actual.may_be(&declared))
        };
        let mut fitting = self.methods.of_type(&self.home, name, owner).into_iter().filter(fits);
        let mut method = fitting.next().filter(|_| fitting.next().is_none())?;
        // A method with no comment has that of its trait.
        if spelling::documentation(&method.function.attrs).is_empty()
            && let Some(declared) = of_trait().filter(|declared| declared.of_trait == method.of_trait)
        {
            method.function.attrs = declared.function.attrs;
        }
        Some(method)
    }

    /// The term for a method, if it declares a symbol. The document knows the method by `label`.
    pub fn symbol_of(&self, method: &Method, label: &str) -> Option<TokenStream> {
        let comment = method.comment();
        self.mentions.borrow_mut().refusals.extend(comment.refusal.clone());
        comment.has_symbol().then(|| {
            self.mentions.borrow_mut().methods.push((label.to_owned(), method.clone()));
            let name = spelling::function(&method.function.sig.ident.to_string());
            self.names.borrow_mut().term(Origin { name, module: Some(label.to_owned()) })
        })
    }

    /// As [`symbol_of`](Self::symbol_of), for a method that is called by its `path`.
    pub fn symbol_in(&self, path: &Path, method: &Method) -> Option<TokenStream> {
        let open = if let [.., owner, _] = &segments(path)[..] { self.open_label(owner) } else { None };
        self.symbol_of(method, open.as_ref().unwrap_or(&method.label))
    }

    /// Says that a method is shown by its name, though it may be one that declares a symbol.
    pub fn refuse_symbols(&self, name: &str, receiver: &Known) {
        let has_symbol = |method: &Method| method.function.sig.receiver().is_some() && method.comment().has_symbol();
        let is_open = !matches!(receiver.pointee(), Known::Toolkit(..) | Known::Foreign | Known::Shipped);
        if is_open && self.methods.all(&self.home, name).iter().any(has_symbol) {
            self.mentions.borrow_mut().refusals.push(format!(
                "a call of `{name}` is not shown by its symbol, as no declared type tells which method it is: give \
                its receiver a type, as in `|x: Type|`"
            ));
        }
    }

    /// A parameter's method is that of whichever type the language has put there.
    fn open_label(&self, owner: &String) -> Option<String> {
        (owner == "Self" || self.generics.contains(owner)).then(|| format!("{METHOD} {owner}"))
    }

    /// A function of the toolkit, or one that is named with its type.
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
        let origin = self.home.toolkit_name(&path);
        match origin.as_deref().unwrap_or(&path) {
            [.., owner, name] if is_type(owner) => {
                let is_conversion = name == "new" || name.starts_with("from") || name == "try_from";
                if is_conversion || !has_arguments {
                    return self.undeclared_function(&format!("{owner}::{name}"));
                }
                let module = self.open_label(owner).or(Some(owner.clone()));
                self.names.borrow_mut().term(Origin { name: spelling::function(name), module })
            }
            whole @ [modules @ .., name] if origin.is_none() || (!modules.is_empty() && is_standard(whole)) => {
                self.member(name, &format!("function of {}", modules.join("::")))
            }
            path => self.undeclared_function(path.last().map_or("", String::as_str)),
        }
    }
}
