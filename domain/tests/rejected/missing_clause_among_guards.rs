use denota_domain::prelude::*;

enum Exp {
    Number(u32),
    Negation(Phrase<Exp>),
    Sum(Phrase<Exp>, Phrase<Exp>),
}

struct Signs;

#[semantics]
impl Equations for Signs {
    fn is_zero(phrase: Phrase<Exp>) -> Comp<bool> {
        match phrase {
            #[name = "Zero"]
            Exp::Number(n) if n == 0 => send(true),
            Exp::Number(n) => send(false),
            Exp::Negation(Exp::Negation(e)) => is_zero[e],
            Exp::Negation(e) => is_zero[e].then(|truth| send(truth)),
        }
    }
}

fn main() {}
