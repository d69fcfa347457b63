//! Shows a constructor of abstract syntax that has no template: by the form in its comment, or as an S-expression.

use crate::{
    notation::{
        constructors::{ConstructorSyntax, is_sequence},
        spelling,
    },
    sources::FoundItem,
    tokens::mentions,
};
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::RangeInclusive;
use syn::{Attribute, Fields, Item};

/// A piece of a written form.
pub enum Piece {
    Text(String),
    /// The place of the next field, with any metavariable that the form gives.
    Hole(Option<String>),
}

/// The attributes and fields of a variant or a struct.
pub fn constructor(found: &FoundItem) -> Option<(&[Attribute], &Fields)> {
    match (&found.variant, &found.item) {
        (Some(variant), _) => Some((&variant.attrs, &variant.fields)),
        (None, Item::Struct(record)) => Some((&record.attrs, &record.fields)),
        _ => None,
    }
}

/// Whether an item has `#[derive(name)]`.
pub fn derives(item: &Item, name: &str) -> bool {
    let (Item::Enum(syn::ItemEnum { attrs, .. }) | Item::Struct(syn::ItemStruct { attrs, .. })) = item else {
        return false;
    };
    let lists = attrs.iter().filter(|attribute| attribute.path().is_ident("derive"));
    lists
        .filter_map(|attribute| attribute.meta.require_list().ok())
        .any(|list| mentions(list.tokens.clone(), &|word| word == name))
}

/// The form at the start of a comment, such as `` `(if E E₁ E₂)` ``. Each capitalised word is a field.
fn documented(attributes: &[Attribute]) -> Option<Vec<Piece>> {
    let text = spelling::documentation(attributes);
    let (mut pieces, form) = (Vec::new(), text.strip_prefix('`')?.split_once('`')?.0.trim());
    let mut is_in_word = false;
    for letter in form.chars() {
        match pieces.last_mut() {
            Some(Piece::Hole(Some(name))) if letter.is_alphanumeric() || "*⁺′".contains(letter) => {
                name.push(letter)
            }
            _ if letter.is_uppercase() && !is_in_word => pieces.push(Piece::Hole(Some(letter.into()))),
            Some(Piece::Text(text)) => text.push(letter),
            _ => pieces.push(Piece::Text(letter.into())),
        }
        is_in_word = letter.is_alphanumeric();
    }
    Some(pieces)
}

/// `(keyword field …)`, or `keyword` if there are no fields. `listed` says which fields are in parentheses.
pub fn prefixed(keyword: Option<String>, listed: &[bool]) -> Vec<Piece> {
    let text = |text: &str| Piece::Text(text.to_owned());
    if listed.is_empty() {
        return keyword.into_iter().map(Piece::Text).collect();
    }
    let mut pieces = vec![Piece::Text(keyword.map_or("(".to_owned(), |keyword| format!("({keyword} ")))];
    for (position, is_listed) in listed.iter().enumerate() {
        pieces.extend((position > 0).then(|| text(" ")));
        pieces.extend(if *is_listed { vec![text("("), Piece::Hole(None), text(")")] } else { vec![Piece::Hole(None)] });
    }
    pieces.push(text(")"));
    pieces
}

/// How many holes the form in a comment has, and how many are allowed. A form may leave fields out, unless a reader is
/// derived, which needs every field.
fn holes(found: &FoundItem, fields: &Fields, pieces: &[Piece]) -> (usize, RangeInclusive<usize>) {
    let least = if derives(&found.item, "Syntax") { fields.len() } else { 0 };
    (pieces.iter().filter(|piece| matches!(piece, Piece::Hole(_))).count(), least..=fields.len())
}

/// Why a constructor is not shown in the form that is the whole of its comment.
pub fn refusal(found: &FoundItem) -> Option<String> {
    let (attributes, fields) = constructor(found)?;
    let (count, allowed) = holes(found, fields, &documented(attributes)?);
    let (comment, name) = (spelling::documentation(attributes), found.constructor_name());
    let form = comment.trim_end_matches('.');
    let is_whole = form.ends_with('`') && form.matches('`').count() == 2;
    let reason = format!("the form has {count} capitalised words, which stand for the {} fields", fields.len());
    (is_whole && !allowed.contains(&count)).then(|| format!("`{name}` is not shown as {form}: {reason}"))
}

/// The form that the reader takes, or that the comment gives, or else the constructor before its fields.
pub fn form(found: &FoundItem) -> Option<Vec<Piece>> {
    let (attributes, fields) = constructor(found)?;
    let types: Vec<_> = fields.iter().map(|field| &field.ty).collect();
    let is_derived = derives(&found.item, "Syntax");
    if let Some(pieces) = documented(attributes)
        && let (count, allowed) = holes(found, fields, &pieces)
        && allowed.contains(&count)
    {
        return Some(pieces);
    }
    let keyword = ConstructorSyntax::read(&found.constructor_name(), fields, attributes).ok()?.keyword;
    // With no reader there is only the constructor to show, and a struct of one field is that field.
    let keyword = match is_derived {
        true => keyword,
        false => keyword.map(|_| found.constructor_name()).filter(|_| found.variant.is_some() || types.len() != 1),
    };
    if keyword.is_none() && matches!(types[..], [only] if !is_sequence(only)) {
        return Some(vec![Piece::Hole(None)]);
    }
    let listed =
        types.iter().enumerate().map(|(position, rust_type)| is_sequence(rust_type) && position + 1 < types.len());
    Some(prefixed(keyword, &listed.collect::<Vec<_>>()))
}

/// The form as a term. `field` is given the position and the metavariable of each hole.
pub fn filled(pieces: &[Piece], mut field: impl FnMut(usize, Option<&str>) -> TokenStream) -> TokenStream {
    let mut positions = 0..;
    let is_juxtaposition = pieces.iter().all(|piece| !matches!(piece, Piece::Text(text) if !text.trim().is_empty()));
    let terms = pieces.iter().map(|piece| match piece {
        // The space in `M N` is an operator, unlike the space between the phrases of a sequence.
        Piece::Text(_) if is_juxtaposition => quote!(Symbol(" ")),
        Piece::Text(text) => quote!(Keyword(#text)),
        Piece::Hole(name) => field(positions.next().unwrap_or_default(), name.as_deref()),
    });
    let mut terms: Vec<_> = terms.collect();
    // `Γ* E` with no Γ is just `E`.
    if is_juxtaposition && terms.len() > 2 && terms[0].to_string() == spaced([]).to_string() {
        terms.drain(..2);
    }
    quote!(Form(&[#(#terms),*]))
}

/// The term for several phrases with spaces between.
pub fn spaced(phrases: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let terms = phrases.into_iter().flat_map(|phrase| [quote!(Keyword(" ")), phrase]).skip(1);
    quote!(Form(&[#(#terms),*]))
}
