//! Equal states may print differently. That changes neither their canonical text nor what a set of them prints.

use denota_domain::{
    internal::{canonical, displayed},
    prelude::*,
};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};
use std::{fmt, panic};

fn state<D: Clone>(unassigned: D, assigned: &[(&str, D)]) -> State<D> {
    assigned.iter().fold(State::constant(unassigned), |σ, (name, value)| σ.update(Ide::new(name), value.clone()))
}

fn set<K: SetOrder, D: Order + Clone>(elements: &[D]) -> Powerdomain<K, D> {
    elements.iter().cloned().map(Powerdomain::unit).reduce(|left, right| left.union(right)).unwrap()
}

#[test]
fn the_canonical_text_has_the_default_and_what_differs_from_it() {
    let σ = state(0, &[("y", 2), ("x", 0)]);
    assert_eq!(canonical(&σ).unwrap(), "{y = 2, otherwise 0}");
    assert_eq!(displayed(&σ), ("{x = 0, y = 2}".to_owned(), true));
    assert_eq!(canonical(&set::<EgliMilner, _>(&[eta(σ), bottom("a loop")])).unwrap(), "{⊥, {y = 2, otherwise 0}}");
    assert_eq!((canonical(&eta(1)), displayed(&eta(1))), (None, ("1".to_owned(), false)));
}

#[test]
fn unequal_values_in_a_state_are_not_run_together() {
    let lifted_twice = state(bottom("unassigned"), &[("x", eta(bottom::<u8>("inner")))]);
    assert_eq!(canonical(&lifted_twice).unwrap(), "{x = η ⊥, otherwise ⊥}");
    assert_eq!(canonical(&state("z", &[("x", "a, y = b")])).unwrap(), r#"{x = "a, y = b", otherwise z}"#);
    assert_eq!(canonical(&state("z", &[("x", "a"), ("y", "b")])).unwrap(), "{x = a, y = b, otherwise z}");
    let words = |words| canonical(&State::constant(set::<Hoare, Lifted<&str>>(words))).unwrap();
    assert_eq!(words(&[eta("a, b")]), r#"{otherwise {"a, b"}}"#);
    assert_eq!(canonical(&State::constant(set::<Hoare, _>(&[eta("b"), eta("a")]))).unwrap(), "{otherwise {a, b}}");
}

#[test]
fn a_display_that_rests_on_debug_is_canonical_too() {
    let text = |elements: &[Lifted<State<u8>>]| canonical(&format_args!("{:?}", set::<EgliMilner, _>(elements)));
    let expected = "{Bottom(⊥), Proper({otherwise 0})}";
    assert_eq!(text(&[bottom("a loop"), eta(state(0, &[]))]).unwrap(), expected);
    assert_eq!(text(&[eta(state(0, &[("x", 0)])), bottom("aborted")]).unwrap(), expected);
}

#[test]
fn a_panic_leaves_states_printing_as_usual() {
    let faulty = fmt::from_fn(|_| panic!("a faulty `Display`"));
    assert!(panic::catch_unwind(|| canonical(&faulty)).is_err());
    assert_eq!(state(0, &[("x", 0)]).to_string(), "{x = 0}");
}

#[test]
fn a_set_keeps_the_state_that_shows_more() {
    let printed =
        |left: &State<u8>, right: &State<u8>| set::<Smyth, _>(&[eta(left.clone()), eta(right.clone())]).to_string();
    let [none, x, y] = [state(0, &[]), state(0, &[("x", 0)]), state(0, &[("y", 0)])];
    assert_eq!([printed(&none, &x), printed(&x, &none), printed(&x, &y), printed(&y, &x)], ["{{x = 0}}"; 4]);
}

/// There are so few names and values that many of these are equal.
fn states<D: Clone + fmt::Debug + 'static>(
    unassigned: D,
    values: impl Strategy<Value = D>,
) -> impl Strategy<Value = State<D>> {
    let names = prop::sample::select(&["x", "y", "z"][..]);
    vec((names, values), 0..3).prop_map(move |assigned| state(unassigned.clone(), &assigned))
}

fn flat_states() -> impl Strategy<Value = State<u8>> {
    states(0, prop_oneof![3 => Just(0), 1 => Just(1)])
}

fn lifted<D: fmt::Debug>(elements: impl Strategy<Value = D>) -> impl Strategy<Value = Lifted<D>> {
    prop::option::weighted(0.9, elements).prop_map(|element| element.map_or(bottom("a loop"), eta))
}

/// Some elements, the same in another order, and a place at which to split those.
fn permuted<D: Clone + fmt::Debug>(
    elements: impl Strategy<Value = D>,
) -> impl Strategy<Value = (Vec<D>, Vec<D>, usize)> {
    vec(elements, 2..9).prop_flat_map(|all| (Just(all.clone()), Just(all.clone()).prop_shuffle(), 1..all.len()))
}

fn assert_print_alike<D: Order + Clone + fmt::Debug + 'static>((all, shuffled, split): (Vec<D>, Vec<D>, usize)) {
    fn in_order<K: SetOrder, D: Order + Clone + fmt::Debug + 'static>(all: &[D], (left, right): (&[D], &[D])) {
        assert_eq!(format!("{:?}", set::<K, D>(all)), format!("{:?}", set::<K, D>(left).union(set(right))));
    }
    in_order::<Hoare, D>(&all, shuffled.split_at(split));
    in_order::<Smyth, D>(&all, shuffled.split_at(split));
    in_order::<EgliMilner, D>(&all, shuffled.split_at(split));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn canonical_texts_are_equal_just_when_states_are(left in flat_states(), right in flat_states()) {
        assert_eq!(canonical(&left) == canonical(&right), left == right);
    }

    #[test]
    fn permuting_unions_does_not_change_the_text(unions in permuted(lifted(flat_states()))) {
        assert_eq!(set::<EgliMilner, _>(&unions.0).to_string(), set::<EgliMilner, _>(&unions.1).to_string());
        assert_print_alike(unions);
    }

    #[test]
    fn nor_for_pairs_of_states(unions in permuted((lifted(flat_states()), lifted(flat_states())))) {
        assert_print_alike(unions);
    }

    #[test]
    fn nor_for_states_of_states(unions in permuted(lifted(states(state(0, &[]), flat_states())))) {
        assert_print_alike(unions);
    }
}
