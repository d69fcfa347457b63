//! A copy of an equation in which each of the user's variables has a name of its own, by Rust's rules of scope.

use super::{leaked, slice};
use denota::domain::{Equation, Term, Term::*};

/// Each name in Rust with its new one, innermost last.
type Scope = Vec<(&'static str, &'static str)>;

#[derive(Default)]
pub struct Renaming {
    /// The new names of the variables that are bound.
    pub bound: Vec<&'static str>,
    /// Those that are not.
    pub parameters: Scope,
}

impl Renaming {
    pub fn equation(&mut self, equation: &Equation) -> Equation {
        let (left, scope) = self.pattern(&equation.left, &Scope::new());
        let right = self.term(&equation.right, &scope);
        Equation::new(equation.function, equation.name, left, right).continuation(equation.continuation)
    }

    fn pattern(&mut self, pattern: &Term, outer: &Scope) -> (Term, Scope) {
        let binding = if let Infix("if", [binding, _]) = pattern { binding } else { pattern };
        let mut scope = outer.clone();
        binding.each(&mut |term| {
            if let Variable(written, _) = *term
                && scope[outer.len()..].iter().all(|(known, _)| *known != written)
            {
                let name = &*format!("bound{}", self.bound.len()).leak();
                self.bound.push(name);
                scope.push((written, name));
            }
        });
        (self.term(pattern, &scope), scope)
    }

    fn under(&mut self, pattern: &Term, body: &Term, scope: &Scope) -> [Term; 2] {
        let (pattern, inside) = self.pattern(pattern, scope);
        [pattern, self.term(body, &inside)]
    }

    fn variable(&mut self, written: &'static str, scope: &Scope) -> Term {
        let known = self.parameters.iter().chain(scope).rfind(|(known, _)| *known == written).map(|(_, name)| *name);
        let name = known.unwrap_or_else(|| {
            let name = &*format!("free{}", self.parameters.len()).leak();
            self.parameters.push((written, name));
            name
        });
        Variable(name, name)
    }

    fn one(&mut self, term: &Term, scope: &Scope) -> &'static Term {
        leaked(self.term(term, scope))
    }

    fn all(&mut self, terms: &[Term], scope: &Scope) -> &'static [Term] {
        slice(terms.iter().map(|term| self.term(term, scope)))
    }

    fn term(&mut self, term: &Term, scope: &Scope) -> Term {
        match *term {
            Variable(written, _) => self.variable(written, scope),
            Name(_) | Constant(_) | Literal(_) | Symbol(_) | Domain(_) | Standard(_) | Keyword(_) | Rust(_) | Unit => {
                *term
            }
            Form(parts) => Form(self.all(parts, scope)),
            Code(parts) => Code(self.all(parts, scope)),
            Sequence(parts) => Sequence(self.all(parts, scope)),
            Set(parts) => Set(self.all(parts, scope)),
            Brackets(function, phrase) => Brackets(function, self.one(phrase, scope)),
            Apply(function, arguments) => Apply(self.one(function, scope), self.all(arguments, scope)),
            Infix(symbol, parts) => Infix(symbol, self.all(parts, scope).try_into().unwrap()),
            Update(parts) => Update(self.all(parts, scope).try_into().unwrap()),
            Cond(parts) => Cond(self.all(parts, scope).try_into().unwrap()),
            Prefix(symbol, operand) => Prefix(symbol, self.one(operand, scope)),
            Postfix(operand, symbol) => Postfix(self.one(operand, scope), symbol),
            Pass(value) => Pass(self.one(value, scope)),
            Lifted(value) => Lifted(self.one(value, scope)),
            Run(value) => Run(self.one(value, scope)),
            Answer(value) => Answer(self.one(value, scope)),
            Lambda(parameters, body) => {
                let [Sequence(parameters), body] = self.under(&Sequence(parameters), body, scope) else {
                    unreachable!("a copy has the shape of its original")
                };
                Lambda(parameters, leaked(body))
            }
            Case(subject, cases) => {
                let subject = self.one(subject, scope);
                Case(subject, slice(cases.iter().map(|[pattern, body]| self.under(pattern, body, scope))))
            }
            Let(symbol, [pattern, value, body]) => {
                let [pattern, body] = self.under(pattern, body, scope);
                Let(symbol, leaked([pattern, self.term(value, scope), body]))
            }
            Then(adapter, [first, pattern, rest]) => {
                let [pattern, rest] = self.under(pattern, rest, scope);
                Then(adapter.map(|adapter| self.one(adapter, scope)), leaked([self.term(first, scope), pattern, rest]))
            }
            Capture([pattern, body]) => Capture(leaked(self.under(pattern, body, scope))),
            _ => panic!("{term:?} is a kind of term that this test must be taught"),
        }
    }
}
