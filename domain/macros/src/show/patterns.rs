//! Shows patterns and constructors, both those of domains and those of abstract syntax.

use super::{
    domains,
    forms::{self, Piece},
    templates::{self, Field},
    terms::{TermBuilder, applied, infix, literal, sequence},
    types::KnownType,
};
use crate::{
    notation::{
        constructors::only_field,
        scoping::{bound_by, is_variable},
        spelling,
    },
    sources::{FoundItem, has_attribute, index::Namespace, is_type, segments},
};
use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Pat};

/// Whether a pattern is `rest @ ..`.
fn is_named_rest(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) if matches!(**inner, Pat::Rest(_)))
}

impl TermBuilder {
    /// The term for a pattern whose variables are in scope already.
    pub fn pattern(&self, pattern: &Pat) -> TokenStream {
        let all =
            |patterns: &mut dyn Iterator<Item = &Pat>| patterns.map(|inner| self.pattern(inner)).collect::<Vec<_>>();
        match pattern {
            Pat::Type(syn::PatType { pat, .. })
            | Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => self.pattern(pat),
            Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) if !matches!(**inner, Pat::Rest(_)) => {
                infix("@", [self.variable(ident).unwrap_or(quote!(Symbol("_"))), self.pattern(inner)])
            }
            Pat::Ident(name) if is_variable(&name.ident) => self.variable(&name.ident).unwrap_or(quote!(Symbol("_"))),
            Pat::Ident(constant) => self.constructed(&constant.ident.clone().into(), Vec::new()),
            Pat::Path(constant) => self.constructed(&constant.path, Vec::new()),
            Pat::TupleStruct(syn::PatTupleStruct { path, .. }) if self.has_template(path) => {
                let phrase = self.phrase_pattern(pattern, &bound_by(pattern));
                quote!(Brackets("", &#phrase))
            }
            Pat::TupleStruct(form) => self.constructed(&form.path, all(&mut form.elems.iter())),
            Pat::Tuple(tuple) => sequence(all(&mut tuple.elems.iter())),
            Pat::Slice(items) => match items.elems.iter().position(is_named_rest) {
                Some(position) => {
                    let items = all(&mut items.elems.iter());
                    let listed = |items: &[TokenStream]| (!items.is_empty()).then(|| quote!(Sequence(&[#(#items),*])));
                    let parts =
                        [listed(&items[..position]), Some(items[position].clone()), listed(&items[position + 1..])];
                    domains::joined("§", parts.into_iter().flatten())
                }
                None => sequence(all(&mut items.elems.iter())),
            },
            Pat::Or(cases) => domains::joined("or", all(&mut cases.cases.iter())),
            Pat::Wild(_) => quote!(Symbol("_")),
            Pat::Rest(_) => quote!(Symbol("…")),
            Pat::Lit(value) => literal(value),
            other => self.rust_pattern(other),
        }
    }

    /// Whether a constructor of abstract syntax has `#[written(…)]`.
    fn has_template(&self, constructor: &syn::Path) -> bool {
        let variant = self.context.find(&segments(constructor), Namespace::Values).and_then(|found| found.variant);
        variant.is_some_and(|variant| has_attribute(&variant.attrs, "written"))
    }

    /// The pattern of a clause, as the phrase is written. The `name` in `name @ form` is shown only if among the
    /// `used`.
    pub fn phrase_pattern(&self, pattern: &Pat, used: &[Ident]) -> TokenStream {
        let all = |patterns: &mut dyn Iterator<Item = &Pat>| {
            patterns.map(|inner| self.phrase_pattern(inner, used)).collect::<Vec<_>>()
        };
        match pattern {
            Pat::Paren(inner) => self.phrase_pattern(&inner.pat, used),
            _ if let Some((Pat::Wild(_), sort)) = self.leaf(pattern) => sort,
            Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) if !matches!(**inner, Pat::Rest(_)) => {
                let (name, form) =
                    (self.variable(ident).filter(|_| used.contains(ident)), self.phrase_pattern(inner, used));
                name.into_iter().fold(form, |form, name| infix("@", [name, form]))
            }
            Pat::Ident(constant) if !is_variable(&constant.ident) => {
                self.form(&constant.ident.clone().into(), Vec::new())
            }
            Pat::Path(constant) => self.form(&constant.path, Vec::new()),
            Pat::TupleStruct(form) => {
                let skipped = form.elems.iter().position(|field| matches!(field, Pat::Rest(_)));
                self.form_with_rest(
                    &form.path,
                    form.elems.iter().map(|field| self.field(field, used)).collect(),
                    skipped,
                )
            }
            // Only the declaration tells the order of the fields.
            Pat::Struct(syn::PatStruct { path, fields, rest: None, .. }) if self.constructor(path).is_some() => {
                self.form_with_rest(path, fields.iter().map(|field| self.field(&field.pat, used)).collect(), None)
            }
            Pat::Slice(items) => forms::spaced(all(&mut items.elems.iter())),
            Pat::Lit(syn::ExprLit { lit: syn::Lit::Str(name), .. }) => quote!(Keyword(#name)),
            _ => self.pattern(pattern),
        }
    }

    fn field(&self, pattern: &Pat, used: &[Ident]) -> Field {
        let items = |items: &mut dyn Iterator<Item = &Pat>| {
            Field::Items(items.map(|item| self.phrase_pattern(item, used)).collect())
        };
        match pattern {
            Pat::Slice(list) => items(&mut list.elems.iter()),
            Pat::TupleStruct(some) if some.path.is_ident("Some") => items(&mut some.elems.iter()),
            Pat::Ident(none) if none.ident == "None" => Field::Items(Vec::new()),
            _ => Field::Whole(self.phrase_pattern(pattern, used)),
        }
    }

    /// The field and its sort, if `pattern` is a form that is written as just that field, with no metavariable.
    pub fn leaf<'a>(&self, pattern: &'a Pat) -> Option<(&'a Pat, TokenStream)> {
        let Pat::TupleStruct(form) = pattern else { return None };
        let found =
            self.context.find(&segments(&form.path), Namespace::Values).filter(|found| found.variant.is_some())?;
        let (rust_type, field) = (only_field(forms::constructor(&found)?.1)?, form.elems.first()?);
        let is_open = matches!(field, Pat::Wild(_)) || matches!(field, Pat::Ident(name) if is_variable(&name.ident));
        (is_open && matches!(forms::form(&found)?[..], [Piece::Hole(None)])).then(|| (field, self.sort(rust_type)))
    }

    /// `a ∈ integer` for each [`leaf`](Self::leaf) inside `pattern`, which would otherwise seem to match any phrase.
    pub fn conditions_inside(&self, pattern: &Pat) -> Vec<TokenStream> {
        let parts: Vec<&Pat> = match pattern {
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => return self.conditions_inside(inner),
            Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) | Pat::Slice(syn::PatSlice { elems, .. }) => {
                elems.iter().collect()
            }
            Pat::Struct(form) => form.fields.iter().map(|field| &*field.pat).collect(),
            _ => Vec::new(),
        };
        parts
            .into_iter()
            .flat_map(|part| self.condition(part).into_iter().chain(self.conditions_inside(part)))
            .collect()
    }

    /// The side condition `a ∈ integer`, if `pattern` is a [`leaf`](Self::leaf) with a variable.
    pub fn condition(&self, pattern: &Pat) -> Option<TokenStream> {
        let (field @ Pat::Ident(_), sort) = self.leaf(pattern)? else { return None };
        Some(infix("∈", [self.pattern(field), sort]))
    }

    /// A constructor of abstract syntax, applied to `fields`.
    pub fn form(&self, constructor: &syn::Path, fields: Vec<TokenStream>) -> TokenStream {
        self.form_with_rest(constructor, fields.into_iter().map(Field::Whole).collect(), None)
    }

    fn constructor(&self, path: &syn::Path) -> Option<FoundItem> {
        let path = segments(path);
        let with_named_fields = || self.context.find(&path, Namespace::Types).filter(|found| found.fields().is_some());
        self.context.find(&path, Namespace::Values).or_else(with_named_fields)
    }

    /// As [`form`](Self::form), where the field at `rest` is `..`, and stands for all the fields that are left out.
    fn form_with_rest(&self, constructor: &syn::Path, mut fields: Vec<Field>, rest: Option<usize>) -> TokenStream {
        let mut path = segments(constructor);
        let found = self.constructor(constructor);
        let pieces = found.as_ref().and_then(forms::form);
        if let Some((position, (_, all))) = rest.zip(found.as_ref().and_then(forms::constructor)) {
            let left_out = (all.len() + 1).saturating_sub(fields.len());
            fields.splice(position..=position, vec![Field::Whole(quote!(Symbol("…"))); left_out]);
        }
        let by_template = found.as_ref().and_then(|found| templates::filled(&templates::forms_of(found), &fields));
        found.into_iter().for_each(|found| self.mention(found));
        if let Some(form) = by_template {
            return form;
        }
        let whole = |field| match field {
            Field::Whole(term) => term,
            Field::Items(items) => forms::spaced(items),
        };
        let fields: Vec<_> = fields.into_iter().map(whole).collect();
        let pieces = pieces.unwrap_or_else(|| forms::prefixed(path.pop(), &vec![false; fields.len()]));
        forms::filled(&pieces, |position, _| fields.get(position).cloned().unwrap_or(quote!(Symbol("…"))))
    }

    /// A constructor of a domain, applied to `fields`.
    pub fn constructed(&self, constructor: &syn::Path, fields: Vec<TokenStream>) -> TokenStream {
        let path = segments(constructor);
        let Some(found) = self.context.find(&path, Namespace::Values) else {
            return match path.last() {
                _ if fields.is_empty() => self.undeclared_constant(&path),
                Some(name) if name == "Some" => applied(quote!(Constant("some")), fields),
                name => applied(quote!(Domain(#name)), fields),
            };
        };
        self.mention(found.clone());
        let (name, constant) = (found.constructor_name(), spelling::element(&found.constructor_name()));
        match (&found.variant, &fields[..]) {
            (_, []) => quote!(Constant(#constant)),
            (None, [only]) => only.clone(),
            (None, _) => sequence(fields),
            // The equation of a sum has no tags, so a pattern names the summand.
            (Some(variant), [_]) if self.is_injected(&found, variant) => applied(self.summand(&found, variant), fields),
            (Some(_), _) => applied(quote!(Domain(#name)), fields),
        }
    }

    /// A `const`, or a variant from another crate. A name in capitals is shown in lower case if that is safe.
    fn undeclared_constant(&self, path: &[String]) -> TokenStream {
        let [before @ .., name] = path else { return quote!(Unit) };
        let is_in_capitals = name.is_ascii() && name.len() > 1 && !name.contains(char::is_lowercase);
        let shown =
            match before.last().filter(|owner| is_type(owner)).map(|owner| (owner, self.resolve_type_name(before))) {
                _ if !is_in_capitals => spelling::element(name),
                // A document adds a prime to tell apart two such constants of the same name.
                Some((owner, KnownType::Declared(..))) => {
                    return self.member(&name.to_lowercase(), &format!("constant of {owner}"));
                }
                // Only its type tells `u8::MAX` from `i8::MAX`.
                Some((owner, known)) if known.name() != "Loc" => format!("{owner}::{name}"),
                _ if self.has_constructor_like(name) => name.clone(),
                _ => spelling::constant(name),
            };
        quote!(Constant(#shown))
    }

    /// Whether `NULL` in lower case would be taken for a `Null` or a `null` that is in scope.
    fn has_constructor_like(&self, name: &str) -> bool {
        let is_declared = |name: String| self.context.unrecorded().find(&[name], Namespace::Values).is_some();
        is_declared(name.to_upper_camel_case()) || is_declared(name.to_lowercase())
    }
}
