//! An equation on one line, with the continuations that the notation leaves implicit put back.

use super::{Equation, Term};
use std::fmt;

impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut left, mut right) = (text(&self.left, "κ"), &self.right);
        while let Term::Lambda(parameters, body) = right {
            left = words([left].into_iter().chain(parameters.iter().map(|parameter| operand(parameter, "κ"))));
            right = body;
        }
        let continuation = if takes_continuation(right) { " κ" } else { "" };
        write!(formatter, "{left}{continuation} = {}", continued(right, "κ", "κ"))
    }
}

fn takes_continuation(term: &Term) -> bool {
    match term {
        Term::Run(_) | Term::Then(_) | Term::Adapted(..) => true,
        Term::Cond([_, body, _]) | Term::Let([_, _, body]) | Term::Case(_, [(_, body), ..]) => takes_continuation(body),
        _ => false,
    }
}

fn words(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(" ")
}

fn commas(terms: &[Term], variable: &str) -> String {
    terms.iter().map(|term| text(term, variable)).collect::<Vec<_>>().join(", ")
}

/// `term` applied to `continuation`. `variable` is the innermost continuation variable in scope.
fn continued(term: &Term, continuation: &str, variable: &str) -> String {
    let branch = |term: &Term| continued(term, continuation, variable);
    match term {
        Term::Then([first, Term::Tuple([]), rest]) => continued(first, &format!("({})", branch(rest)), variable),
        Term::Then([first, pattern, rest]) => {
            continued(first, &format!("(λ{}. {})", text(pattern, variable), branch(rest)), variable)
        }
        Term::Adapted(adapter, Term::Then([first, pattern, rest])) => {
            continued(first, &format!("({adapter} (λ{}. {}))", text(pattern, variable), branch(rest)), variable)
        }
        Term::Cond([test, yes @ Term::Cond(_), no]) => {
            format!("{} → ({}), {}", text(test, variable), branch(yes), branch(no))
        }
        Term::Cond([test, yes, no]) => format!("{} → {}, {}", text(test, variable), branch(yes), branch(no)),
        Term::Let([pattern, value, body]) => {
            format!("let {} = {} in {}", text(pattern, variable), text(value, variable), branch(body))
        }
        Term::Case(subject, arms) => {
            let arms = arms.iter().map(|(pattern, body)| format!("{} ⇒ {}", text(pattern, variable), branch(body)));
            format!("case {} of {}", text(subject, variable), arms.collect::<Vec<_>>().join("; "))
        }
        Term::Run(Term::Apply(Term::Atom("send"), [value])) => format!("{continuation} {}", operand(value, variable)),
        Term::Run(Term::Apply(Term::Atom("bottom"), _)) => "⊥".to_owned(),
        &Term::Run(&Term::Method(error, "about", ..)) | &Term::Run(error @ Term::Apply(Term::Atom("wrong"), _)) => {
            text(error, variable)
        }
        Term::Run(computation) => format!("{} {continuation}", head(computation, variable)),
        value => text(value, variable),
    }
}

fn text(term: &Term, variable: &str) -> String {
    let (text, operand) = (|term: &Term| text(term, variable), |term: &Term| operand(term, variable));
    match term {
        Term::Atom(name) | Term::Rust(name) => (*name).to_owned(),
        Term::Brackets(function, phrase) => format!("{function}⟦{}⟧", text(phrase)),
        Term::Apply(Term::Atom("bottom"), _) => "⊥".to_owned(),
        Term::Apply(function, arguments) => {
            words([head(function, variable)].into_iter().chain(arguments.iter().map(operand)))
        }
        Term::Inject(element, domain) => format!("{} in {domain}", operand(element)),
        Term::Method(subject, "project", summand, []) => format!("{} | {summand}", operand(subject)),
        Term::Method(subject, "is", summand, []) => format!("{} ∈ {summand}", operand(subject)),
        Term::Method(subject, "component", position, []) => format!("{} ↓ {position}", operand(subject)),
        Term::Method(subject, "length", _, []) => format!("# {}", operand(subject)),
        Term::Method(subject, "at", _, [position]) => format!("{} ↓ {}", operand(subject), operand(position)),
        Term::Method(subject, "tail", _, [count]) => format!("{} † {}", operand(subject), operand(count)),
        &Term::Method(left, "equals", _, [right]) | Term::Operator("==", [left, right]) => {
            format!("{} = {}", text(left), text(right))
        }
        Term::Method(map, "update", _, [key, value]) => format!("{}[{}/{}]", operand(map), text(value), text(key)),
        Term::Method(subject, name, _, arguments) => {
            words([(*name).to_owned(), operand(subject)].into_iter().chain(arguments.iter().map(operand)))
        }
        Term::Index(map, key) => format!("{} {}", operand(map), operand(key)),
        Term::Operator("+", [left @ Term::Sequence(_), right]) => format!("{} § {}", text(left), operand(right)),
        Term::Operator(symbol, [left, right]) => format!("{} {symbol} {}", operand(left), operand(right)),
        Term::Operator(symbol, operands) => format!("{symbol}{}", words(operands.iter().map(operand))),
        Term::Tuple(items) => format!("({})", commas(items, variable)),
        Term::Sequence(items) => format!("⟨{}⟩", commas(items, variable)),
        Term::Lambda(parameters, body) if takes_continuation(body) => {
            let inner = format!("{variable}′");
            let parameters = words(parameters.iter().map(operand).chain([inner.clone()]));
            format!("λ{parameters}. {}", continued(body, &inner, &inner))
        }
        Term::Lambda(parameters, body) => format!("λ{}. {}", words(parameters.iter().map(operand)), text(body)),
        Term::Cond(_) | Term::Case(..) | Term::Let(_) | Term::Then(_) | Term::Adapted(..) | Term::Run(_) => {
            continued(term, variable, variable)
        }
    }
}

/// `term` where it is applied to something.
fn head(term: &Term, variable: &str) -> String {
    if matches!(term, Term::Apply(..)) { text(term, variable) } else { operand(term, variable) }
}

/// `term`, in parentheses unless it is closed on both sides.
fn operand(term: &Term, variable: &str) -> String {
    match term {
        Term::Atom(_) | Term::Brackets(..) | Term::Tuple(_) | Term::Sequence(_) | Term::Apply(_, []) => {
            text(term, variable)
        }
        _ => format!("({})", text(term, variable)),
    }
}
