//! Expands `#[notation]` on an `impl`, which holds the operations of an interpretation of some generic clauses.

use super::auxiliary;
use crate::{
    notation::{spelling, types::is_written},
    show::{
        declarations::Declarations,
        terms::{Mentions, TermBuilder},
    },
    sources::{ItemContext, has_attribute},
    tokens::{hidden_name, toolkit},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{ImplItem, ItemFn, ItemImpl, ReturnType, parse_quote};

/// The `impl`, and an `impl Equations` that only declares the types and functions, so that a group can include them.
pub fn expand(mut group: ItemImpl, context: &ItemContext) -> syn::Result<TokenStream> {
    let (toolkit, terms) = (toolkit(), TermBuilder::new(context.clone()).with_generics(&group.generics));
    let mut listed = Declarations::new(&toolkit, context);
    for item in &mut group.items {
        match item {
            ImplItem::Type(domain) => listed.associated_domain(domain, &terms),
            ImplItem::Fn(syn::ImplItemFn { attrs, vis, sig, block, .. }) => {
                let (attrs, vis, sig, block) = (attrs.clone(), vis.clone(), sig.clone(), Box::new(block.clone()));
                let mut function = ItemFn { attrs, vis, sig, block };
                listed.method(&spelling::function(&function.sig.ident.to_string()), &function, &terms);
                if has_attribute(&function.attrs, "notation") {
                    function.attrs.retain(|attribute| !has_attribute(std::slice::from_ref(attribute), "notation"));
                    context.hide_false_comp(&mut function.sig);
                    *item = ImplItem::Verbatim(auxiliary::expand(&keeping_its_type(function), context)?);
                }
            }
            _ => {}
        }
    }
    listed.follow(Mentions::default(), terms.mentions.take());
    let (name, draft, language) = (&group.self_ty, hidden_name("draft"), hidden_name("Language"));
    let (declarations, mut generics) = (listed.declared_to(&draft), group.generics.clone());
    generics.params.push(parse_quote!(#language: 'static));
    let (parameters, _, bounds) = generics.split_for_impl();
    Ok(quote! {
        #group

        #[allow(non_camel_case_types)]
        impl #parameters #toolkit::Equations<#language> for #name #bounds {
            fn add_to(
                #draft: &mut #toolkit::expansion::Draft<#language>,
            ) -> ::core::result::Result<(), #toolkit::DefinitionError> {
                #declarations
                ::core::result::Result::Ok(())
            }
        }
    })
}

/// Makes a method whose result is `Comp` return a real `Comp` and no `impl Computation`, as a trait fixes the type.
fn keeping_its_type(mut function: ItemFn) -> ItemFn {
    if let ReturnType::Type(_, result) = &mut function.sig.output
        && is_written(result, "Comp")
    {
        let body = &function.block;
        (**result, function.block) = (parse_quote!((#result)), parse_quote!({ || #body }));
    }
    function
}
