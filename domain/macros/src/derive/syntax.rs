//! The derive `Syntax`.

use crate::{
    notation::{
        constructors::{Written, atom, is_sequence, only_field},
        types::is_written,
    },
    tokens::{hidden, optional, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, Type, parse_quote, spanned::Spanned};

struct Production<'a> {
    name: &'a Ident,
    constructor: TokenStream,
    fields: &'a Fields,
    keyword: Option<String>,
    /// `Left` or `Right`.
    grouping: Option<Ident>,
}

/// Whether `kind` is `Phrase<category>`.
fn is_phrase_of(kind: &Type, category: &Ident) -> bool {
    let Type::Path(path) = kind else { return false };
    let Some(syn::PathArguments::AngleBracketed(inner)) = path.path.segments.last().map(|last| &last.arguments) else {
        return false;
    };
    let Some(syn::GenericArgument::Type(inner)) = inner.args.first() else { return false };
    is_written(kind, "Phrase") && (is_written(inner, "Self") || is_written(inner, &category.to_string()))
}

impl<'a> Production<'a> {
    fn read(name: &'a Ident, constructor: TokenStream, fields: &'a Fields, options: &[Attribute]) -> syn::Result<Self> {
        let Written { keyword, grouping } = Written::read(&name.to_string(), fields, options)?;
        Ok(Self { name, constructor, fields, keyword, grouping })
    }

    fn check_grouping(&self, category: &Ident) -> syn::Result<()> {
        let Some(grouping) = &self.grouping else { return Ok(()) };
        let types: Vec<_> = self.fields.iter().map(|field| &field.ty).collect();
        let (nested, side) = if grouping == "Left" { (0, "first") } else { (1, "second") };
        if types.len() == 2 && is_phrase_of(types[nested], category) && !is_sequence(types[1]) {
            return Ok(());
        }
        let message = format!("to group like this, a form needs two operands, the {side} a `Phrase<{category}>`");
        Err(Error::new(grouping.span(), message))
    }

    /// What the reader tells this production by. No other of its category may have the same.
    fn mark(&self) -> String {
        let has_rest = self.fields.iter().last().is_some_and(|field| is_sequence(&field.ty));
        match (&self.keyword, only_field(self.fields).and_then(atom), only_field(self.fields)) {
            (Some(keyword), ..) if self.fields.is_empty() => format!("`{keyword}`"),
            (Some(keyword), ..) => format!("`({keyword} …)` with {} operands", self.fields.len()),
            (None, Some(atom), _) => format!("{} {atom}", if atom.starts_with('i') { "an" } else { "a" }),
            (None, _, Some(only)) if !has_rest => format!("a `{}`", quote!(#only).to_string().replace(' ', "")),
            _ => format!("a list of {} with no keyword", self.fields.len()),
        }
    }
}

fn productions(item: &DeriveInput) -> syn::Result<Vec<Production<'_>>> {
    let productions = match &item.data {
        Data::Struct(data) => vec![Production::read(&item.ident, quote!(Self), &data.fields, &item.attrs)?],
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| (&variant.ident, &variant.fields, &variant.attrs));
            variants
                .map(|(name, fields, options)| Production::read(name, quote!(Self::#name), fields, options))
                .collect::<syn::Result<_>>()?
        }
        Data::Union(_) => return Err(Error::new(item.ident.span(), "syntax is an enum or a struct")),
    };
    for (position, production) in productions.iter().enumerate() {
        production.check_grouping(&item.ident)?;
        let mark = production.mark();
        if let Some(Production { name, .. }) = productions[..position].iter().find(|earlier| earlier.mark() == mark) {
            let message =
                format!("`{name}` is already written as {mark}: give this one a keyword, with `#[syntax(\"…\")]`");
            return Err(Error::new(production.name.span(), message));
        }
    }
    Ok(productions)
}

pub fn derive(mut item: DeriveInput) -> syn::Result<TokenStream> {
    let (toolkit, category) = (toolkit(), item.ident.to_string());
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#toolkit::Syntax));
    }
    let (grammar, [tree, all]) = (quote!(#toolkit::grammar), ["tree", "productions"].map(hidden));
    let (mut descriptions, mut views, mut builders) = (Vec::new(), Vec::new(), Vec::new());
    for (position, production) in productions(&item)?.into_iter().enumerate() {
        let Production { name, constructor, fields, keyword, grouping } = production;
        let (name, keyword) = (name.to_string(), optional(keyword));
        let grouping = grouping.into_iter();
        let members: Vec<_> = fields.members().collect();
        let parts: Vec<_> = (0..fields.len()).map(|index| hidden(&format!("field{index}"))).collect();
        let sorts: Vec<_> =
            fields.iter().map(|syn::Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as #toolkit::Syntax>)).collect();
        descriptions.push(quote! {
            #grammar::Production::new(#category, #name, #keyword, const { &[#(#sorts::SORT),*] })#(.grouping(#grammar::Grouping::#grouping))*
        });
        views.push(quote! {
            #constructor { #(#members: ref #parts),* } => #grammar::Tree::form(
                &#all[#position], ::std::vec![#(#sorts::to_tree(#parts)),*], ::core::option::Option::None,
            )
        });
        builders.push(quote! {
            (#name, [#(#parts),*]) => ::core::option::Option::Some(#constructor { #(#members: #sorts::from_tree(#parts)?),* })
        });
    }
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        impl #parameters #toolkit::Syntax for #name #arguments #bounds {
            const SORT: #grammar::Sort = #grammar::Sort::Category(|| {
                const {
                    &#grammar::Category::new::<Self>(#category, const { &[#(#descriptions),*] })
                }
            });

            fn to_tree(&self) -> #grammar::Tree {
                let #all = <Self as #toolkit::Syntax>::SORT.productions();
                match *self { #(#views,)* }
            }

            fn from_tree(#tree: &#grammar::Tree) -> ::core::option::Option<Self> {
                match #tree.as_form(#category)? {
                    #(#builders,)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}
