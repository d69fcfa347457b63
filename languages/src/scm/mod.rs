//! Scm: a small sublanguage of Scheme, after Mosses' Agda formalisation.
//!
//! `syntax`, `domains`, `auxiliary` and `semantics` are the published equations, and `procedures` and
//! `arithmetic` the initial procedures. `parser` builds the syntax. They are written for any [`Level`],
//! and use what the languages share, but nothing of ScmQ or ScmQE.
//!
//! A variation replaces clauses of the published equations:
//!
//! ```
//! use denota_domain::Limits;
//! use denota_languages::{Level, Scheme, scm::{RecursiveDefine, Scm}};
//! use denota_workbench::{Runner, Source};
//!
//! let program = Source::new("example", "(define f (lambda a (if (car a) (f #f) 1))) (f #t)");
//! let run = |semantics| Runner::new::<Scheme<Scm>>("scm", semantics).run(program.clone(), Limits::default());
//! assert_eq!(run(Scm::semantics()?).outcome.name(), "bottom");
//! assert_eq!(run(Scm::semantics()?.with(RecursiveDefine)?).value(), Some("1"));
//! # Ok::<(), denota_domain::DefinitionError>(())
//! ```

mod arithmetic;
mod auxiliary;
mod domains;
mod parser;
mod printing;
mod procedures;
mod semantics;
mod syntax;
mod variations;

pub(crate) use auxiliary::result;
pub use auxiliary::{car, cdr, cons, finished, list, setcar, setcdr, truish};
pub use domains::{E, F, M, P, R, T, U, Value};
pub(crate) use parser::{KEYWORDS, foreign, malformed, program};
pub use parser::{expression, identifier};
pub(crate) use printing::{printed, with_printer};
pub use procedures::{Procedures, initial, procedure};
pub use semantics::{ℬ, ℬs, ℰ, ℰs, 𝒦, 𝒫};
pub(crate) use syntax::defined;
pub use syntax::{Body, Con, Exp, Expression, Prog};
pub use variations::{RecursiveDefine, Strict, variations};

use crate::level::Level;
use denota_domain::{DefinitionError, Semantics};

/// The language Scm. It also names Scm's equations, which every level starts from.
#[derive(Clone, Copy, Debug)]
pub struct Scm;

impl Level for Scm {
    const NAME: &'static str = "scm";
    const SUMMARY: &'static str = "Mosses' Scm: lambda, if, set!, define and begin";
    const READS_SCM_AS_IT_IS: bool = true;

    type Exp = Expression;
    type E = E;

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        semantics()
    }
}

/// Scm's equations and initial procedures, for the syntax and values of `L`.
pub fn semantics<L: Level>() -> Result<Semantics<L>, DefinitionError> {
    Semantics::new(Scm)?.with(Procedures)
}
