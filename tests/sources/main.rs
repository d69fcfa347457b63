//! The macros find the declarations that run, in any crate and in an editor, or say that they are not sure.

use denota::{
    prelude::*,
    workbench::{Document, Format},
};

#[cfg(unix)]
mod editor;
#[cfg(unix)]
#[path = "../common/follower.rs"]
#[allow(dead_code, reason = "no page is followed here")]
mod follower;
#[cfg(unix)]
mod libraries;
#[path = "scale_by_three.rs"]
mod scale;

#[derive(Syntax, Trace)]
enum Exp {
    Number(i64),
}

/// Makes the equations of `Language`, whose function is `value`, a language. `meaning(n)` runs it, and `shown()` sets it.
macro_rules! language {
    () => {
        impl SimpleLanguage for Language {
            const NAME: &str = "language";
            const SUMMARY: &str = "";
            type Meaning = value;
        }

        pub fn meaning(n: i64) -> String {
            let mut runner = Language::workbench().runner("language").unwrap();
            runner.run(Source::new("", &n.to_string()), Limits::default()).value().unwrap().to_owned()
        }

        pub fn shown() -> String {
            Document::of(&Language::workbench().runner("language").unwrap()).typeset(Format::Text)
        }
    };
}

#[track_caller]
fn assert_shows(text: &str, present: &[&str], absent: &[&str]) {
    for line in present {
        assert!(text.contains(line), "`{line}` is not in\n{text}");
    }
    for line in absent {
        assert!(!text.contains(line), "`{line}` is in\n{text}");
    }
}

#[notation]
fn shift(n: i64) -> i64 {
    n + 1
}

mod moved {
    use super::{scale::scale, *};

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn value(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                Exp::Number(n) => send(scale(n)),
            }
        }
    }

    language!();

    mod tests {
        #[test]
        fn shift() {
            assert_eq!(super::meaning(100), "301");
            crate::assert_shows(
                &super::shown(),
                &["scale n = shift (n × 3)", "shift n = n + 1"],
                &["× 2", "Not certain"],
            );
        }
    }
}

mod chosen {
    use super::*;
    use left::*;
    use right::{halve as part, *};

    #[cfg(not(test))]
    #[notation]
    fn by_condition(n: i64) -> i64 {
        n + 1000
    }

    #[cfg(test)]
    #[notation]
    fn by_condition(n: i64) -> i64 {
        #[cfg(any())]
        let n = n + 2000;
        n + 10
    }

    mod left {
        #[allow(dead_code)]
        #[super::notation]
        fn by_visibility(n: i64) -> i64 {
            n + 3000
        }

        #[super::notation]
        pub fn namesake(n: i64) -> i64 {
            n + 20
        }
    }

    mod right {
        #[super::notation]
        pub fn by_visibility(n: i64) -> i64 {
            n + 30
        }

        #[super::notation]
        pub(super) fn halve(n: i64) -> i64 {
            n / 2
        }

        pub mod inner {
            #[crate::notation]
            pub fn namesake(n: i64) -> i64 {
                n + 40
            }
        }
    }

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn value(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                Exp::Number(n) => send(part(inner::namesake(namesake(by_visibility(by_condition(n)))))),
            }
        }
    }

    language!();

    #[test]
    fn conditions_visibility_aliases_and_namesakes_are_followed() {
        assert_eq!(meaning(0), "50");
        let text = shown();
        assert_shows(
            &text,
            &["by-condition n = n + 10", "by-visibility n = n + 30", "halve n = n / 2"],
            &["000", "part"],
        );
        let (outer, inner) = if text.contains("namesake n = n + 40") { ("", "′") } else { ("′", "") };
        let clause = format!("κ (halve (namesake{outer} (namesake{inner} (by-visibility (by-condition n)))))");
        assert_shows(
            &text,
            &[&clause, &format!("namesake{outer} n = n + 40"), &format!("namesake{inner} n = n + 20")],
            &[],
        );
    }
}

