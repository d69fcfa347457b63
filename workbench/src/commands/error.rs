//! Requests that cannot be carried out, whatever the program says.

use crate::{trace::selection::UnknownClause, workbench::UsageError};
use std::io;

#[derive(Debug, thiserror::Error)]
pub(crate) enum CommandError {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error("{language} has no derived forms to expand")]
    NothingToExpand { language: String },
    #[error("{}", fixed_point_advice(language, name.as_deref(), known))]
    UnknownFixedPoint { language: String, name: Option<String>, known: Vec<&'static str> },
    #[error("{0}")]
    Arguments(&'static str),
    #[error("the definition has no function, clause, domain or category `{0}`: `equations` alone shows them all")]
    NotInDefinition(String),
    #[error(transparent)]
    UnknownClause(#[from] UnknownClause),
    #[error("{0} is not a checkout of Denota: `--path` takes the folder with its Cargo.toml and its README")]
    NotACheckout(String),
    #[error("`--git {given}` will not do for Cargo: {advice}")]
    NotARepository { given: String, advice: String },
    #[error("a crate cannot be called `{0}`: choose another name")]
    ReservedName(String),
    #[error("{0} is there already, and nothing is overwritten: choose another name")]
    InTheWay(String),
    #[error("cannot write {name}: {source}")]
    Unwritable { name: String, source: io::Error },
    #[error("cannot read {name}: {source}")]
    Unreadable { name: String, source: io::Error },
}

fn fixed_point_advice(language: &str, name: Option<&str>, known: &[&str]) -> String {
    match (name, known.join(", ")) {
        _ if known.is_empty() => format!("{language} has no named fixed point to approximate"),
        (Some(name), known) => format!("{language} has no fixed point `{name}`; it has {known}"),
        (None, known) => format!("say which fixed point of {language} with `--fix NAME`: {known}"),
    }
}
