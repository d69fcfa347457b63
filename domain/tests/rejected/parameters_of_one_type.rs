use denota_domain::prelude::*;

struct Scaled;

#[semantics]
impl Equations for Scaled {
    fn scaled(n: i64, factor: i64, offset: i64) -> i64 {
        n * factor + offset
    }
}

fn main() {}
