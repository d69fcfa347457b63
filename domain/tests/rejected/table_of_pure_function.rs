use denota_domain::prelude::*;

struct Language;

#[semantics]
impl Equations for Language {
    fn meaning(phrase: i64) -> Function<Int, Lifted<Int>> {
        fix_by_table(|w| |n| w(n))
    }
}

fn main() {}
