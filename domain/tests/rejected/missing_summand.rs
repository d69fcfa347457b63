use denota_domain::prelude::*;

#[derive(Clone, Sum, Trace)]
enum Value {
    Number(i64),
    Letter(char),
    Bottom(Bottom),
}

#[notation]
fn truth(value: Value) -> Comp<bool> {
    value.project::<bool>()
}

fn main() {}
