//! Models of `stlc+lists` and `poly-stlc` from PLT Redex's benchmark, with its bugs by their numbers.
//!
//! Where a bug makes a term stuck, its counterpart here goes wrong. The two models differ only in their types and
//! constants, and each has its own copy of `calculus.rs`.

#![allow(clippy::duplicate_mod, reason = "one calculus, over two sets of constants")]

mod lists;
mod polymorphic;
mod values;

pub fn faults() -> Vec<crate::Fault> {
    [lists::calculus::faults(), lists::faults(), polymorphic::calculus::faults(), polymorphic::faults()].concat()
}
