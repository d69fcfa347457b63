use denota_domain::prelude::*;

#[notation]
fn add(s: Seq<Int>) -> Seq<Int> {
    match s {
        [] => s,
        [n, m, rest @ ..] => seq![m + n] + rest,
    }
}

fn main() {}
