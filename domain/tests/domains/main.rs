//! The domains, their laws and their sharing.

mod constructions;
mod equal_states;
mod laws;
mod shared;
