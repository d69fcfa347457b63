//! Finds the variables that may be changed. Such a variable is never cloned, as the clone would take the change.

use crate::{notation::scoping::bound_by, notation::variables::identifier, tokens::mentions};
use quote::ToTokens;
use syn::{
    Expr, Ident, Pat,
    visit::{self, Visit},
};

/// The variables of a function whose declarations mention `mut` or a cell. Scope is ignored, which errs on the safe
/// side.
#[derive(Clone, Default)]
pub struct MutableVariables(Vec<Ident>);

impl MutableVariables {
    pub fn in_function(signature: &syn::Signature, body: &syn::Block) -> Self {
        let mut mutable_variables = Self::default();
        mutable_variables.visit_signature(signature);
        mutable_variables.visit_block(body);
        mutable_variables
    }

    /// Whether `place` is a mutable variable, or a part of a mutable variable.
    pub fn covers(&self, place: &Expr) -> bool {
        match place {
            Expr::Field(syn::ExprField { base: owner, .. })
            | Expr::Index(syn::ExprIndex { expr: owner, .. })
            | Expr::Paren(syn::ExprParen { expr: owner, .. })
            | Expr::Group(syn::ExprGroup { expr: owner, .. }) => self.covers(owner),
            _ => identifier(place).is_some_and(|name| self.0.contains(name)),
        }
    }

    /// Notes the variables of `pattern` as mutable, if the pattern or the `value` shows any sign of mutation.
    fn bind(&mut self, pattern: &Pat, value: Option<&Expr>) {
        let is_sign = |word: &Ident| {
            let text = word.to_string();
            text == "mut" || text.ends_with("_mut") || text.ends_with("Cell") || self.0.contains(word)
        };
        if mentions(pattern.to_token_stream(), &is_sign) || mentions(value.to_token_stream(), &is_sign) {
            self.0.extend(bound_by(pattern));
        }
    }
}

impl Visit<'_> for MutableVariables {
    fn visit_pat(&mut self, pattern: &Pat) {
        self.bind(pattern, None);
    }

    fn visit_pat_type(&mut self, parameter: &syn::PatType) {
        self.bind(&parameter.clone().into(), None);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        self.bind(&local.pat, local.init.as_ref().map(|init| &*init.expr));
        visit::visit_local(self, local);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Let(syn::ExprLet { pat, expr, .. }) | Expr::ForLoop(syn::ExprForLoop { pat, expr, .. }) => {
                self.bind(pat, Some(expr));
            }
            Expr::Match(cases) => cases.arms.iter().for_each(|arm| self.bind(&arm.pat, Some(&cases.expr))),
            _ => {}
        }
        visit::visit_expr(self, expression);
    }
}
