//! The same clauses, with `cond` and `fix` imported in every way.

/// Adds `report`, which says what the clauses of `meaning` give.
macro_rules! reporting {
    () => {
        pub fn report(title: &str) {
            let semantics = denota::prelude::Semantics::new(Language).unwrap();
            let run = |clause: u8, n| {
                let result = denota::prelude::Machine::default().run(semantics.denote(meaning, &clause).apply(n));
                result.map_or("⊥".to_owned(), |n| n.to_string())
            };
            let named = if semantics.fixed_points().is_empty() { "nothing to approximate" } else { "a fixed point" };
            println!("{title}: cond gives {}, fix gives {}, and {named}", run(0, 0), run(1, 5));
        }
    };
}

mod own_by_name {
    use client::own::{cond, fix};
    use denota::prelude::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod own_by_glob {
    pub use near::own::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod own_renamed {
    use ::near::own::{cond as fix, fix as cond};
    use denota::prelude::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| fix(n == 0, eta(1), eta(2)),
                _ => cond(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod own_passed_on {
    use super::own_by_glob::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod own_out_of_sight {
    use denota::prelude::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| far::own::cond(n == 0, eta(1), eta(2)),
                _ => far::own::fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod toolkits_by_name {
    use client::toolkit::{Equations, Fun, cond, eta, fix, semantics, send};

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod toolkits_by_glob {
    use near::toolkit::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod toolkits_renamed {
    use near::toolkit::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| when(n == 0, eta(1), eta(2)),
                _ => least(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod toolkits_out_of_sight_by_name {
    use far::toolkit::{Equations, Fun, cond, eta, fix, semantics, send};

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod toolkits_out_of_sight_by_glob {
    use far::toolkit::*;

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(phrase: u8) -> Fun<i64, i64> {
            match phrase {
                0 => |n| cond(n == 0, eta(1), eta(2)),
                _ => fix(|w| |n: i64| if n == 0 { send(0) } else { w(n - 1) }),
            }
        }
    }

    reporting!();
}

mod types {
    use client::domains::{Numerals, Transformer, tripled, twice, value};
    use denota::prelude::*;
    use far::toolkit::Function;
    use near::own::{Comp, Int};

    #[notation]
    fn adding_four() -> Transformer {
        twice(|n| n + 2)
    }

    #[notation]
    fn compiled() -> Comp {
        Comp(3)
    }

    #[notation]
    fn small() -> Int {
        42
    }

    #[notation]
    fn squaring() -> Function<i64, i64> {
        |n| n * n
    }

    struct Extension;

    #[semantics]
    impl Equations<Numerals> for Extension {
        #[extend]
        fn value(n: i64) -> i64 {
            match n {
                0 => tripled(5),
            }
        }
    }

    pub fn report() {
        let extended = Semantics::new(Numerals).unwrap().with(Extension).unwrap().denote(value, &0);
        println!(
            "types: {} {:?} {} {} {extended}",
            adding_four().apply(4.into()),
            compiled(),
            small(),
            squaring().apply(3)
        );
    }
}

fn main() {
    own_by_name::report("own, by name");
    own_by_glob::report("own, by glob");
    own_renamed::report("own, renamed");
    own_passed_on::report("own, passed on by a module");
    own_out_of_sight::report("own, out of sight and by path");
    toolkits_by_name::report("toolkit's, by name");
    toolkits_by_glob::report("toolkit's, by glob");
    toolkits_renamed::report("toolkit's, renamed by the library");
    toolkits_out_of_sight_by_name::report("toolkit's, out of sight and by name");
    toolkits_out_of_sight_by_glob::report("toolkit's, out of sight and by glob");
    types::report();
}
