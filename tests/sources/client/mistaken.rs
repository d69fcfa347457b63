use denota::prelude::*;
use far::own::{cond, fix};

struct Language;

#[semantics]
impl Equations for Language {
    fn meaning(phrase: u8) -> Fun<i64, i64> {
        match phrase {
            0 => |n| cond(n == 0, eta(1), eta(2)),
            1 => |n| send(cond(n == 0, eta(1), eta(2))).then(|m| m),
            _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
        }
    }
}

#[notation]
fn turned() -> i64 {
    let mut turtle = far::Turtle::default();
    turtle.left();
    turtle.0
}

fn main() {}
