//! An auxiliary function in a `#[semantics]` group uses the semantic functions.

use Exp::*;
use denota_domain::prelude::*;

#[derive(Syntax, Trace)]
enum Exp {
    Number(i64),
    Twice(Phrase<Exp>),
    Times(i64, Phrase<Exp>),
    Sum(Phrases<Exp>),
}

struct Language;

#[semantics]
impl Equations for Language {
    fn eval(phrase: Phrase<Exp>) -> Comp<i64> {
        match phrase {
            Number(n) => send(n),
            Twice(e) => times(2, e),
            #[name = "large"]
            Times(_, e) if is_large(e) => wrong("too large"),
            Times(n, e) => times(n, e),
            Sum(es) => adding(es)(0),
        }
    }

    fn size(phrase: Phrase<Exp>) -> i64 {
        match phrase {
            Number(n) => n,
            _ => 0,
        }
    }

    #[notation]
    fn times(n: i64, e: Phrase<Exp>) -> Comp<i64> {
        cond(n == 0, send(0), eval[e].then(|first| times(n - 1, e).then(|rest| send(first + rest))))
    }

    #[notation]
    fn adding(es: Phrases<Exp>) -> Fun<i64, i64> {
        |total| match es {
            [] => send(total),
            [e, rest @ ..] => times(1, e).then(|n| adding(rest)(total + n)),
        }
    }

    #[notation]
    fn is_large(e: Phrase<Exp>) -> bool {
        size[e] > 1000
    }
}

fn number(n: i64) -> Phrase<Exp> {
    Phrase::new(Number(n))
}

fn run(semantics: &Semantics<Language>, phrase: Exp) -> Option<i64> {
    Machine::default().run(semantics.denote(eval, &Phrase::new(phrase))).ok()
}

#[test]
fn it_may_recurse_to_any_depth_and_call_the_others() {
    let semantics = Semantics::new(Language).unwrap();
    assert_eq!(run(&semantics, Times(100_000, number(3))), Some(300_000));
    assert_eq!(run(&semantics, Sum([number(1), Phrase::new(Twice(number(2)))].into())), Some(5));
    assert_eq!(run(&semantics, Times(1, number(2000))), None);
}

#[test]
fn it_goes_through_the_variations_in_use_and_they_can_call_it() {
    struct Negated;
    #[semantics]
    impl Equations<Language> for Negated {
        #[replace]
        fn eval(phrase: Phrase<Exp>) -> Comp<i64> {
            match phrase {
                Number(n) => send(-n),
                Twice(e) => times(20, e),
            }
        }
    }
    let semantics = Semantics::new(Language).unwrap().with(Negated).unwrap();
    assert_eq!([run(&semantics, Times(3, number(2))), run(&semantics, Twice(number(2)))], [Some(-6), Some(-40)]);
    assert_eq!(Machine::default().run(times(4, number(1), semantics)).unwrap(), -4);
}

#[test]
fn it_has_the_type_parameters_and_the_given_parameters_of_its_group() {
    trait Reading: 'static {
        type Value: Storable + From<i64>;
    }
    impl Reading for Language {
        type Value = Int;
    }
    struct Generic;
    #[semantics]
    impl<L: Reading<Value = V>, V> Equations<L> for Generic
    where
        V: Storable + From<i64>,
    {
        fn value(phrase: Phrase<Exp>, scale: i64) -> Comp<V> {
            match phrase {
                Number(n) => send(V::from(n * scale)),
                Twice(e) => after((), e),
                _ => bottom("no value"),
            }
        }

        #[notation]
        fn after<X: Storable>(ignored: X, e: Phrase<Exp>) -> Comp<V> {
            value[e]
        }
    }
    let semantics = Semantics::<Language>::new(Generic).unwrap().given(10_i64);
    assert_eq!(Machine::default().run(semantics.denote(value, &Phrase::new(Twice(number(4))))).unwrap(), Int::from(40));
}
