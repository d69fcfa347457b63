//! The variables of a pattern, each with the type of the part that it matches.

use super::{
    terms::{Terms, Variable},
    types::Known,
};
use crate::{
    notation::{pattern::is_rest, spelling},
    sources::{index::Namespace, segments},
};
use syn::{Ident, Member, Pat, Path};

impl Terms {
    /// The terms under patterns that match values of these types.
    pub fn binding<'a>(&self, patterns: impl IntoIterator<Item = (&'a Pat, Known)>) -> Self {
        let mut terms = self.clone();
        for (pattern, matched) in patterns {
            let mut types = Vec::new();
            self.note_types(pattern, &matched, &mut types);
            terms.variables.bind_pattern(pattern, |name| {
                let known = types.iter().find(|(noted, _)| noted == name).map(|(_, known)| known.clone());
                Variable { shown: spelling::variable(&name.to_string()), known: known.unwrap_or_default() }
            });
        }
        terms
    }

    /// The type that a pattern is annotated with.
    pub fn annotation(&self, pattern: &Pat) -> Known {
        if let Pat::Type(typed) = pattern { self.known(&typed.ty) } else { Known::Unknown }
    }

    fn note_types(&self, pattern: &Pat, matched: &Known, types: &mut Vec<(Ident, Known)>) {
        // What follows `..` is counted from the end, and is left unknown.
        let leading = |part: &&Pat| !is_rest(part);
        let parts: Vec<(&Pat, Known)> = match pattern {
            Pat::Type(typed) => vec![(&typed.pat, self.known(&typed.ty).or(matched))],
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Reference(syn::PatReference { pat, .. }) => {
                vec![(pat, matched.clone())]
            }
            Pat::Ident(name) => {
                types.push((name.ident.clone(), matched.clone()));
                name.subpat.iter().map(|(_, inner)| (&**inner, matched.clone())).collect()
            }
            Pat::Or(cases) => cases.cases.iter().map(|case| (case, matched.clone())).collect(),
            Pat::Tuple(tuple) => {
                tuple.elems.iter().take_while(leading).zip((0..).map(|position| matched.component(position))).collect()
            }
            Pat::Slice(items) => items
                .elems
                .iter()
                .map(|item| (item, if is_rest(item) { matched.clone() } else { matched.item() }))
                .collect(),
            Pat::TupleStruct(form) => {
                let field = |position: usize| self.field_type(&form.path, matched, &position.into());
                form.elems.iter().take_while(leading).zip((0..).map(field)).collect()
            }
            Pat::Struct(form) => form
                .fields
                .iter()
                .map(|field| (&*field.pat, self.field_type(&form.path, matched, &field.member)))
                .collect(),
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|(part, matched)| self.note_types(part, &matched, types));
    }

    fn field_type(&self, constructor: &Path, whole: &Known, member: &Member) -> Known {
        let (home, path) = (self.home.across_crates(), segments(constructor));
        match home.find(&path, Namespace::Values).or_else(|| home.find(&path, Namespace::Types)) {
            Some(found) => home.field(&found, whole, member),
            None if constructor.is_ident("Some") => whole.inside(&["Option"], 0),
            None if home.is_shipped(&path) => Known::Shipped,
            None => Known::Unknown,
        }
    }
}
