//! The part of the lowering that runs on the machine: `then` as a call of it, and choices between computations.

use super::{
    branches::Between,
    last_use::and_used_in,
    likely::Guess,
    lower::{Lowering, bind_parameters, conditional, inlined},
    scope::{Held, Scope},
    sequences::LoweredArm,
};
use crate::{
    notation::{
        shapes::{as_plain_let, as_then, bare, block_expression, if_let_as_match, is_failure},
        variables::{free, identifier, usage_under},
    },
    tokens::{end_of, hidden, placed},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Block, Error, Expr, ExprClosure, ExprIf, ExprMatch, Ident, Stmt, parse_quote, spanned::Spanned};

fn complaint(place: &impl Spanned, message: &str) -> TokenStream {
    Error::new(place.span(), message).into_compile_error()
}

/// Whether a test is a chain such as `let Some(n) = o && n > 0`.
fn has_let(test: &Expr) -> bool {
    matches!(test, Expr::Let(_)) || matches!(test, Expr::Binary(both) if has_let(&both.left) || has_let(&both.right))
}

impl Lowering {
    /// An expression that runs on the machine, and gives a `Step`.
    pub fn computation(&self, expression: &Expr, scope: &Scope, later: &[Ident]) -> TokenStream {
        let (toolkit, machine, expression) = (&self.toolkit, hidden("machine"), bare(expression));
        if let Some((first, adapter, rest)) = as_then(expression) {
            let passed = hidden("passed");
            let adapted = adapter.map(|adapter| parse_quote!(|#passed| #adapter(#passed).then(#rest)));
            return self.then(first, adapted.as_ref().unwrap_or(rest), scope, later);
        }
        if let Some(operands) = self.as_cond(expression, scope) {
            let (confirmation, choice) =
                (self.home.confirmation(expression, "cond"), self.choice(operands, scope, later));
            return quote!({ #confirmation #choice });
        }
        match expression {
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, scope, later),
            Expr::If(branch) => self.branch(branch, scope, later),
            Expr::Match(cases) => self.cases(cases, Between::Computations, scope, later),
            _ => {
                let computation = match identifier(expression).and_then(|name| scope.held(name)) {
                    Some(Held::Borrowed) => quote!(#expression),
                    Some(Held::Owned) => quote!(&#expression),
                    None => self.value(&self.with_function_looked_up_briefly(expression, scope), scope, later),
                };
                // The call covers just the user's expression, so Rust takes its two complaints for one.
                let run = placed(&quote!(#toolkit::Computation::run_in_notation), expression.span());
                let here = hidden("here");
                let arguments = quote_spanned!(end_of(expression)=> (#computation, #machine, #here));
                quote!(#run #arguments)
            }
        }
    }

    /// `test → yes, no`, between computations.
    fn choice(&self, [test, yes, no]: [&Expr; 3], scope: &Scope, later: &[Ident]) -> TokenStream {
        let [machine, here] = ["machine", "here"].map(hidden);
        let [if_true, if_false] = self.branches.of_test(test, Between::Computations);
        let test = self.value(test, scope, &and_used_in(later, [yes, no]));
        let branch = |mark: TokenStream, own: &Expr, other: &Expr| {
            let discards = is_failure(own).then(|| self.discards(&free(other), &and_used_in(later, [own]), scope));
            let own = self.computation(own, scope, later);
            quote!({ #mark #discards #own })
        };
        let discards = self.discards(&and_used_in(&[], [yes, no]), later, scope);
        let undefined =
            |reason: &Ident| quote!({ #discards ::core::result::Result::Err(#machine.at(#here).bottom(#reason)) });
        let toolkit = &self.toolkit;
        let truth = quote!(::core::convert::Into::<#toolkit::Lifted<bool>>::into(#test).proper());
        conditional(truth, branch(if_true, yes, no), branch(if_false, no, yes), undefined)
    }

    /// Statements for a rare branch that get rid of those of `live` that are not `needed`, out of line.
    fn discards(&self, live: &[Ident], needed: &[Ident], scope: &Scope) -> TokenStream {
        let is_spare = |(position, name): &(usize, &Ident)| {
            scope.held(name) == Some(Held::Owned) && !needed.contains(name) && !live[..*position].contains(name)
        };
        let (toolkit, spare) = (&self.toolkit, live.iter().enumerate().filter(is_spare).map(|(_, name)| name));
        quote!(#(#toolkit::expansion::discard(#spare);)*)
    }

    /// As [`computation`](Self::computation), for one whose value is waited for. Tail calls are seldom of small clauses.
    fn awaited(&self, expression: &Expr, scope: &Scope, later: &[Ident]) -> TokenStream {
        let (toolkit, [machine, here]) = (&self.toolkit, ["machine", "here"].map(hidden));
        let guess =
            |denotation: &Expr| self.guesses.iter().find(|guess| identifier(denotation) == Some(&guess.variable));
        let (Guess { marks, .. }, application) = match bare(expression) {
            whole @ Expr::Call(call) if let Some(guess) = guess(&call.func) => (guess, whole.clone()),
            whole if let Some(guess) = guess(whole).filter(|guess| guess.is_computation) => {
                (guess, parse_quote!(#whole()))
            }
            _ => return self.computation(expression, scope, later),
        };
        let application = self.value(&application, scope, later);
        quote_spanned!(expression.span()=> #toolkit::expansion::Guesses::run(#marks, #application, #machine, #here))
    }

    fn then(&self, first: &Expr, rest: &ExprClosure, scope: &Scope, later: &[Ident]) -> TokenStream {
        let [machine, here, step, captures, locals, argument] =
            ["machine", "here", "step", "captures", "locals", "argument"].map(hidden);
        let used = scope.used_by(rest);
        let first = self.awaited(first, scope, &[later, &used].concat());
        let owned: Vec<_> = used.iter().filter(|name| scope.held(name) == Some(Held::Owned)).collect();
        let values = owned.iter().map(|name| scope.take(name, !later.contains(name)));
        let inside = rest.inputs.iter().fold(scope.clone(), |inside, input| inside.binding(input));
        let (body, bind) = (self.computation(&rest.body, &inside, &[]), bind_parameters(rest, &argument));
        // A frame keeps a copy of what is lent here, so lend no more than is needed where that is easy.
        let borrowed: Vec<_> = used.iter().filter(|name| scope.held(name) == Some(Held::Borrowed)).collect();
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

    fn block(&self, block: &Block, scope: &Scope, later: &[Ident]) -> TokenStream {
        let (mut scope, mut statements) = (scope.clone(), TokenStream::new());
        for (index, statement) in block.stmts.iter().enumerate() {
            let after = &block.stmts[index + 1..];
            match statement {
                Stmt::Expr(last, None) if after.is_empty() => {
                    let last = self.computation(last, &scope, later);
                    return quote!({ #statements #last });
                }
                _ if let Some((pattern, bound)) = as_plain_let(statement) => {
                    let later = and_used_in(later, [&block_expression(after)]);
                    let value = self.used_as(usage_under([pattern]), bound, &scope, &later);
                    statements.extend(quote!(let #pattern = #value;));
                    scope = scope.binding(pattern);
                    scope.lent.extend(free(bound));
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

    fn branch(&self, branch: &ExprIf, scope: &Scope, later: &[Ident]) -> TokenStream {
        let Some((_, no)) = &branch.else_branch else {
            return complaint(branch, "a computation needs an `else` branch too");
        };
        match if_let_as_match(branch) {
            Some(cases) => self.cases(&cases, Between::Computations, scope, later),
            None if has_let(&branch.cond) => {
                complaint(&branch.cond, "between computations, `let` must be the whole test: nest the `if`s")
            }
            None => self.choice([&branch.cond, &block_expression(&branch.then_branch.stmts), no], scope, later),
        }
    }

    pub(super) fn cases(&self, cases: &ExprMatch, between: Between, scope: &Scope, later: &[Ident]) -> TokenStream {
        let guards = cases.arms.iter().filter_map(|arm| arm.guard.as_ref().map(|(_, guard)| &**guard));
        let in_arms = and_used_in(later, cases.arms.iter().map(|arm| &*arm.body).chain(guards));
        let subject = self.used_as(usage_under(cases.arms.iter().map(|arm| &arm.pat)), &cases.expr, scope, &in_arms);
        // The subject may borrow from its variables for as long as the arms run.
        let later = and_used_in(later, [&*cases.expr]);
        let arms = cases.arms.iter().map(|arm| {
            let (pattern, scope) = (&arm.pat, scope.binding(&arm.pat));
            let guard = arm.guard.as_ref().map(|(_, guard)| self.value(guard, &scope, &free(guard)));
            let body = match between {
                Between::Values => self.value(&arm.body, &scope, &later),
                Between::Computations => self.computation(&arm.body, &scope, &later),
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
