//! Patterns and constructors as terms.

use super::{
    domains, forms,
    terms::{Terms, infix, literal, sequence},
};
use crate::{
    notation::{spelling, variables::is_variable},
    sources::{Found, index::Namespace, segments},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Pat};

/// Whether this is `rest @ ..`.
fn is_named_rest(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) if matches!(**inner, Pat::Rest(_)))
}

impl Terms {
    /// A pattern whose variables are bound already.
    pub fn pattern(&self, pattern: &Pat) -> TokenStream {
        let all =
            |patterns: &mut dyn Iterator<Item = &Pat>| patterns.map(|inner| self.pattern(inner)).collect::<Vec<_>>();
        match pattern {
            Pat::Type(syn::PatType { pat, .. })
            | Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => self.pattern(pat),
            Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) if !matches!(**inner, Pat::Rest(_)) => {
                infix("@", [self.variable(ident).unwrap_or(quote!(Symbol("_"))), self.pattern(inner)])
            }
            Pat::Ident(name) if is_variable(&name.ident) => self.variable(&name.ident).unwrap_or(quote!(Symbol("_"))),
            Pat::Ident(constant) => self.constructed(&constant.ident.clone().into(), Vec::new()),
            Pat::Path(constant) => self.constructed(&constant.path, Vec::new()),
            Pat::TupleStruct(form) => self.constructed(&form.path, all(&mut form.elems.iter())),
            Pat::Tuple(tuple) => sequence(all(&mut tuple.elems.iter())),
            Pat::Slice(items) => match items.elems.iter().position(is_named_rest) {
                Some(position) => {
                    let items = all(&mut items.elems.iter());
                    let listed = |items: &[TokenStream]| (!items.is_empty()).then(|| quote!(Sequence(&[#(#items),*])));
                    let parts =
                        [listed(&items[..position]), Some(items[position].clone()), listed(&items[position + 1..])];
                    domains::joined("§", parts.into_iter().flatten())
                }
                None => sequence(all(&mut items.elems.iter())),
            },
            Pat::Or(cases) => domains::joined("or", all(&mut cases.cases.iter())),
            Pat::Wild(_) => quote!(Symbol("_")),
            Pat::Rest(_) => quote!(Symbol("…")),
            Pat::Lit(value) => literal(value),
            other => self.rust(other),
        }
    }

    /// The pattern of a clause, as the phrase is written. The name of a whole form is shown if it is `used`.
    pub fn phrase_pattern(&self, pattern: &Pat, used: &[Ident]) -> TokenStream {
        let all =
            |patterns: &mut dyn Iterator<Item = &Pat>| patterns.map(|inner| self.phrase_pattern(inner, used)).collect();
        match pattern {
            Pat::Paren(inner) => self.phrase_pattern(&inner.pat, used),
            Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) if !matches!(**inner, Pat::Rest(_)) => {
                let (name, form) =
                    (self.variable(ident).filter(|_| used.contains(ident)), self.phrase_pattern(inner, used));
                name.into_iter().fold(form, |form, name| infix("@", [name, form]))
            }
            Pat::Ident(constant) if !is_variable(&constant.ident) => {
                self.form(&constant.ident.clone().into(), Vec::new())
            }
            Pat::Path(constant) => self.form(&constant.path, Vec::new()),
            Pat::TupleStruct(form) => {
                let skipped = form.elems.iter().position(|field| matches!(field, Pat::Rest(_)));
                self.form_with_rest(&form.path, all(&mut form.elems.iter()), skipped)
            }
            Pat::Slice(items) => forms::spaced(all(&mut items.elems.iter())),
            Pat::Lit(syn::ExprLit { lit: syn::Lit::Str(name), .. }) => quote!(Keyword(#name)),
            _ => self.pattern(pattern),
        }
    }

    /// A constructor of abstract syntax, applied to `fields`.
    pub fn form(&self, constructor: &syn::Path, fields: Vec<TokenStream>) -> TokenStream {
        self.form_with_rest(constructor, fields, None)
    }

    /// The field at `rest` is `..`, and stands for all that are left out.
    fn form_with_rest(
        &self,
        constructor: &syn::Path,
        mut fields: Vec<TokenStream>,
        rest: Option<usize>,
    ) -> TokenStream {
        let mut path = segments(constructor);
        let found = self.home.find(&path, Namespace::Values);
        let pieces = found.as_ref().and_then(forms::form);
        if let Some((position, (_, all))) = rest.zip(found.as_ref().and_then(forms::constructor)) {
            let left_out = (all.len() + 1).saturating_sub(fields.len());
            fields.splice(position..=position, vec![quote!(Symbol("…")); left_out]);
        }
        found.into_iter().for_each(|found| self.mention(found));
        let pieces = pieces.unwrap_or_else(|| forms::prefixed(path.pop(), &vec![false; fields.len()]));
        forms::filled(&pieces, |position, _| fields.get(position).cloned().unwrap_or(quote!(Symbol("…"))))
    }

    /// A constructor of a domain, applied to `fields`.
    pub fn constructed(&self, constructor: &syn::Path, fields: Vec<TokenStream>) -> TokenStream {
        let path = segments(constructor);
        let found = self.home.find(&path, Namespace::Values);
        let name = found.as_ref().map(Found::own_name).or(path.last().cloned()).unwrap_or_default();
        let is_struct = found.as_ref().is_some_and(|found| found.variant.is_none());
        found.into_iter().for_each(|found| self.mention(found));
        let constant = spelling::constant(&name);
        match &fields[..] {
            [] => quote!(Constant(#constant)),
            [only] if is_struct => only.clone(),
            _ if is_struct => sequence(fields),
            _ if name == "Some" => quote!(Apply(&Constant(#constant), &[#(#fields),*])),
            _ => quote!(Apply(&Domain(#name), &[#(#fields),*])),
        }
    }
}
