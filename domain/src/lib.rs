//! Scott domains, fixed points, continuations, environments and stores, with a notation in which
//! a denotational semantics reads like the paper and runs.
//!
//! ```
//! use denota_domain::prelude::*;
//!
//! #[derive(Trace)]
//! enum Exp {
//!     Number(i64),
//!     Variable(Ide),
//!     Add(Phrase<Exp>, Phrase<Exp>),
//!     Let(Ide, Phrase<Exp>, Phrase<Exp>),
//! }
//! use Exp::*;
//!
//! struct Arithmetic;
//!
//! #[semantics]
//! impl Equations for Arithmetic {
//!     fn exp(phrase: Phrase<Exp>) -> Fun<Env<Lifted<i64>>, i64> {
//!         match phrase {
//!             Number(n) => |env| send(n),
//!             Variable(i) => |env| env[i].then(|n| send(n)),
//!             Add(a, b) => |env| exp[a](env).then(|m| exp[b](env).then(|n| send(m + n))),
//!             Let(i, a, b) => |env| exp[a](env).then(|n| exp[b](env.update(i, eta(n)))),
//!         }
//!     }
//! }
//!
//! let x = Ide::new("x");
//! let double = Phrase::new(Add(Phrase::new(Variable(x)), Phrase::new(Variable(x))));
//! let program = Phrase::new(Let(x, Phrase::new(Number(21)), double));
//!
//! let meaning = Semantics::new(Arithmetic)?.denote(exp, &program);
//! let answer = Machine::default().run(meaning.apply(Env::constant(bottom("unbound"))))?;
//! assert_eq!(answer, 42);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | notation | here |
//! |---|---|
//! | ⊥, ⊑ | [`Pointed`], [`Order`], [`Bottom`] |
//! | `A⊥`, η, ♯, `strict` | [`Lifted`], [`eta`], [`Lifted::sharp`], [`strict`] |
//! | `D + E`, `in`, ∈, \| | [`Either`], [`Sum`](trait@Sum), [`Has`] |
//! | `D × E`, `Dⁿ`, ↓ | tuples, arrays, [`Product`] |
//! | `D*`, ⟨⟩, #, §, ↓, † | [`Seq`], [`seq!`] |
//! | `t → d₁, d₂` | [`cond`] |
//! | `D → E` | [`Fun`], [`Function`] |
//! | `D⊥`, `D ⊗ E`, `D ⊕ E`, `D ⊸ E` | [`Up`], [`Smash`], [`Coalesced`], [`StrictFunction`] |
//! | `𝒫(D)` | [`Lower`], [`Upper`], [`Convex`], [`kleisli`] |
//! | ℚ, `Dist(D)` | [`probability`] |
//! | `fix` | [`fix`], [`Fix`], [`fix_by_table`], [`limit`] |
//! | `ρ[α/I]`, `σ[ε/α]`, `σ[n/X]` | [`Env`], [`Store`], [`State`] |
//! | `(X → C) → C` | [`Computation`], [`Comp`], [`Continuation`], [`Machine`] |
//! | `ℰ⟦E⟧` | [`semantics`](macro@semantics), [`Semantics`], [`Phrase`] |
//! | `∘`, `⊔`, `ρ[ρ′]`, `{f x \| x ∈ A}` | [`textbook`] |
//! | `E ::= …` | [`Syntax`](macro@Syntax), [`grammar`], [`binding`] |
//!
//! What these pages show keeps working in later releases. What they hide serves the macros and
//! Denota's other crates, and may change in any release.

// The macros name this crate by its path, also from inside it.
extern crate self as denota_domain;

mod domains;
mod equation;
pub mod expansion;
mod functions;
mod heap;
#[doc(hidden)]
pub mod internal;
mod machine;
mod names;
pub mod probability;
mod semantics;
mod syntax;

#[doc(hidden)]
pub use crate::semantics::definition;
pub use crate::{
    domains::{laws, product::Component},
    equation::{Equation, EquationStyle, Term},
    heap::marking::Tracer,
    machine::{
        Step, Suspended,
        computation::{Wrong, fetch, pass},
    },
    names::place::Site,
    prelude::*,
    syntax::{binding, grammar},
};
/// The library behind [`Int::to_big`], so that you need not match its version.
pub use num_bigint;

/// Everything that a definition of a language commonly needs.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let x = Ide::new("x");
/// let environment = Env::constant(bottom("unbound")).update(x, eta(1));
/// assert_eq!(environment[x], eta(1));
/// assert!(environment[Ide::new("y")].below(&eta(2)));
/// ```
pub mod prelude {
    pub use crate::{
        domains::{
            bottom::{Bottom, Order, Pointed},
            environment::Env,
            integer::Int,
            lifted::{Lifted, bottom, cond, eta, strict},
            powerdomain::{Convex, EgliMilner, Hoare, Lower, Powerdomain, SetOrder, Smyth, Upper},
            product::Product,
            sequence::Seq,
            state::State,
            store::Store,
            strictness::{Coalesced, Definedness, Smash, Up},
            sum::{Either, Has, Sum},
        },
        functions::{
            choice::kleisli,
            fixed_point::{Bounded, Fix, Lazy, Recursive, fix, fix_by_table, limit},
            function::{Comp, Fun, Function, with_continuation},
            strict::StrictFunction,
        },
        heap::{
            marking::{Storable, Trace},
            shared::Shared,
            stack::with_stack,
        },
        machine::{
            Machine,
            computation::{Computation, alloc, assign, hold, output, primitive, remark, send, try_alloc, wrong},
            control::Continuation,
            limits::{Limit, Limits, Stop},
        },
        names::{
            identifier::Ide,
            location::Loc,
            place::{Remark, Span},
        },
        semantics::{DefinitionError, Equations, Semantics},
        seq,
        syntax::{
            grammar::Syntax,
            phrase::{Phrase, Phrases},
        },
    };
    pub use denota_macros::{Sum, Syntax, Trace, notation, semantics};
}

/// The [`prelude`], and the further constructions that the textbooks use.
///
/// They are apart so that their short names cannot clash with those of a program that has only the prelude.
pub mod textbook {
    #[doc(no_inline)]
    pub use crate::prelude::*;
    pub use crate::{
        domains::{
            choices::Choices,
            environment::extend,
            lattice::{Lattice, join, widen},
            list::List,
        },
        functions::{
            choice::{image, union_over},
            composition::{Compose, compose, id},
            function::continuation,
            iteration::lfp,
        },
        machine::reference::{Reference, contents, reference, replace},
    };
}

/// A run as data, for traces. It may change in any release.
#[doc(hidden)]
pub mod recording {
    pub use crate::{
        heap::sketch::{Bindings, Closure, Sketch, Sketcher},
        machine::recording::{Call, Event, Recorder, Recording},
    };
}
