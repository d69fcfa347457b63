//! Brings the variables of a pattern into scope for showing, each with the type of the part that the variable matches.

use super::{
    terms::{TermBuilder, Variable},
    types::KnownType,
};
use crate::{
    notation::{pattern::is_rest, spelling},
    sources::{index::Namespace, segments},
};
use syn::{Ident, Member, Pat, Path};

impl TermBuilder {
    /// This builder with the variables of `patterns` in scope. Each pattern comes with the type of the value matched.
    pub fn binding<'a>(&self, patterns: impl IntoIterator<Item = (&'a Pat, KnownType)>) -> Self {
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
    pub fn annotation(&self, pattern: &Pat) -> KnownType {
        if let Pat::Type(typed) = pattern { self.resolve_type(&typed.ty) } else { KnownType::Unknown }
    }

    /// Adds to `types` each variable of `pattern` whose type follows from the type `matched`.
    fn note_types(&self, pattern: &Pat, matched: &KnownType, types: &mut Vec<(Ident, KnownType)>) {
        // What follows `..` is counted from the end, and is left unknown.
        let leading = |part: &&Pat| !is_rest(part);
        let parts: Vec<(&Pat, KnownType)> = match pattern {
            Pat::Type(typed) => vec![(&typed.pat, self.resolve_type(&typed.ty).or(matched))],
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

    /// The type of a field in a value of the type `whole`.
    fn field_type(&self, constructor: &Path, whole: &KnownType, member: &Member) -> KnownType {
        let (context, path) = (self.context.across_crates(), segments(constructor));
        match context.find(&path, Namespace::Values).or_else(|| context.find(&path, Namespace::Types)) {
            Some(found) => context.field(&found, whole, member),
            None if constructor.is_ident("Some") => whole.inside(&["Option"], 0),
            None if context.is_shipped(&path) => KnownType::Shipped,
            None => KnownType::Unknown,
        }
    }
}
