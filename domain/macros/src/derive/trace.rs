//! Derives `Trace`: marking each field for the collector, and sketching a value for a recorded run.

use crate::{
    notation::{constructors::shares_field_types, spelling},
    tokens::{fallbacks, hidden_name, respanned, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{
    Attribute, Data, DeriveInput, Error, Field, Fields, Type, Variant, parse_quote,
    spanned::Spanned,
    visit::{self, Visit},
};

fn is_option(attribute: &&Attribute) -> bool {
    attribute.path().is_ident("trace")
}

fn is_skipped(field: &Field) -> bool {
    field.attrs.iter().any(|attribute| is_option(&attribute))
}

/// Refuses each `#[trace(…)]` but `#[trace(skip)]` on a field.
fn check_options(item: &DeriveInput) -> syn::Result<()> {
    let (variants, fields): (Vec<_>, Vec<_>) = match &item.data {
        Data::Struct(data) => (Vec::new(), data.fields.iter().collect()),
        Data::Enum(data) => {
            (data.variants.iter().collect(), data.variants.iter().flat_map(|variant| &variant.fields).collect())
        }
        Data::Union(_) => Default::default(),
    };
    let misplaced = item.attrs.iter().chain(variants.into_iter().flat_map(|variant| &variant.attrs));
    let is_unknown = |attribute: &&Attribute| !attribute.parse_args::<syn::Ident>().is_ok_and(|word| word == "skip");
    let unknown = fields.into_iter().flat_map(|field| &field.attrs).filter(is_unknown);
    match misplaced.chain(unknown).find(is_option) {
        Some(attribute) => Err(Error::new_spanned(attribute, "the only option is `#[trace(skip)]`, on a field")),
        None => Ok(()),
    }
}

/// Statements that compile only if no type that is written in `skipped` is known to be able to hold a location.
fn refusals_of_locations(skipped: &Type) -> TokenStream {
    struct Refusals(TokenStream);
    impl Visit<'_> for Refusals {
        fn visit_type_path(&mut self, rust_type: &syn::TypePath) {
            let toolkit = respanned(&toolkit(), rust_type.span());
            let marker = quote_spanned!(rust_type.span()=> ::core::marker::PhantomData);
            let part = quote_spanned!(rust_type.span()=> #toolkit::expansion::SkippedType::<#rust_type>(#marker));
            self.0.extend(quote_spanned!(rust_type.span()=> #part.holds_no_location();));
            // What stands before `::Name` is no part of the value.
            rust_type.path.segments.last().into_iter().for_each(|last| visit::visit_path_segment(self, last));
        }

        fn visit_type_bare_fn(&mut self, _: &syn::TypeBareFn) {}
    }
    let mut refusals = Refusals(TokenStream::new());
    refusals.visit_type(skipped);
    refusals.0
}

/// Whether a type has any `#[written]`. Only `derive(Syntax)` takes that attribute, so such a type is a `Syntax`.
fn has_templates(item: &DeriveInput) -> bool {
    let is_written = |attributes: &[Attribute]| attributes.iter().any(|attribute| attribute.path().is_ident("written"));
    is_written(&item.attrs)
        || matches!(&item.data, Data::Enum(data) if data.variants.iter().any(|variant| is_written(&variant.attrs)))
}

pub fn derive(mut item: DeriveInput) -> syn::Result<TokenStream> {
    check_options(&item)?;
    let (toolkit, tracer) = (toolkit(), hidden_name("tracer"));
    let [sketcher, reason] = ["sketcher", "reason"].map(hidden_name);
    let arm = |path: TokenStream, tag: &syn::Ident, fields: &Fields| {
        let sketch = if matches!(&item.data, Data::Enum(data) if shares_field_types(fields, &data.variants)) {
            quote!(tagged)
        } else {
            quote!(constructed)
        };
        let members = fields.members();
        let names: Vec<_> = (0..fields.len()).map(|index| hidden_name(&format!("field{index}"))).collect();
        let calls = fields.iter().zip(&names).map(|(field, name)| {
            let rust_type = &field.ty;
            if is_skipped(field) {
                let (fallbacks, refusals) = (fallbacks(), refusals_of_locations(rust_type));
                return quote!({ #fallbacks #refusals });
            }
            quote_spanned!(rust_type.span()=> <#rust_type as #toolkit::Trace>::trace(#name, #tracer);)
        });
        let (pattern, tag) = (quote!(#path { #(#members: ref #names),* }), spelling::element(&tag.to_string()));
        let parts = fields.iter().zip(&names).map(|(field, name)| match is_skipped(field) {
            true => quote! {
                &#toolkit::expansion::SkippedField {
                    displayed: #toolkit::expansion::Described(#name).displayed(),
                    debugged: #toolkit::expansion::Debugged(#name).debugged(),
                } as &dyn #toolkit::Trace
            },
            false => quote_spanned!(field.ty.span()=> #name as &dyn #toolkit::Trace),
        });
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
                if let Self::Bottom(#reason) = self { #toolkit::Trace::own_bottom(#reason) } else { ::core::option::Option::None }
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
                use #toolkit::expansion::{DescribedByName as _, fallbacks::*};
                #by_templates
                #sketcher.derived(#displayed, #is_sum, #parts)
            }

            #own_bottom
        }
    })
}
