//! Derived expression types (§4.2), translated as §7.3 has them.

use super::{
    Expanded, Expander,
    core::{At, Core, Form, Variable},
    datum::Syntax,
    expressions::Use,
};
use crate::r5rs::domains::M;
use denota_domain::prelude::*;

impl<'a> Use<'a> {
    /// The parts of `((target value) …)`.
    pub(super) fn bindings(self, bindings: &'a Syntax) -> Expanded<Vec<(&'a Syntax, &'a Syntax)>> {
        let parts = |binding: &'a Syntax| match self.list(binding)? {
            [target, value] => Ok((target, value)),
            _ => Err(self.malformed(binding)),
        };
        self.list(bindings)?.iter().map(parts).collect()
    }

    /// The targets, the values and the body of `(keyword ((target value) …) body …)`, from `operands`.
    fn binding_form(self, operands: &'a [Syntax]) -> Expanded<(Vec<&'a Syntax>, Vec<&'a Syntax>, &'a [Syntax])> {
        let [bindings, body @ ..] = operands else { return Err(self.malformed(self.form)) };
        let (targets, values) = self.bindings(bindings)?.into_iter().unzip();
        Ok((targets, values, body))
    }
}

/// A clause of `cond` or `case`, with its parts expanded.
enum Clause {
    Then(Core, Core),
    /// The value of the test is the result, or goes to this receiver.
    Keep(Core, Option<Core>),
}

impl Expander {
    pub(super) fn cond(&mut self, used: Use<'_>) -> Expanded {
        self.clauses(used, used.operands, |expander, test, rest, at| {
            let test = expander.expression(test)?;
            Ok(match rest {
                [] => Clause::Keep(test, None),
                [arrow, after @ ..] if expander.scopes.is(arrow, "=>") => match after {
                    [receiver] => Clause::Keep(test, Some(expander.expression(receiver)?)),
                    _ => return Err(used.error(arrow, "expected (test => receiver)")),
                },
                _ => Clause::Then(test, at.sequence(expander.expressions(rest)?)),
            })
        })
    }

    pub(super) fn case(&mut self, used: Use<'_>) -> Expanded {
        let [subject, clauses @ ..] = used.operands else { return Err(used.malformed(used.form)) };
        let (key, subject) = (self.temporary(Ide::new("key")), self.expression(subject)?);
        let choice = self.clauses(used, clauses, |expander, data, rest, at| {
            if data.as_list().is_none() || rest.is_empty() {
                return Err(used.malformed(data));
            }
            let test = at.standard("memv", vec![at.variable(key), expander.constant(data, at)?]);
            Ok(Clause::Then(test, at.sequence(expander.expressions(rest)?)))
        })?;
        Ok(used.at.bind(vec![key], vec![subject], vec![choice]))
    }

    /// Clauses that are tried in turn. `ordinary` is given the parts of each but an `else` clause.
    fn clauses(
        &mut self,
        used: Use<'_>,
        forms: &[Syntax],
        ordinary: impl Fn(&mut Self, &Syntax, &[Syntax], At) -> Expanded<Clause>,
    ) -> Expanded {
        let (mut clauses, mut otherwise) = (Vec::new(), None);
        for form in forms {
            let at = At { span: form.span() };
            match used.list(form)? {
                _ if otherwise.is_some() => return Err(used.error(form, "no clause can follow the `else` clause")),
                [head, rest @ ..] if !self.scopes.is(head, "else") => {
                    // The first test stands for the whole form.
                    let place = if clauses.is_empty() { used.at } else { at };
                    clauses.push((ordinary(self, head, rest, at)?, place));
                }
                [_, rest @ ..] if !rest.is_empty() => otherwise = Some(at.sequence(self.expressions(rest)?)),
                _ => return Err(used.malformed(form)),
            }
        }
        let choice = clauses.into_iter().rfold(otherwise, |rest, (clause, at)| Some(self.before(clause, rest, at)));
        choice.ok_or_else(|| used.malformed(used.form))
    }

    fn before(&mut self, clause: Clause, rest: Option<Core>, at: At) -> Core {
        match clause {
            Clause::Then(test, result) => at.branch(test, result, rest),
            Clause::Keep(test, None) if rest.is_none() => test,
            Clause::Keep(test, receiver) => {
                let kept = self.temporary(Ide::new("value"));
                let result = receiver.map_or(at.variable(kept), |receiver| at.call(receiver, vec![at.variable(kept)]));
                at.bind(vec![kept], vec![test], vec![at.branch(at.variable(kept), result, rest)])
            }
        }
    }

    pub(super) fn and(&mut self, Use { operands, at, .. }: Use<'_>) -> Expanded {
        let tests = self.expressions(operands)?.into_iter().rev();
        let all = tests.reduce(|rest, test| at.branch(test, rest, Some(at.constant(M::False))));
        Ok(all.unwrap_or_else(|| at.constant(M::True)))
    }

