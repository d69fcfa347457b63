//! Shows a syntactic category in a grammar: its alternatives, their precedence, and its derived forms.

use super::{
    forms::{self, Piece},
    templates::{self, Field},
    terms::TermBuilder,
    types::KnownType,
};
use crate::{
    notation::{
        constructors::only_field,
        types::parts,
        written::{WrittenForm, WrittenOptions},
    },
    sources::FoundItem,
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Fields, Ident, Item, Type, visit_mut::VisitMut};

/// A category, ready to be declared.
pub struct Grammar {
    /// The category's name. An extension has the name of the extended category.
    pub name: String,
    pub alternatives: Vec<TokenStream>,
    pub precedence: Option<String>,
    /// The template of each derived form, with the equation that says what the form stands for.
    pub derived: Vec<(String, TokenStream)>,
}

/// The variants of an enum, or a struct itself.
fn constructors(found: &FoundItem) -> Vec<FoundItem> {
    let with = |variant| FoundItem { variant, ..found.clone() };
    match &found.item {
        Item::Enum(choice) => choice.variants.iter().cloned().map(Some).map(with).collect(),
        _ => vec![with(None)],
    }
}

pub fn attributes(item: &Item) -> &[Attribute] {
    match item {
        Item::Enum(syn::ItemEnum { attrs, .. })
        | Item::Struct(syn::ItemStruct { attrs, .. })
        | Item::Type(syn::ItemType { attrs, .. })
        | Item::Fn(syn::ItemFn { attrs, .. }) => attrs,
        _ => &[],
    }
}

/// Whether an item can be a syntactic category: a struct or an enum that is no sum of domains.
pub fn is_syntax(found: &FoundItem) -> bool {
    matches!(found.item, Item::Enum(_) | Item::Struct(_))
        && (!forms::derives(&found.item, "Sum") || extended(found).is_some())
}

/// The type of another category, if the constructor only includes that category's productions.
fn included(constructor: &FoundItem) -> Option<&Type> {
    let only = only_field(forms::constructor(constructor)?.1)?;
    // An extension of Scm says so only by its type: `Scm(scm::Exp<Exp>)`.
    let is_same_name = |rust_type: &Type| parts(rust_type).is_some_and(|(name, _)| name == constructor.name);
    let is_self_extension =
        is_same_name(only) && parts(only).is_some_and(|(_, arguments)| arguments.into_iter().any(is_same_name));
    (is_self_extension || extends(constructor)).then_some(only)
}

/// Whether a constructor has `#[written(extends)]`.
fn extends(constructor: &FoundItem) -> bool {
    let declared =
        forms::constructor(constructor).and_then(|(attributes, fields)| WrittenOptions::read(attributes, fields).ok());
    declared.is_some_and(|declared| declared.extends.is_some())
}

/// The name of the category that `found` extends, if any.
pub fn extended(found: &FoundItem) -> Option<String> {
    constructors(found).iter().find_map(|constructor| Some(parts(included(constructor)?)?.0))
}

impl Grammar {
    pub fn of(found: &FoundItem, mut terms: TermBuilder) -> Self {
        let (name, constructors) = (extended(found).unwrap_or(found.name.clone()), constructors(found));
        let forms: Vec<_> = constructors.iter().map(templates::forms_of).collect();
        // A category that is open to extension has a parameter for the whole.
        let is_written = forms.iter().any(|forms| !forms.is_empty());
        let whole = terms.generics.iter().filter(|_| is_written && terms.generics.len() == 1);
        terms.aliases =
            whole.chain([&found.name, &"Self".to_owned()]).map(|alias| (alias.clone(), name.clone())).collect();

        let mut alternatives = Vec::new();
        for (constructor, forms) in constructors.iter().zip(&forms) {
            match included(constructor) {
                Some(other) => {
                    TermBuilder { aliases: Vec::new(), ..terms.clone() }.domain(other);
                    if extends(constructor) {
                        alternatives.insert(0, quote!(Symbol("…")));
                    }
                }
                None => alternatives.extend(terms.alternatives(constructor, forms)),
            }
        }
        let struct_fields =
            forms::constructor(&FoundItem { variant: None, ..found.clone() }).map(|(_, fields)| fields.clone());
        let declared =
            WrittenOptions::read(attributes(&found.item), &struct_fields.unwrap_or(Fields::Unit)).unwrap_or_default();
        // Two declarations share an order only by their numbers.
        let is_shared = constructors.iter().any(extends) || !terms.generics.is_empty();
        let precedence = templates::precedence(forms.iter().flatten().chain(&declared.derived), is_shared);
        let derived =
            declared.derived.iter().filter_map(|form| Some((form.templates[0].0.value(), terms.derived(form, found)?)));
        Self { name, alternatives, precedence, derived: derived.collect() }
    }
}

fn metavariable(name: &str) -> TokenStream {
    if name.contains(|letter: char| letter.is_ascii_lowercase()) {
        quote!(Domain(#name))
    } else {
        quote!(Variable(#name, #name))
    }
}

/// Writes `Self` as the name of the category, which can be looked up.
struct SelfReplacer(Ident);

impl VisitMut for SelfReplacer {
    fn visit_ident_mut(&mut self, name: &mut Ident) {
        if name == "Self" {
            name.clone_from(&self.0);
        }
    }
}

impl TermBuilder {
    /// The alternatives that a constructor adds to the grammar.
    fn alternatives(&self, constructor: &FoundItem, forms: &[WrittenForm]) -> Vec<TokenStream> {
        let Some((pieces, (_, fields))) = forms::form(constructor).zip(forms::constructor(constructor)) else {
            return Vec::new();
        };
        self.mentions.borrow_mut().refusals.extend(forms::refusal(constructor));
        let types: Vec<_> = fields.iter().map(|field| &field.ty).collect();
        let sorts: Vec<_> = types.iter().map(|rust_type| self.sort(rust_type)).collect();
        if !forms.is_empty() {
            let named =
                |piece: &Piece| if let Piece::Hole(Some(name)) = piece { Some(metavariable(name)) } else { None };
            let names: Vec<_> = pieces.iter().filter_map(named).collect();
            return forms
                .iter()
                .flat_map(templates::shapes)
                .map(|pieces| self.alternative(pieces, &types, &names))
                .collect();
        }
        // A struct around a value, as R5RS's constants are, adds nothing to the grammar.
        let is_value = || pieces.len() == 1 && self.mentions.borrow().found.iter().any(|field| !is_syntax(field));
        let form =
            || forms::filled(&pieces, |position, name| name.map_or_else(|| sorts[position].clone(), metavariable));
        Vec::from_iter((constructor.variant.is_some() || !is_value()).then(form))
    }

    /// The equation of a derived form, such as `⟦a > b⟧ ≡ ⟦b < a⟧`.
    fn derived(&self, form: &WrittenForm, category: &FoundItem) -> Option<TokenStream> {
        let mut closure = form.means.clone()?;
        SelfReplacer(format_ident!("{}", category.name)).visit_expr_closure_mut(&mut closure);
        let inside = self.for_equation().binding(closure.inputs.iter().map(|input| (input, KnownType::Unknown)));
        let fields: Vec<_> = closure.inputs.iter().map(|input| Field::Whole(inside.pattern(input))).collect();
        let written = templates::filled(std::slice::from_ref(form), &fields)?;
        Some(inside.derived_form([quote!(Brackets("", &#written)), inside.meaning(&closure.body)]))
    }
}
