//! The operations on distributions that take steps, so that the limits of a run can stop them.

use super::{distribution::Distribution, rational::Rational};
use crate::{
    domains::bottom::Pointed,
    functions::function::{Comp, Fun},
    heap::marking::Storable,
    machine::{
        Machine, Step,
        arithmetic::Work,
        computation::{Computation, operation, send, wrong},
    },
};
use denota_macros::notation;

/// `send (p·μ + (1 − p)·ν)`. It is an error answer if `p` is not between 0 and 1.
pub fn choice<A: Storable + Ord, V: Storable>(
    p: Rational,
    μ: Distribution<A>,
    ν: Distribution<A>,
) -> impl Computation<V, Output = Distribution<A>> {
    operation(move |machine| {
        let rest = &Rational::from(1) - &p;
        if p.is_negative() || rest.is_negative() {
            return wrong(format!("{p} is not a probability")).run(machine);
        }
        let (μ, ν) = (scale(p, μ).run(machine)?, scale(rest, ν).run(machine)?);
        add(μ, ν).run(machine)
    })
}

/// `f† μ`, which is `Σ μ(a)·f(a)`. It puts one probabilistic command after another.
#[notation]
pub fn sum_over<A: Storable, B: Storable + Ord, V: Storable>(
    μ: Distribution<A>,
    f: Fun<A, Distribution<B>, V>,
) -> Comp<Distribution<B>, V> {
    match μ.entries().len() {
        0 => send(Distribution::bottom("no mass")),
        // This is a tail call, so that a loop with no choice in it takes no space.
        1 if μ.entries()[0].1.is_one() => f(μ.entries()[0].0.clone()),
        count => sum_between(μ, f, 0, count),
    }
}

/// It adds the two halves, so that an element is copied only a logarithmic number of times.
#[notation]
fn sum_between<A: Storable, B: Storable + Ord, V: Storable>(
    μ: Distribution<A>,
    f: Fun<A, Distribution<B>, V>,
    start: usize,
    end: usize,
) -> Comp<Distribution<B>, V> {
    let middle = usize::midpoint(start, end);
    if middle == start {
        let (element, probability) = Clone::clone(&μ.entries()[start]);
        f(element).then(|ν| scale(probability, ν))
    } else {
        sum_between(μ, f, start, middle).then(|first| sum_between(μ, f, middle, end).then(|second| add(first, second)))
    }
}

/// `𝔼_μ f`, which is `Σ μ(a)·f(a)`. The mass that is missing counts for 0.
#[notation]
pub fn expected<A: Storable, V: Storable>(μ: Distribution<A>, f: Fun<A, Rational, V>) -> Comp<Rational, V> {
    expected_from(μ, f, 0, 0.into())
}

#[notation]
fn expected_from<A: Storable, V: Storable>(
    μ: Distribution<A>,
    f: Fun<A, Rational, V>,
    position: usize,
    sum: Rational,
) -> Comp<Rational, V> {
    match μ.entries().get(position).cloned() {
        None => send(sum),
        Some((element, probability)) => f(element)
            .then(|value| add_term(sum, probability, value).then(|sum| expected_from(μ, f, position + 1, sum))),
    }
}

fn add_term<V: Storable>(
    sum: Rational,
    probability: Rational,
    value: Rational,
) -> impl Computation<V, Output = Rational> {
    operation(move |machine| {
        afford(&probability, &value, machine)?;
        let term = probability * value;
        afford(&sum, &term, machine)?;
        Ok(sum + term)
    })
}

fn scale<A: Storable + Ord, V: Storable>(
    factor: Rational,
    μ: Distribution<A>,
) -> impl Computation<V, Output = Distribution<A>> {
    operation(move |machine| {
        μ.entries().iter().try_for_each(|(_, probability)| afford(probability, &factor, machine))?;
        Ok(μ.times(&factor))
    })
}

fn add<A: Storable + Ord, V: Storable>(
    μ: Distribution<A>,
    ν: Distribution<A>,
) -> impl Computation<V, Output = Distribution<A>> {
    operation(move |machine| {
        machine.spend(ν.entries().len() as u64, 0)?;
        for (element, probability) in μ.entries() {
            afford(probability, &ν.probability(element), machine)?;
        }
        Ok(μ.merged(&ν))
    })
}

/// Accounts for one operation on two fractions.
fn afford<V: Storable>(left: &Rational, right: &Rational, machine: &mut Machine<V>) -> Step<()> {
    let shorter = left.bytes().min(right.bytes());
    Work::Product.afford(left.bytes(), right.bytes(), machine)?;
    Work::Reduction.afford(shorter, shorter, machine)
}
