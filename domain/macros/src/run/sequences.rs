//! Lowers patterns such as `[x, y, rest @ ..]` in a `match` on a `Seq`, a `List` or `Phrases`.
//!
//! The patterns stay Rust's, so the compiler still checks that they cover every case. The subject is opened instead,
//! by its type: a sequence becomes a slice of its first elements, and an array or a slice stays as it is. Each arm then
//! turns its variables back into elements and sequences.

use super::{branches::ChoiceOf, lower::Lowering, scope::Scope};
use crate::{
    notation::{
        pattern::is_rest,
        scoping::{bound_by, is_variable},
        variables::{Usage, free_names, identifier, usage_under},
    },
    tokens::{end_of, hidden_name, located_at, mentions},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Arm, Expr, ExprMatch, Ident, Pat, PatIdent,
    spanned::Spanned,
    visit_mut::{self, VisitMut},
};

/// What a variable of a pattern is bound to, with the number of the variable's column.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Element(usize),
    Sequence(usize),
    /// Something in a column that has no sequence.
    Other,
}

/// A `match` with patterns of sequences. Its columns are the components of its subject, or else just the subject.
pub struct SequenceMatch {
    is_tuple: bool,
    /// For each column of sequences, how many elements tell its patterns apart.
    reaches: Vec<Option<usize>>,
    /// The variables of each arm.
    variables: Vec<Vec<(Ident, Role)>>,
}

/// An arm whose guard and body are plain Rust already.
pub struct LoweredArm<'a> {
    pub written: &'a Arm,
    pub guard: Option<TokenStream>,
    pub body: TokenStream,
}

/// The sides of `p | q`, or else just the pattern.
fn alternatives(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(cases) => cases.cases.iter().flat_map(alternatives).collect(),
        Pat::Paren(inner) => alternatives(&inner.pat),
        _ => vec![pattern],
    }
}

/// How many elements must be looked at to tell whether `pattern` matches, if that is a pattern of sequences.
fn reach(pattern: &Pat) -> Option<usize> {
    let of_alternative = |alternative: &Pat| match alternative {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => reach(inner),
        Pat::Slice(sequence) if sequence.elems.iter().rev().skip(1).any(is_rest) => Some(usize::MAX),
        Pat::Slice(sequence) => Some(sequence.elems.len() + 1),
        _ => None,
    };
    alternatives(pattern).into_iter().filter_map(of_alternative).max()
}

/// Adds the variables of a pattern in a column of sequences. Returns `None` if the pattern could not match a `Seq`.
fn add_variables(pattern: &Pat, column: usize, variables: &mut Vec<(Ident, Role)>) -> Option<()> {
    alternatives(pattern).into_iter().try_for_each(|alternative| match alternative {
        Pat::Wild(_) | Pat::Rest(_) => Some(()),
        Pat::Ident(whole) if is_variable(&whole.ident) => {
            variables.push((whole.ident.clone(), Role::Sequence(column)));
            whole.subpat.iter().try_for_each(|(_, inner)| add_variables(inner, column, variables))
        }
        Pat::Slice(sequence) => sequence.elems.iter().try_for_each(|item| {
            if is_rest(item) {
                return add_variables(item, column, variables);
            }
            variables.extend(bound_by(item).into_iter().map(|name| (name, Role::Element(column))));
            Some(())
        }),
        _ => None,
    })
}

/// The patterns of an arm, column by column, for each of its alternatives.
fn rows(arm: &Arm, is_tuple: bool) -> Option<Vec<Vec<&Pat>>> {
    let row = |alternative| match (alternative, is_tuple) {
        (_, false) => Some(vec![alternative]),
        (&Pat::Wild(_), _) => Some(Vec::new()),
        (Pat::Tuple(tuple), _) if !tuple.elems.iter().any(is_rest) => Some(tuple.elems.iter().collect()),
        _ => None,
    };
    alternatives(&arm.pat).into_iter().map(row).collect()
}

