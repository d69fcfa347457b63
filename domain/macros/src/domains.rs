//! Rust's types as the paper's domains.

use crate::{
    sources::{Namespace, segments},
    structure::{Terms, infix},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type, visit::Visit};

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

/// The name of a type and its type arguments.
pub fn parts(kind: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(path) = kind else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return Some((last.ident.to_string(), vec![]));
    };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(kind) => Some(kind),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

pub fn is_unit(kind: &Type) -> bool {
    matches!(kind, Type::Tuple(tuple) if tuple.elems.is_empty())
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

    pub fn domain(&self, kind: &Type) -> TokenStream {
        let suffixed = |kind: &Type, mark: &str| {
            let domain = self.domain(kind);
            quote!(Postfix(&#domain, #mark))
        };
        let (path, (name, arguments)) = match (kind, parts(kind)) {
            (Type::Path(path), Some(parts)) => (segments(&path.path), parts),
            (Type::Reference(syn::TypeReference { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }), _) => {
                return self.domain(elem);
            }
            (Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }), _) => {
                return suffixed(elem, "*");
            }
            (Type::Tuple(tuple), _) => return joined("×", tuple.elems.iter().map(|kind| self.domain(kind))),
            _ => return named(&kind.to_token_stream().to_string()),
        };
        let found = self.file.find(&path, Namespace::Types);
        // An alias called `Comp` or `Fun` only fixes what the store holds.
        if let Some(found) = found.filter(|_| name != "Comp" && name != "Fun") {
            self.mention(found);
            return named(&name);
        }
        let continuation =
            |passed: &Type| if is_unit(passed) { named("C") } else { arrow(self.domain(passed), named("C")) };
        let applied = |name: &str, arguments: &[&Type]| {
            let arguments = arguments.iter().map(|kind| self.domain(kind));
            quote!(Apply(&Domain(#name), &[#(#arguments),*]))
        };
        match (&*name, &arguments[..]) {
            ("Phrase" | "Shared" | "Box", [inner]) => self.domain(inner),
            ("Phrases" | "Seq" | "Vec", [item]) => suffixed(item, "*"),
            ("Lifted" | "Up", [inner]) => suffixed(inner, "⊥"),
            ("Option", [inner]) => infix("+", [self.domain(inner), quote!(Set(&[Constant("none")]))]),
            ("Either", _) => joined("+", arguments.iter().map(|kind| self.domain(kind))),
            ("Smash", _) => joined("⊗", arguments.iter().map(|kind| self.domain(kind))),
            ("Coalesced", _) => joined("⊕", arguments.iter().map(|kind| self.domain(kind))),
            ("StrictFunction", _) => joined("⊸", arguments.iter().map(|kind| self.domain(kind))),
            ("Powerdomain" | "Lower" | "Upper" | "Convex", [.., element]) => applied("𝒫", &[element]),
            ("Env" | "State", [value]) => arrow(named("Ide"), self.domain(value)),
            ("Store", [value]) => arrow(named("L"), self.domain(value)),
            ("Function", [from, to]) => arrow(self.domain(from), self.domain(to)),
            ("Continuation", [passed, ..]) => continuation(passed),
            ("Comp", [passed, ..]) => arrow(continuation(passed), named("C")),
            ("Fun", [from, passed, ..]) if is_unit(from) => arrow(continuation(passed), named("C")),
            ("Fun", [from, passed, ..]) => arrow(self.domain(from), arrow(continuation(passed), named("C"))),
            ("Answer", _) => named("A"),
            ("Loc", _) => named("L"),
            ("bool", _) => named("T"),
            ("Int" | "i8" | "i16" | "i32" | "i64" | "i128" | "isize", _) => named("Z"),
            ("u8" | "u16" | "u32" | "u64" | "u128" | "usize", _) => named("Nat"),
            ("f32" | "f64", _) => named("Float"),
            ("char", _) => named("Char"),
            ("str", _) => named("String"),
            _ => {
                self.mentions.borrow_mut().parameters.push(name.clone());
                named(&name)
            }
        }
    }
}
