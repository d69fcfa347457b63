//! Makes the code of a semantic function: a type that names the function, and a function for each clause.

use super::{
    brackets,
    branches::Branches,
    coverage::pattern_of,
    likely::{self, LikelyClause},
    lower::Lowering,
    matcher::{matcher, shallow},
    members::{Caller, supply_semantics},
    mutation::MutableVariables,
    scope::{Ownership, Scope},
};
use crate::{
    notation::{
        group::{Action, SemanticFunction},
        pattern,
        scoping::bound_by,
        shapes::unwrapped,
        spelling,
        types::is_written,
        variables::{early_exit, free_names},
    },
    sources::{ItemContext, special::GroupFunction},
    tokens::{end_of, hidden_name, text},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Arm, Error, Expr, Ident, ImplItemFn, ItemImpl, PatType, spanned::Spanned};

/// What the clauses of one group share.
#[derive(Clone, Copy)]
pub struct GroupContext<'a> {
    /// The variable that holds the semantics being made.
    pub draft: &'a Ident,
    pub context: &'a ItemContext,
    /// The clauses that may run in line.
    pub likely: &'a [LikelyClause<'a>],
    /// Every function of the group, by name.
    pub members: &'a [(Ident, GroupFunction)],
}

impl SemanticFunction<'_> {
    /// The unit struct that names the function, with its `impl`s.
    pub fn declaration(&self, group: &ItemImpl, context: &ItemContext) -> TokenStream {
        let Self { toolkit, language, denotation, .. } = self;
        let (ImplItemFn { attrs, vis, sig, .. }, phrase) = (self.item, &self.phrase.ty);
        let (name, text, (parameters, _, bounds)) =
            (&sig.ident, sig.ident.to_string(), group.generics.split_for_impl());
        let [reason, index] = ["reason", "index"].map(hidden_name);
        let mut bodies = self.arms.iter().map(|arm| unwrapped(&arm.body));
        let gives_closures = bodies.any(|body| matches!(body, Expr::Closure(_)) || context.as_fix(body).is_some());
        let undefined = match gives_closures || ["Comp", "Fun"].iter().any(|name| is_written(denotation, name)) {
            true => quote! {
                #[allow(unused_imports)]
                use #toolkit::expansion::MissingFromTotal as _;
                #toolkit::expansion::Missing::<#denotation>(::core::marker::PhantomData).denotation(#reason)
            },
            false => quote!(::core::panic!("{}", #reason)),
        };
        quote! {
            #(#attrs)*
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default, #toolkit::Trace)]
            #[allow(non_camel_case_types)]
            #vis struct #name;

            impl<__Phrase: #toolkit::expansion::InBrackets> ::core::ops::Index<__Phrase> for #name {
                type Output = __Phrase::Denotation;

                fn index(&self, #index: __Phrase) -> &Self::Output {
                    match #toolkit::expansion::InBrackets::impossible(#index) {}
                }
            }

            impl #parameters #toolkit::expansion::SemanticFunction<#language> for #name #bounds {
                const NAME: &'static str = #text;
                type Phrase = #phrase;
                type Denotation = #denotation;

                fn undefined(#reason: ::std::string::String) -> Self::Denotation {
                    #undefined
                }

                fn saving() -> ::core::option::Option<#toolkit::internal::Saving<Self::Phrase, Self::Denotation>> {
                    #[allow(unused_imports)]
                    use #toolkit::internal::Unsavable as _;
                    #toolkit::internal::Savable::<#phrase, #denotation>(::core::marker::PhantomData).saving()
                }
            }
        }
    }

    /// Code that is never run, in which Rust reports a constructor that has no clause.
    pub fn exhaustiveness_check(&self) -> Option<TokenStream> {
        let arms = self.arms.iter().map(|arm| {
            // Rust suggests the missing arm just after the last, so each must end where the user's does.
            shallow(&arm.pat).map(|pattern| quote_spanned!(end_of(&arm.body)=> #pattern => ()))
        });
        let arms = arms.collect::<Option<Vec<_>>>()?;
        let (PatType { pat: name, ty: domain, .. }, span) = (self.phrase, self.item.sig.ident.span());
        Some(quote_spanned! {span=>
            #[allow(unreachable_patterns)]
            let _ = |#name: &#domain| {
                if let ::core::option::Option::Some(#name) = #name.form() {
                    match *#name { #(#arms),* }
                }
            };
        })
    }

    /// The statement that puts a clause into the draft of the semantics.
    ///
    /// `equation` makes the clause's `Equation`, given the right side and the name of any fixed point.
    pub fn clause_addition(
        &self,
        arm: &Arm,
        name: &str,
        GroupContext { draft, context, likely, members }: GroupContext,
        equation: impl FnOnce(&Expr, Option<&str>) -> TokenStream,
    ) -> syn::Result<TokenStream> {
        let Self { toolkit, language, denotation, .. } = self;
        let (function, domain) = (&self.item.sig.ident, &self.phrase.ty);
        let (semantics, phrase) = (hidden_name("semantics"), hidden_name("phrase"));
        let parts = bound_by(&arm.pat);
        let parameters: Vec<_> = self.parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
        let (variables, whole) = ([&parts[..], &parameters].concat(), pattern::whole(&arm.pat));
        let clause = brackets::Clause { function, parts: &parts, whole: &whole, parameters: &parameters };
        if let Some(exit) = arm.guard.as_ref().and_then(|(_, guard)| early_exit(guard)) {
            return Err(Error::new(exit.span(), "a guard cannot leave its function: move this into the clause"));
        }

        let mut body = unwrapped(&arm.body).clone();
        if is_written(denotation, "Comp") {
            body = syn::parse_quote_spanned!(body.span()=> || #body);
        }
        let (written, reading) = (body.clone(), hidden_name("reading"));
        let mut guard = arm.guard.as_ref().map(|(_, guard)| Expr::clone(guard));
        for part in guard.iter_mut().chain([&mut body]) {
            supply_semantics(part, &variables, Caller::InGroup(members), context)?;
        }
        let fixed_point = brackets::name_fixed_points(&mut body, &clause, context, &reading)
            .then(|| if name == "_" { function.to_string() } else { name.to_owned() }.to_lowercase());
        let equation = equation(&written, fixed_point.as_deref());
        let passed_down = self.parameters.iter().flat_map(|PatType { pat, ty, .. }| {
            bound_by(pat)
                .into_iter()
                .map(|name| spelling::variable(&name.to_string()))
                .map(move |name| quote!(#draft.pass_down::<#ty>(&EQUATION, #name);))
        });
        let readings = fixed_point.map(|name| (reading, quote!(#semantics.reading(#name))));
        let (staged, (mark, in_line)) =
            (brackets::stage(&mut body, &clause, context), likely::inlinable_in(arm, likely));
        let inline_candidates = staged.iter().filter_map(|staged| likely::inline_candidates(staged, in_line)).collect();
        let (staged, denotations): (Vec<_>, Vec<_>) =
            staged.into_iter().map(|denotation| (denotation.variable, denotation.value)).chain(readings).unzip();

        let site = |span: TokenStream| quote!(#toolkit::Site { span: #span, equation: ::core::option::Option::Some(&EQUATION) });
        let lowering = Lowering {
            toolkit: (*toolkit).clone(),
            site: site(quote!(::core::option::Option::None)),
            context: context.clone(),
            mutable_variables: MutableVariables::in_function(&self.item.sig, &self.item.block),
            branches: Branches::default(),
            mark: mark.cloned(),
            inline_candidates,
        };
        let scope =
            Scope::default().with(variables, Ownership::Borrowed).with([semantics.clone()], Ownership::Borrowed);
        let guard = guard.iter().map(|guard| lowering.value(guard, &scope, &[]));
        let in_guard: Vec<_> = arm.guard.iter().flat_map(|(_, guard)| free_names(guard)).collect();
        let (for_guard, for_body) =
            (self.parameter_fetches(&in_guard, &parts), self.parameter_fetches(&free_names(&body), &parts));
        let (inside, clause_site) = (scope.with(staged.clone(), Ownership::Owned), site(quote!(#phrase.span())));
        let mut body = lowering.right_side(&body, denotation, &clause_site, &inside);
        if !context.is_abstraction(&written) {
            // The body is wrapped in a closure, so that a `return` or a `?` gives the denotation and does not refuse
            // the phrase.
            let applied = quote_spanned!(written.span()=> #toolkit::expansion::Applied::<#denotation>((|| -> #denotation { #body })()));
            body = quote!(#applied.in_clause(#clause_site, #semantics));
        }

        let matcher = matcher(&arm.pat, &phrase, denotation)?;
        let (pattern, branches) = (pattern_of(arm), lowering.branches.listed());
        let method = if self.action == Action::Replace { quote!(replace_with_pattern) } else { quote!(add_in_order) };
        Ok(quote_spanned! {arm.pat.span()=> {
            static EQUATION: #toolkit::Equation = (#equation)#branches;
            #(#passed_down)*
            #draft.#method::<#function>(&EQUATION, #pattern, ::std::rc::Rc::new(move |#semantics: &#toolkit::Semantics<#language>, #phrase: &#domain| {
                #matcher
                #for_guard
                #(let true = (#guard) else { return ::core::option::Option::None };)*
                #for_body
                #(let #staged = #denotations;)*
                ::core::option::Option::<#denotation>::Some(#body)
            }))?;
        }})
    }

    /// Statements that get the parameters that are `needed`. A variable in `parts` hides a parameter of the same name.
    fn parameter_fetches(&self, needed: &[Ident], parts: &[Ident]) -> TokenStream {
        let (Self { toolkit, language, .. }, function, semantics) =
            (self, &self.item.sig.ident, hidden_name("semantics"));
        let is_needed = |name: &Ident| needed.contains(name) && !parts.contains(name);
        let parameters = self.parameters.iter().filter(|parameter| bound_by(&parameter.pat).iter().any(is_needed));
        let fetches = parameters.map(|PatType { pat, ty, .. }| {
            // The compiler tells whether the type is that of the semantics in use, whatever its name is.
            let mut sources = [
                quote!(#semantics.parameter::<#ty>()),
                quote!(<dyn ::core::any::Any>::downcast_ref::<#ty>(#semantics)),
            ];
            if is_written(ty, "Semantics") {
                sources.reverse();
            }
            let [first, second] = sources;
            let reason = format!("{function} lacks its parameter `{}`: supply it with `Semantics::given`", text(pat));
            let undefined =
                quote!(<#function as #toolkit::expansion::SemanticFunction<#language>>::undefined(#reason.into()));
            quote! {
                let ::core::option::Option::Some(#pat) = #first.or(#second) else {
                    return ::core::option::Option::Some(#undefined);
                };
            }
        });
        fetches.collect()
    }
}
