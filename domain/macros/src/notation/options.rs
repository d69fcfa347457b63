//! What may follow `#[semantics]` on a group: `#[including(…)]` and `#[style(…)]`.

use syn::{Attribute, Error, Ident, Token, Type, punctuated::Punctuated};

/// The attributes of a group, sorted by what they mean.
#[derive(Default)]
pub struct Options {
    /// The groups whose clauses come before the clauses of this group.
    pub included: Vec<Type>,
    /// A variant of `EquationStyle`.
    pub style: Option<Ident>,
    /// The attributes that are not the notation's, and are passed on to the compiler.
    pub others: Vec<Attribute>,
}

impl Options {
    pub fn read(attributes: &[Attribute]) -> syn::Result<Self> {
        let mut options = Self::default();
        for attribute in attributes {
            if attribute.path().is_ident("including") {
                options.included.extend(attribute.parse_args_with(Punctuated::<Type, Token![,]>::parse_terminated)?);
            } else if attribute.path().is_ident("style") {
                let word: Ident = attribute.parse_args()?;
                let variant = match &*word.to_string() {
                    "direct" => "Direct",
                    "monadic" => "Monadic",
                    "continuations" => "Continuations",
                    _ => return Err(Error::new(word.span(), "the styles are `direct`, `monadic` and `continuations`")),
                };
                options.style = Some(Ident::new(variant, word.span()));
            } else {
                options.others.push(attribute.clone());
            }
        }
        Ok(options)
    }
}
