//! The builder of terms, which holds all that is known at some point of an equation, and helpers that make simple
//! terms.

use super::types::{
    KnownType,
    methods::{Method, Methods},
};
use crate::{
    notation::scoping::Bindings,
    sources::{FoundItem, ItemContext},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::{cell::RefCell, rc::Rc};
use syn::{Generics, Ident, Item, Type};

/// Builds the terms of an item. The builder is cloned to enter a scope, and the clones share what is mentioned.
#[derive(Clone)]
pub struct TermBuilder {
    pub context: ItemContext,
    /// The type parameters of the item.
    pub generics: Vec<String>,
    /// The name of the item. A domain counts as a parameter in the equation that defines the domain, as E does in
    /// `E = … + F<E>`.
    pub itself: Option<String>,
    /// Types that are shown under another name.
    pub aliases: Vec<(String, String)>,
    /// Whether `F[p]` is `F⟦p⟧`, as in a clause.
    pub has_brackets: bool,
    /// Whether the terms are for an equation, and not for a signature or a domain.
    pub is_in_equation: bool,
    /// The variables in scope, which also tell the lookup `ρ[i]` from the brackets `ℰ[e]`.
    pub variables: Bindings<Variable>,
    /// The semantic function that the equation is a clause of, and the type of that function's denotations.
    pub defined: Option<(Ident, KnownType)>,
    pub methods: Rc<Methods>,
    pub mentions: Rc<RefCell<Mentions>>,
    pub names: Rc<RefCell<Names>>,
}

/// How a variable is shown, and what is known of its type.
#[derive(Clone)]
pub struct Variable {
    pub shown: String,
    pub known: KnownType,
}

/// The declarations that some terms refer to.
#[derive(Default)]
pub struct Mentions {
    pub found: Vec<FoundItem>,
    /// Names of types that have no declaration in sight, such as type parameters.
    pub parameters: Vec<String>,
    /// The methods that have symbols, each with the label by which equations refer to the method.
    pub methods: Vec<(String, Method)>,
    /// Why some declared symbols are not used.
    pub refusals: Vec<String>,
}

/// The functions that an equation names, each as the text shown and the function's origin.
#[derive(Default)]
pub struct Names(Vec<(String, Origin)>);

/// What identifies a function, so that two functions of the same name are kept apart.
#[derive(PartialEq)]
pub struct Origin {
    pub name: String,
    /// The label of the function's module, or else its type, or the name of another crate, whose modules are not known.
    pub module: Option<String>,
}

impl Names {
    /// The term for a function. A second function of the same name in this equation gets a prime.
    pub fn term(&mut self, origin: Origin) -> TokenStream {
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

pub fn infix(symbol: &str, [left, right]: [TokenStream; 2]) -> TokenStream {
    quote!(Infix(#symbol, &[#left, #right]))
}

pub fn applied(function: impl ToTokens, arguments: impl IntoIterator<Item = impl ToTokens>) -> TokenStream {
    let arguments = arguments.into_iter();
    quote!(Apply(&#function, &[#(#arguments),*]))
}

fn generics(item: &Item) -> Option<&Generics> {
    match item {
        Item::Enum(syn::ItemEnum { generics, .. })
        | Item::Struct(syn::ItemStruct { generics, .. })
        | Item::Type(syn::ItemType { generics, .. }) => Some(generics),
        Item::Fn(function) => Some(&function.sig.generics),
        _ => None,
    }
}

/// A constant expression in which terms can be written by their bare names.
pub fn with_terms(toolkit: &TokenStream, value: TokenStream) -> TokenStream {
    quote!({ #[allow(unused_imports)] use #toolkit::Term::*; #value })
}

impl TermBuilder {
    pub fn new(context: ItemContext) -> Self {
        let (generics, itself, aliases, variables, defined, methods, mentions, names) = Default::default();
        Self {
            context,
            generics,
            itself,
            aliases,
            has_brackets: false,
            is_in_equation: false,
            variables,
            defined,
            methods,
            mentions,
            names,
        }
    }

    pub fn with_generics(self, generics: &syn::Generics) -> Self {
        Self { generics: generics.type_params().map(|parameter| parameter.ident.to_string()).collect(), ..self }
    }

    /// A builder for the terms of a declaration that was found from here. Both builders record mentions in the same
    /// list.
    pub fn inside(&self, found: &FoundItem) -> Self {
        let (methods, mentions) = (Rc::clone(&self.methods), Rc::clone(&self.mentions));
        let terms = Self { methods, mentions, ..Self::new(self.context.at(&found.module)) };
        let mut terms = generics(&found.item).into_iter().fold(terms, Self::with_generics);
        terms.aliases.push(("Self".to_owned(), found.name.clone()));
        terms.itself = Some(found.name.clone());
        terms
    }

    /// The same builder, for a lookup that does not show in a document, and whose mentions are therefore dropped.
    pub fn unrecorded(&self) -> Self {
        Self { context: self.context.unrecorded(), mentions: Rc::default(), ..self.clone() }
    }

    /// The item's type parameters, each as a type that stands for itself.
    pub fn parameters(&self) -> Vec<(String, KnownType)> {
        self.generics.iter().map(|name| (name.clone(), KnownType::Parameter(name.clone()))).collect()
    }

    /// What is known of a written type.
    pub fn resolve_type(&self, written: &Type) -> KnownType {
        self.context.resolve_type(written, &self.parameters())
    }

    pub fn resolve_type_name(&self, path: &[String]) -> KnownType {
        self.context.resolve_type_name(path, &self.parameters())
    }

    /// A builder for another equation, which has named no function yet.
    pub fn for_equation(&self) -> Self {
        Self { names: Rc::default(), is_in_equation: true, ..self.clone() }
    }

    /// Records that the document must show the declaration `found`.
    pub fn mention(&self, found: FoundItem) {
        self.mentions.borrow_mut().found.push(found);
    }

    /// The term for `name`, if that is a variable in scope.
    pub fn variable(&self, name: &Ident) -> Option<TokenStream> {
        let shown = &self.variables.get(name)?.shown;
        let written = name.to_string();
        Some(quote!(Variable(#written, #shown)))
    }

    pub fn type_of_variable(&self, name: &Ident) -> KnownType {
        self.variables.get(name).map(|variable| variable.known.clone()).unwrap_or_default()
    }
}

/// The term for a tuple or a sequence, which the papers write alike. The empty tuple is shown as nothing at all.
pub fn sequence(items: Vec<TokenStream>) -> TokenStream {
    if items.is_empty() { quote!(Unit) } else { quote!(Sequence(&[#(#items),*])) }
}

pub fn literal(literal: &impl ToTokens) -> TokenStream {
    match text(literal) {
        truth if truth == "true" || truth == "false" => quote!(Constant(#truth)),
        text => quote!(Literal(#text)),
    }
}
