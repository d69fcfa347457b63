//! The kinds of name: identifiers, locations, and places in a text. This module uses only `equation`.

pub(crate) mod identifier;
pub(crate) mod location;
pub(crate) mod place;
