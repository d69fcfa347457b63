//! The variables that an expansion can name at some point, and how it holds each.

use crate::notation::{
    scoping::{Bindings, bound_by},
    variables::free,
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{ExprClosure, Ident, Pat};

/// How the expansion holds a variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Held {
    Owned,
    /// By reference: it belongs to the phrase, or to the captures of the closure around it.
    Borrowed,
}

/// The variables in scope, innermost last.
#[derive(Clone, Default)]
pub struct Scope {
    variables: Bindings<Held>,
    /// The fields of the captures of the closure around this point.
    pub captures: Vec<Ident>,
    /// The parameters so far of a curried equation, if what comes here is its next λ.
    pub curried: Vec<String>,
    /// The variables from which an earlier `let` may have borrowed.
    pub lent: Vec<Ident>,
}

impl Scope {
    pub fn with(&self, names: impl IntoIterator<Item = Ident>, held: Held) -> Self {
        let mut scope = self.clone();
        names.into_iter().for_each(|name| scope.variables.bind(name, held));
        scope
    }

    pub fn binding(&self, pattern: &Pat) -> Self {
        self.with(bound_by(pattern), Held::Owned)
    }

    pub fn held(&self, name: &Ident) -> Option<Held> {
        self.variables.get(name).copied()
    }

    /// The variables of this scope that `closure` uses, once each.
    pub fn used_by(&self, closure: &ExprClosure) -> Vec<Ident> {
        let mut used = Vec::new();
        for name in free(&closure.clone().into()) {
            if self.held(&name).is_some() && !used.contains(&name) {
                used.push(name);
            }
        }
        used
    }

    /// The value of a variable: moved if this is its last use, and otherwise cloned.
    pub fn take(&self, name: &Ident, is_last_use: bool) -> TokenStream {
        match self.held(name) {
            Some(Held::Owned) if is_last_use => quote!(#name),
            Some(Held::Borrowed) => quote_spanned!(name.span()=> ::core::clone::Clone::clone(#name)),
            _ => quote_spanned!(name.span()=> ::core::clone::Clone::clone(&#name)),
        }
    }
}
