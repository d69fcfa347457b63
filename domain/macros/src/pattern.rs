//! The patterns of clauses: their names, and matching through phrases at any depth.

use crate::{hidden, variables::is_variable};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Ident, Lit, Pat, Path, parse_quote, spanned::Spanned};

/// The forms of pattern that a clause may use.
enum Shape<'a> {
    Anything,
    Variable(&'a Ident, Option<&'a Pat>),
    Literal(&'a Lit),
    /// A constructor, with its fields unless it is a constant.
    Constructor(Path, Option<Vec<&'a Pat>>),
    /// The first phrases of a sequence, and the pattern for the rest if there may be more.
    Sequence(Vec<&'a Pat>, Option<&'a Pat>),
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => binding.subpat.as_ref().is_some_and(|(_, inner)| is_rest(inner)),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

fn shape(pattern: &Pat) -> syn::Result<Shape<'_>> {
    Ok(match pattern {
        Pat::Wild(_) | Pat::Rest(_) => Shape::Anything,
        Pat::Paren(inner) => shape(&inner.pat)?,
        Pat::Ident(binding) if is_variable(&binding.ident) => {
            Shape::Variable(&binding.ident, binding.subpat.as_ref().map(|(_, inner)| &**inner))
        }
        Pat::Ident(constant) => Shape::Constructor(constant.ident.clone().into(), None),
        Pat::Path(constant) => Shape::Constructor(constant.path.clone(), None),
        Pat::TupleStruct(form) => Shape::Constructor(form.path.clone(), Some(form.elems.iter().collect())),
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

/// The pattern cut down to its outermost constructor, so that Rust can check that none is missing.
pub fn shallow(pattern: &Pat) -> Option<TokenStream> {
    match shape(pattern).ok()? {
        Shape::Variable(_, inner) => shallow(inner?),
        Shape::Constructor(path, None) => Some(path.into_token_stream()),
        Shape::Constructor(path, Some(_)) => Some(quote_spanned!(pattern.span()=> #path(..))),
        _ => None,
    }
}

/// Statements that bind the pattern's variables to references into `subject`, or return `None`.
pub fn matcher(pattern: &Pat, subject: &Ident) -> syn::Result<TokenStream> {
    let (span, fail) = (pattern.span(), quote!(return ::core::option::Option::None));
    let part = |index: usize| hidden(&format!("{subject}_{index}").replacen("__", "", 1));
    Ok(match shape(pattern)? {
        Shape::Anything => TokenStream::new(),
        Shape::Variable(name, inner) => {
            let inner = inner.map(|inner| matcher(inner, subject)).transpose()?;
            quote!(let #name = #subject; #inner)
        }
        Shape::Literal(literal) => quote_spanned!(span=> let #literal = *#subject else { #fail };),
        Shape::Constructor(path, None) => {
            // With `::<>` a name that is misspelt or not imported is an error, and not a variable that matches all.
            let mark = path.get_ident().map(|_| quote_spanned!(span=> ::<>));
            quote_spanned!(span=> let ::core::option::Option::Some(#path #mark) = #subject.form() else { #fail };)
        }
        Shape::Constructor(path, Some(fields)) => {
            let (mut parts, mut inner) = (Vec::<Pat>::new(), TokenStream::new());
            for (index, field) in fields.into_iter().enumerate() {
                let name = part(index);
                parts.push(if matches!(field, Pat::Rest(_)) { field.clone() } else { parse_quote!(#name) });
                inner.extend(matcher(field, &name)?);
            }
            quote_spanned! {span=>
                let ::core::option::Option::Some(#path(#(#parts),*)) = #subject.form() else { #fail };
                #inner
            }
        }
        Shape::Sequence(first, rest) => {
            let (mut statements, mut remaining) = (TokenStream::new(), subject.clone());
            for (index, item) in first.into_iter().enumerate() {
                let (name, after) = (part(2 * index), part(2 * index + 1));
                let inner = matcher(item, &name)?;
                statements.extend(quote_spanned!(span=> let (#name, #after) = #remaining.split()?; #inner));
                remaining = after;
            }
            statements.extend(match rest {
                Some(rest) => matcher(rest, &remaining)?,
                None => quote_spanned!(span=> if #remaining.split().is_some() { #fail }),
            });
            statements
        }
    })
}
