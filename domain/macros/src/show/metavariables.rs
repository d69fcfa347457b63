//! Shows the variables of a clause's pattern under the grammar's names: `es` in `Call(e, es)` is E*.

use super::{
    forms::{self, Piece},
    terms::{TermBuilder, Variable},
    types::KnownType,
};
use crate::sources::{ItemContext, index::Namespace, segments};
use syn::{
    Ident, Pat, PatTupleStruct,
    visit::{self, Visit},
};

/// The metavariables in the forms that a pattern matches, each with the pattern's variable at that place.
pub fn holes(context: &ItemContext, pattern: &Pat) -> Vec<(String, Option<Ident>)> {
    struct Holes<'a>(&'a ItemContext, Vec<(String, Option<Ident>)>);
    impl Visit<'_> for Holes<'_> {
        fn visit_pat_tuple_struct(&mut self, pattern: &PatTupleStruct) {
            let form = self.0.find(&segments(&pattern.path), Namespace::Values).and_then(|found| forms::form(&found));
            let holes =
                form.into_iter().flatten().filter_map(|piece| if let Piece::Hole(name) = piece { name } else { None });
            let variables = pattern
                .elems
                .iter()
                .map(|field| if let Pat::Ident(name) = field { Some(name.ident.clone()) } else { None });
            self.1.extend(holes.zip(variables));
            visit::visit_pat_tuple_struct(self, pattern);
        }
    }
    let mut holes = Holes(context, Vec::new());
    holes.visit_pat(pattern);
    holes.1
}

/// A name's first letter, and whatever follows if that is only marks and subscripts.
fn split(name: &str) -> Option<(char, &str)> {
    let letter = name.chars().next()?;
    Some((letter, &name[letter.len_utf8()..])).filter(|(_, marks)| !marks.contains(char::is_alphabetic))
}

impl TermBuilder {
    /// Binds the variables of a clause's pattern. `grammar` has the metavariables of the whole group.
    pub fn binding_phrase(&self, pattern: &Pat, phrases: KnownType, grammar: &[String], function: &str) -> Self {
        let (mut terms, pattern_holes) = (self.binding([(pattern, phrases)]), holes(&self.context, pattern));
        for (name, Variable { shown, .. }) in terms.variables.added_to(&self.variables) {
            let Some((letter, marks)) = split(shown) else { continue };
            let capital = letter.to_uppercase().next().unwrap_or(letter);
            let is_known = grammar.iter().filter_map(|hole| split(hole)).any(|(known, _)| known == capital);
            let hole =
                pattern_holes.iter().find(|(_, variable)| variable.as_ref() == Some(name)).map(|(hole, _)| &**hole);
            let marks =
                if hole.unwrap_or(function).ends_with('⁺') { marks.replace('*', "⁺") } else { marks.to_owned() };
            *shown = format!("{}{marks}", if is_known { capital } else { letter });
        }
        terms
    }
}
