//! The patterns of clauses: their forms and their names.

use super::scoping::is_variable;
use quote::ToTokens;
use syn::{Error, Ident, Lit, Pat, Path, spanned::Spanned};

/// The forms of pattern that a clause may use.
pub enum Shape<'a> {
    /// `_` or `..`.
    Anything,
    /// A variable, with the pattern after any `@`.
    Variable(&'a Ident, Option<&'a Pat>),
    Literal(&'a Lit),
    /// A constructor, with the patterns of its fields. A constant has `None`.
    Constructor(Path, Option<Vec<&'a Pat>>),
    /// The first phrases of a sequence, and the pattern for the rest if there may be more.
    Sequence(Vec<&'a Pat>, Option<&'a Pat>),
}

/// Whether a pattern is `..` or `rest @ ..`.
pub fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => binding.subpat.as_ref().is_some_and(|(_, inner)| is_rest(inner)),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

/// The form of a pattern, or an error if a clause may not use that form.
pub fn shape(pattern: &Pat) -> syn::Result<Shape<'_>> {
    Ok(match pattern {
        Pat::Wild(_) | Pat::Rest(_) => Shape::Anything,
        Pat::Paren(inner) => shape(&inner.pat)?,
        Pat::Ident(binding) if is_variable(&binding.ident) => {
            Shape::Variable(&binding.ident, binding.subpat.as_ref().map(|(_, inner)| &**inner))
        }
        Pat::Ident(constant) => Shape::Constructor(constant.ident.clone().into(), None),
        Pat::Path(constant) => Shape::Constructor(constant.path.clone(), None),
        Pat::TupleStruct(form) => Shape::Constructor(form.path.clone(), Some(form.elems.iter().collect())),
        Pat::Struct(form) => {
            Shape::Constructor(form.path.clone(), Some(form.fields.iter().map(|field| &*field.pat).collect()))
        }
        Pat::Lit(literal) => Shape::Literal(&literal.lit),
        Pat::Slice(sequence) => {
            let mut first: Vec<_> = sequence.elems.iter().collect();
            let rest = first.pop_if(|last| is_rest(last));
            if let Some(early) = first.iter().find(|item| is_rest(item)) {
                return Err(Error::new(early.span(), "`..` must come last in a sequence of phrases"));
            }
            Shape::Sequence(first, rest)
        }
        _ => {
            let message = "a clause matches one form: a constructor, a sequence, a literal or a variable";
            return Err(Error::new(pattern.span(), message));
        }
    })
}

fn matches_anything(pattern: &Pat) -> bool {
    match shape(pattern) {
        Ok(Shape::Anything | Shape::Variable(_, None)) => true,
        Ok(Shape::Variable(_, Some(inner))) => matches_anything(inner),
        _ => false,
    }
}

/// The name of a clause: its pattern without the variables.
pub fn name(pattern: &Pat) -> syn::Result<String> {
    let names = |patterns: Vec<&Pat>| patterns.into_iter().map(name).collect::<syn::Result<Vec<_>>>();
    Ok(match shape(pattern)? {
        Shape::Anything | Shape::Variable(_, None) => "_".to_owned(),
        Shape::Variable(_, Some(inner)) => name(inner)?,
        Shape::Literal(Lit::Str(text)) => text.value(),
        Shape::Literal(literal) => literal.to_token_stream().to_string(),
        Shape::Constructor(path, fields) => {
            let tag = path.segments.last().map_or_else(String::new, |segment| segment.ident.to_string());
            match fields.filter(|fields| !fields.iter().all(|field| matches_anything(field))) {
                Some(fields) => format!("{tag}({})", names(fields)?.join(", ")),
                None => tag,
            }
        }
        Shape::Sequence(first, rest) => {
            let items: Vec<_> = names(first)?.into_iter().chain(rest.map(|_| "..".to_owned())).collect();
            format!("[{}]", items.join(", "))
        }
    })
}

/// The variables that a pattern binds to the whole phrase.
pub fn whole(pattern: &Pat) -> Vec<&Ident> {
    let Ok(Shape::Variable(name, inner)) = shape(pattern) else { return Vec::new() };
    [name].into_iter().chain(inner.into_iter().flat_map(whole)).collect()
}
