//! Makes the terms that are typeset. This folder uses `notation` and `sources`, and never `run`.
//!
//! A term here is a `TokenStream`: code for a constant `Term` of the toolkit. Most files add methods to the
//! `TermBuilder` of `terms.rs`. The builder follows types as far as the source tells them, because a method gets a
//! paper's symbol only on the right type.
//!
//! The files build on each other in this order: `forms`, `types`, `terms`, `binding`, `symbols`, `domains`,
//! `templates`, `names`, `rust_text`, `sums`, `patterns`, `metavariables`, `expressions`, `equations`, `grammar`,
//! `declarations`.

pub mod binding;
pub mod declarations;
pub mod domains;
pub mod equations;
pub mod expressions;
pub mod forms;
pub mod grammar;
pub mod metavariables;
pub mod names;
pub mod patterns;
pub mod rust_text;
pub mod sums;
pub mod symbols;
pub mod templates;
pub mod terms;
pub mod types;
