//! Shows calls of functions and constructors. The toolkit's functions get the symbols of the papers.

use super::{Role, TypedTerm, operations::is_constructor, typed};
use crate::{
    notation::{shapes::unwrapped, variables::identifier},
    show::{
        terms::{TermBuilder, applied, infix, literal, sequence},
        types::{KnownType, Signature, toolkit},
    },
    sources::{index::Namespace, is_type, resolution::is_standard, segments},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprCall, ExprClosure, GenericArgument, Lit, Path, PathArguments, Type};

fn terms(values: Vec<TypedTerm>) -> Vec<TokenStream> {
    values.into_iter().map(|value| value.term).collect()
}

/// The arguments of each turbofish in a path.
fn turbofishes(path: &Path) -> impl Iterator<Item = &syn::AngleBracketedGenericArguments> {
    path.segments.iter().filter_map(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(types) => Some(types),
        _ => None,
    })
}

impl TermBuilder {
    /// The path of a function that is no variable.
    fn path_of<'a>(&self, function: &'a Expr) -> Option<&'a Path> {
        let Expr::Path(syn::ExprPath { path, qself: None, .. }) = function else { return None };
        identifier(function).is_none_or(|name| self.variable(name).is_none()).then_some(path)
    }

    /// The type that the function at `path` belongs to, and the function's name.
    fn owner(&self, path: &Path) -> Option<(KnownType, String)> {
        let mut path = segments(path);
        let name = path.pop()?;
        is_type(path.last()?).then(|| (self.resolve_type_name(&path), name))
    }

    /// The toolkit's name for a function of the toolkit: `send`, or `Phrase::new` with its type.
    pub(super) fn toolkit_function(&self, function: &Expr) -> Option<String> {
        let path = self.path_of(function)?;
        match self.owner(path) {
            Some((KnownType::Unknown | KnownType::Foreign, _)) => None,
            // These two functions belong to traits, and so to any type.
            Some((owner, name)) if name == "bottom" || name == "inject" => {
                (!self.methods.may_hide(&self.context, &name, &owner, true)).then(|| format!("::{name}"))
            }
            Some((KnownType::Toolkit(owner, _), name)) => Some(format!("{owner}::{name}")),
            Some(_) => None,
            None => self
                .context
                .toolkit_name(&segments(path))
                .filter(|origin| origin.len() == 1 || !is_standard(origin))?
                .pop(),
        }
    }

    /// The signature of a function that is given `count` arguments, with the types that its path names.
    pub(super) fn signature(&self, function: &Expr, count: usize) -> Signature {
        let Some(path) = self.path_of(function) else { return Signature::default() };
        let name = if path.is_ident("Some") { Some("Some".to_owned()) } else { self.toolkit_function(function) };
        let mut signature =
            match (self.context.across_crates().find(&segments(path), Namespace::Values), self.owner(path)) {
                (Some(found), _) => self.context.signature_of(&found),
                _ if let Some(signature) = name.and_then(|name| toolkit::function(&name)) => return signature,
                (_, Some((owner, name))) if let Some(method) = self.declared_method(&owner, &name, &[]) => {
                    method.signature
                }
                _ if self.context.is_shipped(&segments(path)) => Signature::shipped(count),
                _ => Signature::default(),
            };
        if let Some(PathArguments::AngleBracketed(types)) = path.segments.last().map(|last| &last.arguments) {
            signature.instantiate(self.named_types(types));
        }
        signature
    }

    /// The types that a turbofish names.
    pub(super) fn named_types(&self, types: &syn::AngleBracketedGenericArguments) -> Vec<KnownType> {
        let named = types.args.iter().filter_map(|argument| match argument {
            GenericArgument::Type(written) => Some(self.resolve_type(written)),
            _ => None,
        });
        named.collect()
    }

    /// The type of `adapter(x)` in `m.then(adapter(…))`, for what `m` has `passed` on.
    pub(super) fn adapted(&self, adapter: &Expr, passed: &KnownType, expected: &KnownType) -> KnownType {
        if let Some(name) = identifier(adapter).filter(|name| self.variable(name).is_some()) {
            let [_, result] = self.type_of_variable(name).argument_and_result();
            return result;
        }
        let mut signature = self.signature(adapter, 1);
        signature.learn_parameter(0, passed);
        signature.learn_result(&expected.passing(KnownType::Unknown));
        signature.result()
    }

    /// The term for a call whose result should have the type `expected`.
    pub(super) fn call(&self, call: &ExprCall, role: Role, expected: &KnownType) -> TypedTerm {
        if let Some(Expr::Closure(functional)) = self.context.as_fix(&call.clone().into()) {
            return self.fixed_point(call, functional, expected).in_role(role);
        }
        let Some(path) = self.path_of(&call.func) else {
            let function = self.value(&call.func);
            let [argument, result] = function.known.argument_and_result();
            let arguments = call.args.iter().zip(argument.split_into(call.args.len()));
            let arguments = arguments.map(|(argument, expected)| self.expecting(argument, &expected));
            return typed(applied(&function, arguments), result).in_role(role);
        };
        let mut signature = self.signature(&call.func, call.args.len());
        signature.learn_result(expected);
        let name = self.toolkit_function(&call.func).unwrap_or_default();
        let whole = match (&*name, &call.args.iter().collect::<Vec<_>>()[..], role) {
            ("send" | "pass" | "eta", [value], Role::Computation) => {
                let value = self.expecting(value, &expected.passed());
                return typed(quote!(Pass(&#value)), expected.passing(value.known));
            }
            ("with_continuation", [Expr::Closure(receiver)], Role::Computation) => {
                let receiver = self.closure_parts(receiver, role, signature.parameter(0).argument_and_result());
                let (name, body) = (receiver.pattern(), &receiver.body);
                return typed(quote!(Capture(&[#name, #body])), expected.passing(body.known.passed()));
            }
            ("bottom", ..) if role == Role::Computation => {
                return typed(quote!(Answer(&Symbol("⊥"))), KnownType::Unknown);
            }
            ("bottom", ..) => typed(quote!(Symbol("⊥")), signature.result()),
            ("::bottom", ..) => typed(quote!(Symbol("⊥")), self.owner(path).unwrap_or_default().0),
            ("::inject", [element], _) => self.injection(path, element),
            ("image", [set, Expr::Closure(function)], _) => self.comprehension(set, function, Role::Value, signature),
            ("union_over", [set, Expr::Closure(function)], _) => {
                let sets = self.comprehension(set, function, Role::Computation, signature);
                typed(quote!(Prefix("⋃", &#sets)), sets.known)
            }
            ("Ide::new", [Expr::Lit(syn::ExprLit { lit: Lit::Str(name), .. })], _) => {
                identifier_constant(&name.value())
            }
            _ if self.builds_phrases(call) => {
                let phrase = self.phrase(&call.clone().into(), expected);
                typed(quote!(Brackets("", &#phrase)), expected.clone())
            }
            (_, [value], _)
                if let Some((owner, name)) = self.owner(path).filter(|(_, name)| name == "from" || name == "clone") =>
            {
                match &*name {
                    "clone" => self.expecting(value, expected),
                    _ => self.conversion(value, &owner, || self.function_with_types(path, true)),
                }
            }
            _ => {
                let arguments = self
                    .arguments(&call.args, 0, &mut signature, |argument, expected| self.expecting(argument, expected));
                typed(self.application(call, path, &name, arguments), signature.result())
            }
        };
        whole.in_role(role)
    }

    /// The terms for the arguments from the parameter `first` on. Each argument may tell more of the later parameters'
    /// types.
    pub(super) fn arguments<'a>(
        &self,
        arguments: impl IntoIterator<Item = &'a Expr>,
        first: usize,
        signature: &mut Signature,
        show: impl Fn(&Expr, &KnownType) -> TypedTerm,
    ) -> Vec<TypedTerm> {
        let shown = arguments.into_iter().zip(first..).map(|(argument, position)| {
            let argument = show(argument, &signature.parameter(position));
            signature.learn_parameter(position, &argument.known);
            argument
        });
        shown.collect()
    }

    /// The function at `path`, applied to `arguments`. `name` is the toolkit's name for the function, or "".
    fn application(&self, call: &ExprCall, path: &Path, name: &str, arguments: Vec<TypedTerm>) -> TokenStream {
        let between =
            |symbol: &str, [left, right]: [&TypedTerm; 2]| infix(symbol, [left.term.clone(), right.term.clone()]);
        match (name, &arguments[..]) {
            // Of a lifted value, η is needed to tell η ⊥ from ⊥.
            ("eta", [value]) if value.known.name() == "Lifted" => applied(quote!(Symbol("η")), [value]),
            ("eta" | "Shared::new", [value]) => value.term.clone(),
            ("compose", [second, first]) => between("∘", [second, first]),
            ("join", [left, right]) => between("⊔", [left, right]),
            ("widen", [left, right]) => between("∇", [left, right]),
            ("extend", [old, new]) => quote!(Extended(&[#old, #new])),
            ("continuation", [receiver, rest]) => quote!(Before(&[#receiver, #rest])),
            ("Powerdomain::unit" | "Choices::unit", [element]) => quote!(Set(&[#element])),
            ("Env::constant" | "State::constant" | "Store::constant", [value]) => {
                quote!(Lambda(&[Symbol("_")], &#value))
            }
            ("Distribution::unit", [element]) => applied(quote!(Symbol("δ")), [element]),
            ("Smash::new", [_, _]) => sequence(terms(arguments)),
            (_, [element])
                if let Some(sum) = self.context.find(&segments(path), Namespace::Values)
                    && sum.variant.as_ref().is_some_and(|variant| self.is_injected(&sum, variant)) =>
            {
                self.mention(sum.clone());
                injected(&call.args[0], element, &sum.name)
            }
            _ if is_constructor(path) => self.constructed(path, terms(arguments)),
            _ => match self.owner(path) {
                Some((owner, name))
                    if let Some(symbol) =
                        self.declared_method(&owner, &name, &[]).and_then(|method| self.symbol_in(path, &method)) =>
                {
                    applied(symbol, arguments)
                }
                Some((KnownType::Declared(found, _), name))
                    if name == "new" && arguments.len() > 1 && found.makes_tuples() =>
                {
                    sequence(terms(arguments))
                }
                _ => applied(self.function_with_types(path, !arguments.is_empty()), arguments),
            },
        }
    }

    /// The term for `fix(|x| …)`.
    fn fixed_point(&self, call: &ExprCall, functional: &ExprClosure, expected: &KnownType) -> TypedTerm {
        let function = self.value(&call.func);
        let readings: Vec<_> = call.args.iter().take(call.args.len() - 1).map(|reading| self.value(reading)).collect();
        let domain = functional.inputs.first().map(|input| self.annotation(input)).unwrap_or_default().or(expected);
        let functional = self.closure_parts(functional, Role::Value, [domain.clone(), domain.clone()]);
        let known = domain.or(&functional.body.known);
        typed(applied(function, readings.into_iter().chain([functional.lambda()])), known)
    }

    /// The term for `D::inject(element)`.
    fn injection(&self, path: &Path, written: &Expr) -> TypedTerm {
        let (sum, element) = (self.owner(path).unwrap_or_default().0, self.value(written));
        let term = match (self.needed_tag(&sum, &element.known), &segments(path)[..]) {
            (Some(tag), _) => applied(quote!(Domain(#tag)), [element]),
            (None, [.., domain, _]) => injected(written, &element, domain),
            (None, _) => element.term,
        };
        typed(term, sum)
    }

    /// The term `{body | x ∈ set}`.
    fn comprehension(&self, set: &Expr, function: &ExprClosure, role: Role, mut signature: Signature) -> TypedTerm {
        let set = self.value(set);
        signature.learn_parameter(0, &set.known);
        let function = self.closure_parts(function, role, signature.parameter(1).argument_and_result());
        signature.learn_parameter(1, &function.known);
        let (pattern, body) = (function.pattern(), &function.body);
        typed(quote!(Let("∈", &[#pattern, #set, #body])), signature.result())
    }

    /// The term for `Target::from(value)` or `value.into()`. Only a conversion that is known to keep the value is left
    /// out.
    pub(super) fn conversion(
        &self,
        written: &Expr,
        target: &KnownType,
        function: impl FnOnce() -> TokenStream,
    ) -> TypedTerm {
        let value = self.value(written);
        let source = &value.known;
        let declared = self.declared_method(target, "from", std::slice::from_ref(source));
        let is_literal = matches!(unwrapped(written), Expr::Lit(_));
        let keeps_value = match (source.name(), target.name()) {
            (_, "Ide") if let Expr::Lit(syn::ExprLit { lit: Lit::Str(name), .. }) = unwrapped(written) => {
                return identifier_constant(&name.value());
            }
            ("str" | "String", "String") | ("Seq", "List") | ("Vec", "Vec" | "Phrases") | (_, "Lifted") => true,
            _ if source.is_number() && target.is_number() => true,
            _ if source.has_same_constructor(target) => source == target,
            // A literal keeps its meaning unless this crate declares a conversion.
            _ => is_literal && *target == KnownType::Unknown && !self.methods.has(&self.context, "from"),
        };
        let term = match declared {
            Some(method) if method.comment().summary == "`_`" => value.term,
            Some(method) if let Some(symbol) = self.symbol_of(&method, &method.label) => applied(symbol, [&value]),
            None if keeps_value => value.term,
            _ => applied(function(), [&value]),
        };
        typed(term, target.clone())
    }

    /// A function, applied to the types that its path names.
    pub(super) fn function_with_types(&self, path: &Path, has_arguments: bool) -> TokenStream {
        let types: Vec<_> =
            turbofishes(path).flat_map(|types| self.type_arguments(types, Self::exact_domain)).collect();
        let function = self.function(path, has_arguments);
        if types.is_empty() { function } else { applied(function, types) }
    }

    pub(super) fn type_arguments(
        &self,
        types: &syn::AngleBracketedGenericArguments,
        domain: fn(&Self, &Type) -> TokenStream,
    ) -> Vec<TokenStream> {
        let shown = types.args.iter().filter_map(|argument| match argument {
            GenericArgument::Lifetime(_) => None,
            GenericArgument::Type(Type::Infer(_)) => Some(quote!(Symbol("_"))),
            GenericArgument::Type(kind) => Some(domain(self, kind)),
            constant => Some(literal(constant)),
        });
        shown.collect()
    }
}

/// `element in domain`. The papers leave out the injection of a constant.
fn injected(written: &Expr, element: &TypedTerm, domain: &str) -> TokenStream {
    match unwrapped(written) {
        Expr::Path(constant) if is_constructor(&constant.path) => element.term.clone(),
        _ => infix("in", [element.term.clone(), quote!(Domain(#domain))]),
    }
}

/// The term for an identifier of the object language. The quotes tell an identifier from a variable, a constant and a
/// string.
fn identifier_constant(name: &str) -> TypedTerm {
    let quoted = format!("‘{name}’");
    typed(quote!(Literal(#quoted)), KnownType::of("Ide", []))
}
