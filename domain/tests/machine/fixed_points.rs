//! `fix_by_table` agrees with `fix` wherever that gives a result, and is the least fixed point elsewhere.

use denota_domain::prelude::*;
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use std::fmt::Debug;

const ARGUMENTS: u8 = 5;

type Flat = Lifted<u8>;

/// A domain with a few monotone operations.
trait Domain: Storable + Pointed + PartialEq + Debug {
    fn constant(n: u8) -> Self;
    fn mix(self, other: Self) -> Self;
    /// Something to branch on, which is ⊥ unless the element is defined enough.
    fn probe(self) -> Flat;
}

impl Domain for Flat {
    fn constant(n: u8) -> Self {
        eta(n)
    }
    fn mix(self, other: Self) -> Self {
        self.combine(other, |m, n| (m + n) % ARGUMENTS)
    }
    fn probe(self) -> Flat {
        self
    }
}

impl Domain for (Flat, Flat) {
    fn constant(n: u8) -> Self {
        (eta(n), eta(0))
    }
    fn mix(self, other: Self) -> Self {
        (self.1, other.0)
    }
    fn probe(self) -> Flat {
        self.0
    }
}

impl<K: SetOrder> Domain for Powerdomain<K, Flat> {
    fn constant(n: u8) -> Self {
        Self::unit(eta(n))
    }
    fn mix(self, other: Self) -> Self {
        self.union(other)
    }
    fn probe(self) -> Flat {
        if Self::unit(eta(1)).below(&self) { eta(1) } else { bottom("it is not above {1}") }
    }
}

/// The right side of the equation for one argument.
#[derive(Clone, Debug, Trace)]
enum Body {
    Constant(u8),
    Undefined,
    Call(u8),
    Mix(Shared<Body>, Shared<Body>),
    /// It needs the value, and so turns ⊥ into the ⊥ answer.
    Branch(Shared<Body>, Shared<Body>, Shared<Body>),
    CallOnResult(Shared<Body>),
}

fn bodies() -> impl Strategy<Value = Vec<Body>> {
    let leaf = prop_oneof![
        5 => (0..ARGUMENTS).prop_map(Body::Constant),
        1 => Just(Body::Undefined),
        4 => (0..ARGUMENTS).prop_map(Body::Call),
    ];
    let body = leaf.prop_recursive(2, 6, 3, |body| {
        let part = || body.clone().prop_map(Shared::new);
        prop_oneof![
            (part(), part()).prop_map(|(left, right)| Body::Mix(left, right)),
            (part(), part(), part()).prop_map(|(test, yes, no)| Body::Branch(test, yes, no)),
            part().prop_map(Body::CallOnResult),
        ]
    });
    prop::collection::vec(body, usize::from(ARGUMENTS))
}

#[notation]
fn value<D: Domain>(body: Shared<Body>, f: Fun<u8, D>) -> Comp<D> {
    match Body::clone(&body) {
        Body::Constant(n) => send(D::constant(n)),
        Body::Undefined => send(D::bottom("undefined")),
        Body::Call(n) => f(n),
        Body::Mix(left, right) => value(left, f).then(|d: D| value(right, f).then(|e| send(D::mix(d, e)))),
        Body::Branch(test, yes, no) => {
            value(test, f).then(|d| cond(D::probe(d).equals(1), value(yes, f), value(no, f)))
        }
        Body::CallOnResult(inner) => value(inner, f).then(|d| D::probe(d).then(|n| f(n))),
    }
}

#[notation]
fn functional<D: Domain>(bodies: Vec<Body>) -> Function<Fun<u8, D>, Fun<u8, D>> {
    |f| |n: u8| value(Shared::new(bodies[usize::from(n)]), f)
}

/// The value, or `Some(None)` for the ⊥ answer, or `None` if the run does not end.
fn result<D: Domain>(function: &Fun<u8, D>, argument: u8, fuel: u64) -> Option<Option<D>> {
    match Machine::default().with_limits(Limits::default().fuel(fuel)).run(function.apply(argument)) {
        Ok(value) => Some(Some(value)),
        Err(Stop::Bottom { .. }) => Some(None),
        Err(_) => None,
    }
}

#[notation]
fn listed<D: Domain>(results: Vec<D>) -> Fun<u8, D> {
    |n: u8| send(results[usize::from(n)])
}

/// The limit of the Kleene chain on all arguments at once, with the ⊥ answer read as the value ⊥.
fn kleene<D: Domain>(bodies: &[Body]) -> Vec<D> {
    let mut results = vec![D::bottom("at first"); bodies.len()];
    loop {
        let unfolding = functional(bodies.to_vec()).apply(listed(results.clone()));
        let at = |n| result(&unfolding, n, 1000).unwrap().unwrap_or(D::bottom("the answer"));
        let next: Vec<_> = (0..ARGUMENTS).map(at).collect();
        if next == results {
            return next;
        }
        results = next;
    }
}

