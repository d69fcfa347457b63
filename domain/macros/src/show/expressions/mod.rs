//! Shows expressions as terms, each with what is known of its type.
//!
//! This file has the control forms: `then`, conditionals, `match`, `let` and closures. The other files have calls,
//! methods, operators and phrases.

mod calls;
mod methods;
mod operations;
mod phrases;

use super::{
    terms::{TermBuilder, infix, sequence},
    types::KnownType,
};
use crate::{
    notation::shapes::{as_plain_let, as_then, block_expression, if_let_as_match, unwrapped},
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

/// A term, and what is known of its type.
#[derive(Clone)]
pub struct TypedTerm {
    pub term: TokenStream,
    pub known: KnownType,
}

fn typed(term: TokenStream, known: KnownType) -> TypedTerm {
    TypedTerm { term, known }
}

impl TypedTerm {
    /// The term as shown in the place of a `role`. In the place of a computation, a value is given the continuation,
    /// and a lifted value is given to the continuation.
    fn in_role(self, role: Role) -> Self {
        let Self { term, known } = self;
        let term = match (role, known.name()) {
            (Role::Value, _) => term,
            (Role::Computation, "Lifted") => quote!(Lifted(&#term)),
            (Role::Computation, "Wrong") => quote!(Answer(&#term)),
            (Role::Computation, _) => quote!(Run(&#term)),
        };
        Self { term, known }
    }
}

impl ToTokens for TypedTerm {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.term.to_tokens(tokens);
    }
}

/// A closure, taken apart.
struct ClosureParts {
    parameters: Vec<TokenStream>,
    body: TypedTerm,
    /// The type of the whole closure.
    known: KnownType,
}

impl ClosureParts {
    /// The parameters as a single pattern.
    fn pattern(&self) -> TokenStream {
        if let [only] = &self.parameters[..] { only.clone() } else { sequence(self.parameters.clone()) }
    }

    fn lambda(self) -> TypedTerm {
        let Self { parameters, body, known } = self;
        typed(quote!(Lambda(&[#(#parameters),*], &#body)), known)
    }
}

impl TermBuilder {
    /// Takes apart a closure that takes an `argument`, and whose body should be a `result`.
    fn closure_parts(&self, closure: &ExprClosure, role: Role, [argument, result]: [KnownType; 2]) -> ClosureParts {
        let given = closure.inputs.iter().zip(argument.split_into(closure.inputs.len()));
        let types: Vec<_> = given.map(|(input, known)| self.annotation(input).or(&known)).collect();
        let inside = self.binding(closure.inputs.iter().zip(types.clone()));
        let (argument, body) = (KnownType::together(types), inside.term(&closure.body, role, &result));
        let passed = body.known.passed().or(&result.passed());
        let known = match role {
            Role::Value => KnownType::of("Function", [argument, body.known.clone().or(&result)]),
            Role::Computation if closure.inputs.is_empty() => result.passing(passed),
            Role::Computation => KnownType::of("Fun", [argument, passed, result.inside(&["Comp"], 1)]),
        };
        ClosureParts { parameters: closure.inputs.iter().map(|input| inside.pattern(input)).collect(), body, known }
    }

    /// The term for an expression.
    ///
    /// `expected` is what the place of the expression says of the type. Any computation is expected as a `Comp`.
    pub fn term(&self, expression: &Expr, role: Role, expected: &KnownType) -> TypedTerm {
        let expression = unwrapped(expression);
        if let Some((first, adapter, rest)) = as_then(expression).filter(|_| role == Role::Computation) {
            let first = self.term(first, role, &expected.passing(KnownType::Unknown));
            let passed = first.known.passed();
            let passed = adapter.map_or(passed.clone(), |adapter| self.adapted(adapter, &passed, expected).passed());
            let rest = self.closure_parts(rest, role, [passed, expected.clone()]);
            let adapter = optional(adapter.map(|adapter| self.value(adapter)).map(|adapter| quote!(&#adapter)));
            let (pattern, body) = (rest.pattern(), &rest.body);
            return typed(quote!(Then(#adapter, &[#first, #pattern, #body])), expected.passing(body.known.passed()));
        }
        if let Some([test, yes, no]) = self.context.as_cond(expression, |name| self.variable(name).is_some()) {
            return self.cond([test, yes, no], role, expected);
        }
        match expression {
            Expr::If(branch @ syn::ExprIf { cond, then_branch, else_branch: Some((_, no)), .. }) => {
                match if_let_as_match(branch) {
                    Some(cases) => self.term(&cases.into(), role, expected),
                    None if mentions(cond.to_token_stream(), &|word| word == "let") => {
                        self.shown_as_rust(expression, role)
                    }
                    None => self.cond([cond, &block_expression(&then_branch.stmts), no], role, expected),
                }
            }
            Expr::Match(cases) => {
                let (subject, mut known, mut arms) = (self.value(&cases.expr), KnownType::Unknown, Vec::new());
                for arm in &cases.arms {
                    let terms = self.binding([(&arm.pat, subject.known.clone())]);
                    let guard = arm.guard.iter().map(|(_, guard)| terms.test(guard));
                    let left = guard.fold(terms.pattern(&arm.pat), |left, guard| infix("if", [left, guard]));
                    let body = terms.term(&arm.body, role, expected);
                    known = known.or(&body.known);
                    arms.push(quote!([#left, #body]));
                }
                typed(quote!(Case(&#subject, &[#(#arms),*])), known)
            }
            Expr::Block(block) => match &block.block.stmts[..] {
                _ if block.label.is_some() || changes_or_declares(&block.block) => self.shown_as_rust(expression, role),
                [first, rest @ ..] if let Some((pat, expr)) = as_plain_let(first) => {
                    let value = self.expecting(expr, &self.annotation(pat));
                    let inside = self.binding([(pat, value.known.clone())]);
                    let (pattern, body) = (inside.pattern(pat), inside.term(&block_expression(rest), role, expected));
                    typed(quote!(Let("=", &[#pattern, #value, #body])), body.known)
                }
                _ => self.shown_as_rust(expression, role),
            },
            _ => self.operation(expression, role, expected),
        }
    }

    /// The term that shows an expression as Rust, with no type known.
    fn shown_as_rust(&self, expression: &Expr, role: Role) -> TypedTerm {
        typed(self.rust(expression), KnownType::Unknown).in_role(role)
    }

    /// The term for a value of which no type is expected.
    pub fn value(&self, expression: &Expr) -> TypedTerm {
        self.expecting(expression, &KnownType::Unknown)
    }

    /// The term for a value that should have the type `expected`.
    pub fn expecting(&self, expression: &Expr, expected: &KnownType) -> TypedTerm {
        self.term(expression, Role::Value, expected)
    }

    /// The term for a guard, or for the test of a conditional.
    pub fn test(&self, expression: &Expr) -> TokenStream {
        self.expecting(expression, &KnownType::of("bool", [])).term
    }

    fn cond(&self, [test, yes, no]: [&Expr; 3], role: Role, expected: &KnownType) -> TypedTerm {
        let (test, [yes, no]) = (self.test(test), [yes, no].map(|branch| self.term(branch, role, expected)));
        typed(quote!(Cond(&[#test, #yes, #no])), yes.known.or(&no.known))
    }
}

/// Whether a block has an item or a `let mut`, so that its `let`s are not those of mathematics.
fn changes_or_declares(block: &syn::Block) -> bool {
    block.stmts.iter().any(|statement| match statement {
        Stmt::Local(local) => mentions(local.pat.to_token_stream(), &|word| word == "mut"),
        _ => matches!(statement, Stmt::Item(_)),
    })
}
