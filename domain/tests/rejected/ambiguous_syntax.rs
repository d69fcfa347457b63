use denota_domain::prelude::*;

#[derive(Syntax)]
enum Command {
    Call(Ide),
    Goto(Ide),
}

#[derive(Syntax)]
enum Exp {
    #[syntax("two words")]
    Sum(Phrase<Exp>, Phrase<Exp>),
}

#[derive(Syntax)]
enum Term {
    #[syntax(left)]
    Lambda(Ide, Phrase<Term>),
}

fn main() {}
