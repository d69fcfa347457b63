//! From S-expressions to quotations.

use super::syntax::{Dat, DatPlus, Exp, Key};
use crate::{
    reader::Sexp,
    scm::{Con, foreign, malformed},
};
use denota_domain::prelude::*;
use denota_workbench::SyntaxError;

/// Reads `form`, if it is a quotation.
pub fn parse_addition<X: Has<Exp>>(form: &Phrase<Sexp>) -> Option<Result<X, SyntaxError>> {
    match (&**form, form.as_form()) {
        (Sexp::Quoted(quoted), _) | (_, Some(("quote", [quoted]))) => {
            Some(datum(quoted).map(|quoted| X::from_summand(Exp::Quote(quoted))))
        }
        (_, Some(("quote", _))) => Some(Err(malformed(form, "(quote Δ)"))),
        _ => None,
    }
}

fn datum(form: &Phrase<Sexp>) -> Result<Phrase<Dat>, SyntaxError> {
    with_stack(|| {
        let parsed = match &**form {
            Sexp::Integer(number) => Dat::Con(Con::Integer(number.clone())),
            Sexp::Boolean(truth) => Dat::Con(Con::from(*truth)),
            Sexp::Symbol(name) => Key::from_name(name.name()).map_or(Dat::Ide(*name), Dat::Key),
            Sexp::Quoted(quoted) => Dat::Quoted(datum(quoted)?),
            Sexp::List(items) => Dat::List(items.iter().map(datum).collect::<Result<_, _>>()?),
            Sexp::Dotted(first, more, tail) => {
                let mut before = Phrase::new(DatPlus::Single(datum(first)?));
                for item in more {
                    before = Phrase::new(DatPlus::Suffix(before, datum(item)?));
                }
                Dat::Dotted(before, datum(tail)?)
            }
            _ => return Err(foreign(form)),
        };
        Ok(Phrase::at(form.span(), parsed))
    })
}
