//! Another crate can add forms and procedures, and replace clauses, without copying any.

use denota_domain::{Equation, prelude::*};
use denota_languages::{
    Level, Scheme, Survey,
    reader::Sexp,
    scm::{self, Exp::If, F, Scm, U, Value, procedure, truish, ℰ},
    scmq::ScmQ,
    scmqe::ScmQE,
};
use denota_workbench::{Runner, Source, SyntaxError};

#[derive(Sum, Trace)]
enum WithLet {
    Scm(scm::Exp<WithLet>),
    Let(Ide, Phrase<WithLet>, Phrase<WithLet>),
}

struct ScmLet;

#[semantics]
impl Equations for ScmLet {
    #[extend]
    fn ℰ(phrase: Phrase<WithLet>) -> Fun<U, scm::E, scm::E> {
        match phrase {
            WithLet::Let(i, e1, e2) => |ρ| ℰ[e1](ρ).then(|ε| alloc(ε).then(|α| ℰ[e2](ρ.update(i, α)))),
        }
    }
}

impl Level for ScmLet {
    const NAME: &'static str = "scm-let";
    const SUMMARY: &'static str = "Scm with (let I E E)";
    type Exp = WithLet;
    type E = scm::E;

    fn semantics() -> Result<Semantics<Self>, DefinitionError> {
        scm::semantics()?.with(ScmLet)
    }

    fn parse_addition(form: &Phrase<Sexp>) -> Option<Result<WithLet, SyntaxError>> {
        let ("let", [name, value, body]) = form.as_form()? else { return None };
        let part = scm::expression::<Self>;
        Some(scm::identifier(name).and_then(|name| Ok(WithLet::Let(name, part(value)?, part(body)?))))
    }

    fn survey_addition(phrase: &Phrase<WithLet>, survey: &mut Survey<'_, Self>) {
        if let WithLet::Let(name, value, body) = &**phrase {
            survey.expression(value);
            survey.within(*name, body);
        }
    }
}

struct Contrary;

#[semantics]
impl<L: Level<E = E>, E: Value> Equations<L> for Contrary {
    #[replace]
    fn ℰ(phrase: Phrase<L::Exp>) -> Fun<U, E, E> {
        match phrase {
            If(e, e1, e2) => |ρ| ℰ[e](ρ).then(|ε| cond(truish(ε), ℰ[e2](ρ), ℰ[e1](ρ))),
        }
    }

    #[extend]
    fn procedure(name: &'static str) -> F<E> {
        match name {
            "second" => |εs| send(εs.at(2)),
        }
    }
}

fn run<L: Level>(semantics: Semantics<L>, program: &str) -> (Option<String>, usize) {
    let report = Runner::new::<Scheme<L>>("test", semantics).run(Source::new("test", program), Limits::default());
    (report.value().map(str::to_owned), report.diagnostics.len())
}

#[test]
fn a_new_form_works_inside_the_inherited_ones() {
    let semantics = ScmLet::semantics().unwrap().with(scm::Strict).unwrap();
    assert_eq!(run(semantics.clone(), "((lambda a (let x (car a) (+ x x))) 21)"), (Some("42".into()), 0));
    assert_eq!(run(semantics, "(let x 1 y)"), (None, 1));
}

#[test]
fn a_replaced_clause_and_a_new_procedure_reach_into_eval() {
    let semantics = ScmQE::semantics().unwrap().with(Contrary).unwrap();
    let program = "(list ((lambda a (if #t 1 2))) (eval '(second 3 (if #t 4 5))))";
    assert_eq!(run(semantics, program), (Some("(2 5)".into()), 0));
}

#[test]
fn each_level_has_the_very_clauses_of_the_one_below() {
    fn clauses<L: Level>() -> Vec<*const Equation> {
        L::semantics().unwrap().equations().map(std::ptr::from_ref).collect()
    }
    let (scm, scmq, scmqe) = (clauses::<Scm>(), clauses::<ScmQ>(), clauses::<ScmQE>());
    assert!(scm.iter().all(|clause| scmq.contains(clause)) && scmq.iter().all(|clause| scmqe.contains(clause)));
    // Quote, then 𝒟, 𝒟* and 𝒟⁺; eval and illegal, then exp and exp*.
    assert_eq!((scmq.len() - scm.len(), scmqe.len() - scmq.len()), (1 + 7 + 2 + 2, 2 + 9 + 2));
}
