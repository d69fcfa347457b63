//! The domains whose elements are data, and their order. Nothing here runs. It uses `heap` and `names`.

pub(crate) mod bottom;
pub(crate) mod choices;
pub(crate) mod environment;
pub(crate) mod integer;
pub(crate) mod lattice;
pub mod laws;
pub(crate) mod layers;
pub(crate) mod lifted;
pub(crate) mod list;
pub(crate) mod powerdomain;
pub(crate) mod product;
pub(crate) mod sequence;
pub(crate) mod state;
pub(crate) mod store;
pub(crate) mod strictness;
pub(crate) mod sum;
