//! The variables that generated code can name at some point, and whether each is owned or borrowed.

use crate::notation::{
    scoping::{Bindings, bound_by},
    variables::free_names,
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{ExprClosure, Ident, Pat};

/// Whether a variable of the generated code holds a value or a reference.
#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    Owned,
    /// The value belongs to the phrase, or to the captures of the enclosing closure.
    Borrowed,
}

/// What the lowering knows of the variables in scope.
#[derive(Clone, Default)]
pub struct Scope {
    variables: Bindings<Ownership>,
    /// The fields of the captures of the closure around this point.
    pub captures: Vec<Ident>,
    /// The parameters so far of a curried equation, if what comes here is its next λ.
    pub curried: Vec<String>,
    /// The variables from which an earlier `let` may have borrowed.
    pub lent: Vec<Ident>,
}

impl Scope {
    /// This scope with `names` added.
    pub fn with(&self, names: impl IntoIterator<Item = Ident>, ownership: Ownership) -> Self {
        let mut scope = self.clone();
        names.into_iter().for_each(|name| scope.variables.bind(name, ownership));
        scope
    }

    /// This scope with the variables of `pattern` added, as owned.
    pub fn binding(&self, pattern: &Pat) -> Self {
        self.with(bound_by(pattern), Ownership::Owned)
    }

    /// How the variable `name` is held, or `None` if no such variable is in scope.
    pub fn ownership(&self, name: &Ident) -> Option<Ownership> {
        self.variables.get(name).copied()
    }

    /// The variables of this scope that `closure` uses, once each.
    pub fn used_by(&self, closure: &ExprClosure) -> Vec<Ident> {
        let mut used = Vec::new();
        for name in free_names(&closure.clone().into()) {
            if self.ownership(&name).is_some() && !used.contains(&name) {
                used.push(name);
            }
        }
        used
    }

    /// Code for the value of a variable: a move at the last use, and otherwise a clone.
    pub fn take(&self, name: &Ident, is_last_use: bool) -> TokenStream {
        match self.ownership(name) {
            Some(Ownership::Owned) if is_last_use => quote!(#name),
            Some(Ownership::Borrowed) => quote_spanned!(name.span()=> ::core::clone::Clone::clone(#name)),
            _ => quote_spanned!(name.span()=> ::core::clone::Clone::clone(&#name)),
        }
    }
}
