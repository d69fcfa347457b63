//! Lowers values from the notation to plain Rust.
//!
//! A λ becomes a closure with explicit captures, which the collector can trace, and a variable is cloned wherever the
//! value cannot be moved. `computations.rs` lowers the parts that run on the machine.

use super::{
    brackets::written_name,
    branches::{Branches, ChoiceOf},
    last_use::LastUses,
    likely::InlineCandidates,
    mutation::MutableVariables,
    scope::{Ownership, Scope},
};
use crate::{
    notation::{
        scoping::bound_by,
        shapes::{if_let_as_match, is_pure, is_selection, unwrapped},
        types::is_written,
        variables::{Descend, Usage, as_consuming, free_names, identifier, walk},
    },
    sources::ItemContext,
    tokens::{hidden_name, respanned},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprClosure, Ident, parse_quote, spanned::Spanned};

/// If `expression` is `fix` of a closure, lowers that closure. A functional is pure, whatever its body is.
fn lower_functional(expression: &mut Expr, context: &ItemContext, lower: impl FnOnce(&ExprClosure) -> TokenStream) {
    let Some(Expr::Closure(functional)) = context.as_fix(expression) else { return };
    let functional = lower(functional);
    if let Expr::Call(call) = expression {
        call.args.pop();
        call.args.push(Expr::Verbatim(functional));
    }
}

