//! Free names, substitution and α-equivalence, by each kind of declaration.

use super::phrase;
use denota::{domain::binding::*, prelude::*};

type E = Phrase<Term>;

#[derive(Syntax)]
pub enum Term {
    Number(u8),
    Variable(Ide),
    #[written("_ _", left = 9)]
    Apply(E, E),
    #[written("λ$(_)+. _", binds(0 in 1))]
    Lambda(Vec<Ide>, E),
    #[written("let $(_ = _),+ in _", binds(0 in 1))]
    Let(Vec<(Ide, E)>, E),
    #[written("seq $(_ = _),+ in _", binds(0 in later, 1))]
    InOrder(Vec<(Ide, E)>, E),
    #[written("rec $(_ = _),+ in _", binds(0 in 0, 1))]
    Recursive(Vec<(Ide, E)>, E),
    #[written("[_ where _ = _]", binds(name in body))]
    Where {
        body: E,
        name: Ide,
        value: E,
    },
    #[written("case _ of _ → _", binds(1 in 2))]
    Case(E, Phrase<Pattern>, E),
    #[written("catch _ in _", binds(0 as label in 1))]
    Catch(Ide, E),
    #[written("throw _", names(0 as label))]
    Throw(Ide),
    #[written("_ := _", level = 0)]
    Assign(Ide, E),
    /// It takes two of the names that a generator or a renaming might.
    #[written("x1 y")]
    Reserved,
}

#[derive(Syntax)]
pub enum Pattern {
    #[written(declares(0))]
    Name(Ide),
    #[written("⟨_, _⟩", declares(0, 1))]
    Pair(Phrase<Pattern>, Phrase<Pattern>),
    #[written("_ | _", left = 1, declares(0, 1))]
    Either(Phrase<Pattern>, Phrase<Pattern>),
}

fn term(text: &str) -> E {
    phrase(text)
}

fn listed(names: Vec<Ide>) -> String {
    names.iter().map(|name| name.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_scope_is_as_declared() {
    let cases = [
        ("λa b. a b c", "c"),
        ("let a = b, b = a in a b c", "b a c"),
        ("seq a = a b, b = a in a b c", "a b c"),
        ("seq a = 0, b = a in a b", ""),
        ("rec a = b, b = a in a b c", "c"),
        ("[a b where a = a]", "b a"),
        ("[a where a = 0]", ""),
        ("case a of ⟨b, ⟨c, a⟩⟩ → b c d", "a d"),
        ("catch k in k", "k"),
        ("a := λb. b := c", "a c"),
    ];
    for (text, free) in cases {
        assert_eq!(listed(free_variables(&term(text))), free, "{text}");
    }
    assert_eq!(listed(free_names(&term("λj. catch k in (throw k) (throw j)"), "label")), "j");
}

#[test]
fn substitution_captures_nothing() {
    let cases = [
        ("f (λf. f)", "a b", "a b λf. f"),
        ("λx. f x", "x", "λx2. x x2"),
        ("λx. x", "x", "λx. x"),
        ("let x = f in x", "x", "let x = x in x"),
        ("rec x = f x in x", "x", "rec x2 = x x2 in x2"),
        ("case f of ⟨x, z⟩ → f x z", "x", "case x of ⟨x2, z⟩ → x x2 z"),
        ("catch k in f (throw k)", "throw k", "catch k1 in throw k throw k1"),
        ("case 0 of x | x → f x", "x", "case 0 of x2 | x2 → x x2"),
        ("catch k in f", "k", "catch k in k"),
        ("λx. x := f", "x", "λx2. x2 := x"),
    ];
    for (text, replacement, expected) in cases {
        assert_eq!(substitute(&term(text), "f".into(), &term(replacement)).to_string(), expected);
    }
    assert_eq!(rename(&term("f := λg. f"), "f".into(), "g".into()).to_string(), "g := λg1. g");
    assert_eq!(fresh("x".into(), &term("λx. x2")), "x3".into());
}

#[test]
fn alpha_equivalence_ignores_only_the_names_of_binders() {
    let is_alike = |left, right| alpha_equivalent(&term(left), &term(right));
    assert!(is_alike("λa b. a c", "λb a. b c") && is_alike("catch k in throw k", "catch j in throw j"));
    assert!(!is_alike("λa b. a", "λa b. b") && !is_alike("λa. b", "λb. b") && !is_alike("λa. 0", "λa. 1"));
    assert!(!is_alike("case 0 of a | a → a", "case 0 of b | c → c"));
    assert!(!is_alike("let a = a in a", "let b = b in b") && is_alike("rec a = a in a", "rec b = b in b"));
}

#[test]
fn the_laws_of_substitution_hold_of_random_terms() {
    let mut random = fastrand::Rng::with_seed(1);
    let name = Ide::new("a");
    for _ in 0..1_000 {
        let [body, value]: [E; 2] = [4, 2].map(|depth| super::round_trip::random_value(depth, &mut random));
        if body.to_string().contains(":=") {
            continue;
        }
        let mut expected: Vec<_> = free_variables(&body).into_iter().filter(|free| *free != name).collect();
        if free_variables(&body).contains(&name) {
            expected.extend(free_variables(&value));
        }
        let found = free_variables(&substitute(&body, name, &value));
        assert!(found.iter().all(|own| expected.contains(own)) && expected.iter().all(|own| found.contains(own)));
        let other = fresh(name, &body);
        let back = rename(&rename(&body, name, other), other, name);
        assert!(alpha_equivalent(&body, &back), "{body} and {back}");
    }
}
