//! Reads what the user wrote: the forms of the notation, recognised in Rust's syntax.
//!
//! For equations: `shapes` recognises `then`, `fix` and `F[p]`, `scoping` has Rust's rules for variables, `variables`
//! finds how an expression uses each variable, and `group`, `pattern` and `options` read a `#[semantics]` group. For
//! grammars: `constructors`, `written` and `template` read the attributes of a constructor. `spelling` and `types`
//! serve both. Nothing here reads another item or generates code.

pub mod constructors;
pub mod group;
pub mod options;
pub mod pattern;
pub mod scoping;
pub mod shapes;
pub mod spelling;
pub mod template;
pub mod types;
pub mod variables;
pub mod written;
