//! Describes what each clause's pattern matches, so that no clause is silently hidden by another clause.

use crate::{
    notation::pattern::{Shape, shape},
    tokens::{hidden_name, respanned, text, toolkit},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Arm, Pat, spanned::Spanned};

/// A pattern without its variables. A sequence is `first : rest` or `[]`.
enum Outline {
    Anything,
    Form(Vec<String>, Vec<Outline>),
}

/// The outline of a pattern. `is_exact` becomes false if the outline omits a part that could fail to match.
fn outline(pattern: &Pat, is_exact: &mut bool) -> Outline {
    match shape(pattern) {
        Ok(Shape::Variable(_, Some(inner))) => outline(inner, is_exact),
        Ok(Shape::Literal(literal)) => Outline::Form(vec![text(literal)], Vec::new()),
        Ok(Shape::Constructor(path, fields)) => {
            let fields = fields.unwrap_or_default();
            let rest = fields.iter().position(|field| matches!(field, Pat::Rest(_))).unwrap_or(fields.len());
            *is_exact &= rest + 1 >= fields.len();
            let steps = path.segments.iter().map(|step| step.ident.to_string()).collect();
            Outline::Form(steps, fields[..rest].iter().map(|field| outline(field, is_exact)).collect())
        }
        Ok(Shape::Sequence(first, rest)) => {
            let end = rest.map_or(Outline::Form(vec!["[]".to_owned()], Vec::new()), |_| Outline::Anything);
            let prefix = |rest, item: &Pat| Outline::Form(vec![":".to_owned()], vec![outline(item, is_exact), rest]);
            first.into_iter().rev().fold(end, prefix)
        }
        _ => Outline::Anything,
    }
}

impl Outline {
    /// The outline as a `Shape`. Two groups may import a constructor differently, so only the path's last name is kept.
    fn value(&self, shape_type: &TokenStream) -> TokenStream {
        let Self::Form(path, fields) = self else { return quote!(#shape_type::Anything) };
        let (tag, fields) = (path.last(), fields.iter().map(|field| field.value(shape_type)));
        quote!(#shape_type::Form(#tag, &[#(#fields),*]))
    }

    /// The outline as a Rust pattern over `Shape`s.
    fn pattern(&self, shape_type: &TokenStream) -> TokenStream {
        let Self::Form(path, fields) = self else { return quote!(_) };
        let known = fields.iter().rposition(|field| matches!(field, Self::Form(..))).map_or(0, |last| last + 1);
        let (tag, fields) = (path.join("::"), fields[..known].iter().map(|field| field.pattern(shape_type)));
        quote!(#shape_type::Form(#tag, [#(#fields,)* ..]))
    }
}

/// The `Pattern` of a clause, by which an extension's clauses find their place.
pub fn pattern_of(arm: &Arm) -> TokenStream {
    let (toolkit, mut is_total) = (toolkit(), arm.guard.is_none());
    let shape = outline(&arm.pat, &mut is_total).value(&quote!(#toolkit::expansion::Shape));
    quote!(#toolkit::expansion::Pattern { shape: #shape, is_total: #is_total })
}

/// Code that is never run, in which Rust warns of a clause that the earlier clauses leave nothing for.
pub fn reachability_check(arms: &[Arm]) -> TokenStream {
    let (toolkit, subject) = (toolkit(), hidden_name("shape"));
    let shape_type = quote!(#toolkit::expansion::Shape);
    let arms = arms.iter().map(|arm| {
        let mut is_total = arm.guard.is_none();
        let pattern = respanned(&outline(&arm.pat, &mut is_total).pattern(&shape_type), arm.pat.span());
        let guard = (!is_total).then(|| quote!(if true));
        quote_spanned!(arm.pat.span()=> #pattern #guard => (),)
    });
    quote! {
        #[allow(clippy::single_match, clippy::match_single_binding)]
        let _ = |#subject: #shape_type| match #subject { #(#arms)* #[allow(unreachable_patterns)] _ => () };
    }
}
