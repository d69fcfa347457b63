//! What Denota's other crates need, and users do not. It may change in any release.

pub use crate::{
    equation::{DomainNames, Layout, Manner, Style},
    heap::canonical::{canonical, displayed},
    machine::{
        arithmetic::Work,
        coverage::{Access, Event, Log, log_step, logged},
        reference::Overwritten,
    },
    syntax::scopes::{VARIABLES, offered_names},
};