#[test]
fn a_function_in_a_block_hides_that_of_the_module() {
    #[notation]
    fn shift(n: i64) -> i64 {
        n + 5
    }

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn value(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                Exp::Number(n) => send(shift(n)),
            }
        }
    }

    language!();
    assert_eq!(meaning(0), "5");
    assert_shows(&shown(), &["shift n = n + 5"], &["n + 1", "Not certain"]);
}

mod unsure {
    use super::*;

    macro_rules! adding {
        ($name:ident, $amount:literal) => {
            fn $name(n: i64) -> i64 {
                n + $amount
            }
        };
    }

    adding!(shift, 7);

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn value(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                Exp::Number(m) => send(shift(m)),
            }
        }
    }

    language!();

    #[test]
    fn what_a_macro_may_declare_is_not_guessed() {
        assert_eq!(meaning(0), "7");
        assert_shows(
            &shown(),
            &["Not certain", "the macro `adding!` may declare it".replace('`', "").as_str()],
            &["n + 1"],
        );
    }

    #[test]
    fn equations_that_a_macro_makes_are_marked() {
        macro_rules! equations {
            ($step:ident) => {
                #[semantics]
                impl Equations for Language {
                    fn value(phrase: Phrase<Exp>) -> Comp<i64> {
                        match phrase {
                            Exp::Number(n) => send($step(n)),
                        }
                    }
                }
            };
        }
        struct Language;
        equations!(shift);
        language!();
        assert_eq!(meaning(0), "7");
        assert_shows(&shown(), &["Not certain", "may not be shown as they run"], &[]);
    }
}

mod whole {
    use super::*;

    #[derive(Clone, Trace)]
    struct Meters(i64);

    impl From<i64> for Meters {
        fn from(feet: i64) -> Self {
            Self(feet * 3 / 10)
        }
    }

    impl Meters {
        fn new(whole: i64, tenths: i64) -> Self {
            Self(whole + tenths / 10)
        }
    }

    const TABLE: [i64; 2] = [4, 5];

    fn width<T>(n: i64) -> i64 {
        n * size_of::<T>() as i64
    }

    #[notation]
    fn casts(n: i64) -> i64 {
        (n + 1) as u8 as i64 % width::<u16>(n)
    }

    #[notation]
    fn owners(n: i64) -> [Meters; 3] {
        [Meters::from(n), Meters::new(n, 5), Meters(i64::default())]
    }

    #[notation]
    fn patterns(items: [i64; 3], o: Option<i64>) -> i64 {
        match (items, o) {
            ([a, rest @ ..], whole @ Some(1..=3)) => a + rest[0] + whole.unwrap_or(TABLE[0]),
            _ => items.iter().map(|a| a * 2).sum::<i64>(),
        }
    }

    #[notation]
    fn changing(n1: i64, o: Option<i64>) -> i64 {
        let Some(m) = o else { return n1 };
        m
    }

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn value(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                e @ Exp::Number(n) => {
                    send(casts(n) + owners(n)[0].0 + patterns([n, n, n], None) + changing(size(e), None))
                }
            }
        }
    }

    fn size(_: Phrase<Exp>) -> i64 {
        1
    }

    language!();

    #[test]
    fn no_cast_type_argument_or_part_of_a_pattern_is_dropped() {
        assert_eq!(meaning(10), "75");
        let text = shown().split_whitespace().collect::<Vec<_>>().join(" ");
        let present = [
            "casts n = (((n + 1) as u8) as i64) rem width u16 n",
            "owners : Z → Meters³",
            "owners n = ⟨Meters::from n, Meters::new n 5, i64::default⟩",
            "⟨⟨a⟩ § rest, whole @ some (1 ..= 3)⟩ ⇒",
            "unwrap-or whole (table 0)",
            "sum (map items (λa. a × 2)) i64",
            "let Some(m) = o else { return n₁ }",
            "value⟦e @ n⟧κ",
        ];
        assert_shows(&text, &present, &[]);
    }
}
