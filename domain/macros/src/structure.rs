//! The structure of an equation, as a constant `Term`: its patterns and its control.

use crate::{
    conditions::mentions,
    domains, forms,
    names::Names,
    optional,
    shapes::{as_cond, as_then, bare, block_expression},
    sources::{Found, Home, Namespace, segments},
    spelling,
    variables::{bound_by, is_variable},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::{cell::RefCell, rc::Rc};
use syn::{Expr, ExprClosure, Ident, Pat, Stmt, Type};

/// Builds terms. Its variables tell `ρ[i]` from `ℰ[e]`.
#[derive(Clone)]
pub struct Terms {
    pub home: Home,
    /// The type parameters of the item. A domain counts as one in its own equation, as E does in `E = … + F<E>`.
    pub generics: Vec<String>,
    /// Whether `F[p]` is `F⟦p⟧`, as it is in a clause.
    pub has_brackets: bool,
    /// Each with the way that it is shown, innermost last.
    pub variables: Vec<(Ident, String)>,
    pub mentions: Rc<RefCell<Mentions>>,
    pub names: Rc<RefCell<Names>>,
}

/// The declarations that some terms refer to.
#[derive(Default)]
pub struct Mentions {
    pub found: Vec<Found>,
    /// Names of types that have no declaration in sight, as a type parameter has none.
    pub parameters: Vec<String>,
}

/// Whether an expression stands where a computation does.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Computation,
}

/// The parts of an `Equation`.
pub struct Sides<'a> {
    pub function: &'a Ident,
    pub name: &'a str,
    pub left: TokenStream,
    pub right: TokenStream,
    pub result: &'a Type,
    pub fixed_point: Option<&'a str>,
}

pub fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

pub fn infix(symbol: &str, [left, right]: [TokenStream; 2]) -> TokenStream {
    quote!(Infix(#symbol, &[#left, #right]))
}

/// A constant expression in which terms can be written by their bare names.
pub fn with_terms(toolkit: &TokenStream, value: TokenStream) -> TokenStream {
    quote!({ #[allow(unused_imports)] use #toolkit::Term::*; #value })
}

impl Terms {
    pub fn new(home: Home) -> Self {
        let (generics, variables, mentions, names) = Default::default();
        Self { home, generics, has_brackets: false, variables, mentions, names }
    }

    pub fn with_generics(self, generics: &syn::Generics) -> Self {
        Self { generics: generics.type_params().map(|parameter| parameter.ident.to_string()).collect(), ..self }
    }

    /// The terms of another equation, which has named no function yet.
    pub fn for_equation(&self) -> Self {
        Self { names: Rc::default(), ..self.clone() }
    }

    pub fn mention(&self, found: Found) {
        self.mentions.borrow_mut().found.push(found);
    }

    pub fn equation(&self, toolkit: &TokenStream, sides: Sides<'_>) -> TokenStream {
        let Sides { function, name, left, right, result, fixed_point } = sides;
        let (function, fixed_point) = (function.to_string(), fixed_point.into_iter());
        let passes_nothing = domains::parts(result).is_some_and(|(kind, types)| {
            types.get(usize::from(kind == "Fun")).is_some_and(|passed| domains::is_unit(passed))
        });
        let mut continuation = if passes_nothing { "θ" } else { "κ" }.to_owned();
        while self.variables.iter().any(|(_, shown)| *shown == continuation) {
            continuation.push('′');
        }
        let origins = self.names.borrow().origins();
        quote! {
            #toolkit::Equation::new(#function, #name, #left, #right).continuation(#continuation).origins(#origins)#(.fixed_point(#fixed_point))*
        }
    }

    pub fn binding<'a>(&self, patterns: impl IntoIterator<Item = &'a Pat>) -> Self {
        let (mut terms, names) = (self.clone(), patterns.into_iter().flat_map(bound_by));
        terms.variables.extend(names.map(|name| (name.clone(), spelling::variable(&name.to_string()))));
        terms
    }

    /// The term for `name`, if it is a variable.
    pub fn variable(&self, name: &Ident) -> Option<TokenStream> {
        let (written, shown) = self.variables.iter().rfind(|(known, _)| known == name)?;
        let written = written.to_string();
        Some(quote!(Variable(#written, #shown)))
    }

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
        if let Some([test, yes, no]) = as_cond(expression, &self.home, |name| self.variable(name).is_some()) {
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

/// The papers write tuples and sequences alike. The empty tuple is nothing at all.
pub fn sequence(items: Vec<TokenStream>) -> TokenStream {
    if items.is_empty() { quote!(Unit) } else { quote!(Sequence(&[#(#items),*])) }
}

pub fn literal(literal: &impl ToTokens) -> TokenStream {
    match text(literal) {
        truth if truth == "true" || truth == "false" => quote!(Constant(#truth)),
        text => quote!(Literal(#text)),
    }
}

/// Whether this is `rest @ ..`.
fn is_named_rest(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) if matches!(**inner, Pat::Rest(_)))
}

/// Whether a block has an item or a `let mut`, so that its `let`s are not those of mathematics.
fn changes_or_declares(block: &syn::Block) -> bool {
    block.stmts.iter().any(|statement| match statement {
        Stmt::Local(local) => mentions(local.pat.to_token_stream(), &|word| word == "mut"),
        _ => matches!(statement, Stmt::Item(_)),
    })
}
