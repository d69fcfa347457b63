//! R5RS Scheme, running from the formal semantics in §7.2 of the report.
//!
//! It has four parts, each of which uses those above it. The one circle is that `eval` and `load` run
//! programs, so the library uses `top_level` and `next_form` too. None uses another language.
//!
//! | part | modules | job |
//! |---|---|---|
//! | equations | `syntax`, `domains`, `auxiliary`, `semantics`, `procedures`, `letter_case`, `variations`, helped by `other` and `arity` | §7.2, for a small core language |
//! | expander | `expander` | From a program to that core language |
//! | library | `library` | The other standard procedures |
//! | programs | `link`, `top_level`, `next_form`, `definitions`, `hints`, `language` | Running a program, and offering it to the workbench |
//!
//! ```
//! use denota_domain::prelude::*;
//! use denota_languages::r5rs::{self, Con, E, Exp, R, R5rs, ℰ};
//! use denota_workbench::Language;
//!
//! let number = |n: i64| Phrase::new(Exp::Con(Con(E::inject(R::from(n)))));
//! let call = Exp::Call(Phrase::new(Exp::Ide(Ide::new("values"))), [number(1), number(2)].into());
//!
//! let semantics = R5rs::semantics()?;
//! let (ρ, σ) = r5rs::initial(&semantics);
//! let values = Machine::new(σ).run(semantics.denote(ℰ, &Phrase::new(call)).apply(ρ))?;
//! assert_eq!(values.at(2).project::<R>(), eta(R::from(2)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arity;
mod auxiliary;
mod definitions;
mod domains;
mod expander;
mod hints;
mod language;
mod letter_case;
mod library;
mod link;
mod next_form;
mod other;
mod procedures;
mod semantics;
mod syntax;
mod top_level;
mod variations;

pub use auxiliary::{
    applicate, dropfirst, extends, hold, lookup, new, onearg, send, single, takefirst, tievals, tievalsrest, truish,
    twoarg,
};
pub use definitions::Definitions;
pub use domains::{E, Ep, Es, Ev, F, H, L, M, N, O, Q, R, U};
pub(crate) use hints::whereabouts;
pub use language::Program;
pub(crate) use language::accepts;
pub use letter_case::spelling;
pub(crate) use library::has_procedure;
pub use library::{
    printing::{displayed_form, written_form},
    procedure,
};
pub use next_form::NextForm;
pub use procedures::{add, apply, car, cdr, cons, cwcc, cwv, eqv, less, list, setcar, setcdr, values, valueslist};
pub use semantics::{R5rs, ℰ, ℰs, 𝒞s, 𝒦, 𝒫};
pub use syntax::{Con, Exp, Prog};
pub use top_level::{Registers, initial};
pub use variations::{CaseSensitive, RightToLeft};
