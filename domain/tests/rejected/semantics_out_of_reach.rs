use denota_domain::prelude::*;

struct Language;

#[semantics]
impl Equations for Language {
    fn eval(n: i64) -> Comp<i64> {
        send(n)
    }

    #[notation]
    fn twice(n: i64) -> Comp<i64> {
        eval[n].then(|_| eval[n])
    }
}

#[notation]
fn in_brackets(n: i64) -> Comp<i64> {
    eval[n]
}

#[notation]
fn through_another(n: i64) -> Comp<i64> {
    twice(n)
}

struct Unmarked;

#[semantics]
impl Equations for Unmarked {
    fn outer(n: i64) -> Comp<i64> {
        inner(n)
    }

    fn inner(n: i64) -> Comp<i64> {
        send(n)
    }
}

fn main() {}
