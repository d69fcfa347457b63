//! A module that `mod scale;` would usually stand for. No crate has it, so it must never be shown.

#[denota::prelude::notation]
pub fn scale(n: i64) -> i64 {
    n * 2
}
