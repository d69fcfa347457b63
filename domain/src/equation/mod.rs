//! Equations as data: the name and the structure of each clause that runs, and how that is shown.
//!
//! It uses nothing else here.

mod continuations;
mod direct;
mod domains;
mod expression;
mod formula;
mod layout;
mod names;
mod phrases;
mod setting;
pub(crate) mod shape;
mod showing;
mod translation;

pub use domains::DomainNames;
pub use layout::{Layout, Style};
pub use showing::Manner;
use std::fmt;

/// A clause of a semantic function, or an auxiliary function.
///
/// It displays on one line, in continuation style.
#[derive(Debug)]
#[non_exhaustive]
pub struct Equation {
    /// The semantic or auxiliary function.
    pub function: &'static str,
    /// The name by which a variation replaces the clause. An auxiliary function repeats its own.
    pub name: &'static str,
    /// The left side: the function applied to its pattern or to its parameters.
    pub left: Term,
    /// The right side.
    pub right: Term,
    /// What to call the continuation that the notation leaves implicit.
    pub continuation: &'static str,
    /// The name of the fixed point that the clause takes, if it takes one.
    pub fixed_point: Option<&'static str>,
    /// For each [`Term::Name`] that has a declaration: its text, and that declaration's name and file. Any other is the
    /// toolkit's or has none. Without this list, a function is found by its name alone.
    #[doc(hidden)]
    pub origins: Option<&'static [(&'static str, &'static str, &'static str)]>,
    /// What the branches inside it are called.
    #[doc(hidden)]
    pub branches: &'static [&'static str],
}

impl Equation {
    /// The name of a clause whose pattern matches every phrase.
    pub const OTHERWISE: &'static str = "_";

    /// The equation `left = right`, whose continuation is called κ.
    pub const fn new(function: &'static str, name: &'static str, left: Term, right: Term) -> Self {
        Self { function, name, left, right, continuation: "κ", fixed_point: None, origins: None, branches: &[] }
    }

    /// Sets what the continuation is called.
    #[must_use]
    pub const fn continuation(self, continuation: &'static str) -> Self {
        Self { continuation, ..self }
    }

    /// Names the fixed point that the clause takes. [`Semantics::reading`](crate::Semantics::reading) says how to take it.
    #[must_use]
    pub const fn fixed_point(self, name: &'static str) -> Self {
        Self { fixed_point: Some(name), ..self }
    }

