//! From terms to expressions: finds the binder of each variable, by Rust's rules.

use super::{
    DomainNames, Equation, EquationStyle, Manner, Style, Term,
    continuations::Continuation,
    expression::{Arm, Expression, Identity, Source, Variable},
};

pub(super) struct Translation<'a> {
    pub(super) variables: Vec<Variable>,
    /// How the text of a [`Term::Name`] is shown.
    function: &'a dyn Fn(&'static str) -> String,
    domains: &'a DomainNames,
    pub(super) style: EquationStyle,
}

/// Where a term stands.
#[derive(Clone)]
pub(super) struct Scope {
    /// Each with its name in Rust, innermost last.
    pub(super) bound: Vec<(&'static str, Identity)>,
    /// The preferred name of the innermost added continuation.
    pub(super) continuation: String,
    /// Whether the variables here are binders.
    is_pattern: bool,
}

impl Scope {
    pub(super) fn new(continuation: &str) -> Self {
        Self { bound: Vec::new(), continuation: continuation.to_owned(), is_pattern: false }
    }
}

/// A pattern, and its guard if it has one.
fn guarded(left: &Term) -> (&Term, Option<&Term>) {
    match left {
        Term::Infix("if", [pattern, guard]) => (pattern, Some(guard)),
        pattern => (pattern, None),
    }
}

impl<'a> Translation<'a> {
    pub(super) fn new(Manner { style, functions, domains }: Manner<'a>) -> Self {
        Self { variables: Vec::new(), function: functions, domains, style }
    }

    pub(super) fn declare(&mut self, written: &'static str, preferred: &str, source: Source) -> Identity {
        self.variables.push(Variable { written, preferred: preferred.to_owned(), source });
        self.variables.len() - 1
    }

    fn variable(&mut self, written: &'static str, shown: &str, scope: &Scope) -> Identity {
        let bound = scope.bound.iter().rfind(|(name, _)| *name == written).map(|(_, identity)| *identity);
        let is_parameter = |known: &Variable| known.source == Source::Parameter && known.written == written;
        let known = bound.or_else(|| self.variables.iter().position(is_parameter));
        known.unwrap_or_else(|| self.declare(written, shown, Source::Parameter))
    }

    /// Adds the variables of `pattern` to `scope`.
    pub(super) fn pattern(&mut self, pattern: &Term, scope: &mut Scope) -> Expression {
        let start = scope.bound.len();
        pattern.each(&mut |term| {
            // Each alternative of an or-pattern binds the same variables.
            if let Term::Variable(written, shown) = *term
                && scope.bound[start..].iter().all(|(name, _)| *name != written)
            {
                scope.bound.push((written, self.declare(written, shown, Source::Pattern)));
            }
        });
        self.value(pattern, &Scope { is_pattern: true, ..scope.clone() })
    }

    /// The pattern and the guard of a case or of a clause.
    pub(super) fn head(&mut self, left: &Term, scope: &mut Scope) -> (Expression, Option<Expression>) {
        let (pattern, guard) = guarded(left);
        let pattern = self.pattern(pattern, scope);
        (pattern, guard.map(|guard| self.value(guard, scope)))
    }

    /// An equation, with its outer λs moved to the left. `defined` is the name of an auxiliary function.
    pub(super) fn equation(&mut self, equation: &Equation, defined: Option<&str>) -> Arm {
        let mut scope = Scope::new(equation.continuation);
        let (mut left, guard) = self.head(&equation.left, &mut scope);
        if let Some(defined) = defined {
            rename_function(&mut left, defined);
        }
        let mut right = &equation.right;
        while let Term::Lambda(parameters, body) = right {
            for parameter in *parameters {
                left = left.applied_to(self.pattern(parameter, &mut scope));
            }
            right = body;
        }
        if !self.takes_continuation(right) {
            return Arm { pattern: left, guard, body: self.value(right, &scope) };
        }
        let added = self.declare("", equation.continuation, Source::Added);
        let body = self.control(right, &scope, Some(&Continuation::Opaque(Expression::Use(added))));
        Arm { pattern: left.applied_to(Expression::Binder(added)), guard, body }
    }

