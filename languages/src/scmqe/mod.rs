//! ScmQE: ScmQ with eval, after Mosses, *A Compositional Semantics for eval in Scheme*.
//!
//! `syntax`, `auxiliary`, `semantics` and `variations` hold only what it adds, and `rejection` explains
//! an illegal expression. They use [`scm`], [`scmq`] and what the languages share.
//!
//! Its domain equations are those of [`scmq`]. Under the nth approximant of `fix ℱ`, evals nest n deep:
//!
//! ```
//! use denota_domain::Limits;
//! use denota_languages::{Level, Scheme, scmqe::ScmQE};
//! use denota_workbench::{Runner, Source};
//!
//! let runner = Runner::new::<Scheme<ScmQE>>("scmqe", ScmQE::semantics()?);
//! let run = |n| runner.approximating("eval", n).unwrap().run(Source::new("example", "(eval 7)"), Limits::default());
//! assert_eq!(run(0).outcome.name(), "bottom");
//! assert_eq!(run(1).value(), Some("7"));
//! # Ok::<(), denota_domain::DefinitionError>(())
//! ```

mod auxiliary;
mod rejection;
mod semantics;
mod syntax;
mod variations;

pub use crate::scmq::E;
pub use auxiliary::{Expressions, datum, exp, exps, pre};
pub use semantics::{Meaning, ℱ};
pub use syntax::{Exp, Expression};
pub use variations::{FullEval, variations};

use crate::{
    level::Level,
    reader::Sexp,
    scm,
    scmq::{self, Quoting, ScmQ},
    surprises::Survey,
};
use denota_domain::prelude::*;
use denota_workbench::{Generator, SyntaxError, Variation};

/// The language ScmQE. It also names the equations that ScmQE adds to ScmQ.
#[derive(Clone, Copy, Debug)]
pub struct ScmQE;

impl Level for ScmQE {
    const NAME: &'static str = "scmqe";
    const SUMMARY: &'static str = "ScmQE: ScmQ with a compositional eval";
    const READS_SCM_AS_IT_IS: bool = true;

    type Exp = Expression;
    type E = E;

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        semantics()
    }

    fn variations() -> Vec<Variation<Self>> {
        variations()
    }

    fn generator() -> Generator {
        crate::programs::scmqe()
    }

    fn parse_addition(form: &Phrase<Sexp>) -> Option<Result<Expression, SyntaxError>> {
        parse_addition::<Self>(form)
    }

    fn survey_addition(phrase: &Phrase<Expression>, survey: &mut Survey<'_, Self>) {
        survey_addition(phrase, survey);
    }
}

/// A level that has ScmQE's forms and values. It holds by itself for any that has the summands.
pub trait Evaluating: Quoting<Exp: Has<Exp<<Self as Level>::Exp>>> {}

impl<L: Quoting<Exp: Has<Exp<<L as Level>::Exp>>>> Evaluating for L {}

/// ScmQE's equations, for the syntax and values of `L`: ℰ⟦E⟧ = ℱ (fix ℱ) ⟦E⟧.
pub fn semantics<L: Evaluating>() -> Result<Semantics<L>, DefinitionError> {
    let clauses = scm::semantics()?.with(ScmQ)?.with(Expressions)?.with(ScmQE)?;
    Ok(clauses.deriving(|clauses| scm::initial(clauses).0).deriving_fix("eval", ℱ))
}

/// Reads `form`, if it is a quotation or an eval.
pub fn parse_addition<L: Evaluating>(form: &Phrase<Sexp>) -> Option<Result<L::Exp, SyntaxError>> {
    match form.as_form() {
        Some(("eval", [operand])) => {
            Some(scm::expression::<L>(operand).map(|operand| Has::from_summand(Exp::Eval(operand))))
        }
        Some(("eval", _)) => Some(Err(scm::malformed(form, "(eval E), with no environment"))),
        _ => scmq::parse_addition(form),
    }
}

/// Looks for surprises in a quotation, an eval, or what `exp` has rejected.
pub fn survey_addition<L: Evaluating>(phrase: &Phrase<L::Exp>, survey: &mut Survey<'_, L>) {
    match phrase.form::<Exp<L::Exp>>() {
        Some(Exp::Eval(operand)) => survey.expression(operand),
        Some(Exp::Illegal(rejected)) => survey.remark(rejection::remark(rejected, L::NAME)),
        None => scmq::survey_addition(phrase, survey),
    }
}
