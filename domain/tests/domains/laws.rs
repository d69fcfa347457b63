//! The laws that the sources postulate, as seeded property tests.

use denota_domain::prelude::*;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use std::collections::HashMap;

type Flat = Lifted<u8>;

fn undefined<A>() -> Lifted<A> {
    bottom("a test's ⊥")
}

fn lifted<A: Clone + std::fmt::Debug>(proper: impl Strategy<Value = A>) -> impl Strategy<Value = Lifted<A>> {
    proptest::option::weighted(0.75, proper).prop_map(|element| element.map_or_else(undefined, eta))
}

fn flat() -> impl Strategy<Value = Flat> {
    lifted(0..4_u8)
}

/// A function from 0..4, as a table.
fn table() -> impl Strategy<Value = [Flat; 4]> {
    proptest::array::uniform4(flat())
}

fn sequence() -> impl Strategy<Value = Vec<Flat>> {
    vec(flat(), 0..9)
}

#[derive(Clone, Debug, PartialEq, Sum)]
enum Three {
    Number(Flat),
    Truth(bool),
    Letter(char),
    Bottom(Bottom),
}

/// A continuous functional: at each argument, give a result or add one to a recursive call.
#[derive(Clone, Debug, Trace)]
enum Rule {
    Give(u8),
    Recur(usize),
}

fn rules() -> impl Strategy<Value = Vec<Rule>> {
    vec(
        prop_oneof![
            (0..9_u8).prop_map(Rule::Give),
            (0..6_usize).prop_map(Rule::Recur),
            (0..6_usize).prop_map(Rule::Recur)
        ],
        6,
    )
}

#[notation]
fn functional(rules: Vec<Rule>) -> Function<Fun<usize, u8>, Fun<usize, u8>> {
    |f| {
        |n: usize| match rules[n] {
            Rule::Give(result) => send(result),
            Rule::Recur(next) => f(next).then(|result: u8| send(result + 1)),
        }
    }
}

