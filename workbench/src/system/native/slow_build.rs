//! A long run in a build that is not optimised says so, once.

use super::Native;
use crate::system::System;
use std::{
    thread,
    time::{Duration, Instant},
};

const LONG: Duration = Duration::from_secs(2);
const BETWEEN_LOOKS: Duration = Duration::from_millis(250);
const STACK_BYTES: usize = 128 << 10;

const HINT: &str = "\
note: this build is not optimised, and runs many times slower than it could. Use `cargo run --release`, or add \
this to Cargo.toml:

    [profile.dev]
    opt-level = 1
    debug = false
    debug-assertions = false
    lto = \"off\"
";

/// Waiting for input is not work.
#[cfg(unix)]
fn time_at_work(_: Instant) -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn time_at_work(start: Instant) -> Duration {
    start.elapsed()
}

pub(crate) fn watch() {
    if env!("DENOTA_OPT_LEVEL") != "0" || std::env::var_os("DENOTA_NO_BUILD_HINT").is_some() {
        return;
    }
    let start = Instant::now();
    // If the system gives no thread, only the hint is lost.
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        while time_at_work(start) < LONG {
            thread::sleep(BETWEEN_LOOKS);
        }
        Native.complain(HINT);
    });
}
