use denota_domain::prelude::*;

#[notation]
fn chosen() -> Lifted<i64> {
    fn cond(_: bool, _: Lifted<i64>, last: Lifted<i64>) -> Lifted<i64> {
        last
    }
    cond(true, eta(1), eta(2))
}

trait Domains {
    type Meaning;
}

impl Domains for () {
    type Meaning = Function<i64, i64>;
}

#[notation]
fn identity() -> <() as Domains>::Meaning {
    |n| n
}

fn main() {}
