//! Expressions as terms. This has their control, and `operations` the rest. Each kind can hold the other.

mod operations;

use super::terms::{Terms, infix, sequence};
use crate::{
    notation::shapes::{as_then, bare, block_expression},
    tokens::{mentions, optional},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure, Stmt};

/// Whether an expression stands where a computation does.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Computation,
}

impl Terms {
    /// The parameters of a closure as one pattern.
    fn parameters(&self, closure: &ExprClosure) -> TokenStream {
        let patterns: Vec<_> = closure.inputs.iter().map(|input| self.pattern(input)).collect();
        if let [only] = &patterns[..] { only.clone() } else { sequence(patterns) }
    }

    /// The parameters of a closure, and its body.
    pub fn opened(&self, closure: &ExprClosure, role: Role) -> [TokenStream; 2] {
        let inside = self.binding(&closure.inputs);
        [inside.parameters(closure), inside.term(&closure.body, role)]
    }

    pub fn lambda(&self, closure: &ExprClosure, role: Role) -> TokenStream {
        let inside = self.binding(&closure.inputs);
        let (parameters, body) =
            (closure.inputs.iter().map(|input| inside.pattern(input)), inside.term(&closure.body, role));
        quote!(Lambda(&[#(#parameters),*], &#body))
    }

    pub fn term(&self, expression: &Expr, role: Role) -> TokenStream {
        let expression = bare(expression);
        if let Some((first, adapter, rest)) = as_then(expression).filter(|_| role == Role::Computation) {
            let (first, [pattern, body]) = (self.term(first, role), self.opened(rest, role));
            let adapter = optional(adapter.map(|adapter| self.value(adapter)).map(|adapter| quote!(&#adapter)));
            return quote!(Then(#adapter, &[#first, #pattern, #body]));
        }
        if let Some([test, yes, no]) = self.home.as_cond(expression, |name| self.variable(name).is_some()) {
            return self.cond(test, yes, no, role);
        }
        match expression {
            Expr::If(syn::ExprIf { cond, then_branch, else_branch: Some((_, no)), .. }) => {
                let yes = block_expression(&then_branch.stmts);
                match &**cond {
                    Expr::Let(syn::ExprLet { pat, expr, .. }) => {
                        self.term(&syn::parse_quote!(match #expr { #pat => #yes, _ => #no }), role)
                    }
                    test if mentions(test.to_token_stream(), &|word| word == "let") => self.opaque(expression, role),
                    test => self.cond(test, &yes, no, role),
                }
            }
            Expr::Match(cases) => {
                let subject = self.value(&cases.expr);
                let arms = cases.arms.iter().map(|arm| {
                    let terms = self.binding([&arm.pat]);
                    let (pattern, body) = (terms.guarded(terms.pattern(&arm.pat), arm), terms.term(&arm.body, role));
                    quote!([#pattern, #body])
                });
                quote!(Case(&#subject, &[#(#arms),*]))
            }
            Expr::Block(block) => match &block.block.stmts[..] {
                _ if block.label.is_some() || changes_or_declares(&block.block) => self.opaque(expression, role),
                [
                    Stmt::Local(syn::Local { pat, init: Some(syn::LocalInit { expr, diverge: None, .. }), .. }),
                    rest @ ..,
                ] => {
                    let (inside, value) = (self.binding([pat]), self.value(expr));
                    let (pattern, body) = (inside.pattern(pat), inside.term(&block_expression(rest), role));
                    quote!(Let("=", &[#pattern, #value, #body]))
                }
                _ => self.opaque(expression, role),
            },
            _ if role == Role::Computation => self.computation(expression),
            _ => self.operation(expression),
        }
    }

    fn opaque(&self, expression: &Expr, role: Role) -> TokenStream {
        let text = self.rust(expression);
        if role == Role::Computation { quote!(Run(&#text)) } else { text }
    }

    pub fn value(&self, expression: &Expr) -> TokenStream {
        self.term(expression, Role::Value)
    }

    /// `left`, with the arm's guard if it has one.
    pub fn guarded(&self, left: TokenStream, arm: &syn::Arm) -> TokenStream {
        arm.guard.iter().fold(left, |left, (_, guard)| infix("if", [left, self.value(guard)]))
    }

    fn cond(&self, test: &Expr, yes: &Expr, no: &Expr, role: Role) -> TokenStream {
        let (test, yes, no) = (self.value(test), self.term(yes, role), self.term(no, role));
        quote!(Cond(&[#test, #yes, #no]))
    }
}

/// Whether a block has an item or a `let mut`, so that its `let`s are not those of mathematics.
fn changes_or_declares(block: &syn::Block) -> bool {
    block.stmts.iter().any(|statement| match statement {
        Stmt::Local(local) => mentions(local.pat.to_token_stream(), &|word| word == "mut"),
        _ => matches!(statement, Stmt::Item(_)),
    })
}
