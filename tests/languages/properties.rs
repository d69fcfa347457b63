//! A search of one language: its type checker, its properties, and the programs that a user gives.

use Exp::*;
use denota::{
    domain::binding,
    textbook::*,
    workbench::{Findings, SearchError},
};

#[derive(Clone, Syntax, Trace)]
enum Exp {
    Number(Int),
    Variable(Ide),
    #[written("_ - _", left = 1)]
    Minus(Phrase<Exp>, Phrase<Exp>),
    #[written("let _ = _ in _", binds(0 in 2))]
    Let(Ide, Phrase<Exp>, Phrase<Exp>),
}

struct Lets;

#[semantics]
impl Equations for Lets {
    fn ℰ(phrase: Phrase<Exp>) -> Fun<Env<Option<Int>>, Int> {
        match phrase {
            Number(n) => |ρ| cond(n == 8_675_309.into(), wrong("a rare number"), send(n)),
            Variable(x) => |ρ| match ρ[x] {
                Some(n) => send(n),
                None => wrong("unbound"),
            },
            Minus(e1, e2) => |ρ| ℰ[e1](ρ).then(|m| ℰ[e2](ρ).then(|n| send(m - n))),
            Let(x, e1, e2) => |ρ| ℰ[e1](ρ).then(|n| ℰ[e2](ρ.update(x, Some(n)))),
        }
    }

    /// The number of variables that are used, all of which must be bound.
    fn 𝒮(phrase: Phrase<Exp>) -> Fun<Env<bool>, Int> {
        match phrase {
            Number(n) => |ρ| send(0.into()),
            Variable(x) => |ρ| cond(ρ[x], send(1.into()), wrong("not in scope")),
            Minus(e1, e2) => |ρ| 𝒮[e1](ρ).then(|m| 𝒮[e2](ρ).then(|n| send(m + n))),
            Let(x, e1, e2) => |ρ| 𝒮[e1](ρ).then(|m| 𝒮[e2](ρ.update(x, true)).then(|n| send(m + n))),
        }
    }

    fn 𝒯(e: Phrase<Exp>) -> Comp<Int> {
        𝒮[e](Env::constant(false))
    }

    fn 𝒫(e: Phrase<Exp>) -> Comp<Int> {
        ℰ[e](Env::constant(None))
    }
}

struct Recursive;

#[semantics]
impl Equations<Lets> for Recursive {
    #[replace]
    fn 𝒮(phrase: Phrase<Exp>) -> Fun<Env<bool>, Int> {
        match phrase {
            Let(x, e1, e2) => |ρ| 𝒮[e1](ρ.update(x, true)).then(|_| 𝒮[e2](ρ.update(x, true))),
        }
    }
}

type Substitute = fn(&Phrase<Exp>, Ide, &Phrase<Exp>) -> Phrase<Exp>;

fn inlined(program: &Phrase<Exp>, substitute: Substitute) -> Phrase<Exp> {
    match &**program {
        Minus(e1, e2) => Phrase::new(Minus(inlined(e1, substitute), inlined(e2, substitute))),
        Let(x, e1, e2) => substitute(&inlined(e2, substitute), *x, e1),
        _ => program.clone(),
    }
}

fn capturing(body: &Phrase<Exp>, name: Ide, value: &Phrase<Exp>) -> Phrase<Exp> {
    let inside = |part| capturing(part, name, value);
    match &**body {
        Variable(x) if *x == name => value.clone(),
        Minus(e1, e2) => Phrase::new(Minus(inside(e1), inside(e2))),
        Let(x, e1, e2) => Phrase::new(Let(*x, inside(e1), if *x == name { e2.clone() } else { inside(e2) })),
        _ => body.clone(),
    }
}

/// Inlines the second of two nested lets, whose value may have a free variable.
fn second_inlined(program: &Phrase<Exp>, substitute: Substitute) -> Phrase<Exp> {
    match &**program {
        Let(x, e1, rest) if let Let(y, e2, e3) = &**rest => Phrase::new(Let(*x, e1.clone(), substitute(e3, *y, e2))),
        _ => program.clone(),
    }
}

impl SimpleLanguage for Lets {
    const NAME: &str = "lets";
    const SUMMARY: &str = "Differences and lets";
    const TYPING: Option<Typing<Self>> = Some(Typing::of(𝒯));

