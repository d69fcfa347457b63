//! Languages as users write them: their syntax, their domains and their properties.

mod imp;
mod mistakes;
mod probability;
mod properties;
mod textbook;
mod written;
