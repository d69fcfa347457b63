//! The productions of a type that derives `Syntax`, as its attributes declare them.

use crate::notation::{
    constructors::ConstructorSyntax,
    template::Piece,
    written::{BindingOptions, Conventions, WrittenForm, WrittenOptions},
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, Pat, Type, parse_quote, spanned::Spanned};

/// An alternative of a category: a variant, a struct or a derived form.
pub struct Production {
    pub name: String,
    pub span: Span,
    /// The path of a variant or a struct, or the closure of a derived form.
    pub constructor: TokenStream,
    /// Whether the production is a form with `means`, which has no constructor.
    pub is_derived: bool,
    pub fields: Fields,
    pub keyword: Option<String>,
    /// How an S-expression with more than two operands nests: `Left` or `Right`.
    pub grouping: Option<Ident>,
    /// Whether `#[syntax(…)]` says that the production is an S-expression.
    pub is_list: bool,
    pub forms: Vec<WrittenForm>,
    pub extends: Option<Span>,
    pub naming: BindingOptions,
}

impl Production {
    fn read(
        name: &Ident,
        constructor: TokenStream,
        fields: &Fields,
        attributes: &[Attribute],
    ) -> syn::Result<(Self, WrittenOptions)> {
        let ConstructorSyntax { keyword, grouping, mut declared } =
            ConstructorSyntax::read(&name.to_string(), fields, attributes)?;
        let production = Self {
            name: name.to_string(),
            span: name.span(),
            constructor,
            is_derived: false,
            fields: fields.clone(),
            keyword,
            grouping,
            is_list: attributes.iter().any(|attribute| attribute.path().is_ident("syntax")),
            forms: std::mem::take(&mut declared.forms),
            extends: declared.extends,
            naming: std::mem::take(&mut declared.naming),
        };
        Ok((production, declared))
    }

    /// The production of a derived form, which is named after the template. The closure's parameters are the fields.
    fn derived(mut form: WrittenForm) -> syn::Result<Self> {
        let (closure, (written, pieces)) = (form.means.take(), &form.templates[0]);
        let parameters = closure.iter().flat_map(|closure| &closure.inputs).map(|input| match input {
            Pat::Type(parameter) => Ok(&parameter.ty),
            _ => {
                Err(Error::new(input.span(), "give this its type, as in `a: Phrase<Exp>`: it says what the hole reads"))
            }
        });
        let types = parameters.collect::<syn::Result<Vec<_>>>()?;
        Ok(Self {
            name: written.value(),
            span: written.span(),
            constructor: closure.to_token_stream(),
            is_derived: true,
            fields: Fields::Unnamed(parse_quote!((#(#types),*))),
            keyword: (!matches!(pieces[..], [Piece::Hole(_)])).then(|| written.value()),
            grouping: None,
            is_list: false,
            forms: vec![form],
            extends: None,
            naming: BindingOptions::default(),
        })
    }

    pub fn types(&self) -> Vec<&Type> {
        self.fields.iter().map(|field| &field.ty).collect()
    }
}

/// The productions of a type, with the derived forms last, and what the type says of the whole language.
pub fn productions(item: &DeriveInput) -> syn::Result<(Vec<Production>, Conventions)> {
    let (mut productions, declared) = match &item.data {
        Data::Struct(data) => {
            let (only, declared) = Production::read(&item.ident, quote!(Self), &data.fields, &item.attrs)?;
            (vec![only], declared)
        }
        Data::Enum(data) => {
            let declared = WrittenOptions::read(&item.attrs, &Fields::Unit)?;
            if let Some((written, _)) = declared.forms.first().map(|form| &form.templates[0]) {
                let message =
                    "a template on an enum is a derived form, with `means = |…| …`, or else `brackets = \"…\"`";
                return Err(Error::new(written.span(), message));
            }
            (data.variants.iter().map(variant).collect::<syn::Result<_>>()?, declared)
        }
        Data::Union(_) => return Err(Error::new(item.ident.span(), "syntax is an enum or a struct")),
    };
    for form in declared.derived {
        productions.push(Production::derived(form)?);
    }
    Ok((productions, declared.conventions))
}

fn variant(syn::Variant { ident, fields, attrs, .. }: &syn::Variant) -> syn::Result<Production> {
    let (production, declared) = Production::read(ident, quote!(Self::#ident), fields, attrs)?;
    match declared.derived.first().map(|form| form.means.span()).or(declared.conventions.span) {
        Some(span) => Err(Error::new(span, "this goes on the enum, and not on a variant")),
        None => Ok(production),
    }
}
