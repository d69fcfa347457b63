//! Abstract syntax, and grammars as data. It uses `domains`, `heap` and `names`, and never the machine.

pub mod binding;
pub mod grammar;
pub(crate) mod phrase;
pub mod scoping;
