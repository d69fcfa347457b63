//! Rust's types as the paper's domains.

use super::{
    grammar,
    terms::{Terms, infix},
    types::Known,
};
use crate::{
    notation::{
        spelling,
        types::{is_number_type, is_unit, parts},
    },
    sources::{Found, index::Namespace, segments},
    tokens::text,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Type, visit::Visit};

pub fn named(name: &str) -> TokenStream {
    quote!(Domain(#name))
}

pub fn arrow(from: TokenStream, to: TokenStream) -> TokenStream {
    infix("→", [from, to])
}

/// `a`, `a + b`, `a + b + c` and so on.
pub fn joined(symbol: &str, parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    parts.into_iter().reduce(|left, right| infix(symbol, [left, right])).unwrap_or_else(|| named("1"))
}

/// The usual mark of a powerdomain, by its name or that of its order. It has none if the order is a parameter.
fn powerdomain(name: &str) -> &'static str {
    match name {
        "Lower" | "Hoare" => "𝒫♭",
        "Upper" | "Smyth" => "𝒫♯",
        "Convex" | "EgliMilner" => "𝒫♮",
        _ => "𝒫",
    }
}

/// Whether this is an alias such as `type Comp<X> = denota::Comp<X, V>`.
fn only_fixes_the_store(found: &Found) -> bool {
    let syn::Item::Type(alias) = &found.item else { return false };
    let (name, arguments) = parts(&alias.ty).unwrap_or_default();
    let count = if name == "Fun" { 2 } else { 1 };
    let parameters = alias.generics.type_params().map(|parameter| parameter.ident.to_string());
    (name == "Comp" || name == "Fun")
        && name == found.name
        && parameters.take(count).eq(arguments.iter().take(count).map(text))
}

impl Terms {
    /// Mentions the summands that a group asks for, as in `E: Has<Q>`.
    pub fn mention_bounds(&self, generics: &syn::Generics) {
        struct Bounds<'a>(&'a Terms);
        impl Visit<'_> for Bounds<'_> {
            fn visit_type(&mut self, kind: &Type) {
                self.0.domain(kind);
            }
        }
        Bounds(self).visit_generics(generics);
    }

    /// Whether a type is a parameter of the item, or belongs to one, as `L::Exp` does.
    fn is_parameter(&self, kind: &Type) -> bool {
        let Type::Path(syn::TypePath { qself, path }) = kind else { return matches!(kind, Type::Infer(_)) };
        match (qself, path.segments.first()) {
            (Some(owner), _) => self.is_parameter(&owner.ty),
            (None, first) => {
                let mut names = self.generics.iter().chain(&self.itself);
                first.is_some_and(|first| first.ident == "Self" || names.any(|name| first.ident == name))
            }
        }
    }

    /// A domain of the toolkit, marked so that a document can tell it from a language's own of the same name.
    ///
    /// The terms of an equation are public, so there it stays a plain `Domain` unless the crate uses that name too.
    fn standard(&self, name: &str) -> TokenStream {
        let is_taken = || self.generics.iter().any(|own| own == name) || self.home.has_type_anywhere(name);
        if self.is_in_equation && !is_taken() { named(name) } else { quote!(Standard(#name)) }
    }

    /// As [`domain`](Self::domain), where the result depends on the very type: `u8` is then not Nat.
    pub fn exact_domain(&self, kind: &Type) -> TokenStream {
        let name = text(kind);
        if is_number_type(&name) { named(&name) } else { self.domain(kind) }
    }

    pub fn domain(&self, kind: &Type) -> TokenStream {
        let suffixed = |kind: &Type, mark: &str| {
            let domain = self.domain(kind);
            quote!(Postfix(&#domain, #mark))
        };
        let (path, (name, arguments)) = match (kind, parts(kind)) {
            (Type::Path(path), Some(parts)) => (segments(&path.path), parts),
            (Type::Reference(syn::TypeReference { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }), _)
            | (Type::Group(syn::TypeGroup { elem, .. }), _) => return self.domain(elem),
            (Type::Array(array), _) if let Some(power) = spelling::superscript(&text(&array.len)) => {
                return suffixed(&array.elem, &power);
            }
            (Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }), _) => {
                return suffixed(elem, "*");
            }
            (Type::Tuple(tuple), _) => return joined("×", tuple.elems.iter().map(|kind| self.domain(kind))),
            _ => return named(&kind.to_token_stream().to_string()),
        };
        if let Some((_, alias)) = self.aliases.iter().find(|(own, _)| path == [own.as_str()]) {
            return named(alias);
        }
        let applied = |name: &str, arguments: &[&Type]| {
            let arguments = arguments.iter().map(|kind| self.domain(kind));
            quote!(Apply(&Domain(#name), &[#(#arguments),*]))
        };
        // A paper leaves out the parameters that all its equations share, but not a particular argument.
        let instance = |name: &str| match arguments.iter().all(|kind| self.is_parameter(kind)) {
            true => named(name),
            false => applied(name, &arguments),
        };
        let found = self.home.find(&path, Namespace::Types);
        if let Some(found) = found.as_ref().filter(|found| !only_fixes_the_store(found)) {
            self.mention(found.clone());
            return instance(&grammar::extended(found).unwrap_or(found.name.clone()));
        }
        // Another crate may have a `List` or a `State` too, and an import may rename the toolkit's.
        let toolkits = match self.known_by_name(&path) {
            Known::Toolkit(own, _) if own != "Powerdomain" && found.is_none() => own,
            Known::Foreign | Known::Parameter(_) => String::new(),
            _ => name.clone(),
        };
        let continuation = |passed: &Type| {
            if is_unit(passed) { self.standard("C") } else { arrow(self.domain(passed), self.standard("C")) }
        };
        let computations = |passed: &Type| {
            let passed = self.domain(passed);
            quote!(Computations(&#passed))
        };
        match (&*toolkits, &arguments[..]) {
            ("Phrase" | "Shared" | "Box", [inner]) => self.domain(inner),
            ("Phrases" | "Seq" | "List" | "Vec", [item]) => suffixed(item, "*"),
            ("Lifted" | "Up", [inner]) => suffixed(inner, "⊥"),
            ("Option", [inner]) => infix("+", [self.domain(inner), quote!(Set(&[Constant("none")]))]),
            ("Either", _) => joined("+", arguments.iter().map(|kind| self.domain(kind))),
            ("Smash", _) => joined("⊗", arguments.iter().map(|kind| self.domain(kind))),
            ("Coalesced", _) => joined("⊕", arguments.iter().map(|kind| self.domain(kind))),
            ("StrictFunction", _) => joined("⊸", arguments.iter().map(|kind| self.domain(kind))),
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
