#![deny(unreachable_patterns)]

use denota_domain::prelude::*;

#[derive(Clone, Trace)]
enum Direction {
    Up,
    Down,
}

#[derive(Trace)]
enum Exp {
    Step(Direction, i64),
}

struct Language;

#[semantics]
impl Equations for Language {
    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Exp::Step(up, n) => send(n + 1),
            Exp::Step(Direction::Down, n) => send(n - 1),
        }
    }
}

fn main() {
    let _ = Direction::Up;
}
