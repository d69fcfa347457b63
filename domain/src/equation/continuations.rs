//! Puts back the continuations that the notation leaves implicit.

use super::{
    Equation,
    Layout::{self, Align, Break, Group, Indent, Row, Space},
    Style, Term,
    terms::{Binding, Formula, Setting},
};

/// What a computation is applied to.
pub(super) enum Continuation {
    /// κ, or anything else that can only be applied.
    Opaque(Formula),
    /// `λpattern. rest`.
    Lambda(Formula, Formula),
}

impl Continuation {
    fn formula(&self) -> Formula {
        match self {
            Self::Opaque(formula) => formula.clone(),
            Self::Lambda(pattern, rest) => Formula::lambda(vec![pattern.clone()], rest.clone()),
        }
    }
}

fn takes_continuation(term: &Term) -> bool {
    match term {
        Term::Then(..) | Term::Capture(_) | Term::Pass(_) | Term::Lifted(_) | Term::Run(_) | Term::Answer(_) => true,
        Term::Cond([_, body, _]) | Term::Let(_, [_, _, body]) | Term::Case(_, [[_, body], ..]) => {
            takes_continuation(body)
        }
        _ => false,
    }
}

impl Setting<'_> {
    fn variable(&self) -> Formula {
        Formula::token(Style::Variable, &self.continuation)
    }

    pub(super) fn lambda(&self, parameters: &[Term], body: &Term) -> Formula {
        let mut parameters: Vec<_> = parameters.iter().map(|parameter| self.formula(parameter)).collect();
        if !takes_continuation(body) {
            return Formula::lambda(parameters, self.formula(body));
        }
        let continuation =
            self.continuation.strip_suffix('′').map_or(format!("{}′", self.continuation), |stem| format!("{stem}″"));
        let inside = Self { continuation, ..self.clone() };
        parameters.push(inside.variable());
        Formula::lambda(parameters, inside.control(body, Some(&Continuation::Opaque(inside.variable()))))
    }

    /// A branch, a binding or a computation. Only a computation is given a continuation.
    pub(super) fn control(&self, term: &Term, continuation: Option<&Continuation>) -> Formula {
        let branch =
            |term: &Term| if continuation.is_some() { self.control(term, continuation) } else { self.formula(term) };
        match (*term, continuation) {
            (Term::Cond(parts), _) => Formula::new(Binding::Open, Group(vec![Align(self.conditional(parts, &branch))])),
            (Term::Let(symbol, [pattern, value, body @ Term::Infix("in", _)]), _) => {
                let body = Formula::new(Binding::Closed, branch(body).within(Binding::Closed));
                Formula::binding(symbol, self.formula(pattern), self.formula(value), body)
            }
            (Term::Let(symbol, [pattern, value, body]), _) => {
                Formula::binding(symbol, self.formula(pattern), self.formula(value), branch(body))
            }
            (Term::Case(subject, cases), _) => {
                let mut lines = Vec::new();
                for (position, [pattern, body]) in cases.iter().enumerate() {
                    let is_last = position + 1 == cases.len();
                    let body = branch(body).within(if is_last { Binding::Open } else { Binding::Arrow });
                    lines.extend([Break, Layout::relation(self.formula(pattern).layout, "⇒", body)]);
                    lines.extend((!is_last).then(|| Layout::symbol(";")));
                }
                let head = [Layout::symbol("case"), Space, self.formula(subject).layout, Space, Layout::symbol("of")];
                Formula::new(Binding::Open, Group(vec![Row(head.into()), Indent(lines)]))
            }
            (_, Some(continuation)) if takes_continuation(term) => self.computation(term, continuation),
            (_, None) if takes_continuation(term) => self.lambda(&[], term),
            _ => self.formula(term),
        }
    }

    /// `t₁ → a, t₂ → b, c`, with a line for each test if it needs more than one.
    fn conditional(&self, [test, yes, no]: &[Term; 3], branch: &dyn Fn(&Term) -> Formula) -> Vec<Layout> {
        let first =
            Layout::relation(self.formula(test).within(Binding::Logic), "→", branch(yes).within(Binding::Arrow));
        let rest = if let Term::Cond(parts) = no { self.conditional(parts, branch) } else { vec![branch(no).layout] };
        [vec![first, Layout::symbol(","), Break], rest].concat()
    }

    fn computation(&self, term: &Term, continuation: &Continuation) -> Formula {
        match (*term, continuation) {
            (Term::Then(adapter, [first, pattern, rest]), _) => {
                let rest = self.control(rest, Some(continuation));
                let mut next = match pattern {
                    Term::Unit => Continuation::Opaque(rest),
                    _ => Continuation::Lambda(self.formula(pattern), rest),
                };
                if let Some(adapter) = adapter {
                    // It is set as the λ inside it is.
                    let adapted = self.formula(adapter).applied_to(next.formula());
                    next = Continuation::Opaque(Formula::new(Binding::Open, adapted.layout));
                }
                self.control(first, Some(&next))
            }
            (Term::Capture([name, body]), _) => {
                let (name, current) = (self.formula(name), continuation.formula());
                let body = self.control(body, Some(&Continuation::Opaque(name.clone())));
                let is_named = name.layout.to_string() == current.layout.to_string();
                if is_named { body } else { Formula::binding("=", name, current, body) }
            }
            (Term::Pass(Term::Unit), Continuation::Opaque(command)) => command.clone(),
            (Term::Pass(value), _) => continuation.formula().applied_to(self.formula(value)),
            (Term::Lifted(value), Continuation::Lambda(pattern, rest)) => {
                Formula::binding("⇐", pattern.clone(), self.formula(value), rest.clone())
            }
            (Term::Lifted(value), _) => {
                let strict = Row(vec![continuation.formula().within(Binding::Closed), Layout::symbol("♯")]);
                Formula::new(Binding::Closed, strict).applied_to(self.formula(value))
            }
            (Term::Run(computation), _) => self.formula(computation).applied_to(continuation.formula()),
            (Term::Answer(answer), _) => self.formula(answer),
            _ => self.formula(term),
        }
    }
}

impl Equation {
    /// The equation in continuation style.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        self.layout_under(None)
    }

    /// The clause with `head` in the place of its own semantic function, wherever that is applied.
    #[doc(hidden)]
    pub fn layout_as(&self, head: &Layout) -> Layout {
        self.layout_under(self.brackets().map(|(function, _)| (function, head)))
    }

    fn layout_under(&self, renamed: Option<(&str, &Layout)>) -> Layout {
        let setting = Setting { continuation: self.continuation.to_owned(), renamed };
        let (head, guard) = match &self.left {
            Term::Infix(_, [head, guard]) => (head, Some(guard)),
            head => (head, None),
        };
        let (mut left, mut right) = (setting.formula(head), &self.right);
        while let Term::Lambda(parameters, body) = right {
            left = parameters.iter().fold(left, |left, parameter| left.applied_to(setting.formula(parameter)));
            right = body;
        }
        let mut right = if takes_continuation(right) {
            left = left.applied_to(setting.variable());
            setting.control(right, Some(&Continuation::Opaque(setting.variable()))).layout
        } else {
            setting.formula(right).layout
        };
        if let Some(guard) = guard {
            right = Layout::filled([Row(vec![right, Layout::symbol(",")]), setting.formula(guard).layout], "if");
        }
        Layout::relation(left.layout, "=", right)
    }
}
