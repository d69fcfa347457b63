use denota_domain::prelude::*;

#[derive(Clone)]
struct Hidden(Loc);

#[notation]
fn reader(hidden: Hidden) -> Comp<(), Lifted<u8>> {
    assign(hidden.0, eta(1))
}

fn main() {}
