//! The attributes `#[notation]` and `#[semantics]`. Each puts together what `run` and `show` make of the item.

pub mod auxiliary;
pub mod methods;
pub mod semantics;
