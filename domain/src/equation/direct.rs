//! Computations in direct style and in monadic style, where no continuation is put back.

use super::{
    EquationStyle, Style, Term,
    domains::MONAD,
    expression::{Expression, Source},
    translation::{Scope, Translation},
};

fn function(name: &str) -> Expression {
    Expression::Token(Style::Function, name.to_owned())
}

impl Translation<'_> {
    pub(super) fn direct(&mut self, term: &Term, scope: &Scope) -> Expression {
        let is_monadic = self.style == EquationStyle::Monadic;
        let unit = || Expression::Token(Style::Symbol, "η".to_owned());
        match *term {
            Term::Then(adapter, [first, pattern, rest]) => {
                let mut first = self.value(first, scope);
                if let Some(adapter) = adapter {
                    let passed = self.declare("", "x", Source::Added);
                    let adapted = self.value(adapter, scope).applied_to(Expression::Use(passed));
                    first = Expression::Let("⇐", Box::new([Expression::Binder(passed), first, adapted]));
                }
                let mut inside = scope.clone();
                let pattern = self.pattern(pattern, &mut inside);
                Expression::Let("⇐", Box::new([pattern, first, self.value(rest, &inside)]))
            }
            Term::Capture([pattern, body]) => {
                function("callcc").applied_to(self.lambda(std::slice::from_ref(pattern), body, scope))
            }
            Term::Before([receiver, continuation]) => function("continuation")
                .applied_to(self.value(receiver, scope))
                .applied_to(self.value(continuation, scope)),
            Term::Pass(value) if is_monadic => unit().applied_to(self.value(value, scope)),
            Term::Lifted(value) if is_monadic => {
                Expression::Strict(Box::new(unit())).applied_to(self.value(value, scope))
            }
            Term::Answer(Term::Apply(continuation, [value])) if !matches!(continuation, Term::Name(_)) => {
                function("throw").applied_to(self.value(continuation, scope)).applied_to(self.value(value, scope))
            }
            Term::Pass(inner) | Term::Lifted(inner) | Term::Run(inner) | Term::Answer(inner) => {
                self.value(inner, scope)
            }
            _ => self.value(term, scope),
        }
    }

    /// The domain of computations that pass on an element of `passed`.
    pub(super) fn computations(&mut self, passed: &Term, scope: &Scope) -> Expression {
        let commands = self.value(&Term::Standard("C"), scope);
        let arrow = |from| Expression::Infix("→", Box::new([from, commands.clone()]));
        match (self.style, self.value(passed, scope)) {
            (EquationStyle::Direct, passed) => Expression::Postfix(Box::new(passed), "⊥"),
            (EquationStyle::Monadic, passed) => Expression::Token(Style::Domain, MONAD.to_owned()).applied_to(passed),
            _ if matches!(passed, Term::Domain("1")) => arrow(commands.clone()),
            (_, passed) => arrow(arrow(passed)),
        }
    }
}
