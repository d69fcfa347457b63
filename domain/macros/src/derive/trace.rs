//! The derive `Trace`.

use crate::{
    notation::{constructors::has_twin, spelling},
    tokens::{hidden, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Variant, parse_quote, spanned::Spanned};

/// Only `derive(Syntax)` takes `#[written]`, so a type that has one is a `Syntax`.
fn has_templates(item: &DeriveInput) -> bool {
    let is_written = |attributes: &[Attribute]| attributes.iter().any(|attribute| attribute.path().is_ident("written"));
    is_written(&item.attrs)
        || matches!(&item.data, Data::Enum(data) if data.variants.iter().any(|variant| is_written(&variant.attrs)))
}

pub fn derive(mut item: DeriveInput) -> syn::Result<TokenStream> {
    let (toolkit, tracer) = (toolkit(), hidden("tracer"));
    let sketcher = hidden("sketcher");
    let arm = |path: TokenStream, tag: &syn::Ident, fields: &Fields| {
        let sketch = if matches!(&item.data, Data::Enum(data) if has_twin(fields, &data.variants)) {
            quote!(tagged)
        } else {
            quote!(constructed)
        };
        let members = fields.members();
        let names: Vec<_> = (0..fields.len()).map(|index| hidden(&format!("field{index}"))).collect();
        let calls = fields.iter().zip(&names).map(|(field, name)| {
            let kind = &field.ty;
            quote_spanned!(kind.span()=> <#kind as #toolkit::Trace>::trace(#name, #tracer);)
        });
        let (pattern, tag) = (quote!(#path { #(#members: ref #names),* }), spelling::element(&tag.to_string()));
        let parts = fields
            .iter()
            .zip(&names)
            .map(|(field, name)| quote_spanned!(field.ty.span()=> #name as &dyn #toolkit::Trace));
        (quote!(#pattern => { #(#calls)* }), quote!(#pattern => #sketcher.#sketch(#tag, &[#(#parts),*]),))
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
    let parts = quote!(&|#sketcher| match *self { #(#sketches)* });
    let displayed = quote!(#toolkit::expansion::Described(self).displayed());
    let by_templates = (has_templates(&item) && item.generics.params.is_empty()).then(|| {
        quote! {
            if #displayed.is_none() {
                return #sketcher.written(&|| ::std::string::ToString::to_string(&#toolkit::Syntax::to_tree(self)), #parts);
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
                #by_templates
                #sketcher.derived(#displayed, #is_sum, #parts)
            }

            #own_bottom
        }
    })
}
