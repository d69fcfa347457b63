//! Lowers computations: `then` becomes a call of the machine, and a choice between computations becomes a `match`.
//!
//! The generated code has two variables in scope: `machine`, and `here`, which says where in the program the run is.

use super::{
    branches::ChoiceOf,
    last_use::with_names_used_in,
    likely::InlineCandidates,
    lower::{Lowering, bind_parameters, conditional, inlined},
    scope::{Ownership, Scope},
    sequences::LoweredArm,
};
use crate::{
    notation::{
        shapes::{as_plain_let, as_then, block_expression, if_let_as_match, is_failure, unwrapped},
        variables::{free_names, identifier, usage_under},
    },
    tokens::{end_of, hidden_name, respanned},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Block, Error, Expr, ExprClosure, ExprIf, ExprMatch, Ident, Stmt, parse_quote, spanned::Spanned};

/// Code that makes the compiler report `message` at `place`.
fn complaint(place: &impl Spanned, message: &str) -> TokenStream {
    Error::new(place.span(), message).into_compile_error()
}

/// Whether a test is a chain such as `let Some(n) = o && n > 0`.
fn has_let(test: &Expr) -> bool {
    matches!(test, Expr::Let(_)) || matches!(test, Expr::Binary(both) if has_let(&both.left) || has_let(&both.right))
}

