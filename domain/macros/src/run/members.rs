//! Rewrites calls of a group's auxiliary functions, which take the semantics in use as a hidden last argument.

use crate::{
    notation::{
        shapes::as_call,
        variables::{Descend, Usage, walk},
    },
    sources::{ItemContext, special::GroupFunction},
    tokens::{hidden_name, text},
};
use syn::{Error, Expr, Ident, parse_quote};

/// Where a call stands.
#[derive(Clone, Copy)]
pub enum Caller<'a> {
    /// In a group that has these functions. The list saves a search of the source, which fails if a macro made the
    /// group.
    InGroup(&'a [(Ident, GroupFunction)]),
    /// In an auxiliary function outside any group, where no semantics is in use.
    Outside,
}

/// Adds the semantics in use to each call in `body` that needs the semantics. `variables` are in scope around `body`.
pub fn supply_semantics(
    body: &mut Expr,
    variables: &[Ident],
    caller: Caller,
    context: &ItemContext,
) -> syn::Result<()> {
    let (semantics, mut outcome) = (hidden_name("semantics"), Ok(()));
    let group_functions = if let Caller::InGroup(members) = caller { members } else { &[] };
    walk(body, Usage::Value, |expression, _, locals| {
        let Some((path, arguments)) = as_call(expression) else { return Descend::Yes };
        if path.get_ident().is_some_and(|name| locals.binds(name) || variables.contains(name)) {
            return Descend::Yes;
        }
        let member = group_functions.iter().find(|(name, _)| path.is_ident(name)).map(|(_, member)| *member);
        let name = text(path).replace(' ', "");
        let complaint = match (member.or_else(|| context.member_of_group(path)), caller) {
            (Some(GroupFunction::Semantic), _) => format!(
                "`{name}` is a semantic function: apply it to a phrase as `{name}[…]`, \
                 or mark it `#[notation]` to make it an auxiliary one"
            ),
            (Some(GroupFunction::Auxiliary(count)), Caller::Outside) if count == arguments.len() => format!(
                "`{name}` needs the semantics in use: move the function that calls it into a `#[semantics]` block, \
                 and keep its `#[notation]`"
            ),
            (Some(GroupFunction::Auxiliary(count)), _) if count == arguments.len() => {
                if let Expr::Call(call) = expression {
                    call.args.push(parse_quote!(#semantics));
                }
                return Descend::Yes;
            }
            _ => return Descend::Yes,
        };
        outcome = Err(Error::new_spanned(path, complaint));
        Descend::No
    });
    outcome
}
