//! `#[notation]`: an auxiliary function.

use crate::{
    notation::{
        shapes::block_expression,
        types::{is_written, signature_parts},
        variables::{bound_by, free},
    },
    run::{
        branches::Branches,
        lower::{Lowering, inlined},
        mutation::Changeable,
        scope::{Held, Scope},
    },
    show::{
        equations::auxiliary_equation,
        terms::{Terms, with_terms},
    },
    sources::Home,
    tokens::{allowances, hidden, placed, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{ItemFn, parse_quote_spanned};

pub fn expand(function: &ItemFn, home: &Home) -> syn::Result<TokenStream> {
    let function = &home.elaborated(function);
    let ItemFn { attrs, vis, sig, block } = function;
    let (parameters, result) = signature_parts(sig)?;
    let (toolkit, body) = (toolkit(), block_expression(&block.stmts));
    let variables: Vec<_> = parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
    let terms = Terms::new(home.clone()).with_generics(&sig.generics);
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
    let scope = Scope::default().with(variables.clone(), Held::Owned);
    let mut signature = sig.clone();
    let body = match is_written(result, "Comp") {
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
            let code = inlined(quote!(|#captures, (#(#variables,)*), #machine, #here| #body));
            quote_spanned! {sig.ident.span()=>
                #toolkit::expansion::#call::<#parts::Stored, _, #parts::Output>(#site, (#(#variables,)*), #code)
            }
        }
    };
    let (allowances, branches) = (allowances(), lowering.branches.listed());
    Ok(quote! {
        #(#attrs)*
        #allowances
        #[cfg_attr(not(debug_assertions), inline(always))]
        #vis #signature {
            #[allow(dead_code)]
            static EQUATION: #toolkit::Equation = (#equation)#branches;
            #body
        }
    })
}