/// Statements that bind the parameters of a closure to the parts of the closure's single `argument`.
pub fn bind_parameters(closure: &ExprClosure, argument: &Ident) -> TokenStream {
    let names: Vec<_> = (0..closure.inputs.len()).map(|index| hidden_name(&format!("part{index}"))).collect();
    let inputs = closure.inputs.iter();
    quote!(let (#(#names),*) = #argument; #(let #inputs = #names;)*)
}

/// `truth → yes, no`, where `truth` is a `Result` whose error is the reason for a ⊥.
pub fn conditional(
    truth: TokenStream,
    yes: TokenStream,
    no: TokenStream,
    undefined: impl Fn(&Ident) -> TokenStream,
) -> TokenStream {
    let reason = hidden_name("reason");
    let undefined = undefined(&reason);
    quote! {
        match #truth {
            ::core::result::Result::Ok(true) => #yes,
            ::core::result::Result::Ok(false) => #no,
            ::core::result::Result::Err(#reason) => #undefined,
        }
    }
}

/// Lowers the right side of an equation.
///
/// In the methods, `needed_later` lists the variables that are needed after the expression at hand, and so must not be
/// moved.
pub struct Lowering {
    pub toolkit: TokenStream,
    /// Code for the `Site`, the place in a trace or an error, of the closures inside the equation.
    pub site: TokenStream,
    pub context: ItemContext,
    pub mutable_variables: MutableVariables,
    pub branches: Branches,
    /// The variable whose type identifies this clause's denotations, if the clause is a likely clause.
    pub mark: Option<Ident>,
    /// The clauses that may run in line, for each staged `F[p]`.
    pub inline_candidates: Vec<InlineCandidates>,
}

impl Lowering {
    /// Lowers an expression that gives a value and does not touch the machine.
    pub fn value(&self, expression: &Expr, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        self.used_as(Usage::Value, expression, scope, needed_later)
    }

    /// As [`value`](Self::value), for an expression that the enclosing code uses as `usage` says.
    pub fn used_as(&self, usage: Usage, expression: &Expr, scope: &Scope, needed_later: &[Ident]) -> TokenStream {
        let mut expression = expression.clone();
        let last_uses = LastUses::in_expression(&expression, needed_later);
        walk(&mut expression, usage, |part, usage, locals| {
            let scope = scope.with(locals.names().cloned(), Ownership::Owned);
            let is_last_use = |name: &Ident| last_uses.is_last(name, locals);
            self.rewrite(part, self.settled_usage(usage, part), &scope, is_last_use)
        });
        expression.into_token_stream()
    }

    /// Turns a doubtful `usage` into `Place` if `part` may be changed in place, since a clone would take the change.
    fn settled_usage(&self, usage: Usage, part: &Expr) -> Usage {
        match usage {
            Usage::Unknown if self.mutable_variables.covers(part) => Usage::Place,
            Usage::Receiver(method)
                if self.mutable_variables.covers(part) && self.context.has_changing_method(method) =>
            {
                Usage::Place
            }
            _ => usage,
        }
    }

    /// Whether `receiver` may be changed, and yet is cloned for `method`.
    fn may_change_a_clone(&self, receiver: &Expr, method: &Ident, scope: &Scope) -> bool {
        let variable = match receiver {
            Expr::Index(syn::ExprIndex { expr: owner, .. }) | Expr::Field(syn::ExprField { base: owner, .. }) => owner,
            _ => receiver,
        };
        self.mutable_variables.covers(receiver)
            && identifier(variable).is_some_and(|name| scope.ownership(name).is_some())
            && as_consuming(method).is_some_and(|method| !self.context.has_changing_method(method))
    }

    pub fn as_cond<'a>(&self, expression: &'a Expr, scope: &Scope) -> Option<[&'a Expr; 3]> {
        self.context.as_cond(expression, |name| scope.ownership(name).is_some())
    }

    /// Lowers a `match` or an `if let` that gives a value, if its patterns may take a sequence apart.
    fn on_sequences(&self, part: &Expr, scope: &Scope, is_last_use: impl Fn(&Ident) -> bool) -> Option<TokenStream> {
        let cases = match part {
            Expr::Match(cases) => cases,
            Expr::If(branch) => &if_let_as_match(branch)?,
            _ => return None,
        };
        self.as_sequence_match(cases, scope)?;
        let needed_later: Vec<_> = free_names(part).into_iter().filter(|name| !is_last_use(name)).collect();
        Some(self.cases(cases, ChoiceOf::Values, scope, &needed_later))
    }

    /// Lowers the outermost form of `part` in place, and returns whether the subexpressions still need lowering.
    fn rewrite(&self, part: &mut Expr, usage: Usage, scope: &Scope, is_last_use: impl Fn(&Ident) -> bool) -> Descend {
        let (toolkit, span) = (respanned(&self.toolkit, part.span()), part.span());
        lower_functional(part, &self.context, |closure| {
            self.function(closure, true, None, &self.site, scope, &is_last_use)
        });
        let variable =
            |expression: &Expr| identifier(expression).and_then(|name| Some((name.clone(), scope.ownership(name)?)));
        let is_moved = |expression: &Expr| {
            variable(expression).is_some_and(|(name, ownership)| ownership == Ownership::Owned && is_last_use(&name))
        };
        let (replacement, descend) = if let Some((name, ownership)) = variable(part) {
            match (usage, ownership) {
                (Usage::Place, Ownership::Owned) => return Descend::No,
                (Usage::Place, Ownership::Borrowed) => (quote_spanned!(span=> (*#name)), Descend::No),
                _ => (scope.take(&name, is_last_use(&name)), Descend::No),
            }
        } else if let Some([test, yes, no]) = self.as_cond(part, scope) {
            let [if_true, if_false] = self.branches.of_test(test, ChoiceOf::Values);
            let (yes, no) = (quote!({ #if_true #yes }), quote!({ #if_false #no }));
            let confirmation = self.context.confirmation(part, "cond");
            let truth = quote_spanned!(test.span()=> #toolkit::expansion::Tested(#test).truth());
            let undefined = |reason: &Ident| quote_spanned!(span=> #toolkit::expansion::Undefined::denotation(#reason));
            (conditional(quote!({ #confirmation #truth }), yes, no, undefined), Descend::Yes)
        } else if let Some(cases) = self.on_sequences(part, scope, &is_last_use) {
            (cases, Descend::No)
        } else {
            self.branches.mark_value(part);
            self.look_up_receiver_briefly(part, scope);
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
                    if method == "tail"
                        && matches!(args.first(), Some(Expr::Lit(_)))
                        && is_moved(receiver)
                        && identifier(receiver).is_some_and(|name| !scope.lent.contains(name)) =>
                {
                    let import = quote!(#[allow(unused_imports)] use #toolkit::expansion::TailAtLastUse as _;);
                    (quote_spanned!(span=> ({ #import #part })), Descend::No)
                }
                // Another crate's method of this name may change its receiver. Such a call must not compile on a clone.
                Expr::MethodCall(syn::ExprMethodCall { receiver, method, turbofish, args, .. })
                    if self.may_change_a_clone(receiver, method, scope) && !is_moved(receiver) =>
                {
                    // A name with a capital is no variable of the notation, and so is not cloned in its turn.
                    let copy = Ident::new("Clone_of_the_receiver", span);
                    (quote!((match #receiver { #copy => #copy.#method #turbofish(#args) })), Descend::Yes)
                }
                Expr::Index(syn::ExprIndex { expr: owner, .. }) | Expr::Field(syn::ExprField { base: owner, .. })
                    if usage != Usage::Place && variable(owner).is_some() =>
                {
                    let mut place = part.clone();
                    self.look_up_briefly(&mut place, scope);
                    (quote_spanned!(span=> ::core::clone::Clone::clone(&#place)), Descend::Yes)
                }
                _ => return Descend::Yes,
            }
        };
        *part = if descend == Descend::Yes { parse_quote!(#replacement) } else { Expr::Verbatim(replacement) };
        descend
    }

    /// Lowers a closure to a `Fun` or a `Function`. `domain` is the closure's type, where that is declared.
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

    /// Lowers the whole right side of an equation, which is an element of `domain`.
    pub fn right_side(&self, body: &Expr, domain: &syn::Type, site: &TokenStream, scope: &Scope) -> TokenStream {
        let (toolkit, mut body) = (&self.toolkit, unwrapped(body).clone());
        if let Expr::Closure(closure) = &body {
            return self.closure(closure, Some(domain), site, scope, |_| true);
        }
        let functionals = parse_quote!(#toolkit::Function<#domain, #domain>);
        lower_functional(&mut body, &self.context, |closure| {
            self.function(closure, true, Some(&functionals), site, scope, &|_| true)
        });
        self.value(&body, scope, &[])
    }

    /// Lowers a closure to a `Function` if `is_pure`, and otherwise to a `Fun`, with a tuple of its captures.
    fn function(
        &self,
        closure: &ExprClosure,
        is_pure: bool,
        domain: Option<&syn::Type>,
        site: &TokenStream,
        scope: &Scope,
        is_last_use: &dyn Fn(&Ident) -> bool,
    ) -> TokenStream {
        let (toolkit, span) = (respanned(&self.toolkit, closure.span()), closure.span());
        let (captures, argument, machine) = (hidden_name("captures"), hidden_name("argument"), hidden_name("machine"));
        let mut names = scope.used_by(closure);
        let mut values: Vec<_> = names.iter().map(|name| scope.take(name, is_last_use(name))).collect();
        let mut inside = Scope::default().with(names.clone(), Ownership::Borrowed);
        let is_step = !is_pure || closure.constness.is_some();
        if is_step {
            values.push(self.labels(&names, domain.is_some(), scope));
            names.push(hidden_name("labels"));
        }
        inside.captures = names.clone();
        let inside = closure.inputs.iter().fold(inside, |inside, input| inside.binding(input));
        let bind = bind_parameters(closure, &argument);
        let prologue = quote!(let (#(#names,)*) = #captures; #bind);
        let constructor = |default: TokenStream| domain.map_or(default, |domain| quote!(<#domain>));
        if is_pure {
            let constructor = constructor(quote!(#toolkit::Function));
            let (Expr::Closure(inner), Some(domain)) = (unwrapped(&closure.body), domain) else {
                let body = self.value(&closure.body, &inside, &[]);
                let code = quote_spanned!(span=> (#(#values,)*), move |#captures, #argument| { #prologue #body });
                return match is_step {
                    true => quote_spanned!(span=> #constructor::of_notation(#site, #code)),
                    false => quote_spanned!(span=> #constructor::new(#code)),
                };
            };
            // Each later λ of a curried equation has a declared domain and a site, as the first λ does.
            let (rest, kept) =
                (parse_quote!(<#domain as #toolkit::expansion::FunctionType>::Result), hidden_name("site"));
            let parameters = closure.inputs.iter().flat_map(bound_by).map(|name| name.to_string());
            let mut inside = inside;
            inside.curried = scope.curried.iter().cloned().chain(parameters).collect();
            let body = self.closure(inner, Some(&rest), &quote!(*#kept), &inside, |_| true);
            return quote_spanned! {span=>
                #constructor::at(#site, (#site, (#(#values,)*)), move |(#kept, #captures), #argument| { #prologue #body })
            };
        }
        let constructor = match domain {
            // An alias may stand for a `Function`, and the error from the trait `FunType` then says what to write.
            Some(domain) if !is_written(domain, "Fun") && !is_written(domain, "Comp") => {
                quote_spanned!(span=> <<#domain as #toolkit::expansion::FunType>::Itself>)
            }
            _ => constructor(quote!(#toolkit::Fun)),
        };
        let body = self.computation(&closure.body, &inside, &[]);
        let here = hidden_name("here");
        let code = inlined(quote_spanned! {span=>
            move |#captures, #argument, #machine, #here| { let #here = #here.in_equation(&EQUATION); #prologue #body }
        });
        match self.mark.as_ref().filter(|_| domain.is_some()) {
            Some(mark) => quote_spanned!(span=> #constructor::of_likely_clause(#mark, #site, (#(#values,)*), #code)),
            None => quote_spanned!(span=> #constructor::of_notation(#site, (#(#values,)*), #code)),
        }
    }

    /// An extra capture of no size, which tells a recorded run the names of the other captures.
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
}

/// Marks a closure to be inlined in optimised builds.
///
/// A continuation's code is called directly and from a frame, and only the direct call matters for speed. In a debug
/// build inlining would only make the native frames larger.
pub fn inlined(closure: TokenStream) -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #closure)
}
