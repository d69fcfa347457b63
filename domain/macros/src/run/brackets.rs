//! Staging: `F[p]` is built once, before the run, whenever `p` is a part of the clause's phrase.

use crate::{
    notation::{
        shapes::{as_brackets, as_call},
        variables::{Descend, Usage, identifier, walk},
    },
    sources::ItemContext,
    tokens::{hidden_name, toolkit},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::{Expr, Ident, Path, parse_quote, parse_quote_spanned, spanned::Spanned};

/// How the name of a variable that stands for `F[p]` begins.
const STAGED: &str = "denotation";
/// Stands for `r#` inside the name of a variable. No snake-case name begins with this text.
pub const RAW: &str = "Raw_";

/// The name that the user wrote for a variable. For a variable that stands for `F[p]`, that name is `p`.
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
    /// The semantic function that the clause belongs to.
    pub function: &'a Ident,
    /// The variables of the pattern.
    pub parts: &'a [Ident],
    /// The variables of the pattern that are bound to the whole phrase.
    pub whole: &'a [&'a Ident],
    /// The variables of the function's other parameters.
    pub parameters: &'a [Ident],
}

impl Clause<'_> {
    fn binds(&self, name: &Ident) -> bool {
        self.parts.contains(name) || self.parameters.contains(name)
    }
}

/// A variable that stands for `function[part]`.
pub struct StagedDenotation {
    pub variable: Ident,
    pub function: Path,
    /// The code that builds the denotation.
    pub value: TokenStream,
}

/// Replaces each `F[p]` in `body`, and returns the denotations that must be built before the run.
pub fn stage(body: &mut Expr, clause: &Clause, context: &ItemContext) -> Vec<StagedDenotation> {
    postpone_in_continuations(body, clause, context);
    let (semantics, mut staged) = (hidden_name("semantics"), Vec::new());
    // A closure clones its captures anyway, so closures share a denotation. Building the denotation again for each
    // closure would double the work at each level of the phrase.
    let mut captured: Vec<(String, Ident)> = Vec::new();
    let is_function = context.is_abstraction(body);
    walk(body, Usage::Value, |expression, _, locals| {
        let is_variable = |name: &Ident| locals.binds(name) || clause.binds(name);
        let Some((function, phrase)) = as_brackets(expression, is_variable) else { return Descend::Yes };
        // Staging F on the very phrase that F is being applied to would never end.
        let is_itself = |name: &Ident| clause.whole.contains(&name) && function.is_ident(clause.function);
        let part =
            identifier(phrase).filter(|name| clause.parts.contains(name) && !locals.binds(name) && !is_itself(name));
        let span = expression.span();
        let sharing = part.filter(|_| is_function).map(|_| expression.to_token_stream().to_string());
        *expression = match part {
            _ if let Some((_, name)) = captured.iter().find(|(text, _)| Some(text) == sharing.as_ref()) => {
                parse_quote!(#name)
            }
            Some(part) => {
                let mut name =
                    hidden_name(&format!("{STAGED}{}_{}", staged.len(), part.to_string().replace("r#", RAW)));
                name.set_span(name.span().located_at(span));
                let value = quote_spanned!(span=> #semantics.denote(#function, #part));
                staged.push(StagedDenotation { variable: name.clone(), function: function.clone(), value });
                captured.extend(sharing.map(|text| (text, name.clone())));
                parse_quote!(#name)
            }
            None => parse_quote_spanned!(span=> #semantics.denote(#function, &#phrase)),
        };
        Descend::Yes
    });
    staged
}

/// Keeps each `F[p]` in the first argument of `continuation(…)` from being staged, by writing `F[(p)]`.
///
/// A label's continuation is then built at its use. Otherwise the rest of a block would be built again for each
/// command.
fn postpone_in_continuations(body: &mut Expr, clause: &Clause, context: &ItemContext) {
    walk(body, Usage::Value, |expression, _, outer| {
        let function = context.toolkit_call(expression, 2, |name| outer.binds(name) || clause.binds(name));
        if let Expr::Call(call) = expression
            && function.is_some_and(|name| name == "continuation")
            && let Some(receiver) = call.args.first_mut()
        {
            walk(receiver, Usage::Value, |part, _, locals| {
                let is_variable = |name: &Ident| locals.binds(name) || outer.binds(name) || clause.binds(name);
                if let Some((function, phrase)) = as_brackets(part, is_variable) {
                    *part = parse_quote_spanned!(part.span()=> #function[(#phrase)]);
                }
                Descend::Yes
            });
        }
        Descend::Yes
    });
}

/// Makes each `fix` of the toolkit in `body` take the variable `reading`, and returns whether there was any `fix`.
///
/// A reading says whether the run wants the fixed point itself or an approximation.
pub fn name_fixed_points(body: &mut Expr, clause: &Clause, context: &ItemContext, reading: &Ident) -> bool {
    let (toolkit, mut found) = (toolkit(), false);
    walk(body, Usage::Value, |expression, _, locals| {
        let function = context.toolkit_call(expression, 1, |name| locals.binds(name) || clause.binds(name));
        let Some(function) = function.filter(|name| name == "fix" || name == "fix_by_table") else {
            return Descend::Yes;
        };
        let confirmation = context.confirmation(expression, &function);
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
