//! Runs: the store, fixed points, limits, and plain Rust on the machine.

mod fixed_points;
mod limits;
mod plain_rust;
mod runs;
