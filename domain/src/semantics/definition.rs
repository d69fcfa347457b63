//! A language's whole definition as data, for typesetting.
//!
//! [`semantics`](macro@crate::semantics) follows each name in a group of equations to its
//! declaration in the same crate, so an author lists nothing.

use crate::equation::{Equation, Term};

/// What [`Semantics::definition`](crate::Semantics::definition) gives.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Definition {
    /// What the clauses refer to, once each, group by group. Some may serve only clauses that were replaced.
    pub declarations: Vec<Declaration>,
    /// The clauses of every semantic function, in the order of their definition.
    pub clauses: Vec<&'static Equation>,
    /// The semantic functions that are fixed points.
    pub functionals: Vec<Functional>,
}

/// Something with a name in a definition.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// The name.
    pub name: &'static str,
    /// The path of its module, which tells it from others of the same name.
    pub file: &'static str,
    /// What its doc comment says.
    pub summary: &'static str,
    /// What it is.
    pub kind: Kind,
}

/// The sorts of [`Declaration`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A syntactic category, or more alternatives for an earlier one of the same name.
    Category {
        /// Its metavariable, or "".
        variable: &'static str,
        /// Its alternatives.
        productions: &'static [Term],
    },
    /// A form that stands for another: `⟦a > b⟧ ≡ ⟦b < a⟧`.
    Derived(Term),
    /// A domain, with the right side of its equation if it has one.
    Domain(Option<Term>),
    /// A semantic function.
    Semantic {
        /// Its name in the paper.
        shown: &'static str,
        /// Its domain.
        signature: Term,
        /// What the store holds, if its denotations use one.
        stored: Option<Term>,
    },
    /// An auxiliary function in the notation.
    Auxiliary {
        /// Its domain.
        signature: Term,
        /// Its definition.
        equation: &'static Equation,
    },
    /// An auxiliary function in plain Rust.
    Plain,
    /// A procedure of the object language in plain Rust, which no equation mentions.
    Procedure,
    /// A name whose declaration could not be told from the source, for the reason in the summary.
    /// With no name, it is about all the names in a group of equations.
    Doubt,
}

/// The `ℱ` of a semantic function `ℰ = ℱ (fix ℱ)`, from [`Semantics::deriving_fix`](crate::Semantics::deriving_fix).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Functional {
    /// The name of the Rust function that makes it from the clauses.
    pub name: &'static str,
    /// What the clauses call its argument: ℰ′.
    pub parameter: &'static str,
    /// The clauses that declare that parameter. The others pass it down unchanged.
    pub clauses: Vec<&'static Equation>,
}

/// `ℱ`, for the function `crate::module::ℱ<L>`.
pub(crate) fn function_name<F>(_function: &F) -> &'static str {
    let path = std::any::type_name::<F>();
    let name = path.split('<').next().and_then(|path| path.rsplit("::").next());
    name.filter(|_| !path.ends_with('}')).unwrap_or("ℱ")
}

const fn primitive(name: &'static str, summary: &'static str) -> Declaration {
    Declaration { name, file: "", summary, kind: Kind::Plain }
}

/// The toolkit's own functions, for the definitions that use them.
pub(crate) const PRIMITIVES: [Declaration; 11] = [
    primitive("hold", "`hold α κ σ = κ (σ α) σ`"),
    primitive("fetch", "`fetch α κ σ = κ (σ α) σ`"),
    primitive("assign", "`assign α ε θ σ = θ (σ[ε/α])`"),
    primitive("alloc", "`alloc ε κ σ = κ α (σ[ε/α])`, for a location α that is not in use."),
    primitive(
        "try-alloc",
        "Stores ε at a location α that is not in use, and passes on `some α`, or `none` if there is none.",
    ),
    primitive("wrong", "An error answer with this message. It is not ⊥."),
    primitive("output", "Adds text to the output, which is part of the answer."),
    primitive("fix", "The least fixed point."),
    primitive("fix-by-table", "The least fixed point, found by iteration on the arguments that are reached."),
    primitive("kleisli", "`kleisli f A = f† A`, the union of `f a` over the elements a of A."),
    primitive("times", "Passes on the product of two integers."),
];
