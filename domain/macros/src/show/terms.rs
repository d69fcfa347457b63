//! What is known while the constant `Term`s of an equation are being built.

use super::types::{
    Known,
    methods::{Method, Methods},
};
use crate::{
    notation::scoping::Bindings,
    sources::{Found, Home},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::{cell::RefCell, rc::Rc};
use syn::{Generics, Ident, Item, Type};

/// Builds terms. Its variables tell `ρ[i]` from `ℰ[e]`.
#[derive(Clone)]
pub struct Terms {
    pub home: Home,
    /// The type parameters of the item.
    pub generics: Vec<String>,
    /// The name of the item. A domain counts as a parameter in its own equation, as E does in `E = … + F<E>`.
    pub itself: Option<String>,
    /// Types that are shown under another name.
    pub aliases: Vec<(String, String)>,
    /// Whether `F[p]` is `F⟦p⟧`, as it is in a clause.
    pub has_brackets: bool,
    /// Whether they are for an equation, and not for a signature or a domain.
    pub is_in_equation: bool,
    pub variables: Bindings<Variable>,
    /// The semantic function that the equation is a clause of, and the type of its denotations.
    pub defined: Option<(Ident, Known)>,
    pub methods: Rc<Methods>,
    pub mentions: Rc<RefCell<Mentions>>,
    pub names: Rc<RefCell<Names>>,
}

#[derive(Clone)]
pub struct Variable {
    pub shown: String,
    pub known: Known,
}

/// The declarations that some terms refer to.
#[derive(Default)]
pub struct Mentions {
    pub found: Vec<Found>,
    /// Names of types that have no declaration in sight, as a type parameter has none.
    pub parameters: Vec<String>,
    /// The methods that have symbols, each with the label that its equations know it by.
    pub methods: Vec<(String, Method)>,
    /// Why some declared symbols are not used.
    pub refusals: Vec<String>,
}

/// The functions that one equation names. Each has its text, and its declaration if it has one.
#[derive(Default)]
pub struct Names(Vec<(String, Origin)>);

#[derive(PartialEq)]
pub struct Origin {
    pub name: String,
    /// The label of its module, or else its type, or the name of another crate, whose modules are not known.
    pub module: Option<String>,
}

impl Names {
    /// The term for a function. Another of the same name in this equation gets a prime.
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

impl Terms {
    pub fn new(home: Home) -> Self {
        let (generics, itself, aliases, variables, defined, methods, mentions, names) = Default::default();
        Self {
            home,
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

    /// The terms of a declaration that was found from here. What they mention is mentioned here too.
    pub fn inside(&self, found: &Found) -> Self {
        let (methods, mentions) = (Rc::clone(&self.methods), Rc::clone(&self.mentions));
        let terms = Self { methods, mentions, ..Self::new(self.home.at(&found.module)) };
        let mut terms = generics(&found.item).into_iter().fold(terms, Self::with_generics);
        terms.aliases.push(("Self".to_owned(), found.name.clone()));
        terms.itself = Some(found.name.clone());
        terms
    }

    /// The same terms, for a look that does not show in a document.
    pub fn quiet(&self) -> Self {
        Self { home: self.home.quiet(), mentions: Rc::default(), ..self.clone() }
    }

    pub fn parameters(&self) -> Vec<(String, Known)> {
        self.generics.iter().map(|name| (name.clone(), Known::Parameter(name.clone()))).collect()
    }

    pub fn known(&self, written: &Type) -> Known {
        self.home.known(written, &self.parameters())
    }

    pub fn known_by_name(&self, path: &[String]) -> Known {
        self.home.known_by_name(path, &self.parameters())
    }

    /// The terms of another equation, which has named no function yet.
    pub fn for_equation(&self) -> Self {
        Self { names: Rc::default(), is_in_equation: true, ..self.clone() }
    }

    pub fn mention(&self, found: Found) {
        self.mentions.borrow_mut().found.push(found);
    }

    /// The term for `name`, if it is a variable.
    pub fn variable(&self, name: &Ident) -> Option<TokenStream> {
        let shown = &self.variables.get(name)?.shown;
        let written = name.to_string();
        Some(quote!(Variable(#written, #shown)))
    }

    pub fn type_of_variable(&self, name: &Ident) -> Known {
        self.variables.get(name).map(|variable| variable.known.clone()).unwrap_or_default()
    }
}

/// The papers write tuples and sequences alike. The empty tuple is nothing at all.
pub fn sequence(items: Vec<TokenStream>) -> TokenStream {
    if items.is_empty() { quote!(Unit) } else { quote!(Sequence(&[#(#items),*])) }
}

pub fn literal(literal: &impl ToTokens) -> TokenStream {
    match text(literal) {
        truth if truth == "true" || truth == "false" => quote!(Constant(#truth)),
        text => quote!(Literal(#text)),
    }
}
