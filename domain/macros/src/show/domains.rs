//! Shows Rust's types as a paper's domains: `Seq<E>` is E*, and `Function<A, B>` is A → B.

use super::{
    grammar,
    terms::{TermBuilder, infix},
    types::KnownType,
};
use crate::{
    notation::{
        spelling,
        types::{is_number_type, is_unit, parts},
    },
    sources::{FoundItem, index::Namespace, segments},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Type, visit::Visit};

/// The term for the domain called `name`.
pub fn named(name: &str) -> TokenStream {
    quote!(Domain(#name))
}

/// The term for `from → to`.
pub fn arrow(from: TokenStream, to: TokenStream) -> TokenStream {
    infix("→", [from, to])
}

/// `a`, `a + b`, `a + b + c` and so on.
pub fn joined(symbol: &str, parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    parts.into_iter().reduce(|left, right| infix(symbol, [left, right])).unwrap_or_else(|| named("1"))
}

/// The usual symbol of a powerdomain, given its name or its order's name. An order that is a parameter gives plain 𝒫.
fn powerdomain(name: &str) -> &'static str {
    match name {
        "Lower" | "Hoare" => "𝒫♭",
        "Upper" | "Smyth" => "𝒫♯",
        "Convex" | "EgliMilner" => "𝒫♮",
        _ => "𝒫",
    }
}

/// Whether the item is an alias such as `type Comp<X> = denota::Comp<X, V>`.
fn only_fixes_the_store(found: &FoundItem) -> bool {
    let syn::Item::Type(alias) = &found.item else { return false };
    let (name, arguments) = parts(&alias.ty).unwrap_or_default();
    let count = if name == "Fun" { 2 } else { 1 };
    let parameters = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
    (name == "Comp" || name == "Fun")
        && name == found.name
        && parameters.take(count).eq(arguments.iter().take(count).map(text))
}

impl TermBuilder {
    /// Mentions the summands that a group asks for, as in `E: Has<Q>`.
    pub fn mention_bounds(&self, generics: &syn::Generics) {
        struct Bounds<'a>(&'a TermBuilder);
        impl Visit<'_> for Bounds<'_> {
            fn visit_type(&mut self, rust_type: &Type) {
                self.0.domain(rust_type);
            }
        }
        Bounds(self).visit_generics(generics);
    }

    /// Whether a type is a parameter of the item, or belongs to a parameter, as `L::Exp` does.
    fn is_parameter(&self, rust_type: &Type) -> bool {
        let Type::Path(syn::TypePath { qself, path }) = rust_type else { return matches!(rust_type, Type::Infer(_)) };
        match (qself, path.segments.first()) {
            (Some(owner), _) => self.is_parameter(&owner.ty),
            (None, first) => {
                let mut names = self.generics.iter().chain(&self.itself);
                first.is_some_and(|first| first.ident == "Self" || names.any(|name| first.ident == name))
            }
        }
    }

    /// A domain of the toolkit, marked so that a document can tell the domain from a language's domain of the same
    /// name.
    ///
    /// The terms of an equation are public, so there the term stays a plain `Domain` unless the crate uses that name
    /// too.
    fn standard(&self, name: &str) -> TokenStream {
        let is_taken =
            || self.generics.iter().any(|parameter| parameter == name) || self.context.has_type_anywhere(name);
        if self.is_in_equation && !is_taken() { named(name) } else { quote!(Standard(#name)) }
    }

    /// As [`domain`](Self::domain), where the result depends on the very type: `u8` is then not Nat.
    pub fn exact_domain(&self, rust_type: &Type) -> TokenStream {
        let name = text(rust_type);
        if is_number_type(&name) { named(&name) } else { self.domain(rust_type) }
    }

    /// The term for a type. Each declaration that the type names is recorded as mentioned.
    pub fn domain(&self, rust_type: &Type) -> TokenStream {
        let suffixed = |rust_type: &Type, mark: &str| {
            let domain = self.domain(rust_type);
            quote!(Postfix(&#domain, #mark))
        };
        let (path, (name, arguments)) = match (rust_type, parts(rust_type)) {
            (Type::Path(path), Some(parts)) => (segments(&path.path), parts),
            (Type::Reference(syn::TypeReference { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }), _)
            | (Type::Group(syn::TypeGroup { elem, .. }), _) => return self.domain(elem),
            (Type::Array(array), _) if let Some(power) = spelling::superscript(&text(&array.len)) => {
                return suffixed(&array.elem, &power);
            }
            (Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }), _) => {
                return suffixed(elem, "*");
            }
            (Type::Tuple(tuple), _) => return joined("×", tuple.elems.iter().map(|rust_type| self.domain(rust_type))),
            _ => return named(&rust_type.to_token_stream().to_string()),
        };
        if let Some((_, alias)) = self.aliases.iter().find(|(aliased, _)| path == [aliased.as_str()]) {
            return named(alias);
        }
        let applied = |name: &str, arguments: &[&Type]| {
            let arguments = arguments.iter().map(|rust_type| self.domain(rust_type));
            quote!(Apply(&Domain(#name), &[#(#arguments),*]))
        };
        // A paper leaves out the parameters that all its equations share, but not a particular argument.
        let instance = |name: &str| match arguments.iter().all(|rust_type| self.is_parameter(rust_type)) {
            true => named(name),
            false => applied(name, &arguments),
        };
        let found = self.context.find(&path, Namespace::Types);
        if let Some(found) = found.as_ref().filter(|found| !only_fixes_the_store(found)) {
            self.mention(found.clone());
            return instance(&grammar::extended(found).unwrap_or(found.name.clone()));
        }
        // Another crate may have a `List` or a `State` too, and an import may rename the toolkit's.
        let in_toolkit = match self.resolve_type_name(&path) {
            KnownType::Toolkit(toolkit_name, _) if toolkit_name != "Powerdomain" && found.is_none() => toolkit_name,
            KnownType::Foreign | KnownType::Parameter(_) => String::new(),
            _ => name.clone(),
        };
        let continuation = |passed: &Type| {
            if is_unit(passed) { self.standard("C") } else { arrow(self.domain(passed), self.standard("C")) }
        };
        let computations = |passed: &Type| {
            let passed = self.domain(passed);
            quote!(Computations(&#passed))
        };
        match (&*in_toolkit, &arguments[..]) {
            ("Phrase" | "Shared" | "Box", [inner]) => self.domain(inner),
            ("Phrases" | "Seq" | "List" | "Vec", [item]) => suffixed(item, "*"),
            ("Lifted" | "Up", [inner]) => suffixed(inner, "⊥"),
            ("Option", [inner]) => infix("+", [self.domain(inner), quote!(Set(&[Constant("none")]))]),
            ("Either", _) => joined("+", arguments.iter().map(|rust_type| self.domain(rust_type))),
            ("Smash", _) => joined("⊗", arguments.iter().map(|rust_type| self.domain(rust_type))),
            ("Coalesced", _) => joined("⊕", arguments.iter().map(|rust_type| self.domain(rust_type))),
            ("StrictFunction", _) => joined("⊸", arguments.iter().map(|rust_type| self.domain(rust_type))),
            ("Lower" | "Upper" | "Convex" | "Choices", [element]) => applied(powerdomain(&name), &[element]),
            ("Powerdomain", [order, element]) => applied(powerdomain(&parts(order).unwrap_or_default().0), &[element]),
            ("Env" | "State", [value]) => arrow(named("Ide"), self.domain(value)),
            ("Reference", [value]) => {
                let (references, value) = (self.standard("Ref"), self.domain(value));
                quote!(Apply(&#references, &[#value]))
            }
            ("Store", [value]) => arrow(self.standard("L"), self.domain(value)),
            ("Function", [from, to]) => arrow(self.domain(from), self.domain(to)),
            ("Continuation", [passed, ..]) => continuation(passed),
            ("Comp", [passed, ..]) => computations(passed),
            ("Fun", [from, passed, ..]) if is_unit(from) => computations(passed),
            ("Fun", [from, passed, ..]) => arrow(self.domain(from), computations(passed)),
            ("Answer", _) => self.standard("A"),
            ("Semantics", _) => named("Semantics"),
            ("Loc", _) => self.standard("L"),
            ("bool", _) => self.standard("T"),
            ("Int" | "i8" | "i16" | "i32" | "i64" | "i128" | "isize", _) => self.standard("Z"),
            ("Rational", _) => named("ℚ"),
            ("Distribution", [element]) => applied("Dist", &[element]),
            ("u8" | "u16" | "u32" | "u64" | "u128" | "usize", _) => self.standard("Nat"),
            ("f32" | "f64", _) => self.standard("Float"),
            ("char", _) => self.standard("Char"),
            ("str", _) => named("String"),
            _ => {
                self.mentions.borrow_mut().parameters.push(name.clone());
                instance(&name)
            }
        }
    }
}
