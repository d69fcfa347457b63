//! Builds whole equations: those of auxiliary functions, and the clauses and signatures of semantic functions.

use super::{
    domains,
    expressions::Role,
    terms::{TermBuilder, infix, with_terms},
};
use crate::{
    notation::{
        group::{SemanticFunction, used_in},
        shapes::block_expression,
        types::{is_unit, is_written, parts},
    },
    tokens::{mentions, optional, text, toolkit},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Arm, Expr, Ident, ItemFn, Pat, PatType, Type};

/// The parts of an `Equation`.
struct Sides<'a> {
    function: &'a Ident,
    name: &'a str,
    left: TokenStream,
    right: TokenStream,
    result: &'a Type,
    fixed_point: Option<&'a str>,
}

impl TermBuilder {
    /// This builder with the variables of a function's parameters in scope.
    fn with_parameters_bound(&self, parameters: &[&PatType]) -> Self {
        self.binding(parameters.iter().map(|parameter| (&*parameter.pat, self.resolve_type(&parameter.ty))))
    }

    /// `⟦a > b⟧ ≡ ⟦b < a⟧`, as an equation with only a right side.
    pub fn derived_form(&self, sides: [TokenStream; 2]) -> TokenStream {
        let (toolkit, sides, origins) = (toolkit(), infix("≡", sides), self.names.borrow().origins());
        quote!(#toolkit::Equation::new("", "", Unit, #sides).origins(#origins))
    }

    fn equation(&self, toolkit: &TokenStream, sides: Sides<'_>) -> TokenStream {
        let Sides { function, name, left, right, result, fixed_point } = sides;
        let (function, fixed_point) = (function.to_string(), fixed_point.into_iter());
        let passes_nothing = parts(result)
            .is_some_and(|(kind, types)| types.get(usize::from(kind == "Fun")).is_some_and(|passed| is_unit(passed)));
        let mut continuation = if passes_nothing { "θ" } else { "κ" }.to_owned();
        while self.variables.iter().any(|(_, variable)| variable.shown == continuation) {
            continuation.push('′');
        }
        let origins = self.names.borrow().origins();
        quote! {
            #toolkit::Equation::new(#function, #name, #left, #right).continuation(#continuation).origins(#origins)#(.fixed_point(#fixed_point))*
        }
    }
}

fn role(result: &Type) -> Role {
    if is_written(result, "Comp") { Role::Computation } else { Role::Value }
}

/// The `Equation` of a function that has these parameters and this result.
pub fn auxiliary_equation(
    toolkit: &TokenStream,
    terms: &TermBuilder,
    function: &ItemFn,
    parameters: &[&PatType],
    result: &Type,
) -> TokenStream {
    let terms = terms.for_equation().with_parameters_bound(parameters);
    let (name, patterns) =
        (function.sig.ident.to_string(), parameters.iter().map(|parameter| terms.pattern(&parameter.pat)));
    let head = terms.declared_function(&name, terms.context.module());
    // A type that the caller must name is an argument like any other, as in `check L v`.
    let body = text(&function.block).replace(' ', "");
    let is_named = |type_name: &String| {
        let has_type = |kind: &Type| mentions(kind.to_token_stream(), &|word| word == type_name);
        body.contains(&format!("::<{type_name}>")) && !parameters.iter().any(|parameter| has_type(&parameter.ty))
    };
    let types = function.sig.generics.type_params().map(|parameter| parameter.ident.to_string()).filter(is_named);
    let left = quote!(Apply(&#head, &[#(Domain(#types),)* #(#patterns),*]));
    let right = terms.term(&block_expression(&function.block.stmts), role(result), &terms.resolve_type(result)).term;
    terms
        .equation(toolkit, Sides { function: &function.sig.ident, name: &name, left, right, result, fixed_point: None })
}

/// What the equations of a group share while their terms are being built.
pub struct Typesetting {
    /// The builder for left sides, whose mentions make up the grammar.
    pub phrases: TermBuilder,
    /// The builder for right sides, whose mentions are the domains and the auxiliary functions.
    pub meanings: TermBuilder,
    /// The metavariables in the forms that the group's clauses match.
    pub metavariables: Vec<String>,
}

impl SemanticFunction<'_> {
    fn shown_name(&self, typesetting: &Typesetting) -> String {
        typesetting.meanings.semantic_function(&self.item.sig.ident.clone().into())
    }

    /// The domain of the function's denotations, which is curried if the clauses take a tuple's parts separately.
    fn denotations(&self, terms: &TermBuilder) -> TokenStream {
        let is_curried = |arm: &Arm| matches!(&*arm.body, Expr::Closure(function) if function.inputs.len() > 1);
        match parts(self.denotation) {
            Some((ref kind, ref types))
                if let ("Fun", [Type::Tuple(parameters), passed, ..]) = (kind.as_str(), &types[..])
                    && self.arms.iter().any(is_curried) =>
            {
                let passed = terms.domain(passed);
                let parameters = parameters.elems.iter().rev().map(|kind| terms.domain(kind));
                parameters.fold(quote!(Computations(&#passed)), |to, from| domains::arrow(from, to))
            }
            _ => terms.domain(self.denotation),
        }
    }

    /// The `Kind` of the function's declaration.
    pub fn signature(&self, typesetting: &Typesetting) -> TokenStream {
        let (shown, mut phrases) = (self.shown_name(typesetting), typesetting.phrases.domain(&self.phrase.ty));
        if let Some((_, items)) = parts(&self.phrase.ty).filter(|(kind, _)| kind == "Phrases" && shown.ends_with('⁺'))
        {
            let items = items.iter().map(|item| typesetting.phrases.domain(item));
            phrases = quote!(Postfix(#(&#items,)* "⁺"));
        }
        let signature = domains::arrow(phrases, self.denotations(&typesetting.meanings));
        let stored = parts(self.denotation).and_then(|(kind, types)| match (&*kind, &types[..]) {
            ("Fun", [_, _, stored]) | ("Comp", [_, stored]) => Some(typesetting.meanings.domain(stored)),
            _ => None,
        });
        let stored = optional(stored);
        quote!(Semantic { shown: #shown, signature: #signature, stored: #stored })
    }

    /// Code for the `Equation` of the clause `arm`, whose right side is `body`.
    pub fn equation(
        &self,
        arm: &Arm,
        name: &str,
        body: &Expr,
        typesetting: &Typesetting,
        fixed_point: Option<&str>,
    ) -> TokenStream {
        let shown = self.shown_name(typesetting);
        let denotations = typesetting.meanings.resolve_type(self.denotation);
        let defined = Some((self.item.sig.ident.clone(), denotations.clone()));
        let terms =
            TermBuilder { defined, ..typesetting.meanings.for_equation() }.with_parameters_bound(&self.parameters);
        let terms =
            terms.binding_phrase(&arm.pat, terms.resolve_type(&self.phrase.ty), &typesetting.metavariables, &shown);
        let phrases = TermBuilder { variables: terms.variables.clone(), ..typesetting.phrases.clone() };
        let pattern = phrases.phrase_pattern(&arm.pat, &used_in(arm));
        // By convention `⟦n⟧` and `⟦x⟧` need no more said, unless another clause has the same left side.
        let lone_variable = |pattern: &Pat| match phrases.leaf(pattern).map_or(pattern, |(field, _)| field) {
            Pat::Ident(name) if name.subpat.is_none() => Some(name.ident.clone()),
            _ => None,
        };
        let is_alike =
            |other: &Arm| text(&other.pat) != text(&arm.pat) && lone_variable(&other.pat) == lone_variable(&arm.pat);
        let sort_condition = phrases.condition(&arm.pat).filter(|_| self.arms.iter().any(is_alike));
        let guard = arm.guard.iter().map(|(_, guard)| terms.test(guard));
        let conditions = sort_condition.into_iter().chain(phrases.conditions_inside(&arm.pat)).chain(guard);
        let condition = conditions.reduce(|first, second| infix("∧", [first, second]));
        let left = condition
            .into_iter()
            .fold(quote!(Brackets(#shown, &#pattern)), |left, condition| infix("if", [left, condition]));
        let right = terms.expecting(body, &denotations).term;
        let sides = Sides { function: &self.item.sig.ident, name, left, right, result: self.denotation, fixed_point };
        with_terms(self.toolkit, terms.equation(self.toolkit, sides))
    }
}
