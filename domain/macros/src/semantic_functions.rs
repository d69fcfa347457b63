//! `#[semantics]`: a group of semantic functions, each split into its clauses.

use crate::{
    allowances,
    auxiliary::{is_written, signature_parts},
    brackets,
    declarations::Declarations,
    domains, end_of, hidden,
    lower::Lowering,
    metavariables,
    mutation::Changeable,
    optional, pattern,
    scope::{Held, Scope},
    shapes::{as_fix, bare, block_expression, is_abstraction},
    sources::Home,
    spelling,
    structure::{Sides, Terms, text, with_terms},
    toolkit,
    variables::{bound_by, early_exit, free, identifier},
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{
    Arm, Error, Expr, GenericArgument, Ident, ImplItem, ImplItemFn, ItemImpl, Lit, PatType, PathArguments, Type,
    parse_quote, spanned::Spanned,
};

/// What a function in the group does to the semantics.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    Define,
    Extend,
    Replace,
}

struct SemanticFunction<'a> {
    toolkit: &'a TokenStream,
    language: &'a Type,
    item: &'a ImplItemFn,
    action: Action,
    phrase: &'a PatType,
    parameters: Vec<&'a PatType>,
    denotation: &'a Type,
    arms: Vec<Arm>,
}

/// What the equations of one group share while they are being written down.
struct Typesetting {
    /// The terms of left sides, whose constructors are the grammar.
    phrases: Terms,
    meanings: Terms,
    metavariables: Vec<String>,
}

pub fn expand(group: &ItemImpl, home: &Home) -> syn::Result<TokenStream> {
    let Some((_, equations, _)) = &group.trait_ else {
        return Err(Error::new(
            group.self_ty.span(),
            "write `impl Equations for …`, or `impl Equations<Language> for …`",
        ));
    };
    let language = match equations.segments.last().map(|segment| &segment.arguments) {
        Some(PathArguments::AngleBracketed(types))
            if let Some(GenericArgument::Type(language)) = types.args.first() =>
        {
            language
        }
        _ => &group.self_ty,
    };
    let (toolkit, draft) = (toolkit(), hidden("draft"));
    let (mut declarations, mut additions) = (TokenStream::new(), TokenStream::new());
    let functions = group.items.iter().map(|item| match item {
        ImplItem::Fn(item) => SemanticFunction::read(&toolkit, language, item),
        _ => Err(Error::new(item.span(), "only semantic functions belong here")),
    });
    let functions = functions.collect::<syn::Result<Vec<_>>>()?;
    let arms = functions.iter().flat_map(|function| &function.arms);
    let metavariables = arms.flat_map(|arm| metavariables::holes(home, &arm.pat)).map(|(name, _)| name).collect();
    let terms = || Terms { has_brackets: true, ..Terms::new(home.clone()) }.with_generics(&group.generics);
    let typesetting = Typesetting { phrases: terms(), meanings: terms(), metavariables };
    let mut listed = Declarations::new(&toolkit, home);
    for function in &functions {
        if function.action == Action::Define {
            listed.push((home.module(), 0), &function.item.sig.ident.to_string(), "", function.signature(&typesetting));
            declarations.extend(function.declaration(group));
            additions.extend(function.exhaustiveness_check());
        }
        let mut names = Vec::new();
        for arm in &function.arms {
            let name = clause_name(arm)?;
            if names.contains(&name) {
                let message = format!("there is already a clause `{name}`: tell them apart with `#[name = \"…\"]`");
                return Err(Error::new(arm.pat.span(), message));
            }
            additions.extend(function.addition(arm, &name, &draft, &typesetting)?);
            names.push(name);
        }
    }
    typesetting.meanings.mention_bounds(&group.generics);
    listed.follow(typesetting.phrases.mentions.take(), typesetting.meanings.mentions.take());
    let (listed, list) = (listed.finish(), hidden("DECLARATIONS"));
    let listed = with_terms(&toolkit, quote!(&[#(#listed),*]));
    let (attributes, name, allowances) = (&group.attrs, &group.self_ty, allowances());
    let (parameters, _, bounds) = group.generics.split_for_impl();
    Ok(quote! {
        #declarations

        #(#attributes)*
        impl #parameters #equations for #name #bounds {
            #allowances
            fn add_to(
                #draft: &mut #toolkit::expansion::Draft<#language>,
            ) -> ::core::result::Result<(), #toolkit::DefinitionError> {
                #[allow(unused_imports)]
                use #toolkit::expansion::{AppliedAtOnce as _, BarePhrase as _};
                #additions
                static #list: &[#toolkit::definition::Declaration] = #listed;
                #draft.declare(#list.iter().copied());
                ::core::result::Result::Ok(())
            }
        }
    })
}

fn clause_name(arm: &Arm) -> syn::Result<String> {
    let Some(attribute) = arm.attrs.iter().find(|attribute| attribute.path().is_ident("name")) else {
        return pattern::name(&arm.pat);
    };
    match &attribute.meta.require_name_value()?.value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(name), .. }) => Ok(name.value()),
        other => Err(Error::new(other.span(), "the name of a clause is a string")),
    }
}

