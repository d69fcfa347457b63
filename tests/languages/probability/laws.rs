//! The laws of a field, of the order, and of the monad, as seeded property tests.

use denota::{
    domain::{laws, probability::*},
    prelude::*,
};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

type Dist = Distribution<u8>;

fn ratio(above: i64, below: i64) -> Rational {
    Rational::ratio(above, below).proper().unwrap()
}

fn rational() -> impl Strategy<Value = Rational> {
    let whole = || prop_oneof![-9..9_i64, any::<i64>()];
    (whole(), whole())
        .prop_filter_map("a divisor of zero", |(above, below)| Rational::ratio(above, below).proper().ok())
}

fn probability() -> impl Strategy<Value = Rational> {
    (0..=6_i64).prop_map(|sixths| ratio(sixths, 6))
}

/// Over 0..4. The last share is the mass that is missing.
fn distribution() -> impl Strategy<Value = Dist> {
    proptest::array::uniform5(0..3_i64).prop_map(|shares| {
        let total = shares.iter().sum::<i64>().max(1);
        (0..4).zip(shares).fold(Dist::bottom("nothing yet"), |μ, (element, share)| {
            Dist::unit(element).scaled(ratio(share, total)).sharp(|part| μ.plus(part)).proper().unwrap()
        })
    })
}

/// A function from 0..4, as a table.
fn kernel() -> impl Strategy<Value = [Dist; 4]> {
    proptest::array::uniform4(distribution())
}

fn mixed(p: &Rational, μ: &Dist, ν: &Dist) -> Dist {
    Machine::<()>::default().run(choice(p.clone(), μ.clone(), ν.clone())).unwrap()
}

#[notation]
fn looking_up<X: Storable>(table: [X; 4]) -> Fun<u8, X> {
    |element: u8| send(Clone::clone(table.get(usize::from(element)).unwrap()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_rationals_are_an_ordered_field(p in rational(), q in rational(), r in rational()) {
        prop_assert_eq!(&p + &q, &q + &p);
        prop_assert_eq!(&p * &(&q + &r), &p * &q + &p * &r);
        prop_assert_eq!(&(&p - &q) + &q, p.clone());
        prop_assert_eq!(&p + &-p.clone(), 0.into());
        prop_assert_eq!(p.cmp(&q), (&p - &q).numerator().cmp(&0.into()));
        prop_assert_eq!(Rational::ratio(p.numerator(), p.denominator()), eta(p.clone()));
        let expected = if q == 0.into() { bottom("") } else { eta(p.clone()) };
        prop_assert_eq!(Rational::ratio(&p * &q, q), expected);
    }

    #[test]
    fn distributions_are_a_pointed_partial_order(samples in vec(distribution(), 1..6), p in probability()) {
        let scaled = samples.iter().map(|μ| μ.scaled(p.clone()).proper().unwrap());
        let elements: Vec<_> = samples.iter().cloned().chain(scaled).collect();
        laws::partial_order(&elements).unwrap();
        laws::least_element(&elements).unwrap();
        for (μ, smaller) in samples.iter().zip(&elements[samples.len()..]) {
            prop_assert!(smaller.below(μ));
            prop_assert_eq!(μ.below(smaller), p == 1.into() || μ.entries().is_empty());
        }
    }

    #[test]
    fn bind_obeys_the_laws_of_a_monad(μ in distribution(), f in kernel(), g in kernel(), element in 0..4_u8) {
        let (f, g) = (|a: u8| f[usize::from(a)].clone(), |a: u8| g[usize::from(a)].clone());
        prop_assert_eq!(Dist::unit(element).bind(f), f(element));
        prop_assert_eq!(μ.bind(Dist::unit), μ.clone());
        prop_assert_eq!(μ.bind(f).bind(g), μ.bind(|a| f(a).bind(g)));
    }

    #[test]
    fn bind_and_choice_are_monotone(μ in distribution(), ν in distribution(), f in kernel(), p in probability()) {
        let chain = [Dist::bottom("least"), μ.scaled(ratio(1, 3)).proper().unwrap(), μ];
        laws::monotone(&chain, |μ| μ.bind(|a| f[usize::from(a)].clone())).unwrap();
        laws::monotone(&chain, |μ| ν.bind(|_| μ.clone())).unwrap();
        laws::monotone(&chain, |μ| mixed(&p, μ, &ν)).unwrap();
    }

    #[test]
    fn choice_is_convex(μ in distribution(), ν in distribution(), p in probability()) {
        let (rest, mixture) = (&Rational::from(1) - &p, mixed(&p, &μ, &ν));
        prop_assert_eq!(mixed(&p, &μ, &μ), μ.clone());
        prop_assert_eq!(mixed(&rest, &ν, &μ), mixture.clone());
        for a in 0..4 {
            prop_assert_eq!(mixture.probability(&a), &p * &μ.probability(&a) + &rest * &ν.probability(&a));
        }
    }

    #[test]
    fn an_expectation_after_bind_is_an_expectation_of_expectations(μ in distribution(), f in kernel()) {
        let (f, value) = (|a: u8| f[usize::from(a)].clone(), |a: u8| Rational::from(i64::from(a) - 1));
        prop_assert_eq!(μ.bind(f).expectation(value), μ.expectation(|a| f(a).expectation(value)));
        prop_assert_eq!(μ.expectation(|_| 1.into()), μ.mass());
    }

    #[test]
    fn the_computations_give_what_the_methods_give(
        μ in distribution(), f in kernel(), values in proptest::array::uniform4(rational()),
    ) {
        let mut machine = Machine::<()>::default();
        let sum = machine.run(sum_over(μ.clone(), looking_up(f.clone()))).unwrap();
        prop_assert_eq!(sum, μ.bind(|a| f[usize::from(a)].clone()));
        let mean = machine.run(expected(μ.clone(), looking_up(values.clone()))).unwrap();
        prop_assert_eq!(mean, μ.expectation(|a| values[usize::from(a)].clone()));
    }

    #[test]
    fn a_mass_over_one_is_refused(μ in distribution(), ν in distribution(), factor in rational()) {
        prop_assert_eq!(μ.plus(ν.clone()).is_bottom(), μ.mass() + ν.mass() > 1.into());
        let is_refused = factor < 0.into() || &factor * &μ.mass() > 1.into();
        prop_assert_eq!(μ.scaled(factor).is_bottom(), is_refused);
    }
}

#[test]
fn a_rational_is_shown_in_lowest_terms() {
    assert_eq!([ratio(4, -6), ratio(-6, -3), ratio(0, -5)].map(|q| q.to_string()), ["-2/3", "2", "0"]);
}

#[test]
fn fractions_with_a_long_continued_fraction_are_compared_on_a_small_stack() {
    let compare = || {
        let step = |q: Rational| Rational::ratio(1, q + 1.into()).proper().unwrap();
        let golden = (0..5000).fold(Rational::from(1), |q, _| step(q));
        assert!(step(golden.clone()) < golden);
        assert_eq!(&golden + &0.into(), golden);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(compare).unwrap().join().unwrap();
}