/// The graph of a function. Six arguments allow no finite chain of calls that is longer than the fuel.
fn graph(function: &Fun<usize, u8>) -> [Flat; 6] {
    let mut machine = Machine::default().with_limits(Limits::default().fuel(100));
    std::array::from_fn(|n| machine.run(function.apply(n)).map_or_else(|_| undefined(), eta))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn fix_is_a_fixed_point(rules in rules()) {
        let f = functional(rules);
        prop_assert_eq!(graph(&fix(f.clone())), graph(&f.apply(fix(f.clone()))));
    }

    #[test]
    fn the_bounded_reading_iterates_from_bottom_and_climbs_to_the_lazy_one(rules in rules()) {
        let f = functional(rules);
        let mut iterate = Fun::bottom("the start");
        for n in 0..8 {
            prop_assert_eq!(graph(&Bounded(n).fix(f.clone())), graph(&iterate));
            let next = f.apply(iterate.clone());
            prop_assert!(graph(&iterate).below(&graph(&next)));
            iterate = next;
        }
        prop_assert_eq!(graph(&iterate), graph(&Lazy.fix(f)));
    }

    #[test]
    fn iteration_reaches_the_least_fixed_point(rules in rules()) {
        let step = |known: &[Flat; 6]| std::array::from_fn(|n| match rules[n] {
            Rule::Give(result) => eta(result),
            Rule::Recur(next) => known[next].clone().map(|result| result + 1),
        });
        prop_assert_eq!(limit(step, 7), Some(graph(&fix(functional(rules.clone())))));
    }

    #[test]
    fn sharp_extends_a_function_strictly(f in table(), a in 0..4_u8, x in flat()) {
        let f = |a: u8| f[usize::from(a)].clone();
        prop_assert_eq!(eta(a).sharp(f), f(a));
        prop_assert_eq!(undefined().sharp(f), undefined());
        prop_assert_eq!(x.clone().sharp(eta), x);
    }

    #[test]
    fn strict_changes_a_function_only_at_bottom(result in flat(), a in 0..4_u8) {
        let constant = strict(|_: Flat| result.clone());
        prop_assert_eq!(constant(eta(a)), result.clone());
        prop_assert_eq!(constant(undefined()), undefined());
    }

    #[test]
    fn the_conditional_evaluates_only_the_chosen_branch(d in flat()) {
        let never = || -> Flat { panic!("this branch was not chosen") };
        prop_assert_eq!(cond(eta(true), || d.clone(), never), d.clone());
        prop_assert_eq!(cond(eta(false), never, || d.clone()), d.clone());
        prop_assert_eq!(cond(undefined::<bool>(), never, never), undefined());
    }

    #[test]
    fn a_binary_sum_is_separated(d in flat(), f in table()) {
        let (left, right) = (Either::<Flat, Flat>::Left(d.clone()), Either::<Flat, Flat>::Right(d.clone()));
        let least = Either::<Flat, Flat>::bottom("the sum's ⊥");
        prop_assert_eq!((left.is_left(), left.is_right(), least.is_left()), (eta(true), eta(false), undefined()));
        prop_assert!(least.below(&left) && !left.below(&least) && !left.below(&right));
        prop_assert_eq!((left.clone().left(), left.clone().right()), (d.clone(), undefined()));
        prop_assert_eq!((right.clone().right(), right.clone().left()), (d.clone(), undefined()));
        let case = |x: Either<Flat, Flat>| x.case(|_| f[0].clone(), |_| f[1].clone());
        prop_assert_eq!((case(left), case(right), case(least)), (f[0].clone(), f[1].clone(), undefined()));
    }

    #[test]
    fn a_derived_sum_is_separated(d in flat(), truth: bool) {
        let (number, least) = (Three::inject(d.clone()), Three::bottom("the sum's ⊥"));
        prop_assert_ne!(&number, &least);
        prop_assert_eq!((number.is::<Flat>(), number.is::<char>(), least.is::<char>()), (eta(true), eta(false), undefined()));
        prop_assert_eq!(number.project::<Flat>().flatten(), d);
        prop_assert_eq!(Three::inject(truth).project::<bool>(), eta(truth));
        prop_assert_eq!((number.project::<bool>(), least.project::<bool>()), (undefined(), undefined()));
    }

    #[test]
    fn products_are_ordered_and_projected_by_component(a in flat(), b in flat(), c in flat(), d in flat()) {
        let (pair, tuple) = ((a.clone(), b.clone()), [a.clone(), b.clone(), c.clone()]);
        prop_assert_eq!(pair.below(&(c.clone(), d.clone())), a.below(&c) && b.below(&d));
        prop_assert!(<(Flat, Flat)>::bottom("⊥").below(&pair) && <[Flat; 3]>::bottom("⊥").below(&tuple));
        prop_assert_eq!((pair.clone().component::<1>(), pair.component::<2>(), tuple.component::<3>()), (a, b, c));
    }

    #[test]
    fn the_flat_order_relates_only_bottom_and_equals(x in flat(), y in flat(), a in 0..4_u8) {
        prop_assert_eq!(x.below(&y) && y.below(&x), x == y);
        prop_assert!(undefined().below(&x));
        prop_assert_eq!(eta(a).below(&y), y == eta(a));
    }

    #[test]
    fn sequences_count_from_one_and_are_bottom_out_of_range(items in sequence(), n in 0..11_usize) {
        let sequence: Seq<_> = items.iter().cloned().collect();
        prop_assert_eq!(sequence.length(), eta(items.len()));
        prop_assert_eq!(sequence.at(n), n.checked_sub(1).and_then(|index| items.get(index)).cloned().unwrap_or_else(undefined));
        prop_assert_eq!(sequence.tail(n), items.get(n..).map_or_else(|| Seq::bottom("⊥"), |rest| rest.iter().cloned().collect()));
    }

    #[test]
    fn concatenation_keeps_the_order_and_is_strict(front in sequence(), back in sequence()) {
        let of = |items: &[Flat]| items.iter().cloned().collect::<Seq<_>>();
        prop_assert_eq!((of(&front) + of(&back)).iter().cloned().collect::<Vec<_>>(), [&front[..], &back].concat());
        prop_assert_eq!(of(&front) + seq![], of(&front));
        prop_assert_eq!((of(&front) + Seq::bottom("⊥")).length(), undefined());
        prop_assert_eq!((Seq::bottom("⊥") + of(&back)).length(), undefined());
    }

    #[test]
    fn an_environment_gives_the_last_update_and_older_ones_stay(updates in vec((0..300_usize, any::<u8>(), 0..40_u8), 0..120)) {
        let name = |number: usize| Ide::new(&format!("x{number}"));
        let mut versions = vec![(Env::constant(None), HashMap::new())];
        for (number, value, heat) in updates {
            let (ρ, mut model) = versions.last().cloned().unwrap();
            // Extending one environment many times changes its representation.
            (0..if heat == 0 { 300 } else { 0 }).for_each(|_| drop(ρ.update(name(number), None)));
            model.insert(number, value);
            versions.push((ρ.update(name(number), Some(value)), model));
        }
        for (ρ, model) in versions.iter().rev().step_by(29) {
            prop_assert!((0..300).all(|number| ρ[name(number)] == model.get(&number).copied()));
            prop_assert_eq!(ρ.bindings().len(), model.len());
        }
    }

    #[test]
    fn a_store_gives_the_last_update_and_snapshots_stay(steps in vec((any::<Option<usize>>(), any::<u8>()), 0..200)) {
        let mut versions = vec![(Store::constant(0), vec![(Loc::UNKNOWN, 0)])];
        let mut machine = Machine::new(Store::constant(0));
        for (target, value) in steps {
            let (σ, mut model) = versions.last().cloned().unwrap();
            let σ = if let Some(index) = target.map(|target| target % model.len()) {
                model[index].1 = value;
                machine.run(assign(model[index].0, value)).unwrap();
                σ.update(model[index].0, value)
            } else {
                let (α, σ) = σ.alloc(value);
                prop_assert!(model.iter().all(|(used, _)| *used != α));
                prop_assert_eq!(machine.run(alloc(value)).unwrap(), α);
                model.push((α, value));
                σ
            };
            versions.extend([(machine.snapshot(), model.clone()), (σ, model)]);
        }
        prop_assert!(versions.iter().all(|(σ, model)| model.iter().all(|(α, value)| σ[*α] == *value)));
    }

    #[test]
    fn integers_agree_with_wide_machine_arithmetic(a in edge(), b in edge()) {
        let (x, y, a, b) = (Int::from(a), Int::from(b), i128::from(a), i128::from(b));
        let wide = |number: i128| number.to_string().parse::<Int>().unwrap();
        prop_assert_eq!([&x + &y, &x - &y, &x * &y, -x.clone()], [a + b, a - b, a * b, -a].map(wide));
        prop_assert_eq!((x.quotient(&y), x.remainder(&y)), (a.checked_div(b).map(wide), a.checked_rem(b).map(wide)));
        prop_assert_eq!([x.to_i64(), (&x + &y).to_i64()], [a, a + b].map(|number| i64::try_from(number).ok()));
        prop_assert_eq!((&x * &y).cmp(&x), (a * b).cmp(&a));
    }
}

fn edge() -> impl Strategy<Value = i64> {
    let near = |number: i64| number - 2..number + 2;
    prop_oneof![any::<i64>(), near(0), near(1 << 31), near(1 << 62), near(-1 << 62), Just(i64::MIN), Just(i64::MAX)]
}

#[test]
fn iteration_gives_up_on_a_chain_that_does_not_settle() {
    assert_eq!(limit(|n: &Lifted<u32>| eta(n.clone().proper().unwrap_or(0) + 1), 100), None);
}

#[test]
fn a_pair_of_functions_can_be_mutually_recursive() {
    type Test = Function<u32, Lifted<bool>>;
    let parity = Function::new((), |(), (even, odd): (Test, Test)| {
        let step = |other: Test, at_zero: bool| {
            Test::new((other, at_zero), |(other, at_zero), n| cond(n == 0, || eta(*at_zero), || other.apply(n - 1)))
        };
        (step(odd, true), step(even, false))
    });
    let (even, odd) = fix(parity);
    assert_eq!((even.apply(20_000), odd.apply(20_000)), (eta(true), eta(false)));
}
