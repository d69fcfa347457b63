//! The notation of Denota. Use these macros through `denota-domain`, which has everything that they expand to.
//!
//! ```
//! use denota_domain::prelude::*;
//!
//! #[notation]
//! fn sum(n: u64) -> Comp<u64> {
//!     cond(n == 0, send(0), sum(n - 1).then(|rest| send(n + rest)))
//! }
//!
//! assert_eq!(Machine::default().run(sum(100_000))?, 5_000_050_000);
//! # Ok::<(), Stop>(())
//! ```
//!
//! # Reading the source
//!
//! An attribute reads an equation once, and makes two things: Rust code that runs on the machine, and a constant
//! `Equation` that can be typeset. A macro sees only the tokens of one item, and no types, so whatever else is needed
//! is looked up in the crate's source files. No folder uses a folder that comes later in this table.
//!
//! | folder | job | start at |
//! |---|---|---|
//! | `notation` | recognises the notation's forms in Rust's syntax | `shapes.rs`, `scoping.rs`, `variables.rs` |
//! | `sources` | finds the declaration that a name stands for | `mod.rs`, `special.rs`, `elaboration.rs` |
//! | `derive` | derives `Sum`, `Trace` and `Syntax` | `sum.rs` |
//! | `run` | makes the code that runs | `clauses.rs`, `lower.rs`, `computations.rs` |
//! | `show` | makes the terms that are typeset | `terms.rs`, `equations.rs`, `expressions/mod.rs` |
//! | `attributes` | puts the results of `run` and `show` together | `auxiliary.rs`, `semantics.rs` |
//!
//! Read `attributes/auxiliary.rs` first: that file takes a single function through every stage. Then read `notation`,
//! `run` and `show`. Of `sources`, the type `ItemContext` is enough to begin with.
//!
//! | word | meaning |
//! |---|---|
//! | toolkit | the crate `denota-domain`; a variable `toolkit` holds the path to that crate |
//! | group | an `impl` marked `#[semantics]` |
//! | clause | an arm of a semantic function's `match`, which is one equation |
//! | brackets | `F[p]`, the notation for `F⟦p⟧` |
//! | elaborate | to fill in what an equation leaves to its types |
//! | stage | to build a denotation once, before the run |
//! | lower | to translate the notation into plain Rust |
//! | term | tokens for a constant `Term`, the tree that is typeset |

mod attributes;
mod derive;
mod notation;
mod run;
mod show;
mod sources;
mod tokens;

use proc_macro::TokenStream;
use quote::{format_ident, quote};
use sources::{ItemContext, conditions};
use syn::{Error, Item, parse_macro_input, spanned::Spanned};
use tokens::toolkit;

/// Defines semantic functions, with a clause for each `match` arm. The attribute goes on `impl Equations<L> for Name`.
///
/// Each `fn F(phrase: P) -> D` declares a unit struct `F` that names the function. With `#[extend]` the `fn` adds
/// clauses to an existing function instead, and with `#[replace]` it replaces the clauses of the same names. A clause
/// is named after its pattern (`Call`, `[_, ..]`, `car`, `_`), or by `#[name = "…"]` on the arm. Parameters after the
/// phrase come from `Semantics::given`, except that a parameter of type `Semantics<L>` is the semantics in which the
/// clause is used.
///
/// Patterns look through `Phrase`s and into summands at any depth. `F[p]` is `F⟦p⟧`, and is built
/// once, before the run, if `p` is a part of the phrase. A `fix` is named after its clause, in lower
/// case, so that it can be approximated. The rest is as in [`notation`](macro@notation).
///
/// A function of the group that is marked `#[notation]` is an auxiliary function, which may use `F[p]` too. That
/// function is declared beside the group. Its last parameter is the `Semantics` in use, which a call from a group
/// leaves out.
///
/// After `#[semantics]`, `#[including(A, B)]` adds other groups first, and `#[style(direct)]`, `monadic` or
/// `continuations` says how the language is shown.
#[proc_macro_attribute]
pub fn semantics(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute("semantics", arguments, item, |item, context| match item {
        Item::Impl(group) => attributes::semantics::expand(&group, context),
        other => Err(Error::new(other.span(), "`#[semantics]` goes on `impl Equations for …`")),
    })
}