    type Meaning = 𝒫;

    fn variations() -> Vec<Variation<Self>> {
        vec![Variation::new("recursive", "the checker takes a let to be recursive", |base| base.with(Recursive))]
    }

    fn properties() -> Vec<Property> {
        vec![
            Property::keeps_meaning("inline", "", |program| inlined(program, binding::substitute)),
            Property::keeps_meaning("capture", "", |program| second_inlined(program, capturing)),
            Property::new("natural", "", |trial| trial.value::<Int>(0).is_none_or(|n| *n >= 0.into())),
        ]
    }
}

fn search(language: &str, look: impl FnOnce(Search<'_>) -> Result<Findings, SearchError>) -> Findings {
    look(Search::of(&Lets::workbench(), &[language]).count(3_000)).unwrap()
}

#[test]
fn a_sound_checker_raises_no_alarm_and_the_report_says_what_was_not_tried() {
    let findings = search("lets", |search| search.soundness());
    assert!(findings.counterexample.is_none() && findings.shallowness().is_none(), "{findings:?}");
    assert!(findings.statistics.rejected > 0 && findings.statistics.distinct > 2_500, "{findings:?}");
    let untaken: Vec<_> = findings.untaken.iter().map(|(equation, _)| (equation.function, equation.name)).collect();
    assert!(untaken.contains(&("ℰ", "Number")) && untaken.contains(&("ℰ", "Variable")), "{untaken:?}");
    // The programs that were rejected took the checker's other branch.
    assert!(!untaken.contains(&("𝒮", "Variable")), "{untaken:?}");
}

#[test]
fn a_variation_of_the_checker_lets_a_program_go_wrong() {
    let found = search("lets+recursive", |search| search.soundness()).counterexample.unwrap();
    assert_eq!(found.program, "let x = x in 0");
}

#[test]
fn a_pass_that_captures_is_found_and_a_right_one_is_not() {
    let found = search("lets", |search| search.count(100_000).named("capture")).counterexample.unwrap();
    assert_eq!(found.program.matches("let").count(), 3, "{found:?}");
    assert_ne!(found.reports[0].value(), found.reports[1].value());
    assert!(search("lets", |search| search.named("inline")).counterexample.is_none());
}

#[test]
fn a_property_gets_typed_values() {
    let found = search("lets", |search| search.named("natural")).counterexample.unwrap();
    assert_eq!(found.value::<Int>(0), Some(&(-1).into()));
    assert_eq!(found.phrase::<Phrase<Exp>>().to_string(), found.program);
}

#[test]
fn seeds_and_a_generator_function_keep_the_shrinker() {
    fn rare(seed: u64) -> Phrase<Exp> {
        let number = |n: i64| Phrase::new(Number(n.into()));
        Phrase::new(Minus(number(8_675_300 + (seed % 10) as i64), number(4)))
    }
    let seeded = Generator::of::<Phrase<Exp>>().seeds(&["let x = 3 in x - 8675309"]);
    for generator in [seeded, Generator::from_function(rare)] {
        let found = search("lets", |search| search.generator(generator).soundness()).counterexample.unwrap();
        assert_eq!(found.program, "8675309");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let [one, three] = [1, 3].map(|jobs| search("lets", |search| search.jobs(jobs).soundness()));
    assert_eq!((one.tested, one.statistics), (three.tested, three.statistics));
}

#[test]
fn a_search_of_constants_is_called_shallow() {
    let constants = Generator::from_function(|seed| Phrase::<Exp>::new(Number(((seed % 1_000_000) as i64).into())));
    let findings = search("lets", |search| search.generator(constants).soundness());
    assert_eq!(findings.shallowness().as_deref(), Some("most programs did next to nothing"));
}

#[test]
fn misspelt_advice_and_a_bad_seed_are_errors() {
    let plain = Generator::of::<Phrase<Exp>>;
    for generator in [plain().weight("Mins", 2.0), plain().forms(&["Mins: any any"]), plain().seeds(&["1 -"])] {
        let result = Search::of(&Lets::workbench(), &["lets"]).generator(generator).count(10).soundness();
        assert!(matches!(result, Err(SearchError::Generator(_))), "{result:?}");
    }
}
