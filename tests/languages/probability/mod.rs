//! Exact rationals and finite sub-distributions: their laws, and a language that is defined with them.

mod language;
mod laws;
