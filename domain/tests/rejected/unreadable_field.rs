use denota_domain::prelude::*;

enum Operator {}

#[derive(Syntax)]
enum Exp {
    Unary(Operator, Phrase<Exp>),
}

fn main() {}
