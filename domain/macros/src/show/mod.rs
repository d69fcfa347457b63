//! From the notation to terms for typesetting. It uses `notation` and `sources`, and never `run`.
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
