//! Expands `#[notation]` on a function: elaborates the body, makes the `Equation` to show, and lowers the body to run.

use crate::{
    notation::{
        scoping::bound_by,
        shapes::block_expression,
        types::{is_written, signature_parts},
        variables::free_names,
    },
    run::{
        brackets,
        branches::Branches,
        lower::{Lowering, inlined},
        members::{Caller, supply_semantics},
        mutation::MutableVariables,
        scope::{Ownership, Scope},
    },
    show::{
        equations::auxiliary_equation,
        terms::{TermBuilder, with_terms},
    },
    sources::{ItemContext, has_attribute, special::GroupFunction},
    tokens::{allowances, fallbacks, hidden_name, respanned, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Generics, Ident, ImplItemFn, ItemFn, Type, parse_quote, parse_quote_spanned};

/// The `#[semantics]` group around an auxiliary function, which may then use the semantic functions.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub language: &'a Type,
    pub generics: &'a Generics,
    pub members: &'a [(Ident, GroupFunction)],
}

/// Expands an auxiliary function of a group, to a function beside the group.
///
/// The function gets the group's type parameters, and the semantics in use as a last parameter.
pub fn expand_in_group(item: &ImplItemFn, group: Group, context: &ItemContext) -> syn::Result<TokenStream> {
    let ImplItemFn { mut attrs, vis, mut sig, block, .. } = item.clone();
    if has_attribute(&attrs, "replace") || has_attribute(&attrs, "extend") {
        let message = "an auxiliary function has no clauses to vary: replace the clauses that call it";
        return Err(Error::new(sig.ident.span(), message));
    }
    attrs.retain(|attribute| !has_attribute(std::slice::from_ref(attribute), "notation"));
    sig.generics.params.extend(group.generics.params.clone());
    let bounds = group.generics.where_clause.iter().flat_map(|clause| clause.predicates.clone());
    sig.generics.make_where_clause().predicates.extend(bounds);
    expand_within(&ItemFn { attrs, vis, sig, block: Box::new(block) }, Some(group), context)
}

/// Expands an auxiliary function that is in no group.
pub fn expand(function: &ItemFn, context: &ItemContext) -> syn::Result<TokenStream> {
    expand_within(function, None, context)
}

fn expand_within(function: &ItemFn, group: Option<Group>, context: &ItemContext) -> syn::Result<TokenStream> {
    let function = &context.elaborated(function);
    let ItemFn { attrs, vis, sig, block } = function;
    let (parameters, result) = signature_parts(sig)?;
    let (toolkit, mut body) = (toolkit(), block_expression(&block.stmts));
    let variables: Vec<_> = parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
    let terms =
        TermBuilder { has_brackets: group.is_some(), ..TermBuilder::new(context.clone()) }.with_generics(&sig.generics);
    let equation = with_terms(&toolkit, auxiliary_equation(&toolkit, &terms, function, &parameters, result));

    let site = quote!(#toolkit::Site { span: ::core::option::Option::None, equation: ::core::option::Option::Some(&EQUATION) });
    let lowering = Lowering {
        toolkit: toolkit.clone(),
        site: site.clone(),
        context: context.clone(),
        mutable_variables: MutableVariables::in_function(sig, block),
        branches: Branches::default(),
        mark: None,
        inline_candidates: Vec::new(),
    };
    let mut scope = Scope::default().with(variables.clone(), Ownership::Owned);
    let (mut signature, mut arguments) = (sig.clone(), quote!((#(#variables,)*)));
    supply_semantics(
        &mut body,
        &variables,
        group.map_or(Caller::Outside, |group| Caller::InGroup(group.members)),
        context,
    )?;
    if let Some(Group { language, .. }) = group {
        let semantics = hidden_name("semantics");
        let clause = brackets::Clause { function: &sig.ident, parts: &[], whole: &[], parameters: &variables };
        brackets::stage(&mut body, &clause, context);
        signature.inputs.push(parse_quote!(#semantics: #toolkit::Semantics<#language>));
        arguments = quote!(#toolkit::expansion::WithSemantics(#arguments, #semantics));
        scope = scope.with([semantics], Ownership::Owned);
    }
    let body = match is_written(result, "Comp") {
        false if sig.constness.is_none() && sig.asyncness.is_none() && context.may_reach(block, &sig.ident) => {
            let body = lowering.right_side(&body, result, &site, &scope);
            quote!(#toolkit::with_stack(move || #body))
        }
        false => lowering.right_side(&body, result, &site, &scope),
        true => {
            let parts = quote!(<#result as #toolkit::expansion::CompType>);
            let toolkit = respanned(&toolkit, sig.ident.span());
            signature.output = parse_quote_spanned!(sig.ident.span()=> -> impl #toolkit::Computation<#parts::Stored, Output = #parts::Output>);
            let (call, site) = match free_names(&body).contains(&sig.ident) {
                true => (quote!(recursive_auxiliary), quote!(|| #site)),
                false => (quote!(auxiliary_of_notation), site.clone()),
            };
            let [captures, machine, here] = ["captures", "machine", "here"].map(hidden_name);
            let body = lowering.computation(&body, &scope, &[]);
            let code = inlined(quote!(|#captures, #arguments, #machine, #here| #body));
            quote_spanned! {sig.ident.span()=>
                #toolkit::expansion::#call::<#parts::Stored, _, #parts::Output>(#site, #arguments, #code)
            }
        }
    };
    let (allowances, fallbacks, branches) = (allowances(), fallbacks(), lowering.branches.listed());
    Ok(quote! {
        #(#attrs)*
        #allowances
        #[cfg_attr(not(debug_assertions), inline(always))]
        #vis #signature {
            #[allow(dead_code)]
            static EQUATION: #toolkit::Equation = (#equation)#branches;
            #fallbacks
            #body
        }
    })
}
