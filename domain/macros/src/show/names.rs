//! The names of functions in an equation, each tied to the declaration that the name stands for.

use super::{
    terms::{Origin, TermBuilder},
    types::{KnownType, methods::Method},
};
use crate::{
    notation::spelling,
    sources::{index::Namespace, is_type, modules::Module, resolution::is_standard, segments},
};
use proc_macro2::TokenStream;
use syn::{Item, Path};

/// The label of a function in an `impl`. The value must equal the toolkit's `definition::METHOD`.
pub const METHOD: &str = "impl";

impl TermBuilder {
    /// The term for a function that `module` declares.
    pub fn declared_function(&self, name: &str, module: &Module) -> TokenStream {
        let origin = Origin { name: spelling::function(name), module: Some(module.label().to_owned()) };
        self.names.borrow_mut().term(origin)
    }

    /// The term for a method or a field. `sort` says which, and keeps the member apart from a function of the same
    /// name.
    pub fn member(&self, name: &str, sort: &str) -> TokenStream {
        self.names.borrow_mut().term(Origin { name: spelling::function(name), module: Some(format!("a {sort}")) })
    }

    /// The method that this crate declares for `owner`, if exactly one method takes arguments of these `types`.
    pub fn declared_method(&self, owner: &KnownType, name: &str, types: &[KnownType]) -> Option<Method> {
        let of_trait = || self.methods.of_trait(&self.context, name, owner);
        if let KnownType::Parameter(_) = owner {
            return of_trait();
        }
        let fits = |method: &Method| {
            let mut pairs = types.iter().zip((0..).map(|position| method.signature.parameter(position)));
            pairs.all(|(actual, declared)| actual.may_be(&declared))
        };
        let mut fitting = self.methods.of_type(&self.context, name, owner).into_iter().filter(fits);
        let mut method = fitting.next().filter(|_| fitting.next().is_none())?;
        // A method with no comment takes the comment in its trait.
        if spelling::documentation(&method.function.attrs).is_empty()
            && let Some(declared) = of_trait().filter(|declared| declared.of_trait == method.of_trait)
        {
            method.function.attrs = declared.function.attrs;
        }
        Some(method)
    }

    /// The term for a method, if the method's comment declares a symbol. The document knows the method by `label`.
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

    /// Records a refusal if a method is shown by its name, though a method of that name declares a symbol.
    pub fn refuse_symbols(&self, name: &str, receiver: &KnownType) {
        let has_symbol = |method: &Method| method.function.sig.receiver().is_some() && method.comment().has_symbol();
        let is_open = !matches!(receiver.pointee(), KnownType::Toolkit(..) | KnownType::Foreign | KnownType::Shipped);
        if is_open && self.methods.all(&self.context, name).iter().any(has_symbol) {
            self.mentions.borrow_mut().refusals.push(format!(
                "a call of `{name}` is not shown by its symbol, as no declared type tells which method it is: give \
                its receiver a type, as in `|x: Type|`"
            ));
        }
    }

    /// The label for a method of a type parameter. The document takes the method of whichever type the language
    /// supplies.
    fn open_label(&self, owner: &String) -> Option<String> {
        (owner == "Self" || self.generics.contains(owner)).then(|| format!("{METHOD} {owner}"))
    }

    /// The term for a function of the toolkit, or for a function that is named with its type.
    pub fn undeclared_function(&self, name: &str) -> TokenStream {
        self.names.borrow_mut().term(Origin { name: spelling::function(name), module: None })
    }

    /// The term for the function at `path`. The type is kept where only the type tells the result, as in
    /// `Meters::from`.
    pub fn function(&self, path: &Path, has_arguments: bool) -> TokenStream {
        let path = segments(path);
        if let Some(found) =
            self.context.find(&path, Namespace::Values).filter(|found| matches!(found.item, Item::Fn(_)))
        {
            self.mention(found.clone());
            return self.declared_function(&found.name, &found.module);
        }
        if let Some((other_crate, name)) = self.context.import(&path) {
            return self.names.borrow_mut().term(Origin { name: spelling::function(&name), module: Some(other_crate) });
        }
        let origin = self.context.toolkit_name(&path);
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
