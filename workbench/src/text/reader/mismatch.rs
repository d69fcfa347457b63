//! What the reader says when an S-expression does not fit the grammar.

use super::{
    Alternative, Reader,
    data::{Datum, Shape},
};
use crate::text::{input::SyntaxError, lexical::misspelling};
use denota_domain::grammar::{Category, Production, Sort, Tree};

/// The sort, as the object of "expected".
pub(super) fn wanted(sort: Sort) -> String {
    match sort {
        Sort::Integer(_) | Sort::Identifier => format!("an {sort}"),
        Sort::Boolean | Sort::Text => format!("a {sort}"),
        _ => sort.to_string(),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn shapes<'a>(productions: impl Iterator<Item = &'a Production>, separator: &str) -> String {
    productions.map(Production::to_string).collect::<Vec<_>>().join(separator)
}

impl Reader {
    pub(super) fn unexpected(&self, wanted: String, datum: &Datum) -> SyntaxError {
        let found = match &datum.shape {
            Shape::Atom(_) if let Some(word) = self.keyword(datum) => format!("the keyword `{word}`"),
            Shape::Atom(Tree::Text(_)) => "a string".to_owned(),
            Shape::Atom(atom) => format!("`{atom}`"),
            Shape::List(items) => match items.first().and_then(Datum::word) {
                Some(head) => format!("`({head}{})`", if items.len() > 1 { " …" } else { "" }),
                None => format!("a list of {}", counted(items.len(), "item")),
            },
        };
        SyntaxError::new(datum.span, format!("expected {wanted}, and found {found}"))
    }

    /// The error for a datum that fits no form. `keyword` is its first word, if a form of the category starts so.
    pub(super) fn no_alternative(&self, category: &Category, datum: &Datum, keyword: Option<&str>) -> SyntaxError {
        let productions = || self.alternatives[&category.key].iter().map(|alternative| alternative.production);
        let items = datum.items().unwrap_or_default();
        if keyword.is_some() {
            let shapes = shapes(productions().filter(|production| production.keyword == keyword), " or ");
            let found = counted(items.len() - 1, "operand");
            return SyntaxError::new(datum.span, format!("expected {shapes}, and found {found}"));
        }
        let grammar = || format!("{} ::= {}", category.name, shapes(productions(), " | "));
        self.unexpected(category.name.to_owned(), datum).help(self.correction(category, datum).unwrap_or_else(grammar))
    }

    /// The form that was probably meant, if `datum` starts with something close to its keyword.
    pub(super) fn correction(&self, category: &Category, datum: &Datum) -> Option<String> {
        let word = datum.items().map_or(Some(datum), <[_]>::first)?.word()?;
        let similar = self.alternatives[&category.key]
            .iter()
            .filter_map(|Alternative { production, .. }| Some((misspelling(word, production.keyword?)?, production)));
        similar.min_by_key(|(distance, _)| *distance).map(|(_, production)| format!("did you mean {production}?"))
    }
}
