//! Definitions in Scheme that a variation adds to the initial environment.

use super::semantics::R5rs;
use denota_domain::prelude::*;

/// Variables and macros that every program starts with, as the text of their definitions.
///
/// They see the standard procedures, and keep those whatever a program redefines. It is a panic if they do not run.
///
/// ```
/// use denota_domain::Limits;
/// use denota_languages::r5rs::{Definitions, R5rs};
/// use denota_workbench::{Language, Runner, Source};
///
/// let semantics = R5rs::semantics()?.deriving(|earlier| Definitions::after(earlier, "(define answer 42)"));
/// let report = Runner::new::<R5rs>("wise", semantics).run(Source::new("example", "answer"), Limits::default());
/// assert_eq!(report.value(), Some("42"));
/// # Ok::<(), denota_domain::DefinitionError>(())
/// ```
#[derive(Clone, Debug, Trace)]
pub struct Definitions(pub(super) String);

impl Definitions {
    /// Those that `semantics` has already, and then those in `text`. Give it to [`Semantics::deriving`].
    pub fn after(semantics: &Semantics<R5rs>, text: &str) -> Self {
        Self(format!("{}\n{text}", semantics.parameter::<Self>().map_or("", |earlier| &earlier.0)))
    }
}