/// Whether the lowering makes `subject` a value. Any other subject is a place or a reference, and is left to Rust.
fn is_value(subject: &Expr, scope: &Scope) -> bool {
    let is_held = |part: &Expr| identifier(part).is_some_and(|name| scope.ownership(name).is_some());
    match subject {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => is_value(expr, scope),
        Expr::Index(index) => is_held(&index.expr) && !matches!(*index.index, Expr::Range(_)),
        Expr::Field(field) => is_held(&field.base),
        Expr::Path(_) => is_held(subject),
        _ => !matches!(subject, Expr::Unary(_) | Expr::Reference(_) | Expr::Array(_)),
    }
}

impl SequenceMatch {
    /// The columns and variables of `arms`, or `None` if no column has a pattern of sequences.
    fn read(arms: &[Arm]) -> Option<Self> {
        let is_tuple = arms.iter().all(|arm| reach(&arm.pat).is_none());
        let rows: Vec<_> = arms.iter().map(|arm| rows(arm, is_tuple)).collect::<Option<_>>()?;
        let width = rows.iter().flatten().map(Vec::len).max()?;
        let of_column = |column| rows.iter().flatten().filter_map(|row| reach(row.get(column).copied()?)).max();
        let reaches: Vec<_> = (0..width).map(of_column).collect();
        reaches.iter().flatten().next()?;
        let variables = rows.iter().map(|rows| Self::variables_in(rows, &reaches)).collect::<Option<_>>()?;
        Some(Self { is_tuple, reaches, variables })
    }

