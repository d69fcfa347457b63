//! Equations as data: the name and the structure of each clause that runs.

mod text;

/// A clause of a semantic function, or an auxiliary function.
///
/// It displays on one line, in continuation style.
#[derive(Debug)]
pub struct Equation {
    /// The semantic or auxiliary function.
    pub function: &'static str,
    /// The name by which a variation replaces the clause. An auxiliary function repeats its own.
    pub name: &'static str,
    /// The left side: the function applied to its pattern or to its parameters.
    pub left: Term,
    /// The right side.
    pub right: Term,
    /// The name of the fixed point that the clause takes, if it takes one.
    pub fixed_point: Option<&'static str>,
}

impl Equation {
    /// The name of a clause whose pattern matches every phrase.
    pub const OTHERWISE: &'static str = "_";
}

/// An expression or a pattern of the notation.
#[derive(Debug)]
#[non_exhaustive]
pub enum Term {
    /// A variable, a constant or a literal.
    Atom(&'static str),
    /// `F[phrase]`, for `F⟦phrase⟧`.
    Brackets(&'static str, &'static Term),
    /// `f(x, …)`.
    Apply(&'static Term, &'static [Term]),
    /// `D::inject(x)`, for `x in D`.
    Inject(&'static Term, &'static str),
    /// `x.name::<T>(y, …)`: the receiver, the name, `T` or "", and the arguments.
    Method(&'static Term, &'static str, &'static str, &'static [Term]),
    /// `ρ[i]`.
    Index(&'static Term, &'static Term),
    /// An operator with one operand or two.
    Operator(&'static str, &'static [Term]),
    /// `(x, …)`.
    Tuple(&'static [Term]),
    /// `seq![x, …]`, or a pattern `[x, …]`.
    Sequence(&'static [Term]),
    /// `|x, …| body`.
    Lambda(&'static [Term], &'static Term),
    /// `cond(test, yes, no)`, or an `if`.
    Cond(&'static [Term; 3]),
    /// `match x { pattern => body, … }`.
    Case(&'static Term, &'static [(Term, Term)]),
    /// `let pattern = value; body`.
    Let(&'static [Term; 3]),
    /// `first.then(|pattern| rest)`.
    Then(&'static [Term; 3]),
    /// `first.then(adapter(|pattern| rest))`, with the [`Then`](Self::Then) that it would be without the adapter.
    Adapted(&'static str, &'static Term),
    /// A computation with no structure of its own, which takes the continuation.
    Run(&'static Term),
    /// Any other Rust, as text.
    Rust(&'static str),
}