    fn values(&mut self, terms: &[Term], scope: &Scope) -> Vec<Expression> {
        terms.iter().map(|term| self.value(term, scope)).collect()
    }

    fn boxed<const N: usize>(&mut self, terms: &[Term; N], scope: &Scope) -> Box<[Expression; N]> {
        Box::new(terms.each_ref().map(|term| self.value(term, scope)))
    }

    pub(super) fn value(&mut self, term: &Term, scope: &Scope) -> Expression {
        let token = |style, text: &str| Expression::Token(style, text.to_owned());
        match *term {
            Term::Variable(written, shown) => {
                let identity = self.variable(written, shown, scope);
                if scope.is_pattern { Expression::Binder(identity) } else { Expression::Use(identity) }
            }
            Term::Name(name) => Expression::Token(Style::Function, (self.function)(name)),
            Term::Domain(name) => Expression::Token(Style::Domain, DomainNames::own(name, self.style)),
            Term::Standard(name) => Expression::Token(Style::Domain, self.domains.standard(name, self.style)),
            Term::Symbol(symbol) => token(Style::Symbol, symbol),
            Term::Keyword(text) => token(Style::Keyword, text),
            Term::Literal(text) if text.starts_with(['"', '\'', '‘']) => token(Style::Code, text),
            Term::Constant(text) | Term::Literal(text) => token(Style::Constant, text),
            Term::Rust(text) => Expression::Code(vec![Expression::Rust(text.trim())]),
            Term::Code(pieces) => {
                let pieces = pieces.iter().map(|piece| match piece {
                    Term::Rust(text) => Expression::Rust(text),
                    variable => self.value(variable, scope),
                });
                Expression::Code(pieces.collect())
            }
            Term::Form([only]) => self.value(only, scope),
            Term::Form(parts) => Expression::Form(self.values(parts, scope)),
            Term::Brackets(function, phrase) => Expression::Brackets(function, Box::new(self.value(phrase, scope))),
            Term::Apply(function, arguments) => {
                let function = self.value(function, scope);
                self.values(arguments, scope).into_iter().fold(function, Expression::applied_to)
            }
            Term::Infix(symbol, operands) => Expression::Infix(symbol, self.boxed(operands, scope)),
            Term::Prefix(symbol, operand) => Expression::Prefix(symbol, Box::new(self.value(operand, scope))),
            Term::Postfix(domain, mark) => Expression::Postfix(Box::new(self.value(domain, scope)), mark),
            Term::Update(parts) => Expression::Update(self.boxed(parts, scope)),
            Term::Unit => Expression::Listed(["⟨", "⟩"], Vec::new()),
            Term::Sequence(items) => Expression::Listed(["⟨", "⟩"], self.values(items, scope)),
            Term::Set(items) => Expression::Listed(["{", "}"], self.values(items, scope)),
            Term::Lambda(parameters, body) => self.lambda(parameters, body, scope),
            Term::Cond(_) | Term::Case(..) | Term::Let(..) => self.control(term, scope, None),
            Term::Computations(passed) => self.computations(passed, scope),
            Term::Spliced(part) => Expression::Listed(["⌜", "⌝"], vec![self.value(part, scope)]),
            Term::Extended(parts) => Expression::Extended(self.boxed(parts, scope)),
            _ if self.style != EquationStyle::Continuations => self.direct(term, scope),
            Term::Before([receiver, continuation]) => self.before(receiver, continuation, scope),
            Term::Then(..) | Term::Capture(_) | Term::Pass(_) | Term::Lifted(_) | Term::Run(_) | Term::Answer(_) => {
                self.lambda(&[], term, scope)
            }
        }
    }
}

fn rename_function(left: &mut Expression, name: &str) {
    match left {
        Expression::Apply(parts) => rename_function(&mut parts[0], name),
        Expression::Token(Style::Function, text) => name.clone_into(text),
        _ => {}
    }
}
