//! Expands `#[semantics]`: a unit struct for each semantic function, and an `add_to` that adds each clause to a draft.

use super::auxiliary;
use crate::{
    notation::{
        group::{Action, SemanticFunction, clause_name},
        options::Options,
        types::parts,
    },
    run::{clauses::GroupContext, coverage::reachability_check, likely},
    show::{declarations::Declarations, equations::Typesetting, metavariables, terms::TermBuilder},
    sources::{
        ItemContext, elaboration::Elaboration, fields::name_fields_by_position, has_attribute, special::GroupFunction,
    },
    tokens::{allowances, fallbacks, hidden_name, toolkit},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, GenericArgument, ImplItem, ImplItemFn, ItemImpl, PathArguments, spanned::Spanned};

pub fn expand(group: &ItemImpl, context: &ItemContext) -> syn::Result<TokenStream> {
    let Some((_, equations, _)) = &group.trait_ else {
        return Err(Error::new(
            group.self_ty.span(),
            "write `impl Equations for …`, or `impl Equations<Language> for …`",
        ));
    };
    let language = match equations.segments.last().map(|segment| &segment.arguments) {
        Some(PathArguments::AngleBracketed(types))
            if let Some(GenericArgument::Type(language)) = types.args.first() =>
        {
            language
        }
        _ => &group.self_ty,
    };
    let (toolkit, draft) = (toolkit(), hidden_name("draft"));
    let (mut declarations, mut additions) = (TokenStream::new(), TokenStream::new());
    let items = group.items.iter().map(|item| match item.clone() {
        ImplItem::Fn(mut item) => {
            context.hide_false_comp(&mut item.sig);
            Ok(item)
        }
        _ => Err(Error::new(
            item.span(),
            "only semantic functions, and auxiliary ones marked `#[notation]`, belong here",
        )),
    });
    let items = items.collect::<syn::Result<Vec<_>>>()?;
    let is_auxiliary = |item: &&ImplItemFn| has_attribute(&item.attrs, "notation");
    let member = |item| {
        if is_auxiliary(&item) { GroupFunction::Auxiliary(item.sig.inputs.len()) } else { GroupFunction::Semantic }
    };
    let members: Vec<_> = items.iter().map(|item| (item.sig.ident.clone(), member(item))).collect();
    for item in items.iter().filter(is_auxiliary) {
        let group = auxiliary::Group { language, generics: &group.generics, members: &members };
        declarations.extend(auxiliary::expand_in_group(item, group, context)?);
    }
    let functions =
        items.iter().filter(|item| !is_auxiliary(item)).map(|item| SemanticFunction::read(&toolkit, language, item));
    let mut functions = functions.collect::<syn::Result<Vec<_>>>()?;
    for function in &mut functions {
        let mut elaboration = Elaboration::new(context, [&group.generics], &function.parameters);
        for arm in &mut function.arms {
            name_fields_by_position(&mut arm.pat, context);
            elaboration.right_side(Some(&arm.pat), &mut arm.body, function.denotation);
        }
    }
    let arms = functions.iter().flat_map(|function| &function.arms);
    let metavariables = arms.flat_map(|arm| metavariables::holes(context, &arm.pat)).map(|(name, _)| name).collect();
    let Options { included, style, others: attributes } = Options::read(&group.attrs)?;
    let terms = || {
        let mut terms =
            TermBuilder { has_brackets: true, ..TermBuilder::new(context.clone()) }.with_generics(&group.generics);
        // A type that the group includes is what a type parameter of the other groups stands for.
        terms.generics.extend(included.iter().filter_map(|kind| Some(parts(kind)?.0)));
        terms
    };
    let typesetting = Typesetting { phrases: terms(), meanings: terms(), metavariables };
    let mut listed = Declarations::new(&toolkit, context);
    let likely = likely::choose(&functions);
    let marks = likely.iter().map(|clause| &clause.mark);
    let surroundings = GroupContext { draft: &draft, context, likely: &likely, members: &members };
    for function in &functions {
        if function.action == Action::Define {
            listed.push(
                (context.module(), 0),
                &function.item.sig.ident.to_string(),
                "",
                function.signature(&typesetting),
            );
            declarations.extend(function.declaration(group, context));
            additions.extend(function.exhaustiveness_check());
        }
        if function.action != Action::Replace {
            additions.extend(reachability_check(&function.arms));
        }
        let mut names = Vec::new();
        for arm in &function.arms {
            let name = clause_name(arm)?;
            if names.contains(&name) {
                let message = format!("there is already a clause `{name}`: tell them apart with `#[name = \"…\"]`");
                return Err(Error::new(arm.pat.span(), message));
            }
            let equation =
                |body: &Expr, fixed_point: Option<&str>| function.equation(arm, &name, body, &typesetting, fixed_point);
            additions.extend(function.clause_addition(arm, &name, surroundings, equation)?);
            names.push(name);
        }
    }
    typesetting.meanings.mention_bounds(&group.generics);
    listed.follow(typesetting.phrases.mentions.take(), typesetting.meanings.mentions.take());
    let (listed, style, name, allowances) = (listed.declared_to(&draft), style.iter(), &group.self_ty, allowances());
    let ((parameters, _, bounds), fallbacks) = (group.generics.split_for_impl(), fallbacks());
    Ok(quote! {
        #declarations

        #(#attributes)*
        impl #parameters #equations for #name #bounds {
            #allowances
            fn add_to(
                #draft: &mut #toolkit::expansion::Draft<#language>,
            ) -> ::core::result::Result<(), #toolkit::DefinitionError> {
                #fallbacks
                #[allow(unused_imports)]
                use #toolkit::expansion::{AppliedAtOnce as _, BarePhrase as _};
                #(#draft.include::<#included>()?;)*
                #(#draft.show_in(#toolkit::EquationStyle::#style);)*
                #(let #marks = #toolkit::expansion::Likely::CLAUSE;)*
                #additions
                #listed
                ::core::result::Result::Ok(())
            }
        }
    })
}
