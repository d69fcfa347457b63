//! Pointed domains, their order, and the explanation that travels with ⊥.

use crate::{
    heap::{
        canonical::is_canonical,
        marking::{Trace, Tracer},
        shared::Shared,
        sketch::{Sketch, Sketcher},
    },
    names::place::Site,
};
use std::fmt;

/// A domain with a least element.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no ⊥",
    note = "lift it with `Lifted<{Self}>`, or give an enum that derives `Sum` a variant `Bottom(Bottom)`"
)]
pub trait Pointed: Sized {
    /// ⊥. The reason is for people, and never affects meaning.
    fn bottom(reason: impl Into<Bottom>) -> Self;
}

/// The information order, for domains in which it is decidable.
pub trait Order {
    /// `self ⊑ other`.
    fn below(&self, other: &Self) -> bool;
}

/// Why and where a ⊥ arose. All of them are equal, as there is only one ⊥.
#[derive(Clone)]
pub struct Bottom(Shared<Explanation>);

#[derive(Clone, Default)]
struct Explanation {
    reason: String,
    site: Option<Site>,
    /// What a failed projection found, so that its consumer can say what it was for.
    found: Option<String>,
}

impl Bottom {
    /// A ⊥ with this reason, and no place yet.
    pub fn new(reason: impl Into<String>) -> Self {
        Self::from_parts(Explanation { reason: reason.into(), ..Explanation::default() })
    }

    /// The ⊥ of projecting `found` onto another summand.
    pub(crate) fn mismatch(mut found: String, expected: &str) -> Self {
        const LONGEST: usize = 60;
        if let Some((cut, _)) = found.char_indices().nth(LONGEST) {
            found.replace_range(cut.., "…");
        }
        let reason = format!("{found}, which is not {expected}");
        Self::from_parts(Explanation { reason: format!("got {reason}"), site: None, found: Some(found) })
    }

    fn from_parts(explanation: Explanation) -> Self {
        let bytes = explanation.reason.len();
        Self(Shared::weighing(explanation, bytes))
    }

    /// The reason, in words.
    pub fn reason(&self) -> &str {
        &self.0.reason
    }

    /// The phrase and equation that gave this ⊥, once a run has met it.
    pub fn site(&self) -> Option<Site> {
        self.0.site
    }

    /// The value that was found, if this ⊥ comes from projecting the wrong summand.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Gives this ⊥ a place, unless it has one already.
    pub(crate) fn placed(self, site: Site) -> Self {
        match self.0.site {
            Some(_) => self,
            None => Self::from_parts(Explanation { site: Some(site), ..(*self.0).clone() }),
        }
    }

    /// Rewords a projection that has just failed: "got 1" becomes "applied 1".
    #[cold]
    pub(crate) fn applied(&self) -> Self {
        match self.reason().strip_prefix("got ") {
            Some(rest) if self.found().is_some() && self.site().is_none() => {
                Self::from_parts(Explanation { reason: format!("applied {rest}"), ..(*self.0).clone() })
            }
            _ => self.clone(),
        }
    }
}

impl From<&str> for Bottom {
    #[cold]
    fn from(reason: &str) -> Self {
        Self::new(reason)
    }
}

impl From<String> for Bottom {
    #[cold]
    fn from(reason: String) -> Self {
        Self::new(reason)
    }
}

impl PartialEq for Bottom {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Bottom {}

impl Trace for Bottom {
    fn trace(&self, _: &mut Tracer) {}

    fn own_bottom(&self) -> Option<&Bottom> {
        Some(self)
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::text(&'⊥')
    }
}

impl fmt::Debug for Bottom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if is_canonical() { formatter.write_str("⊥") } else { write!(formatter, "⊥ ({})", self.reason()) }
    }
}

/// The one-point domain.
impl Pointed for () {
    fn bottom(_: impl Into<Bottom>) {}
}

impl Order for () {
    fn below(&self, (): &()) -> bool {
        true
    }
}
