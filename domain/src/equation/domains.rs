//! What a document calls each domain, where a language has taken a name that the toolkit also uses.

use super::{
    EquationStyle,
    names::{appearance, primed},
};

/// The toolkit's domains that have short names, and what each is.
const STANDARD: [(&str, &str); 10] = [
    ("T", "truth values"),
    ("L", "locations"),
    ("Z", "integers"),
    ("Nat", "natural numbers"),
    ("Float", "floating-point numbers"),
    ("Char", "characters"),
    ("Ref", "references"),
    ("S", "stores"),
    ("C", "command continuations"),
    ("A", "answers"),
];

/// In monadic style this is the monad, whatever else it may have been.
pub(super) const MONAD: &str = "T";

/// The names to which a language gives a meaning of its own. It keeps them, and the toolkit's domains are primed.
#[derive(Clone, Debug, Default)]
pub struct DomainNames(pub(crate) Vec<&'static str>);

impl DomainNames {
    /// How one of the language's own domains is shown.
    pub(super) fn own(name: &str, style: EquationStyle) -> String {
        if name == MONAD && style == EquationStyle::Monadic { primed(name) } else { name.to_owned() }
    }

    /// How one of the toolkit's domains is shown.
    pub(super) fn standard(&self, name: &str, style: EquationStyle) -> String {
        let is_taken = |shown: &str| self.0.iter().any(|own| appearance(&Self::own(own, style)) == appearance(shown));
        let mut shown = Self::own(name, style);
        while is_taken(&shown) {
            shown = primed(&shown);
        }
        shown
    }

    /// Each of the toolkit's domains that has had to give way, as it is shown, and what it is.
    pub fn displaced(&self, style: EquationStyle) -> impl Iterator<Item = (String, &'static str)> {
        let taken = STANDARD.into_iter().filter(|(name, _)| self.0.contains(name));
        taken.map(move |(name, description)| (self.standard(name, style), description))
    }
}
