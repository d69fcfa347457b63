use denota_domain::prelude::*;

#[derive(Syntax)]
enum TooManyHoles {
    #[written("_ + _ + _", left = 1)]
    Plus(Int, Int),
}

#[derive(Syntax)]
enum NoTemplate {
    #[written("_ + _", left = 1)]
    Plus(Phrase<Self>, Phrase<Self>),
    Minus(Phrase<Self>, Phrase<Self>),
}

#[derive(Syntax)]
enum BothWays {
    #[written("_ + _", left = 1)]
    Plus(Phrase<Self>, Phrase<Self>),
    #[written("_ ^ _", right = 1)]
    Power(Phrase<Self>, Phrase<Self>),
}

#[derive(Syntax)]
enum WrittenAlike {
    #[written("print _")]
    Print(Int),
    #[written("print _")]
    Show(Int),
}

#[derive(Syntax)]
#[written("let _ = _", binds(0 in 2))]
struct NoSuchField(Ide, Int);

#[derive(Syntax)]
#[written("[$(_),*]")]
struct NotAList(Int);

fn main() {}
