//! The structure of an equation, as a constant `Term`.

use crate::{
    brackets::as_brackets,
    lower::{as_cond, as_fix, as_then, bare, block_expression, is_curried},
    optional,
    variables::{bound_by, is_variable, macro_arguments, takes_values},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure, GenericArgument, Ident, Pat, Path, Stmt, Type};

/// Builds terms. Its variables tell `ρ[i]` from `ℰ[e]`.
#[derive(Clone)]
pub struct Terms {
    pub toolkit: TokenStream,
    pub variables: Vec<Ident>,
}

/// Whether an expression stands where a computation does.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Computation,
}

fn last_name(path: &Path) -> String {
    path.segments.last().map_or_else(String::new, |segment| segment.ident.to_string())
}

fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

impl Terms {
    /// The static that holds an equation.
    pub fn equation(
        &self,
        function: &Ident,
        name: &str,
        [left, right]: [TokenStream; 2],
        fixed_point: Option<&str>,
    ) -> TokenStream {
        let (toolkit, function, fixed_point) = (&self.toolkit, function.to_string(), optional(fixed_point));
        quote! {
            static EQUATION: #toolkit::Equation = {
                use #toolkit::Term::*;
                #toolkit::Equation { function: #function, name: #name, left: #left, right: #right, fixed_point: #fixed_point }
            };
        }
    }

    fn binding<'a>(&self, patterns: impl IntoIterator<Item = &'a Pat>) -> Self {
        let mut terms = self.clone();
        terms.variables.extend(patterns.into_iter().flat_map(bound_by));
        terms
    }

    pub fn pattern(pattern: &Pat) -> TokenStream {
        let all =
            |patterns: &syn::punctuated::Punctuated<Pat, _>| patterns.iter().map(Self::pattern).collect::<Vec<_>>();
        match pattern {
            Pat::Type(typed) => Self::pattern(&typed.pat),
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), ident, .. }) if is_variable(ident) => match &**inner {
                Pat::Rest(_) => atom(&format!("{ident}…")),
                inner => Self::pattern(inner),
            },
            Pat::Path(path) => atom(&last_name(&path.path)),
            Pat::TupleStruct(form) => {
                let (tag, fields) = (atom(&last_name(&form.path)), all(&form.elems));
                quote!(Apply(&#tag, &[#(#fields),*]))
            }
            Pat::Tuple(tuple) => {
                let items = all(&tuple.elems);
                quote!(Tuple(&[#(#items),*]))
            }
            Pat::Slice(sequence) => {
                let items = all(&sequence.elems);
                quote!(Sequence(&[#(#items),*]))
            }
            other => atom(&text(other)),
        }
    }

    pub fn term(&self, expression: &Expr, role: Role) -> TokenStream {
        let expression = bare(expression);
        if let Some((first, adapter, rest)) = as_then(expression).filter(|_| role == Role::Computation) {
            let (first, body) = (self.term(first, role), self.binding(&rest.inputs).term(&rest.body, role));
            let inputs = &rest.inputs;
            let pattern = inputs.first().filter(|_| inputs.len() == 1).cloned();
            let pattern = Self::pattern(&pattern.unwrap_or_else(|| {
                Pat::Tuple(syn::PatTuple { attrs: Vec::new(), paren_token: <_>::default(), elems: inputs.clone() })
            }));
            let then = quote!(Then(&[#first, #pattern, #body]));
            return adapter.map(text).map_or_else(|| then.clone(), |adapter| quote!(Adapted(#adapter, &#then)));
        }
        if let Some([test, yes, no]) = as_cond(expression) {
            return self.cond(test, yes, no, role);
        }
        match expression {
            Expr::If(syn::ExprIf { cond, then_branch, else_branch: Some((_, no)), .. }) => {
                let yes = block_expression(&then_branch.stmts);
                match &**cond {
                    Expr::Let(syn::ExprLet { pat, expr, .. }) => {
                        self.term(&syn::parse_quote!(match #expr { #pat => #yes, _ => #no }), role)
                    }
                    test => self.cond(test, &yes, no, role),
                }
            }
            Expr::Match(cases) => {
                let subject = self.term(&cases.expr, Role::Value);
                let arms = cases.arms.iter().map(|arm| {
                    let (terms, mut pattern) = (self.binding([&arm.pat]), Self::pattern(&arm.pat));
                    if let Some((_, guard)) = &arm.guard {
                        pattern = terms.guarded(&pattern, guard);
                    }
                    let body = terms.term(&arm.body, role);
                    quote!((#pattern, #body))
                });
                quote!(Case(&#subject, &[#(#arms),*]))
            }
            Expr::Block(block) => match &block.block.stmts[..] {
                [Stmt::Local(syn::Local { pat, init: Some(init), .. }), rest @ ..] => {
                    let (pattern, value) = (Self::pattern(pat), self.term(&init.expr, Role::Value));
                    let body = self.binding([pat]).term(&block_expression(rest), role);
                    quote!(Let(&[#pattern, #value, #body]))
                }
                _ => rust(expression),
            },
            _ if role == Role::Computation => {
                let computation = self.simple(expression);
                quote!(Run(&#computation))
            }
            _ => self.simple(expression),
        }
    }

    pub fn guarded(&self, pattern: &TokenStream, guard: &Expr) -> TokenStream {
        let guard = self.term(guard, Role::Value);
        quote!(Operator("if", &[#pattern, #guard]))
    }

    fn cond(&self, test: &Expr, yes: &Expr, no: &Expr, role: Role) -> TokenStream {
        let (test, yes, no) = (self.term(test, Role::Value), self.term(yes, role), self.term(no, role));
        quote!(Cond(&[#test, #yes, #no]))
    }

    fn values<'a>(&self, expressions: impl IntoIterator<Item = &'a Expr>) -> TokenStream {
        let terms = expressions.into_iter().map(|expression| self.term(expression, Role::Value));
        quote!(&[#(#terms),*])
    }

    fn lambda(&self, closure: &ExprClosure, role: Role) -> TokenStream {
        let (parameters, body) =
            (closure.inputs.iter().map(Self::pattern), self.binding(&closure.inputs).term(&closure.body, role));
        quote!(Lambda(&[#(#parameters),*], &#body))
    }

    /// A value that is not a branch or a block.
    fn simple(&self, expression: &Expr) -> TokenStream {
        let value = |expression: &Expr| self.term(expression, Role::Value);
        let node = |tag: TokenStream, first: TokenStream, second: TokenStream| quote!(#tag(#first, #second));
        let borrowed = |expression: &Expr| quote!(&).into_iter().chain(value(expression)).collect();
        if let Some((function, phrase)) = as_brackets(expression, |name| self.variables.contains(name)) {
            return node(quote!(Brackets), last_name(function).into_token_stream(), borrowed(phrase));
        }
        match expression {
            Expr::Path(path) => atom(&last_name(&path.path)),
            Expr::Lit(literal) => atom(&text(literal)),
            Expr::Reference(reference) => value(&reference.expr),
            Expr::Closure(closure) => {
                self.lambda(closure, if is_curried(closure) { Role::Value } else { Role::Computation })
            }
            Expr::Call(call) if let Some(Expr::Closure(functional)) = as_fix(expression) => {
                let functional = self.lambda(functional, Role::Value);
                node(quote!(Apply), borrowed(&call.func), quote!(&[#functional]))
            }
            Expr::Call(call) => match injected_into(&call.func).zip(call.args.first()) {
                Some((domain, element)) => node(quote!(Inject), borrowed(element), domain.into_token_stream()),
                None => node(quote!(Apply), borrowed(&call.func), self.values(&call.args)),
            },
            Expr::MethodCall(call) if call.method == "into" => value(&call.receiver),
            Expr::MethodCall(call) => {
                let (receiver, name) = (value(&call.receiver), call.method.to_string());
                let summand = match call.turbofish.as_ref().and_then(|types| types.args.first()) {
                    Some(GenericArgument::Type(Type::Path(summand))) => last_name(&summand.path),
                    other => text(&other),
                };
                let arguments = call.args.iter().map(|argument| match argument {
                    Expr::Closure(closure) if !takes_values(&call.method) => self.lambda(closure, Role::Value),
                    _ => value(argument),
                });
                quote!(Method(&#receiver, #name, #summand, &[#(#arguments),*]))
            }
            Expr::Index(index) => node(quote!(Index), borrowed(&index.expr), borrowed(&index.index)),
            Expr::Unary(unary) => {
                node(quote!(Operator), text(&unary.op).into_token_stream(), self.values([&*unary.expr]))
            }
            Expr::Binary(binary) => node(
                quote!(Operator),
                text(&binary.op).into_token_stream(),
                self.values([&*binary.left, &*binary.right]),
            ),
            Expr::Tuple(tuple) => {
                let items = self.values(&tuple.elems);
                quote!(Tuple(#items))
            }
            Expr::Macro(invocation) => {
                match macro_arguments(&invocation.mac).filter(|_| last_name(&invocation.mac.path) == "seq") {
                    Some(items) => {
                        let items = self.values(&items);
                        quote!(Sequence(#items))
                    }
                    None => rust(expression),
                }
            }
            _ => rust(expression),
        }
    }
}

/// `D`, if this is `D::inject`.
fn injected_into(function: &Expr) -> Option<String> {
    let Expr::Path(function) = function else { return None };
    let mut segments = function.path.segments.iter().rev();
    segments.next().filter(|last| last.ident == "inject").and(segments.next()).map(|domain| domain.ident.to_string())
}

pub fn atom(name: &str) -> TokenStream {
    quote!(Atom(#name))
}

fn rust(expression: &Expr) -> TokenStream {
    let text = text(expression);
    quote!(Rust(#text))
}
