//! Small operations on tokens, for every other part.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Ident;

/// The path of `denota-domain` in the user's crate, which may depend on the facade instead.
pub fn toolkit() -> TokenStream {
    let path = |name: &str| format_ident!("{name}");
    match (crate_name("denota-domain"), crate_name("denota")) {
        (Ok(FoundCrate::Name(name)), _) => {
            let name = path(&name);
            quote!(::#name)
        }
        (Err(_), Ok(FoundCrate::Name(name))) => {
            let name = path(&name);
            quote!(::#name::domain)
        }
        _ => quote!(::denota_domain),
    }
}

/// `tokens` as if they were written at `span`, so that an error in them is reported there, and once.
pub fn placed(tokens: &TokenStream, span: Span) -> TokenStream {
    let place = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens.clone().into_iter().map(place).collect()
}

/// As [`placed`], for tokens with hidden variables, which must stay hidden.
pub fn located_at(tokens: &TokenStream, span: Span) -> TokenStream {
    let locate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(locate).collect()
}

/// The span of the last token. A macro cannot join spans, so `span()` gives only the first.
pub fn end_of(code: &impl ToTokens) -> Span {
    code.to_token_stream().into_iter().last().map_or_else(Span::call_site, |token| token.span())
}

/// A variable of the expansion, which the user's code cannot name.
pub fn hidden(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// An `Option` as an expression.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}

/// Equations keep the paper's names, and mention variables that they do not use.
pub fn allowances() -> TokenStream {
    quote! {
        #[allow(non_snake_case, unused_variables, unused_parens, unused_braces)]
        #[allow(clippy::clone_on_copy, clippy::let_unit_value, clippy::unit_arg, clippy::double_parens)]
        #[allow(clippy::borrow_deref_ref, clippy::explicit_auto_deref, clippy::type_complexity, clippy::question_mark)]
        #[allow(clippy::redundant_closure_call)]
    }
}

/// Whether some identifier in `tokens` is `wanted`.
pub fn mentions(tokens: TokenStream, wanted: &impl Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        TokenTree::Ident(name) => wanted(&name),
        _ => false,
    })
}

/// Every identifier in `tokens`, in order.
pub fn identifiers(tokens: TokenStream) -> Vec<Ident> {
    let inside = |token| match token {
        TokenTree::Group(group) => identifiers(group.stream()),
        TokenTree::Ident(name) => vec![name],
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(inside).collect()
}

/// Brings into scope the methods that serve where a type has none of the expansion's better ones.
pub fn fallbacks() -> TokenStream {
    let toolkit = toolkit();
    quote!(#[allow(unused_imports)] use #toolkit::expansion::fallbacks::*;)
}

pub fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}
