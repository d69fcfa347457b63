//! The code that matches a phrase against the pattern of a clause, through phrases at any depth.

use crate::{
    notation::pattern::{Shape, shape},
    tokens::{hidden_name, toolkit},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Ident, Pat, Type, parse_quote, spanned::Spanned};

/// The pattern cut down to its outermost constructor, so that Rust can check that every constructor has a clause.
pub fn shallow(pattern: &Pat) -> Option<TokenStream> {
    match shape(pattern).ok()? {
        Shape::Variable(_, inner) => shallow(inner?),
        Shape::Constructor(path, None) => Some(path.into_token_stream()),
        Shape::Constructor(path, _) if matches!(pattern, Pat::Struct(_)) => {
            Some(quote_spanned!(pattern.span()=> #path { .. }))
        }
        Shape::Constructor(path, Some(_)) => Some(quote_spanned!(pattern.span()=> #path(..))),
        _ => None,
    }
}

/// Statements that bind the pattern's variables to references into `subject`, or return `None`. On meeting the ⊥ of a
/// `Seq`, the statements return the ⊥ of `denotation`.
pub fn matcher(pattern: &Pat, subject: &Ident, denotation: &Type) -> syn::Result<TokenStream> {
    let matcher = |pattern: &Pat, subject: &Ident| matcher(pattern, subject, denotation);
    let (span, fail) = (pattern.span(), quote!(return ::core::option::Option::None));
    let part = |index: usize| hidden_name(&format!("{subject}_{index}").replacen("__", "", 1));
    Ok(match shape(pattern)? {
        Shape::Anything => TokenStream::new(),
        Shape::Variable(name, inner) => {
            let inner = inner.map(|inner| matcher(inner, subject)).transpose()?;
            quote!(let #name = #subject; #inner)
        }
        Shape::Literal(literal) => quote_spanned!(span=> let #literal = *#subject else { #fail };),
        Shape::Constructor(path, None) => {
            // With `::<>` a name that is misspelt or not imported is an error, and not a variable that matches all.
            let mark = path.get_ident().map(|_| quote_spanned!(span=> ::<>));
            quote_spanned!(span=> let ::core::option::Option::Some(#path #mark) = #subject.form() else { #fail };)
        }
        Shape::Constructor(path, Some(fields)) => {
            let (mut parts, mut inner) = (Vec::<Pat>::new(), TokenStream::new());
            for (index, field) in fields.into_iter().enumerate() {
                let name = part(index);
                parts.push(if matches!(field, Pat::Rest(_)) { field.clone() } else { parse_quote!(#name) });
                inner.extend(matcher(field, &name)?);
            }
            let form = match pattern {
                Pat::Struct(syn::PatStruct { fields, rest, .. }) => {
                    let members = fields.iter().map(|field| &field.member);
                    quote_spanned!(span=> #path { #(#members: #parts,)* #rest })
                }
                _ => quote_spanned!(span=> #path(#(#parts),*)),
            };
            quote_spanned! {span=>
                let ::core::option::Option::Some(#form) = #subject.form() else { #fail };
                #inner
            }
        }
        Shape::Sequence(first, rest) => {
            let (toolkit, reason, mut remaining) = (toolkit(), hidden_name("reason"), subject.clone());
            let split =
                |sequence: &Ident| quote_spanned!(span=> #toolkit::expansion::Subject(#sequence).splittable().split());
            let domain = quote!(#toolkit::expansion::DomainOf::<#denotation>::unknown());
            let mut statements = quote! {
                if let ::core::option::Option::Some(#reason) = #toolkit::expansion::Subject(#subject).undefined() {
                    return ::core::option::Option::Some(#toolkit::expansion::Unmatched(#reason, #domain).denotation());
                }
            };
            for (index, item) in first.into_iter().enumerate() {
                let (name, after) = (part(2 * index), part(2 * index + 1));
                let (inner, parts) = (matcher(item, &name)?, split(&remaining));
                statements.extend(quote_spanned!(span=> let (#name, #after) = #parts?; #inner));
                remaining = after;
            }
            statements.extend(match rest {
                Some(rest) => matcher(rest, &remaining)?,
                None => {
                    let parts = split(&remaining);
                    quote_spanned!(span=> if #parts.is_some() { #fail })
                }
            });
            statements
        }
    })
}
