//! A semantic function of a `#[semantics]` group, and its clauses.

use super::{
    pattern,
    scoping::bound_by,
    shapes::{block_expression, unwrapped},
    types::signature_parts,
    variables::{free_names, identifier},
};
use crate::tokens::text;
use proc_macro2::TokenStream;
use syn::{Arm, Error, Expr, Ident, ImplItemFn, Lit, PatType, Type, parse_quote, spanned::Spanned};

/// What a function in the group does to the semantics.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Define,
    Extend,
    Replace,
}

/// A semantic function of a group, split into its clauses.
pub struct SemanticFunction<'a> {
    pub toolkit: &'a TokenStream,
    /// The `L` of `impl Equations<L>`.
    pub language: &'a Type,
    pub item: &'a ImplItemFn,
    pub action: Action,
    /// The first parameter, which is the phrase that the clauses match.
    pub phrase: &'a PatType,
    /// The parameters after the phrase, whose values come from `Semantics::given`.
    pub parameters: Vec<&'a PatType>,
    /// The result type.
    pub denotation: &'a Type,
    /// The clauses. A body that is no `match` on the phrase makes a single clause.
    pub arms: Vec<Arm>,
}

/// The name in the arm's `#[name = "…"]`, or else the name of the arm's pattern.
pub fn clause_name(arm: &Arm) -> syn::Result<String> {
    let Some(attribute) = arm.attrs.iter().find(|attribute| attribute.path().is_ident("name")) else {
        return pattern::name(&arm.pat);
    };
    match &attribute.meta.require_name_value()?.value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(name), .. }) => Ok(name.value()),
        other => Err(Error::new(other.span(), "the name of a clause is a string")),
    }
}

/// The variables that the guard and the body of an arm use, and do not bind themselves.
pub fn used_in(arm: &Arm) -> Vec<Ident> {
    arm.guard.iter().flat_map(|(_, guard)| free_names(guard)).chain(free_names(&arm.body)).collect()
}

/// The arm with `whole @` before its pattern, if the arm uses `whole`, the function's parameter for the phrase.
fn binding_whole(arm: &Arm, whole: &Ident) -> Arm {
    let pattern = &arm.pat;
    match used_in(arm).contains(whole) && !bound_by(pattern).contains(whole) {
        true => Arm { pat: parse_quote!(#whole @ #pattern), ..arm.clone() },
        false => arm.clone(),
    }
}

fn refuse_parameters_of_one_type(parameters: &[&PatType]) -> syn::Result<()> {
    for (position, parameter) in parameters.iter().enumerate() {
        if parameters[..position].iter().any(|earlier| text(&earlier.ty) == text(&parameter.ty)) {
            let message =
                "parameters are told apart by type, so this would get the value of the other: wrap it in a struct";
            return Err(Error::new(parameter.ty.span(), message));
        }
    }
    Ok(())
}

impl<'a> SemanticFunction<'a> {
    pub fn read(toolkit: &'a TokenStream, language: &'a Type, item: &'a ImplItemFn) -> syn::Result<Self> {
        let mut action = Action::Define;
        for attribute in item.attrs.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
            action = match attribute.path().get_ident() {
                Some(name) if name == "extend" => Action::Extend,
                Some(name) if name == "replace" => Action::Replace,
                _ => {
                    return Err(Error::new(
                        attribute.span(),
                        "a semantic function takes `#[extend]` or `#[replace]`, and an auxiliary one `#[notation]`",
                    ));
                }
            };
        }
        let (mut parameters, denotation) = signature_parts(&item.sig)?;
        if parameters.is_empty() {
            return Err(Error::new(item.sig.ident.span(), "a semantic function takes a phrase"));
        }
        let (phrase, body) = (parameters.remove(0), block_expression(&item.block.stmts));
        refuse_parameters_of_one_type(&parameters)?;
        let arms = match unwrapped(&body) {
            Expr::Match(cases)
                if let Some(whole) =
                    identifier(&cases.expr).filter(|name| pattern::whole(&phrase.pat).contains(name)) =>
            {
                cases.arms.iter().map(|arm| binding_whole(arm, whole)).collect()
            }
            body => {
                let whole = &phrase.pat;
                vec![parse_quote!(#whole => #body,)]
            }
        };
        Ok(Self { toolkit, language, item, action, phrase, parameters, denotation, arms })
    }
}
