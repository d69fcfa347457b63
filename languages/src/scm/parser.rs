//! From S-expressions to the abstract syntax of Scm, with a hint for what ordinary Scheme allows.

use super::syntax::{Body, Con, Exp, Prog};
use crate::{
    hints,
    level::Level,
    reader::{Sexp, undotted},
};
use denota_domain::prelude::*;
use denota_workbench::SyntaxError;

/// Reserved at every level, so that each level is a conservative extension of the one below.
pub(crate) const KEYWORDS: [&str; 7] = ["begin", "define", "eval", "if", "lambda", "quote", "set!"];

pub(crate) fn program<L: Level>(forms: &[Phrase<Sexp>]) -> Result<Prog<L::Exp>, SyntaxError> {
    let program = if forms.is_empty() { Ok(Prog::Empty) } else { bodies::<L>(forms).map(Prog::Forms) };
    program.map_err(|error| hints::point_to_r5rs(error, forms))
}

fn bodies<L: Level>(forms: &[Phrase<Sexp>]) -> Result<Phrases<Body<L::Exp>>, SyntaxError> {
    with_stack(|| forms.iter().map(|form| Ok(Phrase::at(form.span(), body::<L>(&undotted(form))?))).collect())
}

fn body<L: Level>(form: &Phrase<Sexp>) -> Result<Body<L::Exp>, SyntaxError> {
    match form.as_form() {
        Some(("define", [head, ..])) if matches!(**head, Sexp::List(_) | Sexp::Dotted(..)) => {
            Err(SyntaxError::new(head.span(), format!("{} has no (define (f x …) …), unlike ordinary Scheme", L::NAME))
                .help("write (define f (lambda args E)); the first argument is (car args)"))
        }
        Some(("define", [name, value])) => Ok(Body::Define(identifier(name)?, expression::<L>(value)?)),
        Some(("define", _)) => Err(malformed(form, "(define I E)")),
        Some(("begin", [])) => Err(malformed(form, "(begin B …), with at least one form")),
        Some(("begin", forms)) => bodies::<L>(forms).map(Body::Begin),
        _ => expression::<L>(form).map(Body::Effect),
    }
}

/// Reads an expression of the level `L`.
pub fn expression<L: Level>(form: &Phrase<Sexp>) -> Result<Phrase<L::Exp>, SyntaxError> {
    with_stack(|| {
        let form = &undotted(form);
        let parsed = L::parse_addition(form).unwrap_or_else(|| own_form::<L>(form).map(Has::from_summand))?;
        Ok(Phrase::at::<L::Exp>(form.span(), parsed))
    })
}

/// Reads an identifier, which no keyword is.
pub fn identifier(form: &Phrase<Sexp>) -> Result<Ide, SyntaxError> {
    match **form {
        Sexp::Symbol(name) if KEYWORDS.contains(&name.name()) => {
            Err(SyntaxError::new(form.span(), format!("`{name}` is a keyword, and cannot be used as an identifier")))
        }
        Sexp::Symbol(name) => Ok(name),
        _ => Err(SyntaxError::new(form.span(), "expected an identifier")),
    }
}

pub(crate) fn malformed(form: &Phrase<Sexp>, shape: &str) -> SyntaxError {
    SyntaxError::new(form.span(), format!("expected {shape}"))
}

fn own_form<L: Level>(form: &Phrase<Sexp>) -> Result<Exp<L::Exp>, SyntaxError> {
    let part = expression::<L>;
    let lacks = |place: &Phrase<Sexp>, what: &str, help: &str| {
        Err(SyntaxError::new(place.span(), format!("{} has no {what}", L::NAME)).help(help))
    };
    match (&**form, form.as_form()) {
        (Sexp::Quoted(_), _) | (_, Some(("quote", _))) => lacks(form, "quotation", "ScmQ adds it: use --lang scmq"),
        (_, Some(("eval", _))) => lacks(form, "eval", "ScmQE adds it: use --lang scmqe"),
        (_, Some(("lambda", [formals, ..]))) if matches!(**formals, Sexp::List(_) | Sexp::Dotted(..)) => lacks(
            formals,
            "lists of parameters, unlike ordinary Scheme",
            "write (lambda args E): args is the list of all the arguments, and the first is (car args)",
        ),
        (_, Some(("lambda", [name, body]))) => Ok(Exp::Lambda(identifier(name)?, part(body)?)),
        (_, Some(("lambda", [_, _, second, ..]))) => lacks(second, "bodies of several expressions", IN_SEQUENCE),
        (_, Some(("lambda", _))) => Err(malformed(form, "(lambda I E)")),
        (_, Some(("if", [test, yes, no]))) => Ok(Exp::If(part(test)?, part(yes)?, part(no)?)),
        (_, Some(("if", [_, _]))) => lacks(form, "`if` with one branch", "add a second one, as in (if E E₁ #f)"),
        (_, Some(("if", _))) => Err(malformed(form, "(if E E₁ E₂)")),
        (_, Some(("set!", [name, value]))) => Ok(Exp::Set(identifier(name)?, part(value)?)),
        (_, Some(("set!", _))) => Err(malformed(form, "(set! I E)")),
        (_, Some(("begin", _))) => lacks(form, "`begin` inside an expression", IN_SEQUENCE),
        (_, Some(("define", _))) => {
            lacks(form, "`define` inside an expression", "move it to the top level of the program")
        }
        (Sexp::List(items), head) if let Some((operator, operands)) = items.split_first() => {
            let call = || Ok(Exp::Call(part(operator)?, operands.iter().map(part).collect::<Result<_, _>>()?));
            call().map_err(|error| match head {
                Some((name, _)) => as_missing_form::<L>(name, error),
                None => error,
            })
        }
        (Sexp::List(_), _) => {
            Err(SyntaxError::new(form.span(), "() is not an expression").help("(list) gives the empty list"))
        }
        (Sexp::Dotted(..), _) => Err(SyntaxError::new(form.span(), "a list with a dot is not an expression")),
        (Sexp::Symbol(_), _) => identifier(form).map(Exp::Ide),
        (Sexp::Integer(number), _) => Ok(Exp::Con(Con::Integer(number.clone()))),
        (Sexp::Boolean(truth), _) => Ok(Exp::Con(Con::from(*truth))),
        _ => Err(foreign(form)),
    }
}

/// The error for a kind of S-expression that only R5RS has.
pub(crate) fn foreign(form: &Phrase<Sexp>) -> SyntaxError {
    let lack = match **form {
        Sexp::Number(_) => "only integers in plain digits: no decimals or fractions",
        Sexp::Character(_) => "no characters",
        Sexp::String(_) => "no strings",
        Sexp::Vector(_) => "no vectors",
        _ => "no quasiquotation",
    };
    SyntaxError::new(form.span(), format!("this language has {lack}")).help(hints::R5RS_HAS_IT)
}

const IN_SEQUENCE: &str = "operands run from left to right, so ((lambda ignored E₂) E₁) runs E₁ and then E₂";

/// An error inside what was meant as `(let …)` or the like is best explained by that.
fn as_missing_form<L: Level>(name: &str, error: SyntaxError) -> SyntaxError {
    match hints::missing_form(name) {
        Some(advice) => {
            error.help(format!("{} has no `{name}` form, and read this as part of a call: {advice}", L::NAME))
        }
        None => error,
    }
}
