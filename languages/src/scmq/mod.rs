//! ScmQ: Scm with quotation, after Mosses, *A Compositional Semantics for eval in Scheme*.
//!
//! `syntax`, `domains`, `semantics`, `parser` and `variations` hold only what it adds to [`scm`]. They
//! use Scm and what the languages share, but nothing of ScmQE.
//!
//! ```
//! use denota_domain::prelude::*;
//! use denota_languages::{Level, scm::{self, ℰ}, scmq::{Q, ScmQ}};
//!
//! let semantics = ScmQ::semantics()?;
//! let (ρ, σ) = scm::initial(&semantics);
//! let ε = Machine::new(σ).run(semantics.denote(ℰ, &ScmQ::parse_expression("(car '(a b))")?).apply(ρ))?;
//! assert_eq!(ε.project::<Q>(), eta(Ide::new("a")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod domains;
mod parser;
mod semantics;
mod syntax;
mod variations;

pub use domains::{E, Q, X};
pub use parser::parse_addition;
pub use semantics::{𝒟, 𝒟plus, 𝒟s};
pub use syntax::{Dat, DatPlus, Exp, Expression, Key};
pub use variations::{NestedQuote, survey_addition, variations};

use crate::{level::Level, reader::Sexp, scm, surprises::Survey};
use denota_domain::prelude::*;
use denota_workbench::{Generator, SyntaxError, Variation};

/// The language ScmQ. It also names the equations that ScmQ adds to Scm.
#[derive(Clone, Copy, Debug)]
pub struct ScmQ;

impl Level for ScmQ {
    const NAME: &'static str = "scmq";
    const SUMMARY: &'static str = "ScmQ: Scm with quotation and symbols";
    const READS_SCM_AS_IT_IS: bool = true;

    type Exp = Expression;
    type E = E;

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        scm::semantics()?.with(ScmQ)
    }

    fn variations() -> Vec<Variation<Self>> {
        variations()
    }

    fn generator() -> Generator {
        crate::programs::scmq()
    }

    fn parse_addition(form: &Phrase<Sexp>) -> Option<Result<Expression, SyntaxError>> {
        parse_addition(form)
    }

    fn survey_addition(phrase: &Phrase<Expression>, survey: &mut Survey<'_, Self>) {
        survey_addition(phrase, survey);
    }
}

/// A level that has ScmQ's forms and values. It holds by itself for any that has the summands.
pub trait Quoting: Level<Exp: Has<Exp>, E: Has<Q> + Has<X>> {}

impl<L: Level<Exp: Has<Exp>, E: Has<Q> + Has<X>>> Quoting for L {}
