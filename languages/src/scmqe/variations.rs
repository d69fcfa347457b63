//! The repair of ScmQE's surprise.

use super::{
    Evaluating,
    auxiliary::{exp, exps},
    syntax::Exp::Eval,
};
use crate::{
    scm::Exp::Call,
    scmq::{self, Dat, Key},
};
use denota_domain::prelude::*;
use denota_workbench::Variation;

/// The variations of ScmQE, those of the levels below included, for the level `L`.
pub fn variations<L: Evaluating>() -> Vec<Variation<L>> {
    let full_eval =
        Variation::new("full-eval", "evaluated data may have any operator, and may use eval", |semantics| {
            semantics.with(FullEval)
        });
    scmq::variations().into_iter().chain([full_eval]).collect()
}

/// The variation `full-eval`.
#[derive(Clone, Copy, Debug)]
pub struct FullEval;

#[semantics]
impl<L: Evaluating> Equations<L> for FullEval {
    #[replace]
    fn exp(phrase: Phrase<Dat>) -> Phrase<L::Exp> {
        match phrase {
            #[name = "Call"]
            Dat::List([Δ, Δs @ ..]) if !is_keyword(&Δ) => Phrase::new(Call(exp[Δ], exps[Δs])),
        }
    }

    #[extend]
    fn exp(phrase: Phrase<Dat>) -> Phrase<L::Exp> {
        match phrase {
            Dat::List([Dat::Key(Key::Eval), Δ]) => Phrase::new(Eval(exp[Δ])),
        }
    }
}

fn is_keyword(datum: &Dat) -> bool {
    matches!(datum, Dat::Key(_))
}
