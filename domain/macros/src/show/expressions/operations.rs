//! The toolkit's functions and methods in the symbols of the papers.

use super::Role;
use crate::{
    notation::{
        shapes::{as_brackets, bare, is_failure, is_pure},
        spelling,
        types::is_written,
        variables::{identifier, is_variable, macro_arguments, takes_values},
    },
    show::{
        forms,
        terms::{Terms, infix, literal, sequence},
    },
    sources::{index::Namespace, segments},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprCall, ExprMethodCall, GenericArgument, Item, Member, Pat, Path, PathArguments, ReturnType, Type};

/// The methods that give an element of a flat domain, where others might give a computation.
const LIFTED_METHODS: [&str; 8] = ["project", "component", "get", "is", "equals", "length", "combine", "flatten"];

fn symbol(operator: &str) -> &str {
    match operator {
        "==" => "=",
        "!=" => "≠",
        "<=" => "≤",
        ">=" => "≥",
        "&&" => "∧",
        "||" => "∨",
        "*" => "×",
        "-" => "−",
        "!" => "¬",
        "%" => "rem",
        other => other,
    }
}

fn applied(function: TokenStream, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let arguments = arguments.into_iter();
    quote!(Apply(&#function, &[#(#arguments),*]))
}

fn is_constructor(path: &Path) -> bool {
    path.segments.last().is_some_and(|last| !is_variable(&last.ident))
}

fn is_sequence(expression: &Expr) -> bool {
    matches!(expression, Expr::Macro(invocation) if invocation.mac.path.is_ident("seq"))
}

/// Whether this is a `seq![…]` or a `List::from(…)`.
fn gives_a_sequence(expression: &Expr) -> bool {
    let is_conversion = |function: &Expr| matches!(function, Expr::Path(named) if named.path.segments.iter().map(|step| &step.ident).eq(["List", "from"].iter()));
    is_sequence(expression) || matches!(expression, Expr::Call(call) if is_conversion(&call.func))
}

/// Whether this is seen to have many elements, so that `map` is not the strict `let`.
fn is_iterator(expression: &Expr) -> bool {
    const SOURCES: [&str; 8] = ["iter", "into_iter", "chars", "bytes", "keys", "values", "lines", "split"];
    match bare(expression) {
        Expr::Range(_) | Expr::Array(_) => true,
        Expr::MethodCall(call) => SOURCES.iter().any(|name| call.method == name) || is_iterator(&call.receiver),
        _ => false,
    }
}

impl Terms {
    /// The name of the toolkit's function that `call` calls, with its type if it has one: `Phrase::new`.
    fn toolkit_function(&self, call: &ExprCall) -> Option<String> {
        let Expr::Path(function) = &*call.func else { return None };
        let path = segments(&function.path);
        let is_local = identifier(&call.func).is_some_and(|name| self.variable(name).is_some());
        match &path[..] {
            _ if is_local || function.qself.is_some() => None,
            [.., owner, name] if owner.starts_with(char::is_uppercase) => {
                let own_type = self.home.find(&path[..path.len() - 1], Namespace::Types);
                // An alias may stand for a type of the toolkit's, and a trait of the toolkit's serves any type.
                let is_own = own_type.is_some_and(|found| match &**name {
                    "inject" | "bottom" | "clone" => false,
                    "new" => !found.makes_tuples(),
                    _ => !matches!(found.item, Item::Type(_)),
                });
                (!is_own).then(|| format!("{owner}::{name}"))
            }
            _ => self.home.toolkit_name(&path)?.pop(),
        }
    }

    /// Whether `expression` is a call of a function that is declared to give a `Lifted`.
    fn gives_lifted(&self, expression: &Expr) -> bool {
        let Expr::Call(ExprCall { func, .. }) = expression else { return false };
        let Expr::Path(function) = &**func else { return false };
        self.home.find(&segments(&function.path), Namespace::Values).is_some_and(|found| {
            matches!(found.item, Item::Fn(function)
                if matches!(&function.sig.output, ReturnType::Type(_, result) if is_written(result, "Lifted")))
        })
    }

    /// A computation that is not a branch, a block or a `then`.
    pub fn computation(&self, expression: &Expr) -> TokenStream {
        let wrapped = |tag: TokenStream, term: TokenStream| quote!(#tag(&#term));
        match expression {
            Expr::Call(call) => match (self.toolkit_function(call).as_deref(), call.args.first()) {
                (Some("send" | "pass" | "eta"), Some(value)) => return wrapped(quote!(Pass), self.value(value)),
                (Some("bottom" | "wrong"), _) => return wrapped(quote!(Answer), self.value(expression)),
                (Some("with_continuation"), Some(Expr::Closure(receiver))) => {
                    let [name, body] = self.opened(receiver, Role::Computation);
                    return quote!(Capture(&[#name, #body]));
                }
                _ if self.gives_lifted(expression) => return wrapped(quote!(Lifted), self.value(expression)),
                _ => {}
            },
            Expr::MethodCall(call) => match (&*call.method.to_string(), call.args.first()) {
                ("about", _) if is_failure(&call.receiver) => return self.computation(&call.receiver),
                ("resume", Some(value)) => {
                    return wrapped(quote!(Answer), applied(self.value(&call.receiver), [self.value(value)]));
                }
                ("or", Some(other)) => {
                    return wrapped(quote!(Pass), infix("∪", [self.value(&call.receiver), self.value(other)]));
                }
                ("map", Some(Expr::Closure(function))) => {
                    let (subject, [name, body]) = (self.value(&call.receiver), self.opened(function, Role::Value));
                    return quote!(Let("⇐", &[#name, #subject, Pass(&#body)]));
                }
                (name, _) if LIFTED_METHODS.contains(&name) => return wrapped(quote!(Lifted), self.value(expression)),
                _ => {}
            },
            _ => {}
        }
        wrapped(quote!(Run), self.value(expression))
    }

    /// A value that is not a branch or a block.
    pub fn operation(&self, expression: &Expr) -> TokenStream {
        if let Some((function, phrase)) =
            as_brackets(expression, |name| self.variable(name).is_some()).filter(|_| self.has_brackets)
        {
            let (function, phrase) = (self.semantic_function(function), self.phrase(phrase));
            return quote!(Brackets(#function, &#phrase));
        }
        match expression {
            Expr::Path(syn::ExprPath { qself: None, path, .. }) => {
                path.get_ident().and_then(|name| self.variable(name)).unwrap_or_else(|| self.name(path, true))
            }
            Expr::Lit(value) => literal(value),
            Expr::Reference(reference) if reference.mutability.is_none() => self.value(&reference.expr),
            Expr::Cast(cast) => infix("as", [self.value(&cast.expr), self.exact_domain(&cast.ty)]),
            Expr::Closure(closure) => {
                self.lambda(closure, if is_pure(closure) { Role::Value } else { Role::Computation })
            }
            Expr::Call(call) if let Some(Expr::Closure(functional)) = self.home.as_fix(expression) => {
                let readings = self.values(call.args.iter().take(call.args.len() - 1));
                applied(self.value(&call.func), readings.into_iter().chain([self.lambda(functional, Role::Value)]))
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method(call),
            Expr::Index(index) => applied(self.value(&index.expr), [self.value(&index.index)]),
            Expr::Field(field) => match &field.member {
                Member::Named(name) => applied(self.undeclared_function(&name.to_string()), [self.value(&field.base)]),
                Member::Unnamed(index) => {
                    infix("↓", [self.value(&field.base), literal(&syn::Index::from(index.index as usize + 1))])
                }
            },
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. }) => self.value(expr),
            Expr::Unary(unary) => {
                let (operator, operand) = (symbol(&text(&unary.op)).to_owned(), self.value(&unary.expr));
                quote!(Prefix(#operator, &#operand))
            }
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                let operator = if text(op) == "+" && (gives_a_sequence(left) || gives_a_sequence(right)) {
                    "§".into()
                } else {
                    text(op)
                };
                infix(symbol(&operator), [self.value(left), self.value(right)])
            }
            Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
                sequence(self.values(elems))
            }
            Expr::Macro(invocation)
                if let Some(items) = macro_arguments(&invocation.mac).filter(|_| is_sequence(expression)) =>
            {
                let items = self.values(&items);
                quote!(Sequence(&[#(#items),*]))
            }
            _ => self.rust(expression),
        }
    }

    fn values<'a>(&self, expressions: impl IntoIterator<Item = &'a Expr>) -> Vec<TokenStream> {
        expressions.into_iter().map(|expression| self.value(expression)).collect()
    }

    /// How the semantic function at `path` is shown.
    pub fn semantic_function(&self, path: &Path) -> String {
        let path = segments(path);
        let name = path.last().map_or("", String::as_str);
        match self.home.find(&path, Namespace::Values).map(|found| found.item) {
            Some(Item::Fn(function)) => spelling::semantic_function(&function.sig.ident.to_string(), &function.attrs),
            _ => spelling::variable(name),
        }
    }

    /// A function or a constant.
    fn name(&self, path: &Path, has_arguments: bool) -> TokenStream {
        if is_constructor(path) {
            return self.constructed(path, Vec::new());
        }
        let types = path.segments.iter().filter_map(|segment| match &segment.arguments {
            PathArguments::AngleBracketed(types) => Some(types),
            _ => None,
        });
        let types: Vec<_> = types.flat_map(|types| self.type_arguments(types, Self::exact_domain)).collect();
        let function = self.function(path, has_arguments);
        if types.is_empty() { function } else { applied(function, types) }
    }

    fn type_arguments(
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

    /// An expression that builds a phrase, as the phrase is written.
    pub fn phrase(&self, expression: &Expr) -> TokenStream {
        match bare(expression) {
            Expr::Path(constant) if is_constructor(&constant.path) => self.form(&constant.path, Vec::new()),
            Expr::Call(call) if let Expr::Path(function) = &*call.func => {
                let parts = call.args.iter().map(|part| self.phrase(part));
                match self.toolkit_function(call).as_deref() {
                    Some("Phrase::new" | "Phrases::empty" | "Phrases::prefix") => forms::spaced(parts),
                    _ if is_constructor(&function.path) => self.form(&function.path, parts.collect()),
                    _ => self.call(call),
                }
            }
            other => self.value(other),
        }
    }

    fn call(&self, call: &ExprCall) -> TokenStream {
        let Expr::Path(syn::ExprPath { path, qself: None, .. }) = &*call.func else {
            return applied(self.value(&call.func), self.values(&call.args));
        };
        let name = self.toolkit_function(call).unwrap_or_default();
        let injected = |element: &Expr, domain: &str| match bare(element) {
            // The papers leave out the injection of a constant.
            Expr::Path(constant) if is_constructor(&constant.path) => self.value(element),
            _ => infix("in", [self.value(element), quote!(Domain(#domain))]),
        };
        match (name.split_once("::").unwrap_or(("", &name)), &call.args.iter().collect::<Vec<_>>()[..]) {
            ((_, "bottom"), _) => quote!(Symbol("⊥")),
            (("", "eta") | ("Shared", "new") | (_, "from" | "clone"), [value]) => self.value(value),
            (("", "compose"), [second, first]) => infix("∘", [self.value(second), self.value(first)]),
            (("", "join"), [left, right]) => infix("⊔", [self.value(left), self.value(right)]),
            (("", "widen"), [left, right]) => infix("∇", [self.value(left), self.value(right)]),
            (("", "extend"), parts @ [_, _]) => {
                let parts = self.values(parts.iter().copied());
                quote!(Extended(&[#(#parts),*]))
            }
            (("", "continuation"), parts @ [_, _]) => {
                let parts = self.values(parts.iter().copied());
                quote!(Before(&[#(#parts),*]))
            }
            (("", "image"), [set, Expr::Closure(function)]) => self.comprehension(set, function, Role::Value),
            (("", "union_over"), [set, Expr::Closure(function)]) => {
                let sets = self.comprehension(set, function, Role::Computation);
                quote!(Prefix("⋃", &#sets))
            }
            ((owner, "unit"), [element]) if !owner.is_empty() => {
                let element = self.value(element);
                quote!(Set(&[#element]))
            }
            ((domain, "inject"), [element]) => injected(element, domain),
            (("Phrase", "new") | ("Phrases", "empty" | "prefix"), _) => {
                let phrase = self.phrase(&call.clone().into());
                quote!(Brackets("", &#phrase))
            }
            (("Env" | "State" | "Store", "constant"), [value]) => {
                let value = self.value(value);
                quote!(Lambda(&[Symbol("_")], &#value))
            }
            ((owner, "new"), parts @ [_, _, ..]) if owner == "Smash" || self.is_own_type(path) => {
                sequence(self.values(parts.iter().copied()))
            }
            (_, [element])
                if let Some(sum) = self.home.find(&segments(path), Namespace::Values)
                    && sum.variant.is_some()
                    && forms::derives(&sum.item, "Sum") =>
            {
                injected(element, &sum.name)
            }
            _ if is_constructor(path) => self.constructed(path, self.values(&call.args)),
            (_, []) if path.segments.len() > 1 => applied(self.name(path, false), []),
            _ => applied(self.value(&call.func), self.values(&call.args)),
        }
    }

    /// `{body | x ∈ set}`.
    fn comprehension(&self, set: &Expr, function: &syn::ExprClosure, role: Role) -> TokenStream {
        let (set, [pattern, body]) = (self.value(set), self.opened(function, role));
        quote!(Let("∈", &[#pattern, #set, #body]))
    }

    /// Whether the function at `path` belongs to a type of this crate.
    fn is_own_type(&self, path: &Path) -> bool {
        segments(path).split_last().is_some_and(|(_, owner)| self.home.find(owner, Namespace::Types).is_some())
    }

    fn method(&self, call: &ExprMethodCall) -> TokenStream {
        let (subject, name) = (self.value(&call.receiver), call.method.to_string());
        let domain = if name == "project" || name == "is" { Self::domain } else { Self::exact_domain };
        let types = call.turbofish.iter().flat_map(|types| self.type_arguments(types, domain));
        let arguments = call.args.iter().map(|argument| match argument {
            Expr::Closure(closure) if !takes_values(&call.method) => self.lambda(closure, Role::Value),
            _ => self.value(argument),
        });
        let arguments: Vec<_> = types.chain(arguments).collect();
        let with = |symbol: &str, operand: &TokenStream| infix(symbol, [subject.clone(), operand.clone()]);
        match (&*name, &arguments[..], call.args.last()) {
            ("into" | "clone" | "to_owned" | "flatten" | "iter", [], _) => subject,
            ("about", ..) if is_failure(&call.receiver) => subject,
            ("length" | "count" | "len", [], _) => quote!(Prefix("#", &#subject)),
            ("project", [summand], _) => with("|", summand),
            ("is", [summand], _) => with("∈", summand),
            ("component" | "at" | "get", [position], _) => with("↓", position),
            ("tail", [count], _) => with("†", count),
            ("equals", [other], _) => with("=", other),
            ("union", [other], _) => with("∪", other),
            ("below", [other], _) => with("⊑", other),
            ("denote", [_, phrase], _) if let Some(Expr::Path(function)) = call.args.first() => {
                let function = self.semantic_function(&function.path);
                quote!(Brackets(#function, &#phrase))
            }
            ("update", [key, value], _) => quote!(Update(&[#subject, #value, #key])),
            ("map" | "sharp", [_], Some(Expr::Closure(function))) if !is_iterator(&call.receiver) => {
                let [name, body] = self.opened(function, Role::Value);
                quote!(Let("⇐", &[#name, #subject, #body]))
            }
            ("combine", [other, _], Some(Expr::Closure(function))) if let Some(operator) = as_operator(function) => {
                with(symbol(&operator), other)
            }
            _ => applied(self.undeclared_function(&name), [subject].into_iter().chain(arguments)),
        }
    }
}

/// `op`, if this is `|a, b| a op b`.
fn as_operator(function: &syn::ExprClosure) -> Option<String> {
    let Expr::Binary(binary) = bare(&function.body) else { return None };
    let parameters =
        function.inputs.iter().map(|input| if let Pat::Ident(name) = input { Some(&name.ident) } else { None });
    parameters.eq([identifier(&binary.left), identifier(&binary.right)]).then(|| text(&binary.op))
}
