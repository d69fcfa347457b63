//! How the costs of free variables, substitution and α-equivalence grow with a phrase.

use denota::domain::{binding, prelude::*};
use std::{hint::black_box, time::Instant};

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
    #[written("_ + _", left = 1)]
    Add(Phrase<Exp>, Phrase<Exp>),
    #[written("let _ in _ end", binds(0 in 1))]
    Let(Phrase<Dec>, Phrase<Exp>),
    #[written("λ_. _", binds(0 in 1))]
    Lambda(Ide, Phrase<Exp>),
}

const SMALLER: usize = 10_000;

fn variable(name: &str) -> Phrase<Exp> {
    Phrase::new(Exp::Variable(name.into()))
}

/// `let val x0 = y; val x1 = y; … in y end`
fn declarations(size: usize) -> Phrase<Exp> {
    let each = (0..size).map(|number| Phrase::<Dec>::new(Dec::Val(Ide::new(&format!("x{number}")), variable("y"))));
    let chain = each.reduce(|earlier, next| Phrase::new(Dec::Then(earlier, next))).expect("the size is not 0");
    Phrase::new(Exp::Let(chain, variable("y")))
}

/// `λx0. λx0. … y + y + …`
fn abstractions(size: usize) -> Phrase<Exp> {
    let sum = (1..size).fold(variable("y"), |sum, _| Phrase::new(Exp::Add(sum, variable("y"))));
    (0..size).fold(sum, |body, _| Phrase::new(Exp::Lambda("x0".into(), body)))
}

/// The best of three rounds.
fn seconds(work: fn(&Phrase<Exp>), phrase: &Phrase<Exp>) -> f64 {
    let round = |_| {
        let start = Instant::now();
        work(phrase);
        start.elapsed().as_secs_f64()
    };
    (0..3).map(round).fold(f64::MAX, f64::min)
}

pub fn show() {
    let operations: [fn(&Phrase<Exp>); 3] = [
        |phrase| drop(black_box(binding::free_variables(phrase))),
        |phrase| drop(black_box(binding::substitute(phrase, "y".into(), &variable("x0")))),
        |phrase| assert!(binding::alpha_equivalent(phrase, phrase)),
    ];
    println!("| time for 100,000 against 10,000 | free variables | substitution | α-equivalence |\n|---|---|---|---|");
    for (name, make) in [("declarations", declarations as fn(_) -> _), ("nested binders", abstractions)] {
        let (smaller, larger) = (make(SMALLER), make(10 * SMALLER));
        let ratios = operations.map(|work| format!("{:.1}", seconds(work, &larger) / seconds(work, &smaller)));
        println!("| {name} | {} |", ratios.join(" | "));
    }
    println!();
}
