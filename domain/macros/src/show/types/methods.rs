//! Finds the methods that the crate declares, which may declare symbols, or hide the toolkit's methods.

use super::{KnownType, Signature, toolkit::has_word};
use crate::sources::{ItemContext, index, modules::Module};
use std::cell::OnceCell;
use syn::{Item, ItemFn};

/// The traits whose methods keep their usual meaning, whoever implements the trait.
const TOOLKIT_TRAITS: &str = "Sum Product Order Pointed";

/// The methods of the crate, found through its modules, which are read when first needed.
#[derive(Default)]
pub struct Methods(OnceCell<Vec<Module>>);

/// A function in an `impl` or in a trait.
#[derive(Clone)]
pub struct Method {
    pub module: Module,
    /// Text that tells the method from every other function of the same name.
    pub label: String,
    /// The method's attributes and signature, with no body.
    pub function: ItemFn,
    pub signature: Signature,
    pub of_trait: Option<String>,
}

impl Methods {
    fn named<'a>(
        &'a self,
        context: &ItemContext,
        name: &'a str,
    ) -> impl Iterator<Item = (&'a Module, &'a index::Method)> {
        let modules = self.0.get_or_init(|| context.all_modules()).iter();
        let all = modules.flat_map(|module| module.scope().methods.iter().map(move |method| (module, method)));
        all.filter(move |(_, method)| method.name == name)
    }

    pub fn has(&self, context: &ItemContext, name: &str) -> bool {
        self.named(context, name).next().is_some()
    }

    /// Whether a call of `name` on `receiver` may be of a method of this crate, in place of the toolkit's.
    pub fn may_hide(&self, context: &ItemContext, name: &str, receiver: &KnownType, is_of_trait: bool) -> bool {
        self.named(context, name).any(|(module, method)| match (&method.owner, receiver.pointee()) {
            (None, _) => is_of_trait,
            _ if method.of_trait.as_ref().is_some_and(|name| has_word(TOOLKIT_TRAITS, name)) => false,
            (Some(_), KnownType::Parameter(_)) => false,
            (Some(_), KnownType::Shipped) => method.of_trait.is_some(),
            (Some(owner), receiver) => match context.at(module).resolve_type_name(std::slice::from_ref(owner), &[]) {
                KnownType::Unknown => true,
                owner => owner.has_same_constructor(receiver),
            },
        })
    }

    /// Every method of this name, whatever its type.
    pub fn all(&self, context: &ItemContext, name: &str) -> Vec<Method> {
        self.named(context, name)
            .filter_map(|(module, method)| read(context, module, method, &KnownType::Unknown))
            .collect()
    }

    /// The methods of this name in the `impl`s of a type. A type with several conversions has several `from`s.
    pub fn of_type(&self, context: &ItemContext, name: &str, owner: &KnownType) -> Vec<Method> {
        let is_owners = |(module, method): &(&Module, &index::Method)| {
            let named = method.owner.as_slice();
            context.at(module).resolve_type_name(named, &[]).has_same_constructor(owner.pointee())
        };
        let methods = self.named(context, name).filter(is_owners);
        methods.filter_map(|(module, method)| read(context, module, method, owner.pointee())).collect()
    }

    /// The method of this name that a trait declares, if exactly one trait does.
    pub fn of_trait(&self, context: &ItemContext, name: &str, owner: &KnownType) -> Option<Method> {
        let declared: Vec<_> = self.named(context, name).filter(|(_, method)| method.owner.is_none()).collect();
        let [(module, method)] = declared[..] else { return None };
        read(context, module, method, owner)
    }
}

/// Parses a method of the index, with `owner` as its `Self`.
fn read(context: &ItemContext, module: &Module, method: &index::Method, owner: &KnownType) -> Option<Method> {
    let Item::Fn(function) = syn::parse_str(&method.text).ok()? else { return None };
    // The index lacks the type parameters of an `impl`, which would be mistaken for types of the same names.
    let signature = match owner {
        KnownType::Declared(_, arguments) | KnownType::Toolkit(_, arguments) if !arguments.is_empty() => {
            Signature::default()
        }
        _ => context.at(module).function_signature(&function.sig, &[("Self".to_owned(), owner.clone())]),
    };
    let holder = method.owner.as_ref().or(method.of_trait.as_ref())?;
    let label = format!("{holder}({}) in {}", crate::tokens::text(&function.sig.inputs), module.label());
    Some(Method { module: module.clone(), label, function, signature, of_trait: method.of_trait.clone() })
}
