//! Staging: `F[p]` is built once, before the run, whenever `p` is a part of the clause's phrase.

use crate::{
    notation::{
        shapes::{as_brackets, as_call},
        variables::{Descend, Usage, identifier, walk},
    },
    sources::Home,
    tokens::{hidden, toolkit},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::{Expr, Ident, Path, parse_quote, parse_quote_spanned, spanned::Spanned};

const STAGED: &str = "denotation";
/// Stands for `r#` inside the name of a variable. No snake-case name begins with it.
pub const RAW: &str = "Raw_";

/// The variable that the user wrote: for one that stands for `F[p]`, that is `p`.
pub fn written_name(variable: &Ident) -> String {
    let name = variable.to_string();
    let staged = name.strip_prefix("__").and_then(|name| name.strip_prefix(STAGED)?.split_once('_'));
    match staged {
        Some((_, part)) => part.strip_prefix(RAW).map_or(part.to_owned(), |keyword| format!("r#{keyword}")),
        None => name,
    }
}

/// What is in scope in a clause.
pub struct Clause<'a> {
    pub function: &'a Ident,
    /// The variables of the pattern.
    pub parts: &'a [Ident],
    /// Those among them that are the whole phrase.
    pub whole: &'a [&'a Ident],
    pub parameters: &'a [Ident],
}

impl Clause<'_> {
    fn binds(&self, name: &Ident) -> bool {
        self.parts.contains(name) || self.parameters.contains(name)
    }
}

/// A variable that stands for `function[part]`.
pub struct Staged {
    pub variable: Ident,
    pub function: Path,
    pub value: TokenStream,
}

/// Takes the brackets out of `body`.
pub fn stage(body: &mut Expr, clause: &Clause, home: &Home) -> Vec<Staged> {
    postpone_in_continuations(body, clause, home);
    let (semantics, mut staged) = (hidden("semantics"), Vec::new());
    // What closures capture is cloned anyway, so they share it. Building it for each would double the work at each level.
    let mut captured: Vec<(String, Ident)> = Vec::new();
    let is_function = home.is_abstraction(body);
    walk(body, Usage::Value, |expression, _, inner| {
        let is_variable = |name: &Ident| inner.binds(name) || clause.binds(name);
        let Some((function, phrase)) = as_brackets(expression, is_variable) else { return Descend::Yes };
        // Staging F on the whole of its own phrase would never end.
        let is_itself = |name: &Ident| clause.whole.contains(&name) && function.is_ident(clause.function);
        let part =
            identifier(phrase).filter(|name| clause.parts.contains(name) && !inner.binds(name) && !is_itself(name));
        let span = expression.span();
        let sharing = part.filter(|_| is_function).map(|_| expression.to_token_stream().to_string());
        *expression = match part {
            _ if let Some((_, name)) = captured.iter().find(|(text, _)| Some(text) == sharing.as_ref()) => {
                parse_quote!(#name)
            }
            Some(part) => {
                let mut name = hidden(&format!("{STAGED}{}_{}", staged.len(), part.to_string().replace("r#", RAW)));
                name.set_span(name.span().located_at(span));
                let value = quote_spanned!(span=> #semantics.denote(#function, #part));
                staged.push(Staged { variable: name.clone(), function: function.clone(), value });
                captured.extend(sharing.map(|text| (text, name.clone())));
                parse_quote!(#name)
            }
            None => parse_quote_spanned!(span=> #semantics.denote(#function, &#phrase)),
        };
        Descend::Yes
    });
    staged
}

/// A label's continuation is built when it is used. Otherwise the rest of a block would be built again for each command.
fn postpone_in_continuations(body: &mut Expr, clause: &Clause, home: &Home) {
    walk(body, Usage::Value, |expression, _, outer| {
        let function = home.toolkit_call(expression, 2, |name| outer.binds(name) || clause.binds(name));
        if let Expr::Call(call) = expression
            && function.is_some_and(|name| name == "continuation")
            && let Some(receiver) = call.args.first_mut()
        {
            walk(receiver, Usage::Value, |part, _, inner| {
                let is_variable = |name: &Ident| inner.binds(name) || outer.binds(name) || clause.binds(name);
                if let Some((function, phrase)) = as_brackets(part, is_variable) {
                    *part = parse_quote_spanned!(part.span()=> #function[(#phrase)]);
                }
                Descend::Yes
            });
        }
        Descend::Yes
    });
}

/// Makes each `fix` of the toolkit's in `body` take its reading from the variable `reading`. False if there is none.
pub fn name_fixed_points(body: &mut Expr, clause: &Clause, home: &Home, reading: &Ident) -> bool {
    let (toolkit, mut found) = (toolkit(), false);
    walk(body, Usage::Value, |expression, _, inner| {
        let function = home.toolkit_call(expression, 1, |name| inner.binds(name) || clause.binds(name));
        let Some(function) = function.filter(|name| name == "fix" || name == "fix_by_table") else {
            return Descend::Yes;
        };
        let confirmation = home.confirmation(expression, &function);
        if let Some(span) = as_call(expression).map(|(path, _)| path.span())
            && let Expr::Call(call) = expression
        {
            let function = Ident::new(&function, span);
            *call.func = parse_quote_spanned!(span=> #toolkit::Fix::#function);
            call.args.insert(0, parse_quote!({ #confirmation #reading }));
            found = true;
        }
        Descend::Yes
    });
    found
}