    /// Says which declaration each function's name stands for.
    #[doc(hidden)]
    #[must_use]
    pub const fn origins(self, origins: &'static [(&'static str, &'static str, &'static str)]) -> Self {
        Self { origins: Some(origins), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn with_branches(self, branches: &'static [&'static str]) -> Self {
        Self { branches, ..self }
    }

    /// If this is a clause, its semantic function as the paper shows it, and its pattern.
    #[doc(hidden)]
    pub fn brackets(&self) -> Option<(&'static str, &'static Term)> {
        match self.left {
            Term::Brackets(function, pattern) | Term::Infix(_, &[Term::Brackets(function, pattern), _]) => {
                Some((function, pattern))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout().fmt(formatter)
    }
}

/// How computations are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EquationStyle {
    /// `S → S⊥`, with the strict `let x ⇐ m in n`.
    Direct,
    /// `S → T S`, with the same `let`, and `η x`.
    Monadic,
    /// `S → (S → C) → C`, with `m (λx. n κ)`.
    #[default]
    Continuations,
}

/// An expression, a pattern or a domain, in the symbols of the papers.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Term {
    /// A variable, as it is written in Rust and as it is shown: `es` and E*.
    Variable(&'static str, &'static str),
    /// An auxiliary function.
    Name(&'static str),
    /// An element with a name of its own, such as null.
    Constant(&'static str),
    /// A number, or a string with its quotes.
    Literal(&'static str),
    /// ⊥, a wildcard or an ellipsis.
    Symbol(&'static str),
    /// A domain or a syntactic category.
    Domain(&'static str),
    /// Concrete syntax.
    Keyword(&'static str),
    /// A phrase: its keywords and its parts, with nothing between them.
    Form(&'static [Term]),
    /// `F⟦phrase⟧`. With no `F`, it is the phrase as a value.
    Brackets(&'static str, &'static Term),
    /// `f x …`.
    Apply(&'static Term, &'static [Term]),
    /// `x § y`, `x | D`, `x in D`, `D → E` and the like.
    Infix(&'static str, &'static [Term; 2]),
    /// `#x` or `¬x`.
    Prefix(&'static str, &'static Term),
    /// `D*` or `D⊥`.
    Postfix(&'static Term, &'static str),
    /// `ρ[α/I]`.
    Update(&'static [Term; 3]),
    /// What a command passes on: nothing.
    Unit,
    /// `⟨x, …⟩`, a tuple or a sequence.
    Sequence(&'static [Term]),
    /// `{x, …}`.
    Set(&'static [Term]),
    /// `λx …. body`.
    Lambda(&'static [Term], &'static Term),
    /// `test → yes, no`.
    Cond(&'static [Term; 3]),
    /// A subject, and a pattern and a body for each case.
    Case(&'static Term, &'static [[Term; 2]]),
    /// `let pattern = value in body`, or with ⇐ if it is strict. With ∈ it is `{body | pattern ∈ value}`.
    Let(&'static str, &'static [Term; 3]),
    /// `first.then(|pattern| rest)`, or `first.then(adapter(|pattern| rest))`.
    Then(Option<&'static Term>, &'static [Term; 3]),
    /// `with_continuation(|pattern| body)`.
    Capture(&'static [Term; 2]),
    /// `κ x`.
    Pass(&'static Term),
    /// `κ♯ x`: an element of a flat domain where a computation is expected.
    Lifted(&'static Term),
    /// `m κ`: a computation with no structure of its own.
    Run(&'static Term),
    /// A computation that ignores its continuation, such as ⊥.
    Answer(&'static Term),
    /// Any other Rust, as text.
    Rust(&'static str),
    /// Rust text with variables in it: each piece is a `Rust` or a `Variable`. In a pattern, it binds them.
    #[doc(hidden)]
    Code(&'static [Term]),
    /// The domain of computations that pass on an element of this one.
    #[doc(hidden)]
    Computations(&'static Term),
    /// `continuation(receiver, κ)`.
    #[doc(hidden)]
    Before(&'static [Term; 2]),
    /// `ρ[ρ′]`.
    #[doc(hidden)]
    Extended(&'static [Term; 2]),
    /// A part of a phrase that is worked out, and not written: `⌜n + 1⌝`.
    #[doc(hidden)]
    Spliced(&'static Term),
    /// A domain of the toolkit, whose name a language may have taken for another.
    #[doc(hidden)]
    Standard(&'static str),
}

impl Term {
    /// Calls `visit` on this term and on every term inside it.
    #[doc(hidden)]
    pub fn each(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        let (first, rest): (Option<&Self>, &[Self]) = match *self {
            Self::Brackets(_, only) | Self::Prefix(_, only) | Self::Postfix(only, _) | Self::Computations(only) => {
                (Some(only), &[])
            }
            Self::Pass(only) | Self::Lifted(only) | Self::Run(only) | Self::Answer(only) => (Some(only), &[]),
            Self::Spliced(only) => (Some(only), &[]),
            Self::Apply(first, rest) | Self::Lambda(rest, first) => (Some(first), rest),
            Self::Form(parts) | Self::Sequence(parts) | Self::Set(parts) | Self::Code(parts) => (None, parts),
            Self::Infix(_, parts) | Self::Capture(parts) | Self::Before(parts) | Self::Extended(parts) => (None, parts),
            Self::Update(parts) | Self::Cond(parts) | Self::Let(_, parts) => (None, parts),
            Self::Case(subject, cases) => (Some(subject), cases.as_flattened()),
            Self::Then(adapter, parts) => (adapter, parts),
            _ => (None, &[]),
        };
        first.into_iter().chain(rest).for_each(|term| term.each(visit));
    }
}
