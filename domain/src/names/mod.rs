//! What one thing uses to refer to another: identifiers, locations, and places in a text. It uses only `equation`.

pub(crate) mod identifier;
pub(crate) mod location;
pub(crate) mod place;
