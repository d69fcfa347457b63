//! Staging: `F[p]` is built once, before the run, whenever `p` is a part of the clause's phrase.

use crate::{
    hidden,
    shapes::as_fix,
    variables::{Descend, Usage, identifier, walk},
};
use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Expr, Ident, Path, parse_quote, parse_quote_spanned, spanned::Spanned};

const STAGED: &str = "denotation";

/// The variable that the user wrote: for one that stands for `F[p]`, that is `p`.
pub fn written_name(variable: &Ident) -> String {
    let name = variable.to_string();
    let staged = name.strip_prefix("__").and_then(|name| name.strip_prefix(STAGED)?.split_once('_'));
    staged.map_or(&*name, |(_, part)| part).to_owned()
}

/// What is in scope in a clause.
pub struct Clause<'a> {
    pub function: &'a Ident,
    /// The variables of the pattern.
    pub parts: &'a [Ident],
    /// The one among them that is the whole phrase.
    pub whole: Option<&'a Ident>,
    pub parameters: &'a [Ident],
}

/// The function and the phrase, if this is `F[p]` rather than an index into a variable.
pub fn as_brackets(expression: &Expr, is_variable: impl Fn(&Ident) -> bool) -> Option<(&Path, &Expr)> {
    let Expr::Index(index) = expression else { return None };
    let Expr::Path(function) = &*index.expr else { return None };
    (!function.path.get_ident().is_some_and(is_variable)).then_some((&function.path, &index.index))
}

/// Takes the brackets out of `body`. Returns the variables that stand for them, with their values.
pub fn stage(body: &mut Expr, clause: &Clause) -> Vec<(Ident, TokenStream)> {
    let (semantics, mut staged) = (hidden("semantics"), Vec::new());
    walk(body, Usage::Value, |expression, _, inner| {
        let is_variable =
            |name: &Ident| inner.binds(name) || clause.parts.contains(name) || clause.parameters.contains(name);
        let Some((function, phrase)) = as_brackets(expression, is_variable) else { return Descend::Yes };
        // Staging F on the whole of its own phrase would never end.
        let is_itself = |name: &Ident| Some(name) == clause.whole && function.is_ident(clause.function);
        let part =
            identifier(phrase).filter(|name| clause.parts.contains(name) && !inner.binds(name) && !is_itself(name));
        let span = expression.span();
        *expression = match part {
            Some(part) => {
                let mut name = hidden(&format!("{STAGED}{}_{part}", staged.len()));
                name.set_span(name.span().located_at(span));
                staged.push((name.clone(), quote_spanned!(span=> #semantics.denote(#function, #part))));
                parse_quote!(#name)
            }
            None => parse_quote_spanned!(span=> #semantics.denote(#function, &#phrase)),
        };
        Descend::Yes
    });
    staged
}

/// Makes each `fix` in `body` take its reading from the variable `reading`. False if there is none.
pub fn name_fixed_points(body: &mut Expr, reading: &Ident, toolkit: &TokenStream) -> bool {
    let mut found = false;
    walk(body, Usage::Value, |expression, _, _| {
        if as_fix(expression).is_some()
            && let Expr::Call(call) = expression
            && let Expr::Path(function) = &*call.func
            && function.path.segments.len() == 1
        {
            *call.func = parse_quote_spanned!(function.span()=> #toolkit::Fix::#function);
            call.args.insert(0, parse_quote!(#reading));
            found = true;
        }
        Descend::Yes
    });
    found
}
