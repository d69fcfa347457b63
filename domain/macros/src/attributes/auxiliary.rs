//! `#[notation]`: an auxiliary function.

use crate::{
    notation::{
        scoping::bound_by,
        shapes::block_expression,
        types::{is_written, signature_parts},
        variables::free,
    },
    run::{
        brackets,
        branches::Branches,
        lower::{Lowering, inlined},
        members::{Caller, supply_semantics},
        mutation::Changeable,
        scope::{Held, Scope},
    },
    show::{
        equations::auxiliary_equation,
        terms::{Terms, with_terms},
    },
    sources::{Home, has_attribute, special::Member},
    tokens::{allowances, fallbacks, hidden, placed, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Generics, Ident, ImplItemFn, ItemFn, Type, parse_quote, parse_quote_spanned};

/// The `#[semantics]` group around an auxiliary function, which may then use the semantic functions.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub language: &'a Type,
    pub generics: &'a Generics,
    pub members: &'a [(Ident, Member)],
}

/// A function beside the group, with the group's type parameters, and with the semantics in use as its last parameter.
pub fn expand_in_group(item: &ImplItemFn, group: Group, home: &Home) -> syn::Result<TokenStream> {
    let ImplItemFn { mut attrs, vis, mut sig, block, .. } = item.clone();
    if has_attribute(&attrs, "replace") || has_attribute(&attrs, "extend") {
        let message = "an auxiliary function has no clauses to vary: replace the clauses that call it";
        return Err(Error::new(sig.ident.span(), message));
    }
    attrs.retain(|attribute| !has_attribute(std::slice::from_ref(attribute), "notation"));
    sig.generics.params.extend(group.generics.params.clone());
    let bounds = group.generics.where_clause.iter().flat_map(|clause| clause.predicates.clone());
    sig.generics.make_where_clause().predicates.extend(bounds);
    expand_within(&ItemFn { attrs, vis, sig, block: Box::new(block) }, Some(group), home)
}

pub fn expand(function: &ItemFn, home: &Home) -> syn::Result<TokenStream> {
    expand_within(function, None, home)
}

fn expand_within(function: &ItemFn, group: Option<Group>, home: &Home) -> syn::Result<TokenStream> {
    let function = &home.elaborated(function);
    let ItemFn { attrs, vis, sig, block } = function;
    let (parameters, result) = signature_parts(sig)?;
    let (toolkit, mut body) = (toolkit(), block_expression(&block.stmts));
    let variables: Vec<_> = parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
    let terms = Terms { has_brackets: group.is_some(), ..Terms::new(home.clone()) }.with_generics(&sig.generics);
    let equation = with_terms(&toolkit, auxiliary_equation(&toolkit, &terms, function, &parameters, result));

    let site = quote!(#toolkit::Site { span: ::core::option::Option::None, equation: ::core::option::Option::Some(&EQUATION) });
    let lowering = Lowering {
        toolkit: toolkit.clone(),
        site: site.clone(),
        home: home.clone(),
        changeable: Changeable::in_function(sig, block),
        branches: Branches::default(),
        mark: None,
        guesses: Vec::new(),
    };
    let mut scope = Scope::default().with(variables.clone(), Held::Owned);
    let (mut signature, mut arguments) = (sig.clone(), quote!((#(#variables,)*)));
    supply_semantics(
        &mut body,
        &variables,
        group.map_or(Caller::Outside, |group| Caller::InGroup(group.members)),
        home,
    )?;
    if let Some(Group { language, .. }) = group {
        let semantics = hidden("semantics");
        let clause = brackets::Clause { function: &sig.ident, parts: &[], whole: &[], parameters: &variables };
        brackets::stage(&mut body, &clause, home);
        signature.inputs.push(parse_quote!(#semantics: #toolkit::Semantics<#language>));
        arguments = quote!(#toolkit::expansion::WithSemantics(#arguments, #semantics));
        scope = scope.with([semantics], Held::Owned);
    }
    let body = match is_written(result, "Comp") {
        false if sig.constness.is_none() && sig.asyncness.is_none() && home.may_reach(block, &sig.ident) => {
            let body = lowering.right_side(&body, result, &site, &scope);
            quote!(#toolkit::with_stack(move || #body))
        }
        false => lowering.right_side(&body, result, &site, &scope),
        true => {
            let parts = quote!(<#result as #toolkit::expansion::CompType>);
            let toolkit = placed(&toolkit, sig.ident.span());
            signature.output = parse_quote_spanned!(sig.ident.span()=> -> impl #toolkit::Computation<#parts::Stored, Output = #parts::Output>);
            let (call, site) = match free(&body).contains(&sig.ident) {
                true => (quote!(recursive_auxiliary), quote!(|| #site)),
                false => (quote!(auxiliary_of_notation), site.clone()),
            };
            let [captures, machine, here] = ["captures", "machine", "here"].map(hidden);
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
