//! Chooses the clauses of a group that may run in line, with no call, where a clause waits for a subphrase's value.
//!
//! The candidates are small and frequent: leaves, which run no subphrase, and clauses on lists. The generated code
//! tests whether a denotation came from a candidate, and otherwise makes the usual call.

use super::brackets::StagedDenotation;
use crate::{
    notation::{
        group::SemanticFunction,
        pattern::{Shape, shape},
        scoping::bound_by,
        shapes::{as_brackets, as_then, is_pure, unwrapped},
        types::is_written,
        variables::{Descend, Usage, free_names, walk},
    },
    tokens::hidden_name,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Arm, Expr, Ident};

/// Limits for each semantic function. A likely clause is copied to every place that waits for the function, which takes
/// time to compile.
const MOST_LEAVES: usize = 2;
const MOST_LISTS: usize = 2;

/// A small clause that a run is likely to apply often.
pub struct LikelyClause<'a> {
    function: &'a SemanticFunction<'a>,
    arm: &'a Arm,
    /// A variable whose type identifies the denotations that this clause makes.
    pub mark: Ident,
}

/// The likely clauses of a group. Each may inline only earlier clauses, so that no clause contains itself.
pub fn choose<'a>(functions: &'a [SemanticFunction<'a>]) -> Vec<LikelyClause<'a>> {
    let (mut leaves, mut lists) = (Vec::new(), Vec::new());
    for function in functions {
        let named = |arm: &'a Arm| (function, arm);
        let steps = function.arms.iter().filter(|arm| is_step(function, arm));
        let (mut leaf_arms, others): (Vec<_>, Vec<_>) = steps.partition(|arm| is_leaf(arm));
        // A variable is more frequent than any constant.
        leaf_arms.sort_by_key(|arm| !uses_its_argument(arm));
        leaves.extend(leaf_arms.into_iter().take(MOST_LEAVES).map(named));
        let list_arms = others.into_iter().filter(|arm| matches!(shape(&arm.pat), Ok(Shape::Sequence(..))));
        lists.extend(list_arms.take(MOST_LISTS).map(named));
    }
    let all = leaves.into_iter().chain(lists).enumerate();
    all.map(|(number, (function, arm))| LikelyClause { function, arm, mark: hidden_name(&format!("likely{number}")) })
        .collect()
}

/// The mark of `arm`, if that clause is likely, and the clauses that `arm` may run in line.
pub fn inlinable_in<'a>(arm: &Arm, all: &'a [LikelyClause<'a>]) -> (Option<&'a Ident>, &'a [LikelyClause<'a>]) {
    match all.iter().position(|likely| std::ptr::eq(likely.arm, arm)) {
        Some(position) => (Some(&all[position].mark), &all[..position]),
        None => (None, all),
    }
}

/// The likely clauses for a variable that stands for `F[p]`.
pub struct InlineCandidates {
    pub variable: Ident,
    /// The marks of the clauses, as nested pairs.
    pub marks: TokenStream,
    /// Whether the denotation is a `Comp`, and so is run with no argument.
    pub is_computation: bool,
}

/// The clauses among `clauses` that may have made `staged`, if there are any.
pub fn inline_candidates(staged: &StagedDenotation, clauses: &[LikelyClause]) -> Option<InlineCandidates> {
    let candidates: Vec<_> =
        clauses.iter().filter(|clause| staged.function.is_ident(&clause.function.item.sig.ident)).collect();
    Some(InlineCandidates {
        variable: staged.variable.clone(),
        is_computation: is_written(candidates.first()?.function.denotation, "Comp"),
        marks: candidates.iter().rfold(quote!(()), |rest, LikelyClause { mark, .. }| quote!((#mark, #rest))),
    })
}

/// Whether the denotation is a `Fun` that the clause writes itself.
fn is_step(function: &SemanticFunction, arm: &Arm) -> bool {
    is_written(function.denotation, "Comp")
        || matches!(unwrapped(&arm.body), Expr::Closure(closure) if !is_pure(closure))
}

/// The right side of a clause, inside any λ.
fn computation(arm: &Arm) -> &Expr {
    match unwrapped(&arm.body) {
        Expr::Closure(closure) => &closure.body,
        other => other,
    }
}

fn uses_its_argument(arm: &Arm) -> bool {
    let Expr::Closure(closure) = unwrapped(&arm.body) else { return false };
    closure.inputs.iter().flat_map(bound_by).any(|parameter| free_names(&closure.body).contains(&parameter))
}

/// Whether the clause runs no subphrase. A denotation that is only passed on, as in `send(𝒦[k])`, is not run.
fn is_leaf(arm: &Arm) -> bool {
    let is_denotation = |part: &Expr| as_brackets(unwrapped(part), |_| false).is_some();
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
