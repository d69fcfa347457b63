//! What Denota's other crates need, and users do not. These items may change in any release.

pub use crate::{
    domains::{
        environment::{LookedUp, LookedUpInPlace},
        sum::named_constant,
    },
    equation::{DomainNames, Layout, Manner, Style},
    heap::{
        canonical::{Gap, canonical, displayed, noting_gaps},
        memory::Weight,
    },
    machine::{
        arithmetic::Work,
        coverage::{Access, Event, Log, log_step, logged},
        plain_rust::PLAIN_RUST_REMARK,
        reference::Overwritten,
    },
    semantics::building::{Savable, Saving, Unsavable},
    syntax::scoping,
};
