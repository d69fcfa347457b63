//! The typing rules.

use super::syntax::{Term, Term::*, Type, Type::*};
use denota::textbook::*;

type Context = Env<Option<Phrase<Type>>>;

/// A program is a closed term of a ground type.
pub fn check(program: &Phrase<Term>) -> Result<(), SyntaxError> {
    let found = type_of(program, &Env::constant(None))?;
    match *found {
        Nat | Bool => Ok(()),
        Arrow(..) => Err(mismatch(program, "a program of type nat or bool", &found)
            .help("apply it to an argument, or give `approx` some with `--input`")),
    }
}

fn type_of(term: &Phrase<Term>, context: &Context) -> Result<Phrase<Type>, SyntaxError> {
    let [nat, bool] = [Nat, Bool].map(Phrase::<Type>::new);
    let arrow = |from, to| Phrase::new(Arrow(from, to));
    let expect = |part: &Phrase<Term>, wanted: &Phrase<Type>| match type_of(part, context)? {
        found if found == *wanted => Ok(found),
        found => Err(mismatch(part, &format!("a term of type {wanted}"), &found)),
    };
    with_stack(|| match &**term {
        Numeral(n) if *n < 0.into() => Err(SyntaxError::new(term.span(), "a natural number is never negative")),
        Numeral(_) => Ok(nat),
        Truth(_) => Ok(bool),
        Variable(x) => context[*x].clone().ok_or_else(|| SyntaxError::new(term.span(), format!("`{x}` is not bound"))),
        Succ | Pred => Ok(arrow(nat.clone(), nat)),
        IsZero => Ok(arrow(nat, bool)),
        Plus(m, n) | Times(m, n) => expect(m, &nat).and_then(|_| expect(n, &nat)),
        If(test, m, n) => expect(test, &bool).and_then(|_| expect(n, &type_of(m, context)?)),
        Lambda(x, from, m) => Ok(arrow(from.clone(), type_of(m, &context.update(*x, Some(from.clone())))?)),
        Apply(m, n) => match type_of(m, context)? {
            ref found if let Arrow(from, to) = &**found => expect(n, from).map(|_| to.clone()),
            found => Err(mismatch(m, "a function", &found)),
        },
        Y(m) => match type_of(m, context)? {
            ref found
                if let Arrow(from, to) = &**found
                    && from == to =>
            {
                Ok(to.clone())
            }
            found => Err(mismatch(m, "a function from a type to itself", &found)),
        },
    })
}

fn mismatch(term: &Phrase<Term>, wanted: &str, found: &Phrase<Type>) -> SyntaxError {
    SyntaxError::new(term.span(), format!("expected {wanted}, and this has type {found}"))
}
