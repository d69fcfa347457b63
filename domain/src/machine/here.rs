//! What the code of an equation knows of the run, so that it need not keep the machine informed.

use super::{Machine, coverage::log_branch};
use crate::{equation::Equation, heap::marking::Storable, names::place::Site};

/// After a look at the budget, this many inlined steps may be taken inside each other without another.
const CALLS_WITHOUT_A_LOOK: u8 = 8;

/// The site that is being applied, and how closely the run must be followed.
///
/// It is passed along inlined code, so nearly all of it is known to the compiler and costs nothing. The machine's own
/// site is brought up to date only where something else may read it: before plain Rust, and on the way to an error.
#[derive(Clone, Copy)]
pub struct Here {
    pub(crate) site: Site,
    /// One more than the calls that may go without a look. It is 0 in a step that may be watched.
    leeway: u8,
}

impl Here {
    /// In a step that has just found room in the budget, and so is not watched.
    #[inline(always)]
    pub(super) fn quick(site: Site) -> Self {
        Self { site, leeway: CALLS_WITHOUT_A_LOOK + 1 }
    }

    #[inline(always)]
    pub(super) fn careful(site: Site) -> Self {
        Self { site, leeway: 0 }
    }

    /// `site`, with this span if it has none.
    #[inline(always)]
    pub(super) fn placed(self, site: Site) -> Site {
        Site { span: if site.span.is_some() { site.span } else { self.site.span }, ..site }
    }

    /// Inside an inlined step, if that may be taken without a look at the budget.
    #[inline(always)]
    pub(super) fn inside(self, site: Site) -> Option<Self> {
        if self.leeway > 1 { Some(Self { site: self.placed(site), leeway: self.leeway - 1 }) } else { None }
    }

    #[inline(always)]
    pub(super) fn may_be_watched(self) -> bool {
        self.leeway == 0
    }

    /// The same place. The closure of a clause has its equation as data, and this makes that a constant.
    #[inline(always)]
    #[must_use]
    pub fn in_equation(self, equation: &'static Equation) -> Self {
        Self { site: Site { span: self.site.span, equation: Some(equation) }, leeway: self.leeway }
    }

    /// Notes that `equation` takes a branch.
    #[inline(always)]
    pub fn log_branch(self, equation: &'static Equation, branch: u16) {
        if self.may_be_watched() {
            log_branch(equation, branch);
        }
    }
}

impl<V: Storable> Machine<V> {
    /// Where plain Rust is.
    #[inline(always)]
    pub(crate) fn here(&self) -> Here {
        Here::careful(self.site())
    }

    /// The machine, with its site up to date.
    #[inline(always)]
    #[doc(hidden)]
    pub fn at(&mut self, here: Here) -> &mut Self {
        self.go_to(here.site);
        self
    }

    /// The machine, ready for a step. That has its own equation, but may keep the caller's span.
    #[inline(always)]
    pub(crate) fn leaving(&mut self, here: Here) -> &mut Self {
        self.span = here.site.span;
        self
    }
}
