//! Derives `Sum`: an injection and a projection for each summand, and ⊥ if there is a variant `Bottom`.

use crate::tokens::{hidden_name, toolkit};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Data, DeriveInput, Error, Fields, LitStr, Variant, spanned::Spanned};

/// What messages call the elements of a variant.
fn summand_name(variant: &Variant) -> syn::Result<String> {
    match variant.attrs.iter().find(|attribute| attribute.path().is_ident("summand")) {
        Some(attribute) => Ok(attribute.parse_args::<LitStr>()?.value()),
        None => Ok(format!("an element of {}", variant.ident)),
    }
}

pub fn derive(item: &DeriveInput) -> syn::Result<TokenStream> {
    let Data::Enum(data) = &item.data else {
        return Err(Error::new(item.ident.span(), "a sum is an enum, with a variant for each summand"));
    };
    let (toolkit, name, (parameters, arguments, bounds)) = (toolkit(), &item.ident, item.generics.split_for_impl());
    // A semantic function is a unit struct, so a plain variable of the same name would be a pattern for that struct.
    let [element, other, reason] = ["element", "other", "reason"].map(hidden_name);
    let (mut output, mut descriptions) = (TokenStream::new(), Vec::new());
    for variant in data.variants.iter().filter(|variant| variant.ident != "Bottom") {
        let (tag, title) = (&variant.ident, summand_name(variant)?);
        let named = quote!((&#toolkit::expansion::Named(self)).named(#title));
        let summand = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => &fields.unnamed[0].ty,
            Fields::Unit => {
                let tag_text = tag.to_string();
                descriptions.push(quote!(Self::#tag => #toolkit::internal::named_constant(#title, #tag_text)));
                continue;
            }
            _ => {
                descriptions.push(quote!(Self::#tag { .. } => #named));
                continue;
            }
        };
        descriptions.push(quote!(Self::#tag(#element) => #toolkit::expansion::Described(#element).describe(|| #named)));
        output.extend(quote_spanned! {variant.span()=>
            #[automatically_derived]
            impl #parameters #toolkit::Has<#summand> for #name #arguments #bounds {
                const SUMMAND: &'static str = #title;

                #[inline(always)]
                fn from_summand(#element: #summand) -> Self {
                    Self::#tag(#element)
                }

                #[inline(always)]
                #[allow(unreachable_patterns)]
                fn summand(&self) -> ::core::option::Option<&#summand> {
                    match self {
                        Self::#tag(#element) => ::core::option::Option::Some(#element),
                        _ => ::core::option::Option::None,
                    }
                }

                #[inline(always)]
                #[allow(unreachable_patterns)]
                fn into_summand(self) -> ::core::result::Result<#summand, Self> {
                    match self {
                        Self::#tag(#element) => ::core::result::Result::Ok(#element),
                        #other => ::core::result::Result::Err(#other),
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
                fn bottom(#reason: impl ::core::convert::Into<#toolkit::Bottom>) -> Self {
                    Self::Bottom(#reason.into())
                }
            }

            #[automatically_derived]
            impl #parameters #toolkit::Sum for #name #arguments #bounds {
                #[inline(always)]
                fn as_bottom(&self) -> ::core::option::Option<&#toolkit::Bottom> {
                    if let Self::Bottom(#reason) = self { ::core::option::Option::Some(#reason) } else { ::core::option::Option::None }
                }

                fn describe(&self) -> ::std::string::String {
                    #[allow(unused_imports)]
                    use #toolkit::expansion::{DescribedByName as _, NamedByParts as _, NamedPlainly as _};
                    match self { #(#descriptions,)* Self::Bottom(_) => "⊥".to_owned() }
                }
            }
        });
    }
    Ok(output)
}
