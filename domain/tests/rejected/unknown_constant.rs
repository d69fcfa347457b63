use denota_domain::prelude::*;

#[derive(Trace)]
enum Command {
    Skip,
    Print(i64),
}

struct Language;

#[semantics]
impl Equations for Language {
    fn printed(phrase: Phrase<Command>) -> Comp<i64> {
        match phrase {
            Skip => send(0),
            Command::Print(n) => send(n),
        }
    }
}

fn main() {}
