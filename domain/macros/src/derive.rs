//! The derives `Trace` and `Sum`.

use crate::{hidden, spelling, toolkit};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Data, DeriveInput, Error, Fields, LitStr, Variant, parse_quote, spanned::Spanned};

pub fn trace(mut item: DeriveInput) -> syn::Result<TokenStream> {
    let (toolkit, tracer) = (toolkit(), hidden("tracer"));
    let sketcher = hidden("sketcher");
    let arm = |path: TokenStream, tag: &syn::Ident, fields: &Fields| {
        let members = fields.members();
        let names: Vec<_> = (0..fields.len()).map(|index| hidden(&format!("field{index}"))).collect();
        let calls = fields.iter().zip(&names).map(|(field, name)| {
            let kind = &field.ty;
            quote_spanned!(kind.span()=> <#kind as #toolkit::Trace>::trace(#name, #tracer);)
        });
        let (pattern, tag) = (quote!(#path { #(#members: ref #names),* }), spelling::constant(&tag.to_string()));
        let parts = fields
            .iter()
            .zip(&names)
            .map(|(field, name)| quote_spanned!(field.ty.span()=> #name as &dyn #toolkit::Trace));
        (quote!(#pattern => { #(#calls)* }), quote!(#pattern => #sketcher.constructed(#tag, &[#(#parts),*]),))
    };
    let arms: Vec<_> = match &item.data {
        Data::Struct(data) => vec![arm(quote!(Self), &item.ident, &data.fields)],
        Data::Enum(data) => {
            data.variants.iter().map(|Variant { ident, fields, .. }| arm(quote!(Self::#ident), ident, fields)).collect()
        }
        Data::Union(_) => return Err(Error::new(item.ident.span(), "a union cannot be traced")),
    };
    let (arms, sketches): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
    let is_sum = matches!(item.data, Data::Enum(_));
    let is_bottom = |Variant { ident, fields, .. }: &Variant| {
        ident == "Bottom" && matches!(fields, Fields::Unnamed(_)) && fields.len() == 1
    };
    let own_bottom = matches!(&item.data, Data::Enum(data) if data.variants.iter().any(is_bottom)).then(|| {
        quote! {
            #[allow(irrefutable_let_patterns)]
            fn own_bottom(&self) -> ::core::option::Option<&#toolkit::Bottom> {
                if let Self::Bottom(reason) = self { #toolkit::Trace::own_bottom(reason) } else { ::core::option::Option::None }
            }
        }
    });
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#toolkit::Trace));
    }
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        impl #parameters #toolkit::Trace for #name #arguments #bounds {
            #[inline]
            fn trace(&self, #tracer: &mut #toolkit::Tracer) {
                match *self { #(#arms)* }
            }

            fn sketch(&self, #sketcher: &mut #toolkit::recording::Sketcher) -> #toolkit::recording::Sketch {
                #[allow(unused_imports)]
                use #toolkit::expansion::DescribedByName as _;
                #sketcher.derived(#toolkit::expansion::Described(self).displayed(), #is_sum, &|#sketcher| {
                    match *self { #(#sketches)* }
                })
            }

            #own_bottom
        }
    })
}

fn summand_name(variant: &Variant) -> syn::Result<String> {
    match variant.attrs.iter().find(|attribute| attribute.path().is_ident("summand")) {
        Some(attribute) => Ok(attribute.parse_args::<LitStr>()?.value()),
        None => Ok(format!("an element of {}", variant.ident)),
    }
}

pub fn sum(item: &DeriveInput) -> syn::Result<TokenStream> {
    let Data::Enum(data) = &item.data else {
        return Err(Error::new(item.ident.span(), "a sum is an enum, with a variant for each summand"));
    };
    let (toolkit, name, (parameters, arguments, bounds)) = (toolkit(), &item.ident, item.generics.split_for_impl());
    let (mut output, mut descriptions) = (TokenStream::new(), Vec::new());
    for variant in data.variants.iter().filter(|variant| variant.ident != "Bottom") {
        let (tag, title) = (&variant.ident, summand_name(variant)?);
        let summand = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => &fields.unnamed[0].ty,
            _ => {
                descriptions.push(quote!(Self::#tag { .. } => #title.to_owned()));
                continue;
            }
        };
        descriptions.push(quote!(Self::#tag(element) => #toolkit::expansion::Described(element).describe(#title)));
        output.extend(quote_spanned! {variant.span()=>
            #[automatically_derived]
            impl #parameters #toolkit::Has<#summand> for #name #arguments #bounds {
                const SUMMAND: &'static str = #title;

                #[inline(always)]
                fn from_summand(element: #summand) -> Self {
                    Self::#tag(element)
                }

                #[inline(always)]
                #[allow(unreachable_patterns)]
                fn summand(&self) -> ::core::option::Option<&#summand> {
                    match self {
                        Self::#tag(element) => ::core::option::Option::Some(element),
                        _ => ::core::option::Option::None,
                    }
                }

                #[inline(always)]
                #[allow(unreachable_patterns)]
                fn into_summand(self) -> ::core::result::Result<#summand, Self> {
                    match self {
                        Self::#tag(element) => ::core::result::Result::Ok(element),
                        other => ::core::result::Result::Err(other),
                    }
                }
            }
        });
    }
    if data.variants.iter().any(|variant| variant.ident == "Bottom") {
        output.extend(quote! {
            #[automatically_derived]
            impl #parameters #toolkit::Pointed for #name #arguments #bounds {
                #[inline]
                fn bottom(reason: impl ::core::convert::Into<#toolkit::Bottom>) -> Self {
                    Self::Bottom(reason.into())
                }
            }

            #[automatically_derived]
            impl #parameters #toolkit::Sum for #name #arguments #bounds {
                #[inline(always)]
                fn as_bottom(&self) -> ::core::option::Option<&#toolkit::Bottom> {
                    if let Self::Bottom(reason) = self { ::core::option::Option::Some(reason) } else { ::core::option::Option::None }
                }

                fn describe(&self) -> ::std::string::String {
                    #[allow(unused_imports)]
                    use #toolkit::expansion::DescribedByName as _;
                    match self { #(#descriptions,)* Self::Bottom(_) => "⊥".to_owned() }
                }
            }
        });
    }
    Ok(output)
}