/// The variables that the guard and the body of an arm use, and do not bind themselves.
fn used_in(arm: &Arm) -> Vec<Ident> {
    arm.guard.iter().flat_map(|(_, guard)| free(guard)).chain(free(&arm.body)).collect()
}

/// The arm with `whole @` before its pattern, if it uses the function's own name for the phrase.
fn binding_whole(arm: &Arm, whole: &Ident) -> Arm {
    let pattern = &arm.pat;
    match used_in(arm).contains(whole) && !bound_by(pattern).contains(whole) {
        true => Arm { pat: parse_quote!(#whole @ #pattern), ..arm.clone() },
        false => arm.clone(),
    }
}

fn refuse_parameters_of_one_type(parameters: &[&PatType]) -> syn::Result<()> {
    for (position, parameter) in parameters.iter().enumerate() {
        if parameters[..position].iter().any(|earlier| text(&earlier.ty) == text(&parameter.ty)) {
            let message =
                "parameters are told apart by type, so this would get the value of the other: wrap it in a struct";
            return Err(Error::new(parameter.ty.span(), message));
        }
    }
    Ok(())
}

impl<'a> SemanticFunction<'a> {
    fn read(toolkit: &'a TokenStream, language: &'a Type, item: &'a ImplItemFn) -> syn::Result<Self> {
        let mut action = Action::Define;
        for attribute in item.attrs.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
            action = match attribute.path().get_ident() {
                Some(name) if name == "extend" => Action::Extend,
                Some(name) if name == "replace" => Action::Replace,
                _ => return Err(Error::new(attribute.span(), "a semantic function takes `#[extend]` or `#[replace]`")),
            };
        }
        let (mut parameters, denotation) = signature_parts(&item.sig)?;
        if parameters.is_empty() {
            return Err(Error::new(item.sig.ident.span(), "a semantic function takes a phrase"));
        }
        let (phrase, body) = (parameters.remove(0), block_expression(&item.block.stmts));
        refuse_parameters_of_one_type(&parameters)?;
        let arms = match bare(&body) {
            Expr::Match(cases)
                if let Some(whole) =
                    identifier(&cases.expr).filter(|name| pattern::whole(&phrase.pat).contains(name)) =>
            {
                cases.arms.iter().map(|arm| binding_whole(arm, whole)).collect()
            }
            body => {
                let whole = &phrase.pat;
                vec![parse_quote!(#whole => #body,)]
            }
        };
        Ok(Self { toolkit, language, item, action, phrase, parameters, denotation, arms })
    }

    /// The unit struct that names the function.
    fn declaration(&self, group: &ItemImpl) -> TokenStream {
        let Self { toolkit, language, denotation, .. } = self;
        let (ImplItemFn { attrs, vis, sig, .. }, phrase) = (self.item, &self.phrase.ty);
        let (name, text, (parameters, _, bounds)) =
            (&sig.ident, sig.ident.to_string(), group.generics.split_for_impl());
        let mut bodies = self.arms.iter().map(|arm| bare(&arm.body));
        let gives_closures = bodies.any(|body| matches!(body, Expr::Closure(_)) || as_fix(body).is_some());
        let undefined = match gives_closures || is_written(denotation, "Comp") {
            true => quote!(#toolkit::Pointed::bottom(reason)),
            false => quote!(::core::panic!("{}", reason)),
        };
        quote! {
            #(#attrs)*
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default, #toolkit::Trace)]
            #[allow(non_camel_case_types)]
            #vis struct #name;

            impl #parameters #toolkit::expansion::SemanticFunction<#language> for #name #bounds {
                const NAME: &'static str = #text;
                type Phrase = #phrase;
                type Denotation = #denotation;

                fn undefined(reason: ::std::string::String) -> Self::Denotation {
                    #undefined
                }
            }
        }
    }

    /// Code that is never run, in which Rust reports a constructor that has no clause.
    fn exhaustiveness_check(&self) -> Option<TokenStream> {
        let arms = self.arms.iter().map(|arm| {
            // Rust suggests the missing arm just after the last, so each must end where the user's does.
            pattern::shallow(&arm.pat).map(|pattern| quote_spanned!(end_of(&arm.body)=> #pattern => ()))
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

    /// The statement that puts one clause into the draft.
    fn addition(&self, arm: &Arm, name: &str, draft: &Ident, typesetting: &Typesetting) -> syn::Result<TokenStream> {
        let Self { toolkit, language, denotation, .. } = self;
        let (function, domain) = (&self.item.sig.ident, &self.phrase.ty);
        let (semantics, phrase) = (hidden("semantics"), hidden("phrase"));
        let parts = bound_by(&arm.pat);
        let parameters: Vec<_> = self.parameters.iter().flat_map(|parameter| bound_by(&parameter.pat)).collect();
        let (variables, whole) = ([&parts[..], &parameters].concat(), pattern::whole(&arm.pat));
        let clause = brackets::Clause { function, parts: &parts, whole: &whole, parameters: &parameters };
        let home = &typesetting.meanings.home;
        if let Some(exit) = arm.guard.as_ref().and_then(|(_, guard)| early_exit(guard)) {
            return Err(Error::new(exit.span(), "a guard cannot leave its function: move this into the clause"));
        }

        let mut body = bare(&arm.body).clone();
        if is_written(denotation, "Comp") {
            body = syn::parse_quote_spanned!(body.span()=> || #body);
        }
        let (written, reading) = (body.clone(), hidden("reading"));
        let fixed_point = brackets::name_fixed_points(&mut body, &clause, home, &reading)
            .then(|| if name == "_" { function.to_string() } else { name.to_owned() }.to_lowercase());
        let equation = self.equation(arm, name, &written, typesetting, fixed_point.as_deref());
        let passed_down = self.parameters.iter().flat_map(|PatType { pat, ty, .. }| {
            bound_by(pat)
                .into_iter()
                .map(|name| spelling::variable(&name.to_string()))
                .map(move |name| quote!(#draft.pass_down::<#ty>(&EQUATION, #name);))
        });
        let readings = fixed_point.map(|name| (reading, quote!(#semantics.reading(#name))));
        let (staged, denotations): (Vec<_>, Vec<_>) =
            brackets::stage(&mut body, &clause).into_iter().chain(readings).unzip();

        let site = |span: TokenStream| quote!(#toolkit::Site { span: #span, equation: ::core::option::Option::Some(&EQUATION) });
        let lowering = Lowering {
            toolkit: (*toolkit).clone(),
            site: site(quote!(::core::option::Option::None)),
            home: home.clone(),
            changeable: Changeable::in_function(&self.item.sig, &self.item.block),
        };
        let scope = Scope::default().with(variables, Held::Borrowed).with([semantics.clone()], Held::Borrowed);
        let guard = arm.guard.iter().map(|(_, guard)| lowering.value(guard, &scope, &[]));
        let in_guard: Vec<_> = arm.guard.iter().flat_map(|(_, guard)| free(guard)).collect();
        let (for_guard, for_body) = (self.fetches(&in_guard, &parts), self.fetches(&free(&body), &parts));
        let (inside, own_site) = (scope.with(staged.clone(), Held::Owned), site(quote!(#phrase.span())));
        let mut body = lowering.right_side(&body, denotation, &own_site, &inside);
        if !is_abstraction(&written) {
            // In a closure of its own, a `return` or a `?` gives the denotation, and does not refuse the phrase.
            let applied = quote_spanned!(written.span()=> #toolkit::expansion::Applied::<#denotation>((|| -> #denotation { #body })()));
            body = quote!(#applied.in_clause(#own_site, #semantics));
        }

        let matcher = pattern::matcher(&arm.pat, &phrase)?;
        let method = if self.action == Action::Replace { quote!(replace) } else { quote!(add_in_order) };
        Ok(quote_spanned! {arm.pat.span()=> {
            static EQUATION: #toolkit::Equation = #equation;
            #(#passed_down)*
            #draft.#method::<#function>(&EQUATION, |#semantics: &#toolkit::Semantics<#language>, #phrase: &#domain| {
                #matcher
                #for_guard
                #(let true = (#guard) else { return ::core::option::Option::None };)*
                #for_body
                #(let #staged = #denotations;)*
                ::core::option::Option::<#denotation>::Some(#body)
            })?;
        }})
    }

    /// Statements that get the parameters that are `needed`. A variable of the pattern hides one of its name.
    fn fetches(&self, needed: &[Ident], parts: &[Ident]) -> TokenStream {
        let (Self { toolkit, language, .. }, function, semantics) = (self, &self.item.sig.ident, hidden("semantics"));
        let is_needed = |name: &Ident| needed.contains(name) && !parts.contains(name);
        let parameters = self.parameters.iter().filter(|parameter| bound_by(&parameter.pat).iter().any(is_needed));
        let fetches = parameters.map(|PatType { pat, ty, .. }| {
            if is_written(ty, "Semantics") {
                return quote!(let #pat: &#ty = #semantics;);
            }
            let reason = format!("{function} lacks its parameter `{}`: supply it with `Semantics::given`", text(pat));
            let undefined =
                quote!(<#function as #toolkit::expansion::SemanticFunction<#language>>::undefined(#reason.into()));
            quote! {
                let ::core::option::Option::Some(#pat) = #semantics.parameter::<#ty>() else {
                    return ::core::option::Option::Some(#undefined);
                };
            }
        });
        fetches.collect()
    }

    fn shown_name(&self, typesetting: &Typesetting) -> String {
        typesetting.meanings.semantic_function(&self.item.sig.ident.clone().into())
    }

    /// The `Kind` of the function's declaration.
    fn signature(&self, typesetting: &Typesetting) -> TokenStream {
        let (shown, mut phrases) = (self.shown_name(typesetting), typesetting.phrases.domain(&self.phrase.ty));
        if let Some((_, items)) =
            domains::parts(&self.phrase.ty).filter(|(kind, _)| kind == "Phrases" && shown.ends_with('⁺'))
        {
            let items = items.iter().map(|item| typesetting.phrases.domain(item));
            phrases = quote!(Postfix(#(&#items,)* "⁺"));
        }
        let signature = domains::arrow(phrases, typesetting.meanings.domain(self.denotation));
        let stored = domains::parts(self.denotation).and_then(|(kind, types)| match (&*kind, &types[..]) {
            ("Fun", [_, _, stored]) | ("Comp", [_, stored]) => Some(typesetting.meanings.domain(stored)),
            _ => None,
        });
        let stored = optional(stored);
        quote!(Semantic { shown: #shown, signature: #signature, stored: #stored })
    }

    fn equation(
        &self,
        arm: &Arm,
        name: &str,
        body: &Expr,
        typesetting: &Typesetting,
        fixed_point: Option<&str>,
    ) -> TokenStream {
        let shown = self.shown_name(typesetting);
        let terms =
            typesetting.meanings.for_equation().binding(self.parameters.iter().map(|parameter| &*parameter.pat));
        let terms = terms.binding_phrase(&arm.pat, &typesetting.metavariables, &shown);
        let pattern = Terms { variables: terms.variables.clone(), ..typesetting.phrases.clone() }
            .phrase_pattern(&arm.pat, &used_in(arm));
        let (left, right) = (terms.guarded(quote!(Brackets(#shown, &#pattern)), arm), terms.value(body));
        let sides = Sides { function: &self.item.sig.ident, name, left, right, result: self.denotation, fixed_point };
        with_terms(self.toolkit, terms.equation(self.toolkit, sides))
    }
}
