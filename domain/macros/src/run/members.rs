//! Calls of the functions of a `#[semantics]` group. An auxiliary one is given the semantics in use, as a last argument.

use crate::{
    notation::{
        shapes::as_call,
        variables::{Descend, Usage, walk},
    },
    sources::{Home, special::Member},
    tokens::{hidden, text},
};
use syn::{Error, Expr, Ident, parse_quote};

/// Where a call stands.
#[derive(Clone, Copy)]
pub enum Caller<'a> {
    /// In a group that has these functions. They need not be looked for, which fails if a macro made the group.
    InGroup(&'a [(Ident, Member)]),
    /// In an auxiliary function outside any group, where no semantics is in use.
    Outside,
}

/// Gives the semantics in use to each call in `body` that needs it. `variables` are those in scope around `body`.
pub fn supply_semantics(body: &mut Expr, variables: &[Ident], caller: Caller, home: &Home) -> syn::Result<()> {
    let (semantics, mut outcome) = (hidden("semantics"), Ok(()));
    let own = if let Caller::InGroup(members) = caller { members } else { &[] };
    walk(body, Usage::Value, |expression, _, inner| {
        let Some((path, arguments)) = as_call(expression) else { return Descend::Yes };
        if path.get_ident().is_some_and(|name| inner.binds(name) || variables.contains(name)) {
            return Descend::Yes;
        }
        let member = own.iter().find(|(name, _)| path.is_ident(name)).map(|(_, member)| *member);
        let name = text(path).replace(' ', "");
        let complaint = match (member.or_else(|| home.member_of_group(path)), caller) {
            (Some(Member::Semantic), _) => format!(
                "`{name}` is a semantic function: apply it to a phrase as `{name}[…]`, \
                 or mark it `#[notation]` to make it an auxiliary one"
            ),
            (Some(Member::Auxiliary(count)), Caller::Outside) if count == arguments.len() => format!(
                "`{name}` needs the semantics in use: move the function that calls it into a `#[semantics]` block, \
                 and keep its `#[notation]`"
            ),
            (Some(Member::Auxiliary(count)), _) if count == arguments.len() => {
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
