use denota_domain::prelude::*;

enum Exp {
    Zero,
    Successor(Phrase<Exp>),
}

struct Numerals;

#[semantics]
impl Equations for Numerals {
    fn value(phrase: Phrase<Exp>) -> u32 {
        match phrase {
            Exp::Successor(e) => value[e] + 1,
        }
    }
}

fn main() {}
