use denota_domain::prelude::*;

#[notation]
fn double(n: i64) -> Comp<i64> {
    send(n).then(|m| m + n)
}

fn main() {}
