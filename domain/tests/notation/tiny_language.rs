//! A While language in direct style, to show that the toolkit is not tied to Scheme.

use Command::*;
use Expression::*;
use denota_domain::prelude::*;

#[derive(Debug, Trace)]
enum Expression {
    Number(i64),
    Variable(Ide),
    Plus(Phrase<Expression>, Phrase<Expression>),
}

#[derive(Debug, Trace)]
enum Command {
    Assign(Ide, Phrase<Expression>),
    Block(Phrases<Command>),
    While(Phrase<Expression>, Phrase<Command>),
}

type State = Env<Lifted<i64>>;

struct Tiny;

#[semantics]
impl Equations for Tiny {
    fn value(phrase: Phrase<Expression>) -> Fun<State, i64> {
        match phrase {
            Number(n) => |σ| send(n),
            Variable(i) => |σ| σ[i],
            Plus(a, b) => |σ| value[a](σ).then(|m| value[b](σ).then(|n| send(m + n))),
        }
    }

    fn command(phrase: Phrase<Command>) -> Fun<State, State> {
        match phrase {
            Assign(i, e) => |σ| value[e](σ).then(|n| send(σ.update(i, eta(n)))),
            Block(cs) => |σ| commands[cs](σ),
            While(e, c) => fix(|w| |σ| value[e](σ).then(|n| cond(n == 0, send(σ), command[c](σ).then(|σ| w(σ))))),
        }
    }

    fn commands(phrase: Phrases<Command>) -> Fun<State, State> {
        match phrase {
            [] => |σ| send(σ),
            [c, cs @ ..] => |σ| command[c](σ).then(|σ| commands[cs](σ)),
        }
    }
}

struct Doubling;

#[semantics]
impl Equations<Tiny> for Doubling {
    #[replace]
    fn value(phrase: Phrase<Expression>) -> Fun<State, i64> {
        match phrase {
            Variable(i) => |σ| σ[i].map(|n| if i == Ide::new("n") { n } else { 2 * n }),
        }
    }
}

/// Not compositional: the loop is defined by its own unrolling.
struct Unrolling;

#[semantics]
impl Equations<Tiny> for Unrolling {
    #[replace]
    fn command(phrase: Phrase<Command>) -> Fun<State, State> {
        match phrase {
            whole @ While(e, c) => {
                |σ| value[e](σ).then(|n| if n == 0 { send(σ) } else { command[c](σ).then(|σ| command[whole](σ)) })
            }
        }
    }
}

struct Misspelt;

#[semantics]
impl Equations<Tiny> for Misspelt {
    #[replace]
    fn value(phrase: Phrase<Expression>) -> Fun<State, i64> {
        match phrase {
            #[name = "Numeral"]
            Number(n) => |σ| send(n),
        }
    }
}

/// `while n { total := total + n; n := n + step }`
fn summing(step: i64) -> Phrase<Command> {
    let variable = |name| Phrase::new(Variable(Ide::new(name)));
    let increase = |name, by| Phrase::new(Assign(Ide::new(name), Phrase::new(Plus(variable(name), by))));
    let body = [increase("total", variable("n")), increase("n", Phrase::new(Number(step)))];
    Phrase::new(While(variable("n"), Phrase::new(Block(body.into()))))
}

fn total(semantics: &Semantics<Tiny>, step: i64, n: i64, limits: Limits) -> Result<Lifted<i64>, Stop> {
    let σ = Env::constant(bottom("unassigned")).update("n".into(), eta(n)).update("total".into(), eta(0));
    let σ = Machine::default().with_limits(limits).run(semantics.denote(command, &summing(step)).apply(σ))?;
    Ok(σ[Ide::new("total")].clone())
}

fn tiny() -> Semantics<Tiny> {
    Semantics::new(Tiny).unwrap()
}

#[test]
fn a_long_loop_runs_in_constant_space() {
    let limits = Limits::default().memory(1 << 20);
    assert_eq!(total(&tiny(), -1, 100_000, limits).unwrap(), eta(5_000_050_000));
}

#[test]
fn a_run_that_is_cut_short_is_not_bottom() {
    let stop = total(&tiny(), 0, 1, Limits::default().fuel(1000)).unwrap_err();
    assert!(matches!(stop, Stop::Exhausted(Limit::Fuel)));
}

