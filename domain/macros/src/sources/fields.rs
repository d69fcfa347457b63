//! Completes patterns with named fields, such as `Block { body, .. }`, so that they can be shown by position.

use super::{ItemContext, index::Namespace, segments};
use syn::{
    Member, Pat, parse_quote,
    visit_mut::{self, VisitMut},
};

/// Gives each pattern with named fields every field of its constructor, in the order of the declaration.
pub fn name_fields_by_position(pattern: &mut Pat, context: &ItemContext) {
    FieldCompleter(context).visit_pat_mut(pattern);
}

struct FieldCompleter<'a>(&'a ItemContext);

impl VisitMut for FieldCompleter<'_> {
    fn visit_pat_struct_mut(&mut self, pattern: &mut syn::PatStruct) {
        visit_mut::visit_pat_struct_mut(self, pattern);
        let found = [Namespace::Values, Namespace::Types]
            .into_iter()
            .find_map(|namespace| self.0.find(&segments(&pattern.path), namespace));
        let Some(members) = found.as_ref().and_then(|found| Some(found.fields()?.members().collect::<Vec<_>>())) else {
            return;
        };
        // Rust has the better words for a field that is unknown or left out.
        let is_known = pattern.fields.iter().all(|field| members.contains(&field.member));
        if is_known && (pattern.rest.is_some() || pattern.fields.len() == members.len()) {
            let field = |member: Member| {
                let written = pattern.fields.iter().find(|field| field.member == member).cloned();
                written.unwrap_or(syn::FieldPat {
                    attrs: Vec::new(),
                    member,
                    colon_token: Some(parse_quote!(:)),
                    pat: parse_quote!(_),
                })
            };
            (pattern.fields, pattern.rest) = (members.into_iter().map(field).collect(), None);
        }
    }
}