/// Defines an auxiliary function in the notation.
///
/// | written | meaning |
/// |---|---|
/// | `\|x\| m` | a `Fun`: `λxκ. m κ`. With no parameter it is a `Comp` |
/// | `\|x\| \|y\| m` | a `Function` that gives a `Fun` |
/// | `\|x\| d`, where the declared types call for a `Function` | the pure `λx. d` |
/// | `m.then(\|x\| n)` | `λκ. m (λx. n κ)` |
/// | `m.then(f(\|x\| n))` | `m.then(\|y\| f(y).then(\|x\| n))`, as with R5RS's `single` |
/// | `fix(\|x\| d)` | `fix (λx. d)`, where `d` is any value, such as a tuple of functions |
/// | `cond(t, a, b)` | `t → a, b`. Between computations, `if t { a } else { b }` is the same |
/// | `match s { [x, rest @ ..] => …, _ => … }` | cases on a `Seq`, a `List` or `Phrases`, as on a slice |
/// | `f(x)`, where `f` is a variable or an expression | application of a `Fun` or `Function` |
///
/// Variables are cloned where they must be, and captures are worked out and shown to the collector. A closure that
/// is passed straight to a method other than `then` or `update`, as in `.map(|x| …)`, stays plain Rust. Names
/// that begin with an ASCII capital are constants or constructors, never variables.
///
/// If the return type is `Comp<X, V>`, the body is a computation. The function then returns
/// `impl Computation<V, Output = X>`, takes one step, and may recurse to any depth.
///
/// On an `impl`, the attribute lets a `#[semantics]` group be `#[including]` the type, and so show the type's
/// associated types and functions. The functions that have `#[notation]` themselves are in the notation.
#[proc_macro_attribute]
pub fn notation(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute("notation", arguments, item, |item, context| match item {
        Item::Fn(function) => attributes::auxiliary::expand(&function, context),
        Item::Impl(group) => attributes::methods::expand(group, context),
        other => Err(Error::new(other.span(), "`#[notation]` goes on a function with a body, or on an `impl`")),
    })
}

/// Derives `Has<S>` for each variant that holds a single `S`, and `Sum` if there is a variant `Bottom(Bottom)`.
///
/// `#[summand("a pair")]` says what messages call the elements of a variant.
#[proc_macro_derive(Sum, attributes(summand))]
pub fn derive_sum(item: TokenStream) -> TokenStream {
    finish(derive::sum::derive(&parse_macro_input!(item)))
}

/// Derives `Trace`, by marking every field. A recorded run shows a value by its `Display`, or else by its fields.
///
/// `#[trace(skip)]` leaves out a field whose type has no `Trace`, such as a type of another crate. The field must hold
/// no location, as the collector would free that location. The option is refused if any type that is written in the
/// field may hold a location. The field is shown by its `Display` or its `Debug`, or else as `…`.
#[proc_macro_derive(Trace, attributes(trace))]
pub fn derive_trace(item: TokenStream) -> TokenStream {
    finish(derive::trace::derive(parse_macro_input!(item)))
}

/// Derives `Syntax`: the grammar as data, and from it a reader, a printer, a generator and substitution.
///
/// With `#[written(…)]` the syntax is the language's own:
///
/// ```
/// use denota_domain::prelude::*;
///
/// #[derive(Syntax)]
/// #[written(comment = "--", spelling("λ", "\\"))]
/// enum Exp {
///     Variable(Ide),
///     #[written("_ + _", left = 6)]
///     Plus(Phrase<Exp>, Phrase<Exp>),
///     #[written("λ_. _", binds(0 in 1))]
///     Lambda(Ide, Phrase<Exp>),
///     #[written("_($(_),*)", level = 9)]
///     Call(Phrase<Exp>, Phrases<Exp>),
/// }
///
/// let x = Phrase::<Exp>::new(Exp::Variable("x".into()));
/// let sum = Phrase::<Exp>::new(Exp::Plus(x.clone(), x.clone()));
/// assert_eq!(Phrase::<Exp>::new(Exp::Call(sum.clone(), [sum, x].into())).to_string(), "(x + x)(x + x, x)");
/// ```
///
/// The manual's page on syntax has every option. Without `#[written(…)]`, phrases are S-expressions:
///
/// | variant | is written |
/// |---|---|
/// | `IfZero(A, B, C)` | `(if-zero a b c)` |
/// | `Skip` | `skip` |
/// | `Number(Int)`, with one field that is an integer, a `bool`, an `Ide` or a `String` | `42`, `#t`, `x`, `"text"` |
/// | `#[syntax("+")] Add(A, B)` | `(+ a b)` |
/// | `#[syntax(bare)] Apply(A, B)` | `(a b)` |
/// | `#[syntax(bare)] Constant(A)` | `a` |
/// | `#[syntax("+", left)] Add(Phrase<Self>, B)` | also `(+ a b c)`, for `(+ (+ a b) c)`; `right` is its mirror |
///
/// A field is one of those atoms, another type that derives `Syntax`, a `Phrase`, a tuple, or a
/// `Phrases` or `Vec`. A tuple or a sequence is in parentheses, except for a sequence that comes last.
#[proc_macro_derive(Syntax, attributes(syntax, written))]
pub fn derive_syntax(item: TokenStream) -> TokenStream {
    finish(derive::syntax::derive(parse_macro_input!(item)))
}

/// Calls `expand` with the item after its `cfg`s are settled, and with the item's context.
fn attribute(
    name: &str,
    arguments: TokenStream,
    item: TokenStream,
    expand: impl FnOnce(Item, &ItemContext) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    let (toolkit, name, written) = (toolkit(), format_ident!("{name}"), proc_macro2::TokenStream::from(item));
    finish(conditions::settle(&quote!(#toolkit::#name), arguments.into(), &written, || {
        let mut item = syn::parse2(written.clone())?;
        let context = ItemContext::of(&item);
        conditions::configure(&mut item);
        expand(item, &context)
    }))
}

/// The expansion, or else code that makes the compiler report the error.
fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(Error::into_compile_error).into()
}
