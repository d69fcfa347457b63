//! From the notation to plain Rust: closures with explicit captures, `then` as a call of the
//! machine, and a clone wherever a variable cannot be moved.

use super::{
    brackets::written_name,
    branches::{Between, Branches},
    last_use::{LastUses, and_used_in},
    likely::Guess,
    mutation::Changeable,
    scope::{Held, Scope},
};
use crate::{
    notation::{
        shapes::{as_cond, as_fix, as_then, bare, block_expression, is_failure, is_pure, is_selection},
        variables::{Descend, Usage, bound_by, free, identifier, usage_under, walk},
    },
    sources::Home,
    tokens::{end_of, hidden, placed},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Error, Expr, ExprClosure, ExprIf, ExprMatch, Ident, Stmt, parse_quote, spanned::Spanned};

/// If `expression` is `fix` of a closure, lowers that closure. It is pure, whatever it gives.
fn lower_functional(expression: &mut Expr, lower: impl FnOnce(&ExprClosure) -> TokenStream) {
    let Some(Expr::Closure(functional)) = as_fix(expression) else { return };
    let functional = lower(functional);
    if let Expr::Call(call) = expression {
        call.args.pop();
        call.args.push(Expr::Verbatim(functional));
    }
}

/// Binds the parameters of a closure to the one argument that it is given.
fn bind_parameters(closure: &ExprClosure, argument: &Ident) -> TokenStream {
    let names: Vec<_> = (0..closure.inputs.len()).map(|index| hidden(&format!("part{index}"))).collect();
    let inputs = closure.inputs.iter();
    quote!(let (#(#names),*) = #argument; #(let #inputs = #names;)*)
}

fn complaint(place: &impl Spanned, message: &str) -> TokenStream {
    Error::new(place.span(), message).into_compile_error()
}

/// Lowers the right side of one equation. In its methods, `later` has the variables that are
/// needed after the expression at hand.
pub struct Lowering {
    pub toolkit: TokenStream,
    /// The site of the closures inside the equation.
    pub site: TokenStream,
    pub home: Home,
    pub changeable: Changeable,
    pub branches: Branches,
    /// What stands for the denotations of this clause, if it is a likely one.
    pub mark: Option<Ident>,
    pub guesses: Vec<Guess>,
}

impl Lowering {
    /// An expression that gives a value and does not touch the machine.
    pub fn value(&self, expression: &Expr, scope: &Scope, later: &[Ident]) -> TokenStream {
        self.used_as(Usage::Value, expression, scope, later)
    }

    fn used_as(&self, usage: Usage, expression: &Expr, scope: &Scope, later: &[Ident]) -> TokenStream {
        let mut expression = expression.clone();
        let last_uses = LastUses::in_expression(&expression, later);
        walk(&mut expression, usage, |part, usage, inner| {
            let scope = scope.with(inner.names().cloned(), Held::Owned);
            let is_last_use = |name: &Ident| last_uses.is_last(name, inner);
            self.rewrite(part, self.settled(usage, part), &scope, is_last_use)
        });
        expression.into_token_stream()
    }

    /// What may be changed where it stands is never cloned.
    fn settled(&self, usage: Usage, part: &Expr) -> Usage {
        match usage {
            Usage::Unknown if self.changeable.covers(part) => Usage::Place,
            Usage::Receiver(method) if self.changeable.covers(part) && self.home.has_changing_method(method) => {
                Usage::Place
            }
            _ => usage,
        }
    }

    fn as_cond<'a>(&self, expression: &'a Expr, scope: &Scope) -> Option<[&'a Expr; 3]> {
        as_cond(expression, |name| scope.held(name).is_some() || self.home.declares("cond"))
    }

    fn rewrite(&self, part: &mut Expr, usage: Usage, scope: &Scope, is_last_use: impl Fn(&Ident) -> bool) -> Descend {
        let (toolkit, span) = (placed(&self.toolkit, part.span()), part.span());
        lower_functional(part, |closure| self.function(closure, true, None, &self.site, scope, &is_last_use));
        let variable =
            |expression: &Expr| identifier(expression).and_then(|name| Some((name.clone(), scope.held(name)?)));
        let is_moved = |expression: &Expr| {
            variable(expression).is_some_and(|(name, held)| held == Held::Owned && is_last_use(&name))
        };
        let (replacement, descend) = if let Some((name, held)) = variable(part) {
            match (usage, held) {
                (Usage::Place, Held::Owned) => return Descend::No,
                (Usage::Place, Held::Borrowed) => (quote_spanned!(span=> (*#name)), Descend::No),
                _ => (scope.take(&name, is_last_use(&name)), Descend::No),
            }
        } else if let Some([test, yes, no]) = self.as_cond(part, scope) {
            let [if_true, if_false] = self.branches.of_test(test, Between::Values);
            let (yes, no) = (quote!({ #if_true #yes }), quote!({ #if_false #no }));
            (
                self.conditional(test, yes, no, |reason| quote_spanned!(span=> #toolkit::Pointed::bottom(#reason))),
                Descend::Yes,
            )
        } else {
            self.branches.mark_value(part);
            match &*part {
                Expr::Const(_) => return Descend::No,
                Expr::Closure(closure) if usage != Usage::MethodArgument || is_pure(closure) => {
                    (self.closure(closure, None, &self.site, scope, is_last_use), Descend::No)
                }
                Expr::Call(call) if variable(&call.func).is_some() || !matches!(*call.func, Expr::Path(_)) => {
                    let (function, arguments) = (&call.func, call.args.iter());
                    (
                        quote_spanned!(span=> #toolkit::expansion::Apply::apply_to(&#function, (#(#arguments),*))),
                        Descend::Yes,
                    )
                }
                Expr::MethodCall(syn::ExprMethodCall { receiver, method, turbofish, args, .. })
                    if is_selection(part) && is_moved(receiver) =>
                {
                    let call = quote_spanned!(span=> #toolkit::expansion::LastUse(#receiver).#method #turbofish(#args));
                    (call, Descend::No)
                }
                Expr::MethodCall(syn::ExprMethodCall { receiver, method, turbofish, args, .. })
                    if is_selection(part) && is_selection(receiver) =>
                {
                    let call = quote_spanned!(span=> #toolkit::expansion::LastUse(#receiver).#method #turbofish(#args));
                    (call, Descend::Yes)
                }
                Expr::MethodCall(syn::ExprMethodCall { receiver, method, args, .. })
                    if method == "tail" && matches!(args.first(), Some(Expr::Lit(_))) && is_moved(receiver) =>
                {
                    let import = quote!(#[allow(unused_imports)] use #toolkit::expansion::TailAtLastUse as _;);
                    (quote_spanned!(span=> ({ #import #part })), Descend::No)
                }
                Expr::Index(syn::ExprIndex { expr: owner, .. }) | Expr::Field(syn::ExprField { base: owner, .. })
                    if usage != Usage::Place && variable(owner).is_some() =>
                {
                    (quote_spanned!(span=> ::core::clone::Clone::clone(&#part)), Descend::Yes)
                }
                _ => return Descend::Yes,
            }
        };
        *part = if descend == Descend::Yes { parse_quote!(#replacement) } else { Expr::Verbatim(replacement) };
        descend
    }

    fn conditional(
        &self,
        test: impl ToTokens,
        yes: impl ToTokens,
        no: impl ToTokens,
        undefined: impl Fn(&Ident) -> TokenStream,
    ) -> TokenStream {
        let (toolkit, reason) = (&self.toolkit, hidden("reason"));
        let undefined = undefined(&reason);
        quote! {
            match ::core::convert::Into::<#toolkit::Lifted<bool>>::into(#test).proper() {
                ::core::result::Result::Ok(true) => #yes,
                ::core::result::Result::Ok(false) => #no,
                ::core::result::Result::Err(#reason) => #undefined,
            }
        }
    }

    /// A closure as a `Fun` or a `Function`. `domain` is its type, where that is declared.
    fn closure(
        &self,
        closure: &ExprClosure,
        domain: Option<&syn::Type>,
        site: &TokenStream,
        scope: &Scope,
        is_last_use: impl Fn(&Ident) -> bool,
    ) -> TokenStream {
        self.function(closure, is_pure(closure), domain, site, scope, &is_last_use)
    }

    /// The whole right side of an equation, which is an element of `domain`.
    pub fn right_side(&self, body: &Expr, domain: &syn::Type, site: &TokenStream, scope: &Scope) -> TokenStream {
        let (toolkit, mut body) = (&self.toolkit, bare(body).clone());
        if let Expr::Closure(closure) = &body {
            return self.closure(closure, Some(domain), site, scope, |_| true);
        }
        let functionals = parse_quote!(#toolkit::Function<#domain, #domain>);
        lower_functional(&mut body, |closure| self.function(closure, true, Some(&functionals), site, scope, &|_| true));
        self.value(&body, scope, &[])
    }

    fn function(
        &self,
        closure: &ExprClosure,
        is_pure: bool,
        domain: Option<&syn::Type>,
        site: &TokenStream,
        scope: &Scope,
        is_last_use: &dyn Fn(&Ident) -> bool,
    ) -> TokenStream {
        let (toolkit, span) = (placed(&self.toolkit, closure.span()), closure.span());
        let (captures, argument, machine) = (hidden("captures"), hidden("argument"), hidden("machine"));
        let mut names = scope.used_by(closure);
        let mut values: Vec<_> = names.iter().map(|name| scope.take(name, is_last_use(name))).collect();
        let mut inside = Scope::default().with(names.clone(), Held::Borrowed);
        let is_step = !is_pure || closure.constness.is_some();
        if is_step {
            values.push(self.labels(&names, domain.is_some(), scope));
            names.push(hidden("labels"));
        }
        inside.captures = names.clone();
        let inside = closure.inputs.iter().fold(inside, |inside, input| inside.binding(input));
        let bind = bind_parameters(closure, &argument);
        let prologue = quote!(let (#(#names,)*) = #captures; #bind);
        let constructor = |default: TokenStream| domain.map_or(default, |domain| quote!(<#domain>));
        if is_pure {
            let constructor = constructor(quote!(#toolkit::Function));
            let (Expr::Closure(inner), Some(domain)) = (bare(&closure.body), domain) else {
                let body = self.value(&closure.body, &inside, &[]);
                let code = quote_spanned!(span=> (#(#values,)*), move |#captures, #argument| { #prologue #body });
                return match is_step {
                    true => quote_spanned!(span=> #constructor::of_notation(#site, #code)),
                    false => quote_spanned!(span=> #constructor::new(#code)),
                };
            };
            // The rest of a curried equation has its declared domain, and its site, as the first part does.
            let (rest, kept) = (parse_quote!(<#domain as #toolkit::expansion::FunctionType>::Result), hidden("site"));
            let parameters = closure.inputs.iter().flat_map(bound_by).map(|name| name.to_string());
            let mut inside = inside;
            inside.curried = scope.curried.iter().cloned().chain(parameters).collect();
            let body = self.closure(inner, Some(&rest), &quote!(*#kept), &inside, |_| true);
            return quote_spanned! {span=>
                #constructor::at(#site, (#site, (#(#values,)*)), move |(#kept, #captures), #argument| { #prologue #body })
            };
        }
        let (constructor, body) = (constructor(quote!(#toolkit::Fun)), self.computation(&closure.body, &inside, &[]));
        let here = hidden("here");
        let code = inlined(quote_spanned! {span=>
            move |#captures, #argument, #machine, #here| { let #here = #here.in_equation(&EQUATION); #prologue #body }
        });
        match self.mark.as_ref().filter(|_| domain.is_some()) {
            Some(mark) => quote_spanned!(span=> #constructor::of_likely_clause(#mark, #site, (#(#values,)*), #code)),
            None => quote_spanned!(span=> #constructor::of_notation(#site, (#(#values,)*), #code)),
        }
    }

    /// A last capture of no size, which tells a recorded run what the others are called.
    fn labels(&self, names: &[Ident], is_whole: bool, scope: &Scope) -> TokenStream {
        let (toolkit, names, curried) = (&self.toolkit, names.iter().map(written_name), &scope.curried);
        quote!({
            struct Labels;
            impl #toolkit::expansion::Labels for Labels {
                const NAMES: &'static [&'static str] = &[#(#names),*];
                const IS_WHOLE: bool = #is_whole;
                const CURRIED: &'static [&'static str] = &[#(#curried),*];
            }
            #toolkit::expansion::Labelled::<Labels>(::core::marker::PhantomData)
        })
    }

    /// An expression that runs on the machine, and gives a `Step`.
    pub fn computation(&self, expression: &Expr, scope: &Scope, later: &[Ident]) -> TokenStream {
        let (toolkit, machine, expression) = (&self.toolkit, hidden("machine"), bare(expression));
        if let Some((first, adapter, rest)) = as_then(expression) {
            let passed = hidden("passed");
            let adapted = adapter.map(|adapter| parse_quote!(|#passed| #adapter(#passed).then(#rest)));
            return self.then(first, adapted.as_ref().unwrap_or(rest), scope, later);
        }
        if let Some(operands) = self.as_cond(expression, scope) {
            return self.choice(operands, scope, later);
        }
        match expression {
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, scope, later),
            Expr::If(branch) => self.branch(branch, scope, later),
            Expr::Match(cases) => self.cases(cases, scope, later),
            _ => {
                let computation = match identifier(expression).and_then(|name| scope.held(name)) {
                    Some(Held::Borrowed) => quote!(#expression),
                    Some(Held::Owned) => quote!(&#expression),
                    None => self.value(expression, scope, later),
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
        self.conditional(test, branch(if_true, yes, no), branch(if_false, no, yes), undefined)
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
                Stmt::Local(syn::Local { pat, init: Some(syn::LocalInit { expr, diverge: None, .. }), .. }) => {
                    let later = and_used_in(later, [&block_expression(after)]);
                    let value = self.used_as(usage_under([pat]), expr, &scope, &later);
                    statements.extend(quote!(let #pat = #value;));
                    scope = scope.binding(pat);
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
        let (test, yes) = (&branch.cond, block_expression(&branch.then_branch.stmts));
        match &**test {
            Expr::Let(syn::ExprLet { pat, expr, .. }) => {
                self.computation(&parse_quote!(match #expr { #pat => #yes, _ => #no }), scope, later)
            }
            _ => self.choice([test, &yes, no], scope, later),
        }
    }

    fn cases(&self, cases: &ExprMatch, scope: &Scope, later: &[Ident]) -> TokenStream {
        let guards = cases.arms.iter().filter_map(|arm| arm.guard.as_ref().map(|(_, guard)| &**guard));
        let in_arms = and_used_in(later, cases.arms.iter().map(|arm| &*arm.body).chain(guards));
        let subject = self.used_as(usage_under(cases.arms.iter().map(|arm| &arm.pat)), &cases.expr, scope, &in_arms);
        // The subject may borrow from its variables for as long as the arms run.
        let later = and_used_in(later, [&*cases.expr]);
        let arms = cases.arms.iter().map(|arm| {
            let (pattern, scope) = (&arm.pat, scope.binding(&arm.pat));
            let guard = arm.guard.iter().map(|(_, guard)| self.value(guard, &scope, &free(guard)));
            let body = self.computation(&arm.body, &scope, &later);
            let mark = (cases.arms.len() > 1).then(|| self.branches.of_case(pattern, Between::Computations));
            quote!(#pattern #(if #guard)* => { #mark #body },)
        });
        quote_spanned!(cases.span()=> match #subject { #(#arms)* })
    }
}

/// A continuation's code is called from two places, and only the direct one matters for speed.
/// In a debug build inlining would only make the native frames larger.
pub fn inlined(closure: TokenStream) -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #closure)
}
