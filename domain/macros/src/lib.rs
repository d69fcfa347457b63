//! The notation of Denota. Use it through `denota-domain`, which has everything it expands to.

mod auxiliary;
mod brackets;
mod derive;
mod lower;
mod pattern;
mod semantic_functions;
mod structure;
mod variables;

use proc_macro::TokenStream;
use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::Span;
use quote::{format_ident, quote};
use syn::{Error, Ident, parse::Nothing, parse_macro_input};

/// Defines semantic functions, one clause a `match` arm. It goes on `impl Equations<L> for Name`.
///
/// Each `fn F(phrase: P) -> D` declares a unit struct `F` that names the function. With
/// `#[extend]` it adds clauses to an existing function instead, and with `#[replace]` it replaces
/// those of the same names. A clause is named after its pattern (`Call`, `[_, ..]`, `car`, `_`),
/// or by `#[name = "…"]` on the arm. Parameters after the phrase come from `Semantics::given`,
/// except that one of type `Semantics<L>` is the semantics in which the clause is used.
///
/// Patterns look through `Phrase`s and into summands at any depth. `F[p]` is `F⟦p⟧`, and is built
/// once, before the run, if `p` is a part of the phrase. The rest is as in [`notation`](macro@notation).
#[proc_macro_attribute]
pub fn semantics(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    finish(semantic_functions::expand(&parse_macro_input!(item)))
}

/// Defines an auxiliary function in the notation.
///
/// | written | meaning |
/// |---|---|
/// | `\|x\| m` | a `Fun`: `λxκ. m κ`. With no parameter it is a `Comp` |
/// | `\|x\| \|y\| m` | a `Function` that gives a `Fun` |
/// | `m.then(\|x\| n)` | `λκ. m (λx. n κ)` |
/// | `m.then(f(\|x\| n))` | `m.then(\|y\| f(y).then(\|x\| n))`, as with R5RS's `single` |
/// | `cond(t, a, b)` | `t → a, b`. Between computations, `if t { a } else { b }` is the same |
/// | `f(x)`, where `f` is a variable or an expression | application of a `Fun` or `Function` |
///
/// Variables are cloned where they must be, and captures are worked out and traced. A closure that
/// is passed straight to a method other than `then`, as in `.map(|x| …)`, stays plain Rust. Names
/// that begin with an ASCII capital are constants or constructors, never variables.
///
/// If the return type is `Comp<X, V>`, the body is a computation. The function then returns
/// `impl Computation<V, Output = X>`, takes one step, and may recurse to any depth.
#[proc_macro_attribute]
pub fn notation(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    finish(auxiliary::expand(parse_macro_input!(item)))
}

/// Derives `Has<S>` for each variant that holds one `S`, and `Sum` if one is `Bottom(Bottom)`.
///
/// `#[summand("a pair")]` says what messages call the elements of a variant.
#[proc_macro_derive(Sum, attributes(summand))]
pub fn derive_sum(item: TokenStream) -> TokenStream {
    finish(derive::sum(&parse_macro_input!(item)))
}

/// Derives `Trace`, by tracing every field.
#[proc_macro_derive(Trace)]
pub fn derive_trace(item: TokenStream) -> TokenStream {
    finish(derive::trace(parse_macro_input!(item)))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(Error::into_compile_error).into()
}

/// The path of `denota-domain` in the user's crate, which may depend on the facade instead.
fn toolkit() -> proc_macro2::TokenStream {
    let path = |name: &str| format_ident!("{name}");
    match (crate_name("denota-domain"), crate_name("denota")) {
        (Ok(FoundCrate::Name(name)), _) => {
            let name = path(&name);
            quote!(::#name)
        }
        (Err(_), Ok(FoundCrate::Name(name))) => {
            let name = path(&name);
            quote!(::#name::domain)
        }
        _ => quote!(::denota_domain),
    }
}

/// A variable of the expansion, which the user's code cannot name.
fn hidden(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Equations keep the paper's names, and mention variables that they do not use.
fn allowances() -> proc_macro2::TokenStream {
    quote! {
        #[allow(non_snake_case, unused_variables, unused_parens, unused_braces)]
        #[allow(clippy::clone_on_copy, clippy::let_unit_value, clippy::unit_arg, clippy::double_parens)]
        #[allow(clippy::borrow_deref_ref, clippy::explicit_auto_deref)]
    }
}
