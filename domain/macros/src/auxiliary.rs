//! `#[notation]`: an auxiliary function.

use crate::{
    allowances, hidden,
    lower::{Lowering, inlined},
    mutation::Changeable,
    placed,
    scope::{Held, Scope},
    shapes::block_expression,
    sources::Home,
    structure::{Role, Sides, Terms, with_terms},
    toolkit,
    variables::{bound_by, free},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, FnArg, ItemFn, PatType, ReturnType, Signature, Type, parse_quote_spanned, spanned::Spanned};

/// Whether a type is written `name<…>`. Macros see only spellings.
pub fn is_written(kind: &Type, name: &str) -> bool {
    matches!(kind, Type::Path(path) if path.path.segments.last().is_some_and(|segment| segment.ident == name))
}

/// The parameters and the result of a function of the notation.
pub fn signature_parts(signature: &Signature) -> syn::Result<(Vec<&PatType>, &Type)> {
    let ReturnType::Type(_, result) = &signature.output else {
        return Err(Error::new(signature.ident.span(), "say which domain this function maps into, with `-> …`"));
    };
    let parameters = signature.inputs.iter().map(|input| match input {
        FnArg::Typed(parameter) => Ok(parameter),
        FnArg::Receiver(_) => Err(Error::new(input.span(), "a function of the notation takes no `self`")),
    });
    Ok((parameters.collect::<syn::Result<_>>()?, result))
}

fn role(result: &Type) -> Role {
    if is_written(result, "Comp") { Role::Computation } else { Role::Value }
}

/// The `Equation` of a function that has these parameters and this result.
pub fn equation(
    toolkit: &TokenStream,
    terms: &Terms,
    function: &ItemFn,
    parameters: &[&PatType],
    result: &Type,
) -> TokenStream {
    let terms = terms.for_equation().binding(parameters.iter().map(|parameter| &*parameter.pat));
    let (name, patterns) =
        (function.sig.ident.to_string(), parameters.iter().map(|parameter| terms.pattern(&parameter.pat)));
    let head = terms.declared_function(&name, terms.home.module());
    let left = quote!(Apply(&#head, &[#(#patterns),*]));
    let right = terms.term(&block_expression(&function.block.stmts), role(result));
    terms
        .equation(toolkit, Sides { function: &function.sig.ident, name: &name, left, right, result, fixed_point: None })
}

pub fn expand(function: &ItemFn, home: &Home) -> syn::Result<TokenStream> {
    let ItemFn { attrs, vis, sig, block } = function;
    let (parameters, result) = signature_parts(sig)?;
    let (toolkit, body) = (toolkit(), block_expression(&block.stmts));
    let variables: Vec<_> = parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
    let terms = Terms::new(home.clone()).with_generics(&sig.generics);
    let equation = with_terms(&toolkit, equation(&toolkit, &terms, function, &parameters, result));

    let site = quote!(#toolkit::Site { span: ::core::option::Option::None, equation: ::core::option::Option::Some(&EQUATION) });
    let lowering = Lowering {
        toolkit: toolkit.clone(),
        site: site.clone(),
        home: home.clone(),
        changeable: Changeable::in_function(sig, block),
    };
    let scope = Scope::default().with(variables.clone(), Held::Owned);
    let mut signature = sig.clone();
    let body = match role(result) {
        Role::Value => lowering.right_side(&body, result, &site, &scope),
        Role::Computation => {
            let parts = quote!(<#result as #toolkit::expansion::CompType>);
            let toolkit = placed(&toolkit, sig.ident.span());
            signature.output = parse_quote_spanned!(sig.ident.span()=> -> impl #toolkit::Computation<#parts::Stored, Output = #parts::Output>);
            let (call, site) = match free(&body).contains(&sig.ident) {
                true => (quote!(recursive_auxiliary), quote!(|| #site)),
                false => (quote!(auxiliary_of_notation), site.clone()),
            };
            let (captures, machine, body) =
                (hidden("captures"), hidden("machine"), lowering.computation(&body, &scope, &[]));
            let code = inlined(quote!(|#captures, (#(#variables,)*), #machine| #body));
            quote_spanned! {sig.ident.span()=>
                #toolkit::expansion::#call::<#parts::Stored, _, #parts::Output>(#site, (#(#variables,)*), #code)
            }
        }
    };
    let allowances = allowances();
    Ok(quote! {
        #(#attrs)*
        #allowances
        #[cfg_attr(not(debug_assertions), inline(always))]
        #vis #signature {
            #[allow(dead_code)]
            static EQUATION: #toolkit::Equation = #equation;
            #body
        }
    })
}
