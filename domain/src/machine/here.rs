//! The current site, passed along as a value so that the notation need not write it to the machine at each step.

use super::{Machine, coverage::log_branch};
use crate::{equation::Equation, heap::marking::Storable, names::place::Site};

/// After a check of the budget, this many inlined steps may be nested inside each other with no further check.
const MOST_UNCHECKED_DEPTH: u8 = 8;

/// A position in a run: the site that is being applied, and how soon the budget must be checked.
///
/// A `Here` is passed along inlined code, so the compiler knows nearly all of its value, and it costs nothing. The site
/// in the machine is brought up to date only where other code may read it: before plain Rust, and on the way to an
/// error.
#[derive(Clone, Copy)]
pub struct Here {
    pub(crate) site: Site,
    /// The depth of nesting at which a step must next check the budget. At 1, the very next step must.
    ///
    /// At 0 the next step must check too, and the run may also be watched or recorded.
    depth_until_check: u8,
}

impl Here {
    /// The position in a step that was taken from the budget's quick steps, which a watched run never has.
    #[inline(always)]
    pub(super) fn unwatched(site: Site) -> Self {
        Self { site, depth_until_check: MOST_UNCHECKED_DEPTH + 1 }
    }

    /// The position in code that knows nothing of the run, so that the next step must check the budget.
    #[inline(always)]
    pub(super) fn possibly_watched(site: Site) -> Self {
        Self { site, depth_until_check: 0 }
    }

    /// `site`, with the current span if `site` has none.
    #[inline(always)]
    pub(super) fn fill_in_span(self, site: Site) -> Site {
        Site { span: if site.span.is_some() { site.span } else { self.site.span }, ..site }
    }

    /// The position inside an inlined step at `site`, or `None` if that step must check the budget.
    #[inline(always)]
    pub(super) fn enter_unchecked(self, site: Site) -> Option<Self> {
        if self.depth_until_check > 1 {
            Some(Self { site: self.fill_in_span(site), depth_until_check: self.depth_until_check - 1 })
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) fn may_be_watched(self) -> bool {
        self.depth_until_check == 0
    }

    /// The same position, with its equation given as a constant. A clause's closure has the equation only as data,
    /// which the compiler cannot see through.
    #[inline(always)]
    #[must_use]
    pub fn in_equation(self, equation: &'static Equation) -> Self {
        Self {
            site: Site { span: self.site.span, equation: Some(equation) },
            depth_until_check: self.depth_until_check,
        }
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
    /// The position that the machine has stored, for code that was passed no `Here`.
    #[inline(always)]
    pub(crate) fn here(&self) -> Here {
        Here::possibly_watched(self.site())
    }

    /// The machine, with its site up to date.
    #[inline(always)]
    #[doc(hidden)]
    pub fn at(&mut self, here: Here) -> &mut Self {
        self.set_site(here.site);
        self
    }

    /// The machine, ready for a call from `here`. Only the span is stored, as the callee brings its equation.
    #[inline(always)]
    pub(crate) fn calling_from(&mut self, here: Here) -> &mut Self {
        self.span = here.site.span;
        self
    }
}
