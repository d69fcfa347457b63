//! The methods that the crate declares, which may have symbols of their own, or hide the toolkit's.

use super::{Known, Signature, toolkit::has_word};
use crate::sources::{Home, index, modules::Module};
use std::cell::OnceCell;
use syn::{Item, ItemFn};

/// An `impl` of one of these gives a method its usual meaning.
const TOOLKIT_TRAITS: &str = "Sum Product Order Pointed";

/// The crate's modules, which are read when they are first needed.
#[derive(Default)]
pub struct Methods(OnceCell<Vec<Module>>);

/// A function in an `impl` or in a trait.
#[derive(Clone)]
pub struct Method {
    pub module: Module,
    /// What tells it from every other function of its name.
    pub label: String,
    /// It has no body.
    pub function: ItemFn,
    pub signature: Signature,
    pub of_trait: Option<String>,
}

impl Methods {
    fn named<'a>(&'a self, home: &Home, name: &'a str) -> impl Iterator<Item = (&'a Module, &'a index::Method)> {
        let modules = self.0.get_or_init(|| home.all_modules()).iter();
        let all = modules.flat_map(|module| module.scope().methods.iter().map(move |method| (module, method)));
        all.filter(move |(_, method)| method.name == name)
    }

    pub fn has(&self, home: &Home, name: &str) -> bool {
        self.named(home, name).next().is_some()
    }

    /// Whether a call of `name` on `receiver` may be of a method of this crate, in place of the toolkit's.
    pub fn may_hide(&self, home: &Home, name: &str, receiver: &Known, is_of_trait: bool) -> bool {
        self.named(home, name).any(|(module, method)| match (&method.owner, receiver.pointee()) {
            (None, _) => is_of_trait,
            _ if method.of_trait.as_ref().is_some_and(|name| has_word(TOOLKIT_TRAITS, name)) => false,
            (Some(_), Known::Parameter(_)) => false,
            (Some(_), Known::Shipped) => method.of_trait.is_some(),
            (Some(owner), receiver) => match home.at(module).known_by_name(std::slice::from_ref(owner), &[]) {
                Known::Unknown => true,
                owner => owner.has_head_of(receiver),
            },
        })
    }

    /// Every method of this name, whatever its type.
    pub fn all(&self, home: &Home, name: &str) -> Vec<Method> {
        self.named(home, name).filter_map(|(module, method)| read(home, module, method, &Known::Unknown)).collect()
    }

    /// The methods of this name in the `impl`s of a type. A type has several `from`s if it has several conversions.
    pub fn of_type(&self, home: &Home, name: &str, owner: &Known) -> Vec<Method> {
        let is_owners = |(module, method): &(&Module, &index::Method)| {
            let named = method.owner.as_slice();
            home.at(module).known_by_name(named, &[]).has_head_of(owner.pointee())
        };
        let methods = self.named(home, name).filter(is_owners);
        methods.filter_map(|(module, method)| read(home, module, method, owner.pointee())).collect()
    }

    /// The method of this name that a trait declares, if just one does.
    pub fn of_trait(&self, home: &Home, name: &str, owner: &Known) -> Option<Method> {
        let declared: Vec<_> = self.named(home, name).filter(|(_, method)| method.owner.is_none()).collect();
        let [(module, method)] = declared[..] else { return None };
        read(home, module, method, owner)
    }
}

fn read(home: &Home, module: &Module, method: &index::Method, owner: &Known) -> Option<Method> {
    let Item::Fn(function) = syn::parse_str(&method.text).ok()? else { return None };
    // The index has not the parameters of an `impl`, which would be taken for the types of their names.
    let signature = match owner {
        Known::Declared(_, arguments) | Known::Toolkit(_, arguments) if !arguments.is_empty() => Signature::default(),
        _ => home.at(module).function_signature(&function.sig, &[("Self".to_owned(), owner.clone())]),
    };
    let holder = method.owner.as_ref().or(method.of_trait.as_ref())?;
    let label = format!("{holder}({}) in {}", crate::tokens::text(&function.sig.inputs), module.label());
    Some(Method { module: module.clone(), label, function, signature, of_trait: method.of_trait.clone() })
}
