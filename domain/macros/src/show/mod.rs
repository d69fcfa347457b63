//! From the notation to terms for typesetting. It uses `notation` and `sources`, and never `run`.
//!
//! The files build on each other in this order: `terms`, `domains`, `forms`, `templates`, `names`, `rust_text`,
//! `patterns`, `metavariables`, `expressions`, `equations`, `grammar`, `declarations`.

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
pub mod templates;
pub mod terms;
