//! What the pattern of a clause matches, whichever way its phrases are written.

/// A pattern without its variables.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// A variable or `_`.
    Anything,
    /// A constructor or a literal, and its first fields. Any others match anything.
    Form(&'static str, &'static [Shape]),
}

impl Shape {
    /// Whether this matches every phrase that `other` does.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Anything, _) => true,
            (Self::Form(..), Self::Anything) => false,
            (Self::Form(tag, fields), Self::Form(other_tag, others)) => {
                let others = others.iter().chain(std::iter::repeat(&Self::Anything));
                tag == other_tag && fields.iter().zip(others).all(|(field, other)| field.covers(other))
            }
        }
    }
}
