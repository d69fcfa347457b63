//! The two attributes. Each puts together what `run` and `show` make of its item.

pub mod auxiliary;
pub mod methods;
pub mod semantics;
