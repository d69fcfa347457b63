//! Derives `Syntax`: a type's grammar as a constant, and conversions between the type's values and trees.

use super::{
    checks::check,
    productions::{Production, productions},
};
use crate::{
    notation::{
        template::{Group, Piece},
        written::{BindingOptions, Conventions},
    },
    tokens::{hidden_name, optional, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{DeriveInput, Ident, parse_quote, spanned::Spanned};

pub fn derive(mut item: DeriveInput) -> syn::Result<TokenStream> {
    let (toolkit, category) = (toolkit(), item.ident.to_string());
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#toolkit::Syntax));
    }
    let (all, conventions) = productions(&item)?;
    check(&item.ident, &all)?;
    let (derived, constructors): (Vec<_>, Vec<_>) = all.iter().partition(|production| production.is_derived);
    let (grammar, [tree, listed]) = (quote!(#toolkit::grammar), ["tree", "productions"].map(hidden_name));

    let views = constructors.iter().enumerate().map(|(position, production)| {
        let (constructor, members, parts) = (&production.constructor, production.fields.members(), parts(production));
        let sorts = sorts(production);
        quote! {
            #constructor { #(#members: ref #parts),* } => #grammar::Tree::form(
                &#listed[#position], ::std::vec![#(#sorts::to_tree(#parts)),*], ::core::option::Option::None,
            )
        }
    });
    let builders = all.iter().map(|production| {
        builder(production, |made| match production.is_derived {
            true => quote!(#grammar::Expansion::<Self>::into_value(#made)),
            false => quote!(::core::option::Option::Some(#made)),
        })
    });
    let expansions = derived.iter().map(|production| {
        builder(
            production,
            |made| quote!(::core::option::Option::Some(#grammar::Expansion::<Self>::into_phrase(#made, #tree.span()))),
        )
    });
    let phrase_from_tree = (!derived.is_empty()).then(|| {
        quote! {
            fn phrase_from_tree(#tree: &#grammar::Tree) -> ::core::option::Option<#toolkit::Phrase<Self>> {
                match #tree.as_form(#category)? {
                    #(#expansions,)*
                    _ => ::core::option::Option::Some(#toolkit::Phrase::at::<Self>(#tree.span(), <Self as #toolkit::Syntax>::from_tree(#tree)?)),
                }
            }
        }
    });
    let conventions =
        conventions_value(&conventions, derived.iter().map(|production| description(production, &category)));
    let descriptions = constructors.iter().map(|production| description(production, &category));
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        #[allow(clippy::redundant_closure_call)]
        impl #parameters #toolkit::Syntax for #name #arguments #bounds {
            const SORT: #grammar::Sort = #grammar::Sort::Category(|| {
                const {
                    &#grammar::Category::new::<Self>(#category, const { &[#(#descriptions),*] }).with_conventions(const { &#conventions })
                }
            });

            fn to_tree(&self) -> #grammar::Tree {
                let #listed = <Self as #toolkit::Syntax>::SORT.productions();
                match *self { #(#views,)* }
            }

            fn from_tree(#tree: &#grammar::Tree) -> ::core::option::Option<Self> {
                match #tree.as_form(#category)? {
                    #(#builders,)*
                    _ => ::core::option::Option::None,
                }
            }

            #phrase_from_tree
        }
    })
}

/// A variable for each field of a production.
fn parts(production: &Production) -> Vec<Ident> {
    (0..production.fields.len()).map(|index| hidden_name(&format!("field{index}"))).collect()
}

/// `<T as Syntax>` for the type of each field of a production.
fn sorts(production: &Production) -> Vec<TokenStream> {
    let toolkit = toolkit();
    production
        .types()
        .into_iter()
        .map(|rust_type| quote_spanned!(rust_type.span()=> <#rust_type as #toolkit::Syntax>))
        .collect()
}

/// An arm that makes a production's value from the trees of the fields, and gives `result` of that value.
fn builder(production: &Production, result: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
    let (Production { name, constructor, .. }, parts, sorts) = (production, parts(production), sorts(production));
    let members = production.fields.members();
    let result = result(match production.is_derived {
        true => quote!((#constructor)(#(#sorts::from_tree(#parts)?),*)),
        false => quote!(#constructor { #(#members: #sorts::from_tree(#parts)?),* }),
    });
    quote!((#name, [#(#parts),*]) => #result)
}

/// Code for the constant `Production` that describes a production at run time.
fn description(production: &Production, category: &str) -> TokenStream {
    let (toolkit, Production { name, keyword, grouping, forms, extends, naming, .. }) = (toolkit(), production);
    let (grammar, details) = (quote!(#toolkit::grammar), quote!(#toolkit::grammar::details));
    let templates = forms.iter().flat_map(|form| form.templates.iter().map(move |(_, pieces)| (form, pieces)));
    let templates = templates.map(|(form, pieces)| {
        let (pieces, level, is_nearest) = (pieces_value(pieces), optional(form.level), form.nearest.is_some());
        let grouping = optional(form.grouping.as_ref().map(|grouping| quote!(#grammar::Grouping::#grouping)));
        let operands = form.operands.iter().map(|(field, level)| quote!((#field, #level)));
        quote! {
            #details::Template {
                pieces: #pieces, level: #level, grouping: #grouping, is_nearest: #is_nearest, operands: &[#(#operands),*],
            }
        }
    });
    let BindingOptions { scopes, declares, spaces } = naming;
    let scopes = scopes.iter().map(|(binder, fields, has_later_items)| {
        quote!(#details::Scope { binder: #binder, fields: &[#(#fields),*], has_later_items: #has_later_items })
    });
    let spaces = spaces.iter().map(|(field, space)| quote!((#field, #space)));
    let (keyword, sorts, grouping, extends) =
        (optional(keyword.as_ref()), sorts(production), grouping.iter(), extends.is_some());
    quote! {
        #grammar::Production::new(#category, #name, #keyword, const { &[#(#sorts::SORT),*] })
            #(.grouping(#grammar::Grouping::#grouping))*
            .with_details(const {
                &#details::Details {
                    owner: <Self as #toolkit::Syntax>::SORT,
                    templates: &[#(#templates),*],
                    extends: #extends,
                    scopes: &[#(#scopes),*],
                    declares: &[#(#declares),*],
                    spaces: &[#(#spaces),*],
                }
            })
    }
}

fn pieces_value(pieces: &[Piece]) -> TokenStream {
    let toolkit = toolkit();
    let details = quote!(#toolkit::grammar::details);
    let pieces = pieces.iter().map(|piece| match piece {
        Piece::Word(word) => quote!(#details::Piece::Word(#word)),
        Piece::Space => quote!(#details::Piece::Space),
        Piece::Hole(position) => quote!(#details::Piece::Hole(#position)),
        Piece::Group(Group { field, pieces, separator, repeat }) => {
            let (field, pieces, separator) = (optional(*field), pieces_value(pieces), optional(separator.as_ref()));
            let repeat = match repeat {
                '?' => quote!(AtMostOnce),
                '*' => quote!(AnyNumber),
                _ => quote!(AtLeastOnce),
            };
            let group =
                quote!(field: #field, pieces: #pieces, separator: #separator, repeat: #details::Repeat::#repeat);
            quote!(#details::Piece::Group(&#details::Group { #group }))
        }
    });
    quote!(&[#(#pieces),*])
}

fn conventions_value(conventions: &Conventions, derived: impl Iterator<Item = TokenStream>) -> TokenStream {
    let (toolkit, Conventions { brackets, comments, spellings, ignores_case, name_marks, .. }) =
        (toolkit(), conventions);
    let (details, brackets) = (quote!(#toolkit::grammar::details), brackets.iter().map(|pieces| pieces_value(pieces)));
    let comments = comments.iter().map(|(start, end, nests)| {
        let end = optional(end.as_ref());
        quote!(#details::Comment { start: #start, end: #end, nests: #nests })
    });
    let spellings = spellings.iter().map(|words| quote!(&[#(#words),*]));
    quote! {
        #details::Conventions {
            derived: const { &[#(#derived),*] },
            brackets: &[#(#brackets),*],
            comments: &[#(#comments),*],
            spellings: &[#(#spellings),*],
            ignores_case: #ignores_case,
            name_marks: #name_marks,
        }
    }
}
