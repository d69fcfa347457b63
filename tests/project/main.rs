//! The project as a whole: its layers, its manual, and its promise that the releases keep working.

#[cfg(unix)]
#[path = "../common/follower.rs"]
mod follower;

mod guides;
mod layers;
mod manual;
mod releases;
