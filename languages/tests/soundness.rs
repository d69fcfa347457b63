//! The four soundness tests in appendix B of Mosses' ScmQE formalisation, and ℰ′ as a fixed point.

use denota_domain::prelude::*;
use denota_languages::{
    Level,
    scm::{self, Con, T, U, ℰ, 𝒦},
    scmq::{Dat, DatPlus, 𝒟},
    scmqe::{E, Exp::Eval, FullEval, ScmQE, datum, exp, ℱ},
    written,
};

/// All that a continuation can tell: the value, and the store that comes with it.
fn observe(computation: impl Computation<E, Output = E>) -> (String, String) {
    let mut machine = Machine::new(scm::initial(&semantics()).1);
    let value = machine.run(computation).unwrap();
    (machine.run(written(value)).unwrap(), format!("{:?}", machine.snapshot()))
}

fn semantics() -> Semantics<ScmQE> {
    ScmQE::semantics().unwrap()
}

/// The tests hold for every ρ.
fn environments() -> [U; 2] {
    [scm::initial(&semantics()).0, Env::constant(Loc::UNKNOWN)]
}

#[test]
fn a_constant_denotes_its_value() {
    for (constant, text) in [(Con::True, "#t"), (Con::False, "#f"), (Con::Integer(Int::from(-7)), "-7")] {
        for ρ in environments() {
            let left = observe(semantics().denote(ℰ, &Phrase::new(scm::Exp::Con(constant.clone()))).apply(ρ));
            assert_eq!(left, observe(send(semantics().denote(𝒦, &constant))));
            assert_eq!(left.0, text);
        }
    }
}

#[test]
fn eval_of_a_constant_unfolds_the_fixed_point() {
    #[notation]
    fn right_side(semantics: Semantics<ScmQE>, nullenv: U) -> Comp<E, E> {
        datum(E::inject(T(true))).then(|Δ| fix(ℱ(&semantics))(semantics.denote(exp, &Δ))(nullenv))
    }
    for ρ in environments() {
        let left = observe(semantics().denote(ℰ, &Phrase::new(Eval(Phrase::new(scm::Exp::Con(Con::True))))).apply(ρ));
        assert_eq!(left, observe(right_side(semantics(), scm::initial(&semantics()).0)));
        assert_eq!(left.0, "#t");
    }
}

fn symbol(name: &str) -> Phrase<Dat> {
    Phrase::new(Dat::Ide(Ide::new(name)))
}

/// `(a . (b . … tail))`
fn nested_pairs(names: &[&str], tail: Phrase<Dat>) -> Phrase<Dat> {
    names.iter().rfold(tail, |rest, name| Phrase::new(Dat::Dotted(Phrase::new(DatPlus::Single(symbol(name))), rest)))
}

#[test]
fn a_proper_list_is_nested_pairs() {
    let names = ["a", "b", "c", "d", "e"];
    let list = observe(semantics().denote(𝒟, &Phrase::new(Dat::List(names.map(symbol).into()))));
    assert_eq!(list, observe(semantics().denote(𝒟, &nested_pairs(&names, Phrase::new(Dat::List(Phrases::empty()))))));
    assert_eq!(list.0, "(a b c d e)");
}

#[test]
fn an_improper_list_is_nested_pairs() {
    let suffix = |before, name| Phrase::new(DatPlus::Suffix(before, symbol(name)));
    let prefix = ["b", "c"].into_iter().fold(Phrase::new(DatPlus::Single(symbol("a"))), suffix);
    let list = observe(semantics().denote(𝒟, &Phrase::new(Dat::Dotted(prefix, symbol("d")))));
    assert_eq!(list, observe(semantics().denote(𝒟, &nested_pairs(&["a", "b", "c"], symbol("d")))));
    assert_eq!(list.0, "(a b c . d)");
}

#[test]
fn each_approximant_lets_evals_nest_one_deeper() {
    let (clauses, program) =
        (semantics().with(FullEval).unwrap(), ScmQE::parse_expression("(eval '(eval 7))").unwrap());
    let (ρ, σ) = scm::initial(&clauses);
    let chain = [0, 1, 2, 3].map(|n| {
        let meaning = clauses.given(Bounded(n).fix(ℱ(&clauses))).denote(ℰ, &program);
        Machine::new(σ.clone()).run(meaning.apply(ρ.clone())).map_or_else(|_| "⊥".to_owned(), |value| value.describe())
    });
    assert_eq!(chain, ["⊥", "⊥", "7", "7"]);
}