/// A watched run calls every clause, and any other runs the small ones in line.
#[test]
fn a_clause_that_runs_in_line_takes_the_same_steps_and_has_the_same_place() {
    let outcome = |mut machine: Machine, total: Lifted<i64>| {
        let σ = Env::constant(bottom("unassigned")).update("n".into(), eta(50)).update("total".into(), total);
        let result = match machine.run(tiny().denote(command, &summing(-1)).apply(σ)) {
            Ok(σ) => Ok(σ[Ide::new("total")].clone()),
            Err(Stop::Bottom { site, .. }) => Err(site.equation.unwrap().name),
            Err(other) => panic!("{other}"),
        };
        (result, machine.steps())
    };
    for (total, expected) in [(eta(0), Ok(eta(1275))), (bottom("unassigned"), Err("Variable"))] {
        let in_line = outcome(Machine::default(), total.clone());
        assert_eq!(in_line.0, expected);
        assert_eq!(in_line, outcome(Machine::default().with_watcher(|_| ()), total));
    }
}

#[test]
fn a_variation_reaches_the_recursive_calls_of_other_clauses() {
    let varied = tiny().with(Doubling).unwrap();
    assert_eq!(total(&varied, -1, 3, Limits::default()).unwrap(), eta((3 * 2 + 2) * 2 + 1));
    assert!(varied.includes(Doubling) && !tiny().includes(Doubling));
}

#[test]
fn a_clause_may_refer_to_its_whole_phrase() {
    assert_eq!(total(&tiny().with(Unrolling).unwrap(), -1, 1000, Limits::default()).unwrap(), eta(500_500));
}

#[test]
fn equations_that_do_not_fit_are_refused() {
    let message = |result: Result<Semantics<Tiny>, DefinitionError>| result.err().unwrap().to_string();
    assert_eq!(message(tiny().with(Misspelt)), "value has no clause `Numeral` to replace");
    assert!(message(tiny().with(Tiny)).starts_with("value already has a clause `Number`"));
}

#[test]
fn bottom_knows_its_phrase_and_equation() {
    let unassigned = Phrase::at(Span::new(4..5), Variable(Ide::new("x")));
    let sum = Phrase::at(Span::new(0..5), Plus(Phrase::new(Number(1)), unassigned));
    let stop = Machine::default().run(tiny().denote(value, &sum).apply(Env::constant(bottom("unassigned"))));
    let Err(Stop::Bottom { bottom, site, .. }) = stop else { panic!("{stop:?}") };
    assert_eq!(bottom.reason(), "unassigned");
    assert_eq!((site.span.unwrap().range(), site.equation.unwrap().name), (4..5, "Variable"));
}

#[test]
fn clauses_keep_their_names_and_structure() {
    let names: Vec<_> = tiny().equations().map(|equation| equation.name).collect();
    assert_eq!(names, ["Number", "Variable", "Plus", "Assign", "Block", "While", "[]", "[_, ..]"]);
    let plus = tiny().equations().nth(2).unwrap().to_string();
    assert_eq!(plus, "value⟦(Plus a b)⟧σκ = value⟦a⟧σ (λm. value⟦b⟧σ (λn. κ (m + n)))");
}

#[test]
fn a_fixed_point_is_named_after_its_clause_and_can_be_bounded() {
    assert_eq!((tiny().fixed_points(), tiny().with(Unrolling).unwrap().fixed_points()), (vec!["while"], vec![]));
    assert!(tiny().approximating("block", 1).is_none());
    let under = |n| total(&tiny().approximating("while", n).unwrap(), -1, 3, Limits::default()).ok();
    assert_eq!([3, 4].map(under), [None, Some(eta(6))]);
}

struct Curried;

#[semantics]
impl Equations for Curried {
    fn lookup(phrase: Phrase<Ide>) -> Function<i64, Fun<State, i64>> {
        |offset| |σ| σ[*phrase].then(|n: i64| send(n + offset))
    }
}

#[test]
fn a_curried_clause_knows_its_domains_and_its_phrase() {
    let denotation = Semantics::new(Curried).unwrap().denote(lookup, &Phrase::at(Span::new(2..3), Ide::new("x")));
    let stop = Machine::default().run(denotation.apply(1).apply(Env::constant(bottom("unassigned"))));
    let Err(Stop::Bottom { site, .. }) = stop else { panic!("{stop:?}") };
    assert_eq!(site.span, Some(Span::new(2..3)));
}
