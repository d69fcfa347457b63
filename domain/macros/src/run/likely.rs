//! Which clauses of a group run in line, where another waits for the value of a subphrase.

use super::brackets::Staged;
use crate::{
    notation::{
        group::SemanticFunction,
        pattern::{Shape, shape},
        scoping::bound_by,
        shapes::{as_brackets, as_then, bare, is_pure},
        types::is_written,
        variables::{Descend, Usage, free, walk},
    },
    tokens::hidden,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Arm, Expr, Ident};

/// Each is copied to every place that waits for its function, which takes time to compile.
const MOST_LEAVES: usize = 2;
const MOST_LISTS: usize = 2;

/// A small clause that a run is likely to apply often.
pub struct Likely<'a> {
    function: &'a SemanticFunction<'a>,
    arm: &'a Arm,
    /// The variable whose type stands for its denotations.
    pub mark: Ident,
}

/// The likely clauses of a group. Each has only those before it in line, so that none contains itself.
pub fn choose<'a>(functions: &'a [SemanticFunction<'a>]) -> Vec<Likely<'a>> {
    let (mut leaves, mut lists) = (Vec::new(), Vec::new());
    for function in functions {
        let named = |arm: &'a Arm| (function, arm);
        let steps = function.arms.iter().filter(|arm| is_step(function, arm));
        let (mut own_leaves, others): (Vec<_>, Vec<_>) = steps.partition(|arm| is_leaf(arm));
        // A variable is more frequent than any constant.
        own_leaves.sort_by_key(|arm| !uses_its_argument(arm));
        leaves.extend(own_leaves.into_iter().take(MOST_LEAVES).map(named));
        let own_lists = others.into_iter().filter(|arm| matches!(shape(&arm.pat), Ok(Shape::Sequence(..))));
        lists.extend(own_lists.take(MOST_LISTS).map(named));
    }
    let all = leaves.into_iter().chain(lists).enumerate();
    all.map(|(number, (function, arm))| Likely { function, arm, mark: hidden(&format!("likely{number}")) }).collect()
}

/// The mark of `arm`, if it is likely, and the clauses that it may have in line.
pub fn seen_from<'a>(arm: &Arm, all: &'a [Likely<'a>]) -> (Option<&'a Ident>, &'a [Likely<'a>]) {
    match all.iter().position(|likely| std::ptr::eq(likely.arm, arm)) {
        Some(position) => (Some(&all[position].mark), &all[..position]),
        None => (None, all),
    }
}

/// The likely clauses for a variable that stands for `F[p]`.
pub struct Guess {
    pub variable: Ident,
    /// Their marks, as a list.
    pub marks: TokenStream,
    /// Whether it is run with no argument.
    pub is_computation: bool,
}

/// Those of `clauses` that may have made `staged`, if there are any.
pub fn guess(staged: &Staged, clauses: &[Likely]) -> Option<Guess> {
    let own: Vec<_> = clauses.iter().filter(|own| staged.function.is_ident(&own.function.item.sig.ident)).collect();
    Some(Guess {
        variable: staged.variable.clone(),
        is_computation: is_written(own.first()?.function.denotation, "Comp"),
        marks: own.iter().rfold(quote!(()), |rest, Likely { mark, .. }| quote!((#mark, #rest))),
    })
}

/// Whether the denotation is a `Fun` that the clause writes itself.
fn is_step(function: &SemanticFunction, arm: &Arm) -> bool {
    is_written(function.denotation, "Comp") || matches!(bare(&arm.body), Expr::Closure(closure) if !is_pure(closure))
}

fn computation(arm: &Arm) -> &Expr {
    match bare(&arm.body) {
        Expr::Closure(closure) => &closure.body,
        other => other,
    }
}

fn uses_its_argument(arm: &Arm) -> bool {
    let Expr::Closure(closure) = bare(&arm.body) else { return false };
    closure.inputs.iter().flat_map(bound_by).any(|parameter| free(&closure.body).contains(&parameter))
}

/// Whether the clause runs no subphrase. One that is only passed to a function, as in `send(𝒦[k])`, is a value.
fn is_leaf(arm: &Arm) -> bool {
    let is_denotation = |part: &Expr| as_brackets(bare(part), |_| false).is_some();
    let mut runs_a_part = is_denotation(computation(arm));
    walk(&mut computation(arm).clone(), Usage::Value, |part, _, _| {
        runs_a_part |= match &*part {
            Expr::Call(call) => !matches!(*call.func, Expr::Path(_)),
            _ => as_then(part).is_some_and(|(first, ..)| is_denotation(first)),
        };
        Descend::Yes
    });
    !runs_a_part
}
