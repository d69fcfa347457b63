//! Letter case (§2). It is an equation so that a variation can replace it.

use super::semantics::R5rs;
use denota_domain::prelude::*;

/// The equation of [`spelling`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Folding;

#[semantics]
impl Equations<R5rs> for Folding {
    /// spelling : Ide → Ide, what the reader makes of an identifier. §2 has it ignore letter case.
    pub fn spelling(i: Ide) -> Ide {
        lower_case(i)
    }
}

/// The identifier in lower case.
pub(super) fn lower_case(name: Ide) -> Ide {
    Ide::new(&name.name().to_lowercase())
}
