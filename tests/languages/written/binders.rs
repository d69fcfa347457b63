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
    #[written("fn {$(_);+} → _", binds(0 in 1))]
    Alternatives(Phrases<Pattern>, E),
    #[written("!_")]
    Contents(Ide),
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
    #[written("[$(_),+]", declares(0))]
    Any(Phrases<Pattern>),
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
        if body.to_string().contains([':', '!']) {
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

#[test]
fn namesakes_in_a_list_of_patterns_keep_one_name() {
    for (text, expected) in [
        ("case 0 of [x, x] → f x", "case 0 of [x2, x2] → x x2"),
        ("case 0 of [⟨x, z⟩, z | x, [x]] → f x", "case 0 of [⟨x2, z⟩, z | x2, [x2]] → x x2"),
        ("fn {x; x} → f x", "fn {x2; x2} → x x2"),
    ] {
        assert_eq!(substitute(&term(text), "f".into(), &term("x")).to_string(), expected);
    }
    let is_alike = |left, right| alpha_equivalent(&term(left), &term(right));
    assert!(is_alike("case 0 of [a, a] → a", "case 0 of [b, b] → b"));
    assert!(!is_alike("case 0 of [a, a] → a", "case 0 of [b, a] → a") && !is_alike("fn {a; a} → a", "fn {b; a} → a"));
    assert!(is_alike("λa a. a", "λb a. a") && is_alike("seq a = 0, a = a in a", "seq b = 0, a = b in a"));
}

#[test]
fn an_identifier_or_an_integer_is_substituted_as_the_phrase_that_it_is() {
    let (phrase, name) = (term("λg. f (f := !f) g"), Ide::new("f"));
    assert_eq!(substitute(&phrase, name, &Ide::new("g")).to_string(), "λg1. g (f := !f) g1");
    assert_eq!(substitute(&phrase, name, &Int::from(3)).to_string(), "λg. 3 (f := !f) g");
    assert_eq!(substitute(&phrase, name, &term("3")).to_string(), "λg. 3 (f := !f) g");
}

#[test]
fn a_value_is_substituted_for_the_variables_of_a_category_that_includes_values() {
    #[derive(Syntax)]
    enum Value {
        #[written("λ_. _", binds(0 in 1))]
        Lambda(Ide, Phrase<Exp>),
    }
    #[derive(Syntax)]
    enum Exp {
        Variable(Ide),
        #[written("_")]
        Value(Phrase<Value>),
        #[written("⟨_, _⟩")]
        Pair(Phrase<Exp>, Phrase<Exp>),
    }
    let substituted = substitute(&phrase::<Exp>("⟨f, λy. f⟩"), "f".into(), &phrase::<Value>("λz. y"));
    assert_eq!(substituted.to_string(), "⟨λz. y, λy1. λz. y⟩");
}

#[test]
fn a_substitution_that_could_never_be_made_is_refused() {
    #[derive(Syntax)]
    enum Twice {
        Variable(Ide),
        Small(u8),
        #[syntax(bare)]
        Other(Large),
    }
    #[derive(Syntax)]
    enum Large {
        Large(Int),
    }
    let refusal = |work: fn()| *std::panic::catch_unwind(work).unwrap_err().downcast::<String>().unwrap();
    assert!(refusal(|| drop(substitute(&term("0"), "f".into(), &true))).contains("the place of no variable"));
    assert!(refusal(|| drop(substitute(&term("f"), "f".into(), &vec![term("1")]))).contains("no variable"));
    assert!(refusal(|| drop(substitute(&term("f"), "f".into(), &256))).contains("does not fit"));
    assert!(refusal(|| drop(substitute(&Twice::Variable("f".into()), "f".into(), &1))).contains("in two ways"));
    assert!(refusal(|| drop(substitute_all(&term("f"), &[("f".into(), 1), ("f".into(), 2)]))).contains("two repl"));
}

#[test]
fn simultaneous_substitution_changes_no_replacement() {
    for (text, [for_f, for_g], expected) in [
        ("f g", ["g", "f"], "g f"),
        ("λa. λb. f (λf. f g)", ["a g", "b"], "λa1. λb2. a g λf. f b"),
        ("(λa. f) λb. g", ["b", "a"], "(λa. b) λb. a"),
        ("λf. f g", ["0", "f"], "λf1. f1 f"),
    ] {
        let replacements = [("f".into(), term(for_f)), ("g".into(), term(for_g))];
        assert_eq!(substitute_all(&term(text), &replacements).to_string(), expected);
    }
}

#[test]
fn simultaneous_substitution_is_substitution_by_way_of_a_fresh_name() {
    let mut random = fastrand::Rng::with_seed(2);
    let [a, b, spare] = ["a", "b", "spare"].map(Ide::new);
    for _ in 0..500 {
        let [body, first, second]: [E; 3] = [4, 2, 2].map(|depth| super::round_trip::random_value(depth, &mut random));
        let stepwise = substitute(&substitute(&substitute(&body, b, &spare), a, &first), spare, &second);
        let at_once = substitute_all(&body, &[(a, first), (b, second)]);
        assert!(alpha_equivalent(&at_once, &stepwise), "{at_once} and {stepwise}");
    }
}

#[test]
fn long_chains_of_declarations_and_of_binders_are_handled_on_a_small_stack() {
    #[derive(Syntax)]
    enum Dec {
        #[written("val _ = _", declares(0))]
        Val(Ide, Phrase<Exp>),
        #[written("_; _", left = 1, declares(0, 1), binds(0 in 1))]
        Then(Phrase<Dec>, Phrase<Dec>),
    }
    #[derive(Syntax)]
    enum Exp {
        Variable(Ide),
        #[written("let _ in _ end", binds(0 in 1))]
        Let(Phrase<Dec>, Phrase<Exp>),
    }
    const LENGTH: usize = 10_000;
    let work = || {
        let name = |number: usize| Ide::new(&format!("x{number}"));
        let variable = |name: Ide| Phrase::<Exp>::new(Exp::Variable(name));
        let declaration = |number| Phrase::<Dec>::new(Dec::Val(name(number + 1), variable(name(number))));
        let chain = (0..LENGTH).map(declaration).reduce(|earlier, next| Phrase::new(Dec::Then(earlier, next))).unwrap();
        let nested = |inner, _| Phrase::new(Exp::Let(declaration(LENGTH), inner));
        let program = Phrase::<Exp>::new(Exp::Let(chain, (0..LENGTH).fold(variable("y".into()), nested)));
        assert_eq!(listed(free_variables(&program)), "x0 y");
        let substituted = substitute(&program, "y".into(), &name(LENGTH + 1));
        assert_eq!(free_variables(&substituted), [name(0), name(LENGTH + 1)]);
        assert!(alpha_equivalent(&program, &rename(&substituted, name(LENGTH + 1), "y".into())));
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}
