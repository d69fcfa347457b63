//! Puts back the continuations that the notation leaves implicit.
//!
//! A continuation is translated where it is written, so moving it under a binder cannot change what its variables mean.

use super::{
    EquationStyle, Term,
    expression::{Arm, Expression, Source},
    names::primed,
    translation::{Scope, Translation},
};

/// What a computation is applied to.
pub(super) enum Continuation {
    /// κ, or anything else that can only be applied.
    Opaque(Expression),
    /// `λpattern. rest`.
    Lambda(Expression, Expression),
}

impl Continuation {
    fn expression(&self) -> Expression {
        match self {
            Self::Opaque(expression) => expression.clone(),
            Self::Lambda(pattern, rest) => Expression::Lambda(vec![pattern.clone()], Box::new(rest.clone())),
        }
    }
}

fn takes_continuation(term: &Term) -> bool {
    match term {
        Term::Then(..) | Term::Capture(_) | Term::Pass(_) | Term::Lifted(_) | Term::Run(_) | Term::Answer(_) => true,
        Term::Cond([_, yes, no]) => takes_continuation(yes) || takes_continuation(no),
        Term::Let(_, [_, _, body]) => takes_continuation(body),
        Term::Case(_, cases) => cases.iter().any(|[_, body]| takes_continuation(body)),
        _ => false,
    }
}

impl Translation<'_> {
    pub(super) fn takes_continuation(&self, term: &Term) -> bool {
        self.style == EquationStyle::Continuations && takes_continuation(term)
    }

    /// `λx. receiver x κ`, which with no parameter is just `receiver κ`.
    pub(super) fn before(&mut self, receiver: &Term, continuation: &Term, scope: &Scope) -> Expression {
        let continuation = Continuation::Opaque(self.value(continuation, scope));
        let Term::Lambda(parameters, body) = *receiver else {
            let passed = self.declare("", "x", Source::Added);
            let body =
                self.value(receiver, scope).applied_to(Expression::Use(passed)).applied_to(continuation.expression());
            return Expression::Lambda(vec![Expression::Binder(passed)], Box::new(body));
        };
        let mut inside = scope.clone();
        let parameters: Vec<_> = parameters.iter().map(|parameter| self.pattern(parameter, &mut inside)).collect();
        let body = self.control(body, &inside, Some(&continuation));
        if parameters.is_empty() { body } else { Expression::Lambda(parameters, Box::new(body)) }
    }

    pub(super) fn lambda(&mut self, parameters: &[Term], body: &Term, scope: &Scope) -> Expression {
        let mut inside = scope.clone();
        let mut parameters: Vec<_> = parameters.iter().map(|parameter| self.pattern(parameter, &mut inside)).collect();
        let body = if self.takes_continuation(body) {
            inside.continuation = primed(&scope.continuation);
            let added = self.declare("", &inside.continuation, Source::Added);
            parameters.push(Expression::Binder(added));
            self.control(body, &inside, Some(&Continuation::Opaque(Expression::Use(added))))
        } else {
            self.value(body, &inside)
        };
        // A call with no arguments is shown as the function alone, so a λ with no parameters is its body.
        if parameters.is_empty() { body } else { Expression::Lambda(parameters, Box::new(body)) }
    }

    /// A branch, a binding or a computation. Only a computation is given a continuation.
    pub(super) fn control(&mut self, term: &Term, scope: &Scope, continuation: Option<&Continuation>) -> Expression {
        match (*term, continuation) {
            (Term::Cond([test, yes, no]), _) => {
                let test = self.value(test, scope);
                let [yes, no] = [yes, no].map(|branch| self.control(branch, scope, continuation));
                Expression::Cond(Box::new([test, yes, no]))
            }
            (Term::Let(symbol, [pattern, value, body]), _) => {
                let (value, mut inside) = (self.value(value, scope), scope.clone());
                let pattern = self.pattern(pattern, &mut inside);
                Expression::Let(symbol, Box::new([pattern, value, self.control(body, &inside, continuation)]))
            }
            (Term::Case(subject, cases), _) => {
                let subject = self.value(subject, scope);
                let arms = cases.iter().map(|[left, body]| {
                    let mut inside = scope.clone();
                    let (pattern, guard) = self.head(left, &mut inside);
                    Arm { pattern, guard, body: self.control(body, &inside, continuation) }
                });
                Expression::Case(Box::new(subject), arms.collect())
            }
            (_, Some(continuation)) => self.computation(term, scope, continuation),
            (_, None) => self.value(term, scope),
        }
    }

    fn computation(&mut self, term: &Term, scope: &Scope, continuation: &Continuation) -> Expression {
        match (*term, continuation) {
            (Term::Then(adapter, [first, pattern, rest]), _) => {
                let mut inside = scope.clone();
                let parameter = self.pattern(pattern, &mut inside);
                let rest = self.control(rest, &inside, Some(continuation));
                let mut next = match pattern {
                    Term::Unit => Continuation::Opaque(rest),
                    _ => Continuation::Lambda(parameter, rest),
                };
                if let Some(adapter) = adapter {
                    let parts = [self.value(adapter, scope), next.expression()];
                    next = Continuation::Opaque(Expression::Adapted(Box::new(parts)));
                }
                self.control(first, scope, Some(&next))
            }
            (Term::Capture([pattern, body]), _) => self.capture(pattern, body, scope, continuation),
            (Term::Pass(Term::Unit), Continuation::Opaque(command)) => command.clone(),
            (Term::Pass(value), _) => continuation.expression().applied_to(self.value(value, scope)),
            (Term::Lifted(value), Continuation::Lambda(pattern, rest)) => {
                Expression::Let("⇐", Box::new([pattern.clone(), self.value(value, scope), rest.clone()]))
            }
            (Term::Lifted(value), _) => {
                Expression::Strict(Box::new(continuation.expression())).applied_to(self.value(value, scope))
            }
            (Term::Run(computation), _) => self.value(computation, scope).applied_to(continuation.expression()),
            (Term::Rust(_) | Term::Code(_), _) => self.value(term, scope).applied_to(continuation.expression()),
            // A command continuation takes no value.
            (Term::Answer(Term::Apply(command, [Term::Unit])), _) => self.value(command, scope),
            (Term::Answer(answer), _) => self.value(answer, scope),
            _ => self.value(term, scope),
        }
    }

    /// `with_continuation(|pattern| body)`.
    fn capture(&mut self, pattern: &Term, body: &Term, scope: &Scope, continuation: &Continuation) -> Expression {
        let mut inside = scope.clone();
        if let (&Term::Variable(written, shown), &Continuation::Opaque(Expression::Use(current))) =
            (pattern, continuation)
            && self.variables[current].preferred == shown
        {
            // The papers do not write `let κ = κ in`.
            self.variables[current].written = written;
            inside.bound.push((written, current));
            return self.control(body, &inside, Some(continuation));
        }
        let pattern = self.pattern(pattern, &mut inside);
        let body = match pattern {
            Expression::Binder(name) => self.control(body, &inside, Some(&Continuation::Opaque(Expression::Use(name)))),
            Expression::Token(..) => return self.control(body, &inside, Some(continuation)),
            _ => self.control(body, &inside, Some(continuation)),
        };
        Expression::Let("=", Box::new([pattern, continuation.expression(), body]))
    }
}