impl Lowering {
    /// Lowers a computation, to an expression that runs on the machine and gives a `Step`.
    pub fn computation(&self, expression: &Expr, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let (toolkit, machine, expression) = (&self.toolkit, hidden_name("machine"), unwrapped(expression));
        if let Some((first, adapter, rest)) = as_then(expression) {
            let passed = hidden_name("passed");
            let adapted = adapter.map(|adapter| parse_quote!(|#passed| #adapter(#passed).then(#rest)));
            return self.then(first, adapted.as_ref().unwrap_or(rest), scope, needed_later);
        }
        if let Some(operands) = self.as_cond(expression, scope) {
            let (confirmation, choice) =
                (self.context.confirmation(expression, "cond"), self.choice(operands, scope, needed_later));
            return quote!({ #confirmation #choice });
        }
        match expression {
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, scope, needed_later),
            Expr::If(branch) => self.branch(branch, scope, needed_later),
            Expr::Match(cases) => self.cases(cases, ChoiceOf::Computations, scope, needed_later),
            _ => {
                let computation = match identifier(expression).and_then(|name| scope.ownership(name)) {
                    Some(Ownership::Borrowed) => quote!(#expression),
                    Some(Ownership::Owned) => quote!(&#expression),
                    None => self.value(&self.with_function_looked_up_briefly(expression, scope), scope, needed_later),
                };
                // The call covers just the user's expression, so Rust merges its two complaints about a wrong type.
                let run = respanned(&quote!(#toolkit::Computation::run_in_notation), expression.span());
                let here = hidden_name("here");
                let arguments = quote_spanned!(end_of(expression)=> (#computation, #machine, #here));
                quote!(#run #arguments)
            }
        }
    }

    /// Lowers `test → yes, no`, between computations.
    fn choice(&self, [test, yes, no]: [&Expr; 3], scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let [machine, here] = ["machine", "here"].map(hidden_name);
        let [if_true, if_false] = self.branches.of_test(test, ChoiceOf::Computations);
        let test = self.value(test, scope, &with_names_used_in(needed_later, [yes, no]));
        let branch = |mark: TokenStream, taken: &Expr, other: &Expr| {
            let discards = is_failure(taken)
                .then(|| self.discards(&free_names(other), &with_names_used_in(needed_later, [taken]), scope));
            let taken = self.computation(taken, scope, needed_later);
            quote!({ #mark #discards #taken })
        };
        let discards = self.discards(&with_names_used_in(&[], [yes, no]), needed_later, scope);
        let undefined =
            |reason: &Ident| quote!({ #discards ::core::result::Result::Err(#machine.at(#here).bottom(#reason)) });
        let toolkit = &self.toolkit;
        let truth = quote!(::core::convert::Into::<#toolkit::Lifted<bool>>::into(#test).proper());
        conditional(truth, branch(if_true, yes, no), branch(if_false, no, yes), undefined)
    }

    /// Statements that drop the variables in `live` that are not `needed`. The drops are out of line, for a rare
    /// branch.
    fn discards(&self, live: &[Ident], needed: &[Ident], scope: &Scope) -> TokenStream {
        let is_spare = |(position, name): &(usize, &Ident)| {
            scope.ownership(name) == Some(Ownership::Owned)
                && !needed.contains(name)
                && !live[..*position].contains(name)
        };
        let (toolkit, spare) = (&self.toolkit, live.iter().enumerate().filter(is_spare).map(|(_, name)| name));
        quote!(#(#toolkit::expansion::discard(#spare);)*)
    }

    /// As [`computation`](Self::computation), where the value is waited for, so that a likely clause may run in line.
    ///
    /// A tail call does not get this treatment, as a tail call is seldom of a small clause.
    fn awaited(&self, expression: &Expr, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let (toolkit, [machine, here]) = (&self.toolkit, ["machine", "here"].map(hidden_name));
        let guess = |denotation: &Expr| {
            self.inline_candidates.iter().find(|guess| identifier(denotation) == Some(&guess.variable))
        };
        let (InlineCandidates { marks, .. }, application) = match unwrapped(expression) {
            whole @ Expr::Call(call) if let Some(guess) = guess(&call.func) => (guess, whole.clone()),
            whole if let Some(guess) = guess(whole).filter(|guess| guess.is_computation) => {
                (guess, parse_quote!(#whole()))
            }
            _ => return self.computation(expression, scope, needed_later),
        };
        let application = self.value(&application, scope, needed_later);
        quote_spanned!(expression.span()=> #toolkit::expansion::Guesses::run(#marks, #application, #machine, #here))
    }

    /// Lowers `first.then(rest)`. The variables that `rest` uses are passed explicitly, so that a frame can keep them.
    fn then(&self, first: &Expr, rest: &ExprClosure, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let [machine, here, step, captures, locals, argument] =
            ["machine", "here", "step", "captures", "locals", "argument"].map(hidden_name);
        let used = scope.used_by(rest);
        let first = self.awaited(first, scope, &[needed_later, &used].concat());
        let owned: Vec<_> = used.iter().filter(|name| scope.ownership(name) == Some(Ownership::Owned)).collect();
        let values = owned.iter().map(|name| scope.take(name, !needed_later.contains(name)));
        let inside = rest.inputs.iter().fold(scope.clone(), |inside, input| inside.binding(input));
        let (body, bind) = (self.computation(&rest.body, &inside, &[]), bind_parameters(rest, &argument));
        // A frame keeps a copy of what is lent here, so lend no more than is needed where that is easy.
        let borrowed: Vec<_> = used.iter().filter(|name| scope.ownership(name) == Some(Ownership::Borrowed)).collect();
        let (lent, pattern) = match (&borrowed[..], &scope.captures) {
            ([], _) => (quote!(&()), quote!(())),
            ([only], _) => (quote!(#only), quote!(#only)),
            (_, all) => (quote!(#captures), quote!((#(#all,)*))),
        };
        let code = inlined(quote_spanned! {rest.span()=>
            move |#captures, #locals, #argument, #machine, #here| {
                let #pattern = #captures;
                let (#(#owned,)*) = #locals;
                #bind
                #body
            }
        });
        quote_spanned! {rest.span()=> {
            let #step = #first;
            #machine.then_in_notation(#here, #step, #lent, (#(#values,)*), #code)
        }}
    }

    /// Lowers a block of `let`s that ends in a computation.
    fn block(&self, block: &Block, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let (mut scope, mut statements) = (scope.clone(), TokenStream::new());
        for (index, statement) in block.stmts.iter().enumerate() {
            let after = &block.stmts[index + 1..];
            match statement {
                Stmt::Expr(last, None) if after.is_empty() => {
                    let last = self.computation(last, &scope, needed_later);
                    return quote!({ #statements #last });
                }
                _ if let Some((pattern, bound)) = as_plain_let(statement) => {
                    let needed_later = with_names_used_in(needed_later, [&block_expression(after)]);
                    let value = self.used_as(usage_under([pattern]), bound, &scope, &needed_later);
                    statements.extend(quote!(let #pattern = #value;));
                    scope = scope.binding(pattern);
                    scope.lent.extend(free_names(bound));
                }
                _ => {
                    return complaint(
                        statement,
                        "only `let` can come before a computation: sequence them with `.then(|_| …)`",
                    );
                }
            }
        }
        complaint(block, "this block must end in a computation, such as `send(…)`")
    }

    /// Lowers an `if` or an `if let` between computations.
    fn branch(&self, branch: &ExprIf, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let Some((_, no)) = &branch.else_branch else {
            return complaint(branch, "a computation needs an `else` branch too");
        };
        match if_let_as_match(branch) {
            Some(cases) => self.cases(&cases, ChoiceOf::Computations, scope, needed_later),
            None if has_let(&branch.cond) => {
                complaint(&branch.cond, "between computations, `let` must be the whole test: nest the `if`s")
            }
            None => self.choice([&branch.cond, &block_expression(&branch.then_branch.stmts), no], scope, needed_later),
        }
    }

    /// Lowers a `match` between computations, or a `match` on sequences that gives a value.
    pub(super) fn cases(
        &self,
        cases: &ExprMatch,
        between: ChoiceOf,
        scope: &Scope,
        needed_later: &[Ident],
    ) -> TokenStream {
        let guards = cases.arms.iter().filter_map(|arm| arm.guard.as_ref().map(|(_, guard)| &**guard));
        let in_arms = with_names_used_in(needed_later, cases.arms.iter().map(|arm| &*arm.body).chain(guards));
        let subject = self.used_as(usage_under(cases.arms.iter().map(|arm| &arm.pat)), &cases.expr, scope, &in_arms);
        // The subject may borrow from the variables in the subject for as long as the arms run.
        let needed_later = with_names_used_in(needed_later, [&*cases.expr]);
        let arms = cases.arms.iter().map(|arm| {
            let (pattern, scope) = (&arm.pat, scope.binding(&arm.pat));
            let guard = arm.guard.as_ref().map(|(_, guard)| self.value(guard, &scope, &free_names(guard)));
            let body = match between {
                ChoiceOf::Values => self.value(&arm.body, &scope, &needed_later),
                ChoiceOf::Computations => self.computation(&arm.body, &scope, &needed_later),
            };
            let mark = (cases.arms.len() > 1).then(|| self.branches.of_case(pattern, between));
            LoweredArm { written: arm, guard, body: quote!({ #mark #body }) }
        });
        let arms: Vec<_> = arms.collect();
        if let Some(sequences) = self.as_sequence_match(cases, scope) {
            return self.match_sequences(&sequences, &subject, &arms, between);
        }
        let arms = arms.iter().map(|LoweredArm { written, guard, body }| {
            let (pattern, guard) = (&written.pat, guard.iter());
            quote!(#pattern #(if #guard)* => #body,)
        });
        quote_spanned!(cases.span()=> match #subject { #(#arms)* })
    }
}
