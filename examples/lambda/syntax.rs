//! Abstract syntax, from which the reader and the printer are derived, and the names in it.

use denota::textbook::*;
use std::collections::BTreeSet;

#[derive(Syntax, Trace)]
pub enum Term {
    Variable(Ide),
    Lambda(Ide, Phrase<Term>),
    #[syntax(bare, left)]
    Apply(Phrase<Term>, Phrase<Term>),
    /// It means what Ω means, but a run can tell.
    #[syntax("bottom")]
    Undefined,
}

/// The names a, b, …, z, a1, b1, … for bound variables, without those that are free in some term.
#[derive(Clone, Trace)]
pub struct Names {
    free: Shared<BTreeSet<&'static str>>,
    used: usize,
}

impl Names {
    pub fn avoiding(term: &Phrase<Term>) -> Self {
        let (mut free, mut waiting) = (BTreeSet::new(), vec![(term, Env::constant(false))]);
        while let Some((term, bound)) = waiting.pop() {
            match &**term {
                Term::Variable(x) if !bound[*x] => drop(free.insert(x.name())),
                Term::Lambda(x, m) => waiting.push((m, bound.update(*x, true))),
                Term::Apply(m, n) => waiting.extend([(m, bound.clone()), (n, bound)]),
                Term::Variable(_) | Term::Undefined => {}
            }
        }
        Self { free: Shared::new(free), used: 0 }
    }

    /// The first name, and the others.
    pub fn fresh(&self) -> (Ide, Self) {
        let spell = |number: usize| match (char::from(b'a' + (number % 26) as u8), number / 26) {
            (letter, 0) => letter.to_string(),
            (letter, round) => format!("{letter}{round}"),
        };
        let number = (self.used..).find(|number| !self.free.contains(&*spell(*number))).expect("few names are free");
        (Ide::new(&spell(number)), Self { free: self.free.clone(), used: number + 1 })
    }
}
