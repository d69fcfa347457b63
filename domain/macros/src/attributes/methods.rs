//! `#[notation]` on an `impl`: the operations of one reading of some clauses, such as an abstract interpretation.

use super::auxiliary;
use crate::{
    notation::{spelling, types::is_written},
    show::{
        declarations::Declarations,
        terms::{Mentions, Terms},
    },
    sources::{Home, has_attribute},
    tokens::{hidden, toolkit},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{ImplItem, ItemFn, ItemImpl, ReturnType, parse_quote};

pub fn expand(mut group: ItemImpl, home: &Home) -> syn::Result<TokenStream> {
    let (toolkit, terms) = (toolkit(), Terms::new(home.clone()).with_generics(&group.generics));
    let mut listed = Declarations::new(&toolkit, home);
    for item in &mut group.items {
        match item {
            ImplItem::Type(domain) => listed.associated_domain(domain, &terms),
            ImplItem::Fn(syn::ImplItemFn { attrs, vis, sig, block, .. }) => {
                let (attrs, vis, sig, block) = (attrs.clone(), vis.clone(), sig.clone(), Box::new(block.clone()));
                let mut function = ItemFn { attrs, vis, sig, block };
                listed.method(&spelling::function(&function.sig.ident.to_string()), &function, &terms);
                if has_attribute(&function.attrs, "notation") {
                    function.attrs.retain(|attribute| !has_attribute(std::slice::from_ref(attribute), "notation"));
                    home.tell_apart_from_comp(&mut function.sig);
                    *item = ImplItem::Verbatim(auxiliary::expand(&keeping_its_type(function), home)?);
                }
            }
            _ => {}
        }
    }
    listed.follow(Mentions::default(), terms.mentions.take());
    let (name, draft, language) = (&group.self_ty, hidden("draft"), hidden("Language"));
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

/// A trait fixes the type of a method, so one that gives a `Comp` must give a real one.
fn keeping_its_type(mut function: ItemFn) -> ItemFn {
    if let ReturnType::Type(_, result) = &mut function.sig.output
        && is_written(result, "Comp")
    {
        let body = &function.block;
        (**result, function.block) = (parse_quote!((#result)), parse_quote!({ || #body }));
    }
    function
}
