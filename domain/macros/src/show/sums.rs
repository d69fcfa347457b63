//! Whether a variant is shown by its tag, as `Thrown n`, or by an injection, as `n in V`.

use super::{domains::named, forms::derives, terms::Terms, types::Known};
use crate::{
    notation::{constructors::only_field, types::is_written},
    sources::{Found, index::Namespace},
};
use proc_macro2::TokenStream;
use syn::{Fields, Item, Variant};

/// Structs inside each other are compared to this depth, as they may be recursive.
const DEEPEST: usize = 4;

/// The variants of an enum, but for the one that holds its ⊥.
pub fn proper_variants(found: &Found) -> Vec<&Variant> {
    let Item::Enum(choice) = &found.item else { return Vec::new() };
    let is_bottom = |variant: &Variant| {
        variant.ident == "Bottom" && only_field(&variant.fields).is_some_and(|field| is_written(field, "Bottom"))
    };
    choice.variants.iter().filter(|variant| !is_bottom(variant)).collect()
}

impl Terms {
    /// The domain of a variant's only field.
    pub fn summand(&self, sum: &Found, variant: &Variant) -> Option<TokenStream> {
        let inside = Self { is_in_equation: self.is_in_equation, ..self.inside(sum) };
        only_field(&variant.fields).map(|field| inside.domain(field))
    }

    /// Whether a tag is the name of its field's domain, as in `Z(Int)`.
    pub fn restates(&self, sum: &Found, variant: &Variant) -> bool {
        let tag = variant.ident.to_string();
        let spellings = [named(&tag), quote::quote!(Standard(#tag))].map(|term| term.to_string());
        let field = only_field(&variant.fields).map(|field| self.inside(sum).quiet().domain(field));
        field.is_some_and(|domain| spellings.contains(&domain.to_string()))
    }

    /// Whether a variant is shown as `x in V`. Its enum must be meant as a sum, and the look of x must tell the summand.
    pub fn is_injected(&self, sum: &Found, variant: &Variant) -> bool {
        let is_sum = || derives(&sum.item, "Sum") || proper_variants(sum).iter().any(|any| self.restates(sum, any));
        variant.fields.len() == 1 && is_sum() && !self.has_lookalike(sum, variant)
    }

    /// The tag that an injection of `element` into `sum` must be shown by, if `in` would not tell the summand.
    pub fn needed_tag(&self, sum: &Known, element: &Known) -> Option<String> {
        let sum = match (sum, element) {
            (Known::Declared(found, _), _) => Found::clone(found),
            // A type parameter such as `E` stands for the domain of that name, beside its summands.
            (Known::Parameter(name), Known::Declared(summand, _)) => {
                self.home.quiet().at(&summand.module).find(std::slice::from_ref(name), Namespace::Types)?
            }
            _ => return None,
        };
        let variants = proper_variants(&sum);
        let variant = variants.iter().find(|variant| self.held(&sum, variant).as_ref() == Some(element))?;
        self.has_lookalike(&sum, variant).then(|| variant.ident.to_string())
    }

    fn held(&self, sum: &Found, variant: &Variant) -> Option<Known> {
        let constructor = Found { variant: Some(variant.clone()), ..sum.clone() };
        (variant.fields.len() == 1).then(|| self.home.signature_of(&constructor).parameter(0))
    }

    fn has_lookalike(&self, sum: &Found, variant: &Variant) -> bool {
        let look = |variant: &Variant| self.held(sum, variant).map(|held| self.look(&held, DEEPEST));
        let Some(own) = look(variant) else { return false };
        let others = proper_variants(sum).into_iter().filter(|other| other.ident != variant.ident);
        others.filter_map(look).any(|other| are_alike(&own, &other) || are_alike(&other, &own))
    }

    /// A type without what its elements do not show: the names of structs, pointers, and the kinds of numbers.
    fn look(&self, known: &Known, depth: usize) -> Known {
        let inner = |part: &Known| self.look(part, depth - 1);
        match known.pointee() {
            _ if depth == 0 => known.clone(),
            number if number.is_number() => Known::of("Int", []),
            Known::Declared(found, _) if let Some(Fields::Unnamed(fields)) = found.fields() => {
                let field = |position: usize| inner(&self.home.field(found, known, &position.into()));
                Known::together((0..fields.unnamed.len()).map(field).collect())
            }
            Known::Toolkit(name, items) if matches!(&**name, "Seq" | "List" | "Vec") => {
                Known::of("Seq", items.iter().map(inner))
            }
            Known::Toolkit(name, arguments) => Known::of(name, arguments.iter().map(inner)),
            other => other.clone(),
        }
    }
}

/// Whether an element of the first look could be taken for one of the second.
fn are_alike(first: &Known, second: &Known) -> bool {
    match (first, second) {
        (Known::Declared(ours, _), Known::Declared(theirs, _)) if ours != theirs => {
            let shares_tag = |own: &&Variant| proper_variants(theirs).iter().any(|other| other.ident == own.ident);
            proper_variants(ours).iter().any(shares_tag)
        }
        (Known::Toolkit(name, parts), sequence) if name == "Tuple" && sequence.is_sequence() => {
            parts.iter().all(|part| *part == sequence.item())
        }
        (Known::Toolkit(..) | Known::Declared(..), _) => first == second,
        _ => false,
    }
}
