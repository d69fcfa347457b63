//! Syntax that is declared once, with `#[written(…)]`.

mod binders;
mod books;
mod languages;
mod mistakes;
mod pascal;
mod random_grammars;
mod round_trip;

use denota::{
    domain::grammar::{Syntax, Tree},
    prelude::*,
    workbench::read,
};

fn phrase<T: Syntax>(text: &str) -> Phrase<T> {
    read(text.into()).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn error<T: Syntax>(text: &str) -> SyntaxError {
    read::<Phrase<T>>(text.into()).map(|phrase| outline(&phrase.to_tree())).expect_err(text)
}

/// The structure of a text, with no help from the printer. A production that is only an atom is left out.
fn structure<T: Syntax>(text: &str) -> String {
    outline(&phrase::<T>(text).to_tree())
}

fn outline(tree: &Tree) -> String {
    let all = |trees: &[Tree]| trees.iter().map(outline).collect::<Vec<_>>().join(" ");
    match tree {
        Tree::Form(form) => match &form.fields[..] {
            [] => form.production.name.to_owned(),
            [atom] if !matches!(atom, Tree::Form(_) | Tree::List(_)) && form.production.keyword.is_none() => {
                outline(atom)
            }
            fields => format!("{}({})", form.production.name, all(fields)),
        },
        Tree::List(items) => format!("[{}]", all(items)),
        atom => atom.to_string(),
    }
}