fn agrees<D: Domain>(bodies: &[Body]) {
    let (unfolded, tabled) = (fix(functional::<D>(bodies.to_vec())), fix_by_table(functional::<D>(bodies.to_vec())));
    for (argument, least) in (0..ARGUMENTS).zip(kleene::<D>(bodies)) {
        let by_table = result(&tabled, argument, 100_000).expect("a finite table settles");
        if let Some(by_unfolding) = result(&unfolded, argument, 500) {
            assert_eq!(by_table, by_unfolding, "at {argument}");
        }
        assert!(by_table.is_none_or(|value| value == least), "at {argument}, the least fixed point is {least:?}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn on_a_flat_domain(bodies in bodies()) {
        agrees::<Flat>(&bodies);
    }

    #[test]
    fn on_a_product(bodies in bodies()) {
        agrees::<(Flat, Flat)>(&bodies);
    }

    #[test]
    fn on_the_powerdomains(bodies in bodies()) {
        agrees::<Lower<Flat>>(&bodies);
        agrees::<Upper<Flat>>(&bodies);
        agrees::<Convex<Flat>>(&bodies);
    }
}

#[test]
fn a_result_may_be_needed_to_go_on() {
    #[notation]
    fn even() -> Fun<u64, Lifted<bool>> {
        fix_by_table(|f| {
            |n: u64| cond(n == 0, send(eta(true)), f(n - 1).then(|t| cond(t, send(eta(false)), send(eta(true)))))
        })
    }
    assert_eq!([4, 50_001].map(|n| Machine::default().run(even().apply(n)).unwrap()), [eta(true), eta(false)]);
}

#[test]
fn a_guess_that_ends_in_the_bottom_answer_is_tried_again() {
    // f 0 = {1} ∪ f 1, and f 1 = {2} if f 0 may be 1.
    let [one, two, first, second] =
        [Body::Constant(1), Body::Constant(2), Body::Call(0), Body::Call(1)].map(Shared::new);
    let f =
        fix_by_table(functional::<Lower<Flat>>(vec![Body::Mix(one, second), Body::Branch(first, two.clone(), two)]));
    for limits in [Limits::default(), Limits::default().collect_always()] {
        let mut machine = Machine::default().with_limits(limits);
        assert_eq!([0, 1].map(|n| machine.run(f.apply(n)).unwrap().to_string()), ["{1, 2}", "{2}"]);
    }
}

#[test]
fn the_recursive_variable_outlives_its_table() {
    #[derive(Clone, Trace)]
    struct Stream(u8, Fun<u8, Lifted<Stream>>);
    impl PartialEq for Stream {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    #[notation]
    fn streams() -> Fun<u8, Lifted<Stream>> {
        fix_by_table(|rest| |n: u8| send(eta(Stream(n, rest))))
    }
    #[notation]
    fn at(stream: Lifted<Stream>, n: u8) -> Comp<u8> {
        stream.then(|Stream(_, rest)| rest(n).then(|next: Lifted<Stream>| next.then(|Stream(first, _)| send(first))))
    }
    #[notation]
    fn in_one_run() -> Comp<u8> {
        streams()(1).then(|stream| at(stream, 2))
    }
    let mut machine = Machine::default();
    let stream = machine.run(streams().apply(1)).unwrap();
    assert_eq!((machine.run(at(stream, 3)).unwrap(), machine.run(in_one_run()).unwrap()), (3, 2));
}

#[notation]
fn count_down(α: Loc) -> Function<Comp<Flat, Flat>, Comp<Flat, Flat>> {
    |again| {
        || {
            hold(α).then(|n: Flat| {
                n.then(|n| {
                    cond(n == 0, send(eta(9)), output(n.to_string()).then(|()| assign(α, eta(n - 1)).then(|()| again)))
                })
            })
        }
    }
}

#[test]
fn a_functional_with_effects_means_what_it_does_under_fix() {
    #[notation]
    fn twice() -> Fun<u8, Flat, Flat> {
        fix_by_table(|f| |n: u8| cond(n == 0, output("!").then(|()| send(eta(0))), f(n - 1).then(|_| f(n - 1))))
    }
    let (α, store) = Store::constant(eta(0)).alloc(eta(3));
    let mut machine = Machine::new(store).with_limits(Limits::default().collect_always());
    assert_eq!(machine.run(fix_by_table(count_down(α))).unwrap(), eta(9));
    assert_eq!(machine.run(twice().apply(2)).unwrap(), eta(0));
    assert_eq!(machine.take_output(), "321!!!!");
}

#[test]
#[should_panic(expected = "keep what changes in the argument")]
fn a_functional_with_effects_is_never_repeated() {
    #[notation]
    fn noisy() -> Fun<u8, Flat> {
        fix_by_table(|f| |n: u8| f(n).then(|_| output("!").then(|()| send(eta(1)))))
    }
    let _ = Machine::default().run(noisy().apply(0));
}

/// A subset of three things.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Trace)]
struct Set(u8);

impl Pointed for Set {
    fn bottom(_: impl Into<Bottom>) -> Self {
        Self(0)
    }
}

/// A monotone term in `f` and `x`.
#[derive(Clone, Debug, Trace)]
enum Term {
    Constant(u8),
    Argument,
    Rotated(Shared<Term>),
    Union(Shared<Term>, Shared<Term>),
    Meet(Shared<Term>, Shared<Term>),
    Call(Shared<Term>),
}

fn rotated(set: u8) -> u8 {
    (set << 1 | set >> 2) & 7
}

fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![prop::sample::select(&[0, 0, 1, 2, 4, 3]).prop_map(Term::Constant), Just(Term::Argument)];
    leaf.prop_recursive(6, 24, 2, |term| {
        let part = || term.clone().prop_map(Shared::new);
        prop_oneof![
            2 => part().prop_map(Term::Rotated),
            3 => (part(), part()).prop_map(|(left, right)| Term::Union(left, right)),
            1 => (part(), part()).prop_map(|(left, right)| Term::Meet(left, right)),
            4 => part().prop_map(Term::Call),
        ]
    })
}

fn plain_value(term: &Term, f: &[u8; 8], x: u8) -> u8 {
    match term {
        Term::Constant(set) => *set,
        Term::Argument => x,
        Term::Rotated(inner) => rotated(plain_value(inner, f, x)),
        Term::Union(left, right) => plain_value(left, f, x) | plain_value(right, f, x),
        Term::Meet(left, right) => plain_value(left, f, x) & plain_value(right, f, x),
        Term::Call(inner) => f[usize::from(plain_value(inner, f, x))],
    }
}

#[notation]
fn set_value(term: Shared<Term>, f: Fun<Set, Set>, x: Set) -> Comp<Set> {
    match Term::clone(&term) {
        Term::Constant(set) => send(Set(set)),
        Term::Argument => send(x),
        Term::Rotated(inner) => set_value(inner, f, x).then(|y: Set| send(Set(rotated(y.0)))),
        Term::Union(left, right) => {
            set_value(left, f, x).then(|y: Set| set_value(right, f, x).then(|z: Set| send(Set(y.0 | z.0))))
        }
        Term::Meet(left, right) => {
            set_value(left, f, x).then(|y: Set| set_value(right, f, x).then(|z: Set| send(Set(y.0 & z.0))))
        }
        Term::Call(inner) => set_value(inner, f, x).then(|y| f(y)),
    }
}

fn is_kleenes(term: Term) {
    #[notation]
    fn least(term: Shared<Term>) -> Fun<Set, Set> {
        fix_by_table(|f| |x: Set| set_value(term, f, x))
    }
    // A chain of functions from 8 sets to 3 bits has at most 24 steps.
    let kleene = (0..25).fold([0; 8], |f, _| std::array::from_fn(|x| plain_value(&term, &f, x as u8)));
    let mut machine = Machine::default().with_limits(Limits::default().fuel(1_000_000));
    let f = least(Shared::new(term));
    assert_eq!(std::array::from_fn(|x| machine.run(f.apply(Set(x as u8))).unwrap().0), kleene);
}

/// `seed ∪ rotated (f (f first ∪ second))`, a shape on which guesses often go round in a circle.
fn nested(seed: u8, first: Term, second: Term) -> Term {
    let call = |term| Shared::new(Term::Call(Shared::new(term)));
    let inner = Term::Union(call(first), Shared::new(second));
    Term::Union(Shared::new(Term::Constant(seed)), Shared::new(Term::Rotated(call(inner))))
}

#[test]
fn a_table_whose_guesses_oscillate_still_settles() {
    is_kleenes(nested(1, Term::Constant(0), Term::Argument));
}

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::default() })]

    #[test]
    fn on_a_lattice_with_nested_calls(first in terms(), second in terms(), seed in 0..8_u8) {
        is_kleenes(first.clone());
        is_kleenes(nested(seed, first, second));
    }
}

#[test]
fn the_bottom_answer_at_an_argument_that_only_a_guess_needed_is_not_the_answer() {
    // f 7 = {1} ∪ f (f 7), and f is undefined at the empty set, which only the first guess for f 7 is.
    #[notation]
    fn least() -> Fun<Set, Set> {
        fix_by_table(|f| {
            |x: Set| match x.0 {
                0 => bottom("the empty set"),
                7 => f(x).then(|y: Set| f(y).then(|z: Set| send(Set(1 | z.0)))),
                _ => send(x),
            }
        })
    }
    assert_eq!(Machine::default().run(least().apply(Set(7))).unwrap(), Set(1));
}