    pub(super) fn or(&mut self, Use { operands, at, .. }: Use<'_>) -> Expanded {
        let tests = self.expressions(operands)?.into_iter();
        let any = tests.rfold(None, |rest, test| Some(self.before(Clause::Keep(test, None), rest, at)));
        Ok(any.unwrap_or_else(|| at.constant(M::False)))
    }

    pub(super) fn let_(&mut self, used: Use<'_>) -> Expanded {
        let tag = used.operands.first().filter(|first| first.as_name().is_some());
        let (targets, values, body) = used.binding_form(&used.operands[usize::from(tag.is_some())..])?;
        let values = self.expressions(values)?;
        let (mut tags, (parameters, body)) =
            self.scope(used, tag, |outer| outer.scope(used, targets, |inner| inner.body(used, body)))?;
        let procedure = used.at.lambda(parameters, body);
        Ok(used.at.call(tags.pop().map_or(procedure.clone(), |tag| recursive(tag, procedure, used.at)), values))
    }

    pub(super) fn let_star(&mut self, used: Use<'_>) -> Expanded {
        let (targets, values, body) = used.binding_form(used.operands)?;
        let mut bound = Vec::new();
        for (target, value) in targets.into_iter().zip(values) {
            let value = self.expression(value)?;
            self.scopes.enter();
            bound.push((self.bind_variable(used, target)?, value));
        }
        let body = self.body(used, body)?;
        Ok(used.at.sequence(bound.into_iter().rfold(body, |body, (variable, value)| {
            self.scopes.leave();
            vec![used.at.bind(vec![variable], vec![value], body)]
        })))
    }

    pub(super) fn letrec(&mut self, used: Use<'_>) -> Expanded {
        let ((targets, values, body), at) = (used.binding_form(used.operands)?, used.at);
        let (variables, (values, body)) =
            self.scope(used, targets, |inner| Ok((inner.expressions(values)?, inner.body(used, body)?)))?;
        let assign = |values: Vec<Core>| {
            variables.iter().zip(values).map(|(variable, value)| at.form(Form::Set(*variable, value))).collect()
        };
        // No variable is assigned before every value is known. Only a lambda expression cannot tell.
        let mut forms: Vec<_> = if values.iter().all(|value| matches!(**value, Form::Lambda { .. })) {
            assign(values)
        } else {
            let temporaries: Vec<_> = values.iter().map(|_| self.temporary(Ide::new("value"))).collect();
            let assignments = assign(temporaries.iter().map(|temporary| at.variable(*temporary)).collect());
            vec![at.bind(temporaries, values, assignments)]
        };
        forms.extend(body);
        Ok(at.declare(variables, forms))
    }

    pub(super) fn begin(&mut self, used: Use<'_>) -> Expanded {
        if used.operands.is_empty() {
            return Err(used.malformed(used.form));
        }
        Ok(used.at.sequence(self.expressions(used.operands)?))
    }

    pub(super) fn do_(&mut self, used: Use<'_>) -> Expanded {
        let [bindings, ending, commands @ ..] = used.operands else { return Err(used.malformed(used.form)) };
        let [test, results @ ..] = used.list(ending)? else { return Err(used.malformed(ending)) };
        let mut parts = Vec::new();
        for binding in used.list(bindings)? {
            parts.push(match used.list(binding)? {
                [target, first] => (target, first, target),
                [target, first, step] => (target, first, step),
                _ => return Err(used.malformed(binding)),
            });
        }
        let (at, tag) = (used.at, self.temporary(Ide::new("loop")));
        let firsts = self.expressions(parts.iter().map(|(_, first, _)| *first))?;
        let (variables, round) = self.scope(used, parts.iter().map(|(target, ..)| *target), |inner| {
            let again = at.call(at.variable(tag), inner.expressions(parts.iter().map(|(.., step)| *step))?);
            let (test, results) = (inner.expression(test)?, at.sequence(inner.expressions(results)?));
            Ok(at.branch(test, results, Some(at.sequence([inner.expressions(commands)?, vec![again]].concat()))))
        })?;
        Ok(at.call(recursive(tag, at.lambda(variables, vec![round]), at), firsts))
    }

    pub(super) fn delay(&mut self, used: Use<'_>) -> Expanded {
        let [delayed] = used.operands else { return Err(used.malformed(used.form)) };
        Ok(used.at.standard("make-promise", vec![used.at.lambda(Vec::new(), vec![self.expression(delayed)?])]))
    }
}

/// `(letrec ((tag procedure)) tag)`.
fn recursive(tag: Variable, procedure: Core, at: At) -> Core {
    at.declare(vec![tag], vec![at.form(Form::Set(tag, procedure)), at.variable(tag)])
}
