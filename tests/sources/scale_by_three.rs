//! The module that a `#[path]` puts in the place of `scale.rs`.

#[denota::prelude::notation]
pub fn scale(n: i64) -> i64 {
    super::shift(n * 3)
}
