//! Small operations on tokens, which every other module uses.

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

/// `tokens` as if they were written at `span`, so that an error in the tokens is reported there, and only once.
pub fn respanned(tokens: &TokenStream, span: Span) -> TokenStream {
    let place = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens.clone().into_iter().map(place).collect()
}

/// As [`respanned`], but keeps hygiene, so that a [`hidden_name`] among the tokens stays hidden.
pub fn located_at(tokens: &TokenStream, span: Span) -> TokenStream {
    let locate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(locate).collect()
}

/// The span of the last token. A macro cannot join spans, so `span()` gives only that of the first token.
pub fn end_of(code: &impl ToTokens) -> Span {
    code.to_token_stream().into_iter().last().map_or_else(Span::call_site, |token| token.span())
}

/// A name for a variable of the expansion, which the user's code cannot refer to.
pub fn hidden_name(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// An `Option` as an expression.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}

/// The `#[allow]`s for generated code. Equations keep the paper's names, and bind variables that go unused.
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

/// A `use` of the fallback traits. Rust picks a fallback method where a type lacks the more specific method of that
/// name.
pub fn fallbacks() -> TokenStream {
    let toolkit = toolkit();
    quote!(#[allow(unused_imports)] use #toolkit::expansion::fallbacks::*;)
}

/// Tokens as a string, with the compiler's spacing.
pub fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}
