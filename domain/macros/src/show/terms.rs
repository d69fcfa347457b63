//! What is known while the constant `Term`s of an equation are being built.

use crate::{
    notation::{spelling, variables::bound_by},
    sources::{Found, Home},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::{cell::RefCell, rc::Rc};
use syn::{Ident, Pat};

/// Builds terms. Its variables tell `ρ[i]` from `ℰ[e]`.
#[derive(Clone)]
pub struct Terms {
    pub home: Home,
    /// The type parameters of the item. A domain counts as one in its own equation, as E does in `E = … + F<E>`.
    pub generics: Vec<String>,
    /// Types that are shown under another name.
    pub aliases: Vec<(String, String)>,
    /// Whether `F[p]` is `F⟦p⟧`, as it is in a clause.
    pub has_brackets: bool,
    /// Whether they are for an equation, and not for a signature or a domain.
    pub is_in_equation: bool,
    /// Each with the way that it is shown, innermost last.
    pub variables: Vec<(Ident, String)>,
    pub mentions: Rc<RefCell<Mentions>>,
    pub names: Rc<RefCell<Names>>,
}

/// The declarations that some terms refer to.
#[derive(Default)]
pub struct Mentions {
    pub found: Vec<Found>,
    /// Names of types that have no declaration in sight, as a type parameter has none.
    pub parameters: Vec<String>,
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

/// A constant expression in which terms can be written by their bare names.
pub fn with_terms(toolkit: &TokenStream, value: TokenStream) -> TokenStream {
    quote!({ #[allow(unused_imports)] use #toolkit::Term::*; #value })
}

impl Terms {
    pub fn new(home: Home) -> Self {
        let (generics, aliases, variables, mentions, names) = Default::default();
        Self { home, generics, aliases, has_brackets: false, is_in_equation: false, variables, mentions, names }
    }

    pub fn with_generics(self, generics: &syn::Generics) -> Self {
        Self { generics: generics.type_params().map(|parameter| parameter.ident.to_string()).collect(), ..self }
    }

    /// The terms of another equation, which has named no function yet.
    pub fn for_equation(&self) -> Self {
        Self { names: Rc::default(), is_in_equation: true, ..self.clone() }
    }

    pub fn mention(&self, found: Found) {
        self.mentions.borrow_mut().found.push(found);
    }

    pub fn binding<'a>(&self, patterns: impl IntoIterator<Item = &'a Pat>) -> Self {
        let (mut terms, names) = (self.clone(), patterns.into_iter().flat_map(bound_by));
        terms.variables.extend(names.map(|name| (name.clone(), spelling::variable(&name.to_string()))));
        terms
    }

    /// The term for `name`, if it is a variable.
    pub fn variable(&self, name: &Ident) -> Option<TokenStream> {
        let (written, shown) = self.variables.iter().rfind(|(known, _)| known == name)?;
        let written = written.to_string();
        Some(quote!(Variable(#written, #shown)))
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
