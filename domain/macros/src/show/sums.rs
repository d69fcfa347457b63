//! Decides whether a variant is shown by its tag, as `Thrown n`, or by an injection, as `n in V`.

use super::{domains::named, forms::derives, terms::TermBuilder, types::KnownType};
use crate::{
    notation::{constructors::only_field, types::is_written},
    sources::{FoundItem, index::Namespace},
};
use proc_macro2::TokenStream;
use syn::{Fields, Item, Variant};

/// Structs inside each other are compared to this depth, as they may be recursive.
const DEEPEST: usize = 4;

/// The variants of an enum, except for the variant that holds ⊥.
pub fn proper_variants(found: &FoundItem) -> Vec<&Variant> {
    let Item::Enum(choice) = &found.item else { return Vec::new() };
    let is_bottom = |variant: &Variant| {
        variant.ident == "Bottom" && only_field(&variant.fields).is_some_and(|field| is_written(field, "Bottom"))
    };
    choice.variants.iter().filter(|variant| !is_bottom(variant)).collect()
}

impl TermBuilder {
    /// The domain of a variant's only field.
    pub fn summand(&self, sum: &FoundItem, variant: &Variant) -> Option<TokenStream> {
        let inside = Self { is_in_equation: self.is_in_equation, ..self.inside(sum) };
        only_field(&variant.fields).map(|field| inside.domain(field))
    }

    /// Whether a tag is the name of its field's domain, as in `Z(Int)`.
    pub fn restates(&self, sum: &FoundItem, variant: &Variant) -> bool {
        let tag = variant.ident.to_string();
        let spellings = [named(&tag), quote::quote!(Standard(#tag))].map(|term| term.to_string());
        let field = only_field(&variant.fields).map(|field| self.inside(sum).unrecorded().domain(field));
        field.is_some_and(|domain| spellings.contains(&domain.to_string()))
    }

    /// Whether a variant is shown as `x in V`. The enum must be meant as a sum, and x's appearance must tell the
    /// summand.
    pub fn is_injected(&self, sum: &FoundItem, variant: &Variant) -> bool {
        let is_sum = || derives(&sum.item, "Sum") || proper_variants(sum).iter().any(|any| self.restates(sum, any));
        variant.fields.len() == 1 && is_sum() && !self.has_lookalike(sum, variant)
    }

    /// The tag that an injection of `element` into `sum` must be shown by, if `in` would not tell the summand.
    pub fn needed_tag(&self, sum: &KnownType, element: &KnownType) -> Option<String> {
        let sum = match (sum, element) {
            (KnownType::Declared(found, _), _) => FoundItem::clone(found),
            // A type parameter such as `E` stands for the domain of that name, beside its summands.
            (KnownType::Parameter(name), KnownType::Declared(summand, _)) => {
                self.context.unrecorded().at(&summand.module).find(std::slice::from_ref(name), Namespace::Types)?
            }
            _ => return None,
        };
        let variants = proper_variants(&sum);
        let variant = variants.iter().find(|variant| self.summand_type(&sum, variant).as_ref() == Some(element))?;
        self.has_lookalike(&sum, variant).then(|| variant.ident.to_string())
    }

    /// The type of a variant's only field.
    fn summand_type(&self, sum: &FoundItem, variant: &Variant) -> Option<KnownType> {
        let constructor = FoundItem { variant: Some(variant.clone()), ..sum.clone() };
        (variant.fields.len() == 1).then(|| self.context.signature_of(&constructor).parameter(0))
    }

    /// Whether the elements of another variant would be shown like the elements of `variant`.
    fn has_lookalike(&self, sum: &FoundItem, variant: &Variant) -> bool {
        let appearance = |variant: &Variant| {
            self.summand_type(sum, variant).map(|summand_type| self.appearance(&summand_type, DEEPEST))
        };
        let Some(this_summand) = appearance(variant) else { return false };
        let others = proper_variants(sum).into_iter().filter(|other| other.ident != variant.ident);
        others.filter_map(appearance).any(|other| are_alike(&this_summand, &other) || are_alike(&other, &this_summand))
    }

    /// A type without what its elements do not show: the names of structs, pointers, and the kinds of numbers.
    fn appearance(&self, known: &KnownType, depth: usize) -> KnownType {
        let inner = |part: &KnownType| self.appearance(part, depth - 1);
        match known.pointee() {
            _ if depth == 0 => known.clone(),
            number if number.is_number() => KnownType::of("Int", []),
            KnownType::Declared(found, _) if let Some(Fields::Unnamed(fields)) = found.fields() => {
                let field = |position: usize| inner(&self.context.field(found, known, &position.into()));
                KnownType::together((0..fields.unnamed.len()).map(field).collect())
            }
            KnownType::Toolkit(name, items) if matches!(&**name, "Seq" | "List" | "Vec") => {
                KnownType::of("Seq", items.iter().map(inner))
            }
            KnownType::Toolkit(name, arguments) => KnownType::of(name, arguments.iter().map(inner)),
            other => other.clone(),
        }
    }
}

/// Whether an element with the first appearance could be taken for an element with the second.
fn are_alike(first: &KnownType, second: &KnownType) -> bool {
    match (first, second) {
        (KnownType::Declared(first_enum, _), KnownType::Declared(second_enum, _)) if first_enum != second_enum => {
            let shares_tag =
                |variant: &&Variant| proper_variants(second_enum).iter().any(|other| other.ident == variant.ident);
            proper_variants(first_enum).iter().any(shares_tag)
        }
        (KnownType::Toolkit(name, parts), sequence) if name == "Tuple" && sequence.is_sequence() => {
            parts.iter().all(|part| *part == sequence.item())
        }
        (KnownType::Toolkit(..) | KnownType::Declared(..), _) => first == second,
        _ => false,
    }
}
