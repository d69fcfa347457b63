//! Shows Rust that has no mathematical form, as text in which the variables are still typeset as variables.

use super::terms::TermBuilder;
use crate::tokens::text;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{
    Expr, Ident, Pat,
    visit_mut::{self, VisitMut},
};

/// Each token that is not a group, in order.
fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let inside = |token| if let TokenTree::Group(group) = token { leaves(group.stream()) } else { vec![token] };
    tokens.into_iter().flat_map(inside).collect()
}

/// Whether an identifier between these two texts is a field, a method, a macro or a step of a path.
fn is_other_name(before: &str, after: &str) -> bool {
    let (before, after) = (before.trim_end(), after.trim_start());
    (before.ends_with('.') && !before.ends_with(".."))
        || before.ends_with("::")
        || after.starts_with("::")
        || (after.starts_with('!') && !after.starts_with("!="))
        || (after.starts_with(':') && before.ends_with(['{', ',']))
}

/// Writes `S { x }` as `S { x: x }`, since the variable may be shown under another name than the field.
struct FieldNames;

impl VisitMut for FieldNames {
    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token = Some(Default::default());
        visit_mut::visit_field_pat_mut(self, field);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token = Some(Default::default());
        visit_mut::visit_field_value_mut(self, field);
    }
}

impl TermBuilder {
    /// The term that shows an expression as Rust.
    pub fn rust(&self, expression: &Expr) -> TokenStream {
        let mut expression = expression.clone();
        FieldNames.visit_expr_mut(&mut expression);
        self.code(&expression)
    }

    /// The term that shows a pattern as Rust.
    pub fn rust_pattern(&self, pattern: &Pat) -> TokenStream {
        let mut pattern = pattern.clone();
        FieldNames.visit_pat_mut(&mut pattern);
        self.code(&pattern)
    }

    fn code(&self, code: &impl ToTokens) -> TokenStream {
        let (whole, mut pieces) = (text(code), Vec::new());
        let (mut shown, mut read) = (0, 0);
        for token in leaves(code.to_token_stream()) {
            let word = token.to_string();
            let Some(start) = whole[read..].find(&word).map(|offset| read + offset) else { break };
            read = start + word.len();
            let name: Option<&Ident> = if let TokenTree::Ident(name) = &token { Some(name) } else { None };
            if let Some(variable) = name.and_then(|name| self.variable(name))
                && !is_other_name(&whole[..start], &whole[read..])
            {
                let before = &whole[std::mem::replace(&mut shown, read)..start];
                pieces.extend([quote!(Rust(#before)), variable]);
            }
        }
        let rest = &whole[shown..];
        if pieces.is_empty() { quote!(Rust(#rest)) } else { quote!(Code(&[#(#pieces,)* Rust(#rest)])) }
    }
}