    /// The variables of an arm with their roles, or `None` if two alternatives give a variable different roles.
    fn variables_in(rows: &[Vec<&Pat>], reaches: &[Option<usize>]) -> Option<Vec<(Ident, Role)>> {
        let mut all = Vec::new();
        for (column, pattern) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            match reaches[column] {
                Some(_) => add_variables(pattern, column, &mut all)?,
                None => all.extend(bound_by(pattern).into_iter().map(|name| (name, Role::Other))),
            }
        }
        let mut distinct: Vec<(Ident, Role)> = Vec::new();
        for (name, role) in all {
            match distinct.iter().find(|(known, _)| *known == name) {
                Some((_, known)) if *known != role => return None,
                Some(_) => {}
                None => distinct.push((name, role)),
            }
        }
        Some(distinct)
    }

    /// An arm that first turns its variables from parts of a slice back into elements and sequences.
    fn arm(variables: &[(Ident, Role)], LoweredArm { written, guard, body }: &LoweredArm) -> TokenStream {
        let in_guard: Vec<_> = written.guard.iter().flat_map(|(_, guard)| free_names(guard)).collect();
        let (mut pattern, mut for_guard, mut for_body) = (written.pat.clone(), Vec::new(), Vec::new());
        for (name, role) in variables {
            let (opened, method) = match *role {
                Role::Element(column) => (opened(column), quote!(element)),
                Role::Sequence(column) => (opened(column), quote!(sequence)),
                Role::Other => continue,
            };
            let mut binding = MutRemover { name, was: None };
            binding.visit_pat_mut(&mut pattern);
            let mutability = binding.was;
            for_body.push(quote!(let #mutability #name = #opened.#method(#name);));
            if in_guard.contains(name) {
                for_guard.push(quote!(let #name = #opened.#method(::core::clone::Clone::clone(&#name));));
            }
        }
        let guard = guard.as_ref().map(|guard| quote!(if { #(#for_guard)* #guard }));
        // Rust suggests a missing arm just after the last, so each must end where the user's does.
        quote_spanned!(end_of(&written.body)=> #pattern #guard => { #(#for_body)* #body },)
    }
}

/// Takes `mut` off a variable, since a pattern on a slice cannot bind by `mut`.
struct MutRemover<'a> {
    name: &'a Ident,
    /// The `mut` that was taken off.
    was: Option<syn::Token![mut]>,
}

impl VisitMut for MutRemover<'_> {
    fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
        if binding.ident == *self.name {
            self.was = binding.mutability.take();
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}

/// The variable that holds the opened sequence of a column.
fn opened(column: usize) -> Ident {
    hidden_name(&format!("opened{column}"))
}

impl Lowering {
    /// The `match` as a match on sequences. `None` if no pattern is of sequences, or if a form needs plain Rust.
    pub fn as_sequence_match(&self, cases: &ExprMatch, scope: &Scope) -> Option<SequenceMatch> {
        let sequences = SequenceMatch::read(&cases.arms)?;
        // A guard sees clones of the variables, and a mutable borrow cannot be cloned.
        let is_plain = |guard: &Expr| {
            self.mutable_variables.covers(&cases.expr) || mentions(guard.to_token_stream(), &|word| word == "let")
        };
        let has_plain_guard = cases.arms.iter().filter_map(|arm| arm.guard.as_ref()).any(|(_, guard)| is_plain(guard));
        let borrows = usage_under(cases.arms.iter().map(|arm| &arm.pat)) != Usage::Value;
        (is_value(&cases.expr, scope) && !borrows && !has_plain_guard).then_some(sequences)
    }

    /// Lowers the whole `match`. The result is ⊥ if any sequence that the patterns take apart is ⊥.
    pub fn match_sequences(
        &self,
        SequenceMatch { is_tuple, reaches, variables }: &SequenceMatch,
        subject: &TokenStream,
        arms: &[LoweredArm],
        between: ChoiceOf,
    ) -> TokenStream {
        let (toolkit, [reason, domain, machine, here]) =
            (&self.toolkit, ["reason", "domain", "machine", "here"].map(hidden_name));
        let together = |parts: &[TokenStream]| if *is_tuple { quote!((#(#parts,)*)) } else { quote!(#(#parts)*) };
        let parts: Vec<_> =
            (0..reaches.len()).map(|column| hidden_name(&format!("column{column}")).into_token_stream()).collect();
        let view = |(column, part): (usize, &TokenStream)| match (reaches[column], opened(column)) {
            (Some(_), opened) => quote!(#opened.view(#part)),
            (None, _) => part.clone(),
        };
        let views = together(&parts.iter().enumerate().map(view).collect::<Vec<_>>());
        // An arm that is missing is then reported at the user's subject.
        let views = located_at(&views, subject.span());
        let arms = variables.iter().zip(arms).map(|(variables, arm)| SequenceMatch::arm(variables, arm));
        let mut code = quote_spanned!(subject.span()=> match #views { #(#arms)* });

        let (start, undefined) = match between {
            ChoiceOf::Values => (
                quote!(let #domain = #toolkit::expansion::DomainOf::unknown();),
                // The arm that is never taken tells Rust the domain, before the next arm asks whether the domain has a
                // ⊥.
                quote! {
                    ::core::option::Option::Some(_) if false => #domain.never(),
                    ::core::option::Option::Some(#reason) => #toolkit::expansion::Unmatched(#reason, #domain).denotation(),
                },
            ),
            ChoiceOf::Computations => (
                TokenStream::new(),
                quote! {
                    ::core::option::Option::Some(#reason) => #toolkit::Computation::run_in_notation(
                        #toolkit::expansion::Undefined::<#toolkit::Lifted<_>>::denotation(#reason), #machine, #here,
                    ),
                },
            ),
        };
        for (column, reach) in reaches.iter().enumerate().rev() {
            let Some(reach) = reach else { continue };
            let reach = if *reach == usize::MAX { quote!(::core::primitive::usize::MAX) } else { quote!(#reach) };
            let (part, opened) = (&parts[column], opened(column));
            code = quote! {
                match #toolkit::expansion::Subject(#part).open(#reach) {
                    (#part, #opened) => match #opened.undefined() { ::core::option::Option::None => #code, #undefined }
                }
            };
        }
        let parts = together(&parts);
        quote!({ #start match #subject { #parts => #code } })
    }
}
