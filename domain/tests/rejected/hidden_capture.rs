use denota_domain::prelude::*;

#[derive(Clone)]
struct Label(Loc);

enum Command {
    Clear(Label),
}

struct Clearing;

#[semantics]
impl Equations for Clearing {
    fn command(phrase: Phrase<Command>) -> Fun<u8, (), u8> {
        match phrase {
            Command::Clear(label) => |blank| assign(label.0, blank),
        }
    }
}

fn main() {}
