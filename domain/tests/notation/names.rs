//! The names that the notation treats specially mean what Rust says that they do. `tests/sources` has other crates.

use denota_domain::prelude::*;

mod own_names {
    use denota_domain::prelude::*;

    /// Unlike the toolkit's, it takes the other branch.
    fn cond(test: bool, no: Lifted<i64>, yes: Lifted<i64>) -> Lifted<i64> {
        if test { yes } else { no }
    }

    /// Unlike the toolkit's, it unfolds once.
    fn fix(functional: Function<Comp<i64>, Comp<i64>>) -> Comp<i64> {
        functional.apply(Comp::new(Default::default(), (), |(), (), _| Ok(10)))
    }

    struct Language;

    #[semantics]
    impl Equations for Language {
        fn meaning(n: i64) -> Fun<(), i64> {
            fix(|rest: Comp<i64>| || rest.then(|m| if n > 0 { cond(true, eta(0), eta(m + n)) } else { send(0) }))
        }
    }

    #[notation]
    fn through(cond: Function<(bool, i64, i64), i64>) -> i64 {
        cond(true, 1, 2)
    }

    #[test]
    fn a_users_own_cond_and_fix_are_called() {
        let denotation = Semantics::new(Language).unwrap().denote(meaning, &1);
        assert_eq!(Machine::default().with_limits(Limits::default().fuel(100)).run(denotation).unwrap(), 11);
        assert_eq!(through(Function::new((), |(), (_, m, n)| m + n)), 3);
    }
}

#[test]
fn the_toolkits_forms_are_the_same_under_other_names() {
    use denota_domain::{Function as Total, Int as Z, cond as when, fix as μ};

    struct Language;
    #[semantics]
    impl Equations for Language {
        fn count(step: i64) -> Fun<i64, i64> {
            μ(|again| |n: i64| when(n == 0, send(0), again(n - 1).then(|m| send(m + step))))
        }
    }
    #[notation]
    fn predecessor() -> Total<Z, Z> {
        |n| denota_domain::cond(n == 0, 0, n - 1)
    }

    let run = |semantics: &Semantics<Language>| Machine::default().run(semantics.denote(count, &2).apply(3)).ok();
    let semantics = Semantics::new(Language).unwrap();
    assert_eq!(run(&semantics), Some(6));
    assert_eq!(run(&semantics.approximating("count", 3).unwrap()), None);
    assert_eq!([0, 5].map(|n| predecessor().apply(n.into())), [0, 4].map(Int::from));
}

#[test]
fn a_constant_or_a_method_may_have_a_name_of_the_toolkits() {
    #[allow(non_upper_case_globals)]
    const cond: fn(bool, Lifted<i64>, Lifted<i64>) -> Lifted<i64> = |_, _, last| last;

    fn fix(function: Fun<i64, i64>) -> Fun<i64, i64> {
        function
    }

    #[notation]
    fn last() -> Fun<i64, i64> {
        fix(|n| cond(true, eta(n), eta(n + 1)))
    }
    assert_eq!(Machine::default().run(last().apply(1)).unwrap(), 2);
}

#[test]
fn a_type_may_be_called_comp_or_semantics() {
    #[derive(Clone, Debug, PartialEq, Trace)]
    struct Comp(i64);
    #[derive(Clone, Trace)]
    struct Semantics(i64);
    type InUse = denota_domain::Semantics<Language>;

    struct Language;
    #[semantics]
    impl Equations for Language {
        fn compiled(n: i64, offset: Semantics, all: InUse) -> Comp {
            Comp(doubled(n).0 + offset.0 + all.equations().count() as i64)
        }
    }
    #[notation]
    fn doubled(n: i64) -> Comp {
        Comp(2 * n)
    }
    assert_eq!(InUse::new(Language).unwrap().given(Semantics(10)).denote(compiled, &3), Comp(17));
}

#[test]
fn cond_needs_a_bottom_only_if_its_test_may_be_one() {
    struct Positive(i64);
    impl From<Positive> for Lifted<bool> {
        fn from(Positive(n): Positive) -> Self {
            eta(n > 0)
        }
    }
    #[notation]
    fn nonzero(n: Int) -> Option<Int> {
        cond(n == 0, None, Some(n))
    }
    #[notation]
    fn either<T: Clone>(test: bool, yes: T, no: T) -> T {
        cond(test, yes, no)
    }
    #[notation]
    fn sign(test: Lifted<bool>, n: i64) -> Lifted<i64> {
        cond(test, cond(Positive(n), eta(1), eta(-1)), eta(0))
    }
    assert_eq!([0, 3].map(|n| nonzero(n.into())), [None, Some(3.into())]);
    assert_eq!([true, false].map(|test| either(test, "yes", "no")), ["yes", "no"]);
    assert_eq!([sign(eta(true), 2), sign(eta(true), -2), sign(eta(false), 2)], [eta(1), eta(-1), eta(0)]);
    assert!(sign(bottom("no test"), 2).is_bottom());
}

#[test]
fn a_semantic_function_may_have_the_name_of_a_variable_of_the_expansion() {
    #[derive(Clone, Debug, PartialEq, Sum, Trace)]
    enum Value {
        Number(i64),
        Bottom(Bottom),
    }
    struct Language;
    #[semantics]
    impl Equations for Language {
        fn reason(n: i64) -> Value {
            Value::Number(shape[n] + 1)
        }
        fn shape(n: i64) -> i64 {
            element[n] + 1
        }
        fn element(n: i64) -> i64 {
            phrase[n] + 1
        }
        fn phrase(n: i64) -> i64 {
            n
        }
    }
    assert_eq!(Semantics::new(Language).unwrap().denote(reason, &1), Value::Number(4));
}

mod with_no_import {
    use denota_domain::{Fix, Fun, Lazy, Lifted, Machine, eta, notation, send};

    #[notation]
    fn smaller(m: i64, n: i64) -> Lifted<i64> {
        let mut first = eta(m);
        first = first.map(|m| m + 1);
        cond(first.map(|m| m < n), first, eta(n))
    }

    #[notation]
    fn countdown() -> Fun<i64, i64> {
        <Lazy as Fix>::fix(Lazy, |again| |n: i64| cond(n == 0, send(7), again(n - 1)))
    }

    #[test]
    fn cond_is_still_the_toolkits() {
        assert_eq!([smaller(1, 5), smaller(9, 5)], [eta(2), eta(5)]);
        assert_eq!(Machine::default().run(countdown().apply(3)).unwrap(), 7);
    }
}
