//! How many arguments a standard procedure takes, and the error when it gets another number.

use super::domains::E;
use denota_domain::{Step, Suspended, prelude::*};
use std::ops::RangeInclusive;

/// The upper end of an arity that has none.
pub(super) const MANY: usize = usize::MAX;

/// An error answer, unless the procedure `name` takes as many arguments as `εs` has.
#[inline(always)]
pub(super) fn check_arity(
    name: &str,
    arity: &RangeInclusive<usize>,
    εs: &Seq<E>,
    machine: &mut Machine<E>,
) -> Step<()> {
    let count = εs.length().run(machine)?;
    if arity.contains(&count) { Ok(()) } else { Err(miscounted(name, arity, count, machine)) }
}

#[cold]
fn miscounted(name: &str, arity: &RangeInclusive<usize>, count: usize, machine: &mut Machine<E>) -> Suspended {
    let expected = match (arity.start(), *arity.end()) {
        (least, MANY) => format!("{least} or more"),
        (least, most) if *least == most => least.to_string(),
        (least, most) => format!("{least} or {most}"),
    };
    machine.wrong(format!("wrong number of arguments: got {count}, and {name} takes {expected}"))
}
