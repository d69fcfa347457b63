//! What arithmetic costs a run, so that its limits hold for large numbers too.

use super::Number;
use denota_domain::{Step, internal::Work, prelude::*};

/// Charges the run for `work` on these operands, before it is done. Small numbers cost nothing.
#[inline(always)]
pub(crate) fn afford<E: Storable>(work: Work, left: &Number, right: &Number, machine: &mut Machine<E>) -> Step<()> {
    if left.is_small() && right.is_small() {
        Ok(())
    } else {
        afford_large(work, &left.clone(), &right.clone(), machine)
    }
}

#[cold]
fn afford_large<E: Storable>(work: Work, left: &Number, right: &Number, machine: &mut Machine<E>) -> Step<()> {
    let has_fraction = [left, right].iter().any(|number| number.is_exact() && !number.is_whole());
    if has_fraction { Work::Reduction } else { work }.afford(left.heap_bytes(), right.heap_bytes(), machine)
}
