//! Reading what the user wrote: the forms of the notation in Rust's syntax. It uses nothing else here.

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
