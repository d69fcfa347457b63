//! The strict constructions, the powerdomains and mutual recursion, on every element of small domains.

use denota_domain::{laws, prelude::*};
use std::fmt::Debug;

type Flat = Lifted<u8>;
type Pair = (Flat, Flat);

fn undefined() -> Flat {
    bottom("⊥")
}

fn flats() -> Vec<Flat> {
    vec![undefined(), eta(0), eta(1)]
}

fn pairs() -> Vec<Pair> {
    flats().into_iter().flat_map(|x| flats().into_iter().map(move |y| (x.clone(), y))).collect()
}

/// The distinct elements, which must be a pointed partial order.
fn domain<D: Order + Pointed + PartialEq + Clone + Debug>(elements: impl IntoIterator<Item = D>) -> Vec<D> {
    let mut distinct = Vec::new();
    for element in elements {
        if !distinct.contains(&element) {
            distinct.push(element);
        }
    }
    laws::partial_order(&distinct).unwrap();
    laws::least_element(&distinct).unwrap();
    distinct
}

#[test]
fn lifting_adds_one_element_and_keeps_the_order() {
    assert_eq!(domain(pairs().into_iter().map(Up::new).chain([Up::bottom("new")])).len(), 9 + 1);
    for (x, y) in pairs() {
        assert_eq!(Up::new(x.clone()).below(&Up::new(y.clone())), x.below(&y));
        assert_eq!(Up::new(x).sharp(|_| y.clone()), y);
    }
}

#[test]
fn a_smash_product_has_only_proper_pairs_and_bottom() {
    assert_eq!(domain(pairs().into_iter().map(|(x, y)| Smash::new(x, y))).len(), 2 * 2 + 1);
    laws::monotone(&pairs(), |(x, y)| Smash::new(x.clone(), y.clone())).unwrap();
    assert_eq!((Smash::new(eta(1), eta(2)).right(), Smash::new(undefined(), eta(2)).right()), (eta(2), undefined()));
    let partial = Smash::new((undefined(), eta(0)), eta(1));
    assert!(partial.undefined().is_none() && partial.below(&Smash::new((eta(1), eta(0)), eta(1))));
    assert_eq!(Smash::new(eta(1), bottom::<u8>("why")).undefined().unwrap().reason(), "why");
}

#[test]
fn a_coalesced_sum_shares_its_bottom() {
    let (lefts, rights) = (flats().into_iter(), pairs().into_iter());
    let sum = domain(lefts.map(Coalesced::inject_left).chain(rights.map(Coalesced::inject_right)));
    assert_eq!(sum.len(), 2 + 8 + 1);
    laws::monotone(&sum, |x| x.clone().right()).unwrap();
    assert!(pairs().into_iter().all(|pair| Coalesced::<Flat, _>::inject_right(pair.clone()).right() == pair));
    assert_eq!(Coalesced::<Flat, Flat>::inject_left(undefined()).case(|_| eta(0), |_| eta(1)), undefined());
}

#[notation]
fn apply_to_each(function: StrictFunction<Flat, Flat>) -> Pair {
    (function(undefined()), function(eta(0)))
}

#[test]
fn a_strict_function_maps_bottom_to_bottom() {
    let seven = StrictFunction::new(Function::new((), |(), _: Flat| eta(7)));
    assert_eq!(apply_to_each(seven.clone()), (undefined(), eta(7)));
    assert_eq!(apply_to_each(fix(Function::new(seven, |seven, _| seven.clone()))), (undefined(), eta(7)));
}

fn subsets<D: Clone>(elements: &[D]) -> Vec<Vec<D>> {
    let chosen = |mask: usize| (0..elements.len()).filter(move |bit| mask >> bit & 1 == 1);
    (1..1 << elements.len()).map(|mask| chosen(mask).map(|bit| elements[bit].clone()).collect()).collect()
}

fn set<K: SetOrder, D: Order + Clone>(elements: &[D]) -> Powerdomain<K, D> {
    elements.iter().cloned().map(Powerdomain::unit).reduce(|left, right| left.union(right)).unwrap()
}

/// Checks the powerdomain of a domain with chains of three against the definition on raw sets.
fn check_powerdomain<K: SetOrder>(lower: bool, upper: bool) {
    let below = |left: &[Pair], right: &[Pair]| {
        (!lower || left.iter().all(|x| right.iter().any(|y| x.below(y))))
            && (!upper || right.iter().all(|y| left.iter().any(|x| x.below(y))))
    };
    let raw = subsets(&pairs()[..6]);
    for (left, right) in raw.iter().flat_map(|left| raw.iter().map(move |right| (left, right))) {
        let (a, b) = (set::<K, _>(left), set::<K, _>(right));
        assert_eq!(a.below(&b), below(left, right), "{left:?} ⊑ {right:?}");
        assert_eq!(a == b, below(left, right) && below(right, left), "{left:?} = {right:?}");
        assert_eq!(a.union(b), set(&[&right[..], left].concat()));
    }
    let sets = domain(raw.iter().map(|elements| set::<K, _>(elements)));
    let both = |(x, y): Pair| set::<K, _>(&[x, y]);
    laws::monotone(&sets, |a| a.bind(both)).unwrap();
    for (a, elements) in raw.iter().map(|elements| (set::<K, _>(elements), elements)) {
        assert_eq!(a.bind(Powerdomain::unit), a);
        assert_eq!(a.map(|(_, y)| y), set(&elements.iter().map(|(_, y)| y.clone()).collect::<Vec<_>>()));
    }
}

#[test]
fn the_powerdomains_have_the_orders_of_hoare_smyth_and_egli_milner() {
    check_powerdomain::<Hoare>(true, false);
    check_powerdomain::<Smyth>(false, true);
    check_powerdomain::<EgliMilner>(true, true);
}

#[test]
fn the_powerdomains_of_the_truth_values_have_their_known_sizes() {
    fn size<K: SetOrder>() -> usize {
        domain(subsets(&flats()).iter().map(|elements| set::<K, _>(elements))).len()
    }
    assert_eq!([size::<Hoare>(), size::<Smyth>(), size::<EgliMilner>()], [4, 4, 7]);
}

type Test = Fun<u32, bool>;

/// Whether a number leaves 0, 1 and 2 when it is divided by three.
#[notation]
fn remainders() -> (Test, Test, Test) {
    fix(|(zero, one, two): (Test, Test, Test)| (step(true, two), step(false, zero), step(false, one)))
}

#[notation]
fn remainders_in_an_array() -> [Test; 3] {
    fix(|[zero, one, two]: [Test; 3]| [step(true, two), step(false, zero), step(false, one)])
}

#[notation]
fn step(at_zero: bool, before: Test) -> Test {
    |n| cond(n == 0, send(at_zero), before(n - 1))
}

#[test]
fn three_functions_can_be_mutually_recursive() {
    for tests in [remainders().into(), remainders_in_an_array()] {
        assert_eq!(tests.map(|test: Test| Machine::default().run(test.apply(20_000)).unwrap()), [false, false, true]);
    }
}

/// A faulty domain, with the order that its table says.
#[derive(Clone, Debug, PartialEq)]
struct Faulty<const TABLE: u16>(u16);

impl<const TABLE: u16> Order for Faulty<TABLE> {
    fn below(&self, other: &Self) -> bool {
        TABLE >> (8 - 3 * self.0 - other.0) & 1 == 1
    }
}

impl<const TABLE: u16> Pointed for Faulty<TABLE> {
    fn bottom(_: impl Into<Bottom>) -> Self {
        Self(0)
    }
}

#[test]
fn a_law_that_fails_gives_a_counterexample() {
    fn fault<const TABLE: u16>() -> String {
        let elements = [0, 1, 2].map(Faulty::<TABLE>);
        laws::partial_order(&elements)
            .and(laws::least_element(&elements))
            .unwrap_err()
            .to_string()
            .replace("Faulty", "")
    }
    assert_eq!(fault::<0b111_000_001>(), "reflexivity fails: (1) ⋢ (1)");
    assert_eq!(fault::<0b111_011_011>(), "antisymmetry fails: (1) ⊑ (2) ⊑ (1), but they are not equal");
    assert_eq!(fault::<0b110_011_001>(), "transitivity fails: (0) ⊑ (1) ⊑ (2), but (0) ⋢ (2)");
    assert_eq!(fault::<0b110_010_001>(), "the law of the least element fails: (0) ⋢ (2)");

    let violation = laws::monotone(&flats(), |x| if x.is_bottom() { eta(0) } else { x.clone() }).unwrap_err();
    assert_eq!((violation.law, violation.counterexample), ("monotonicity", vec![undefined(), eta(1)]));
}

#[test]
fn a_state_with_many_variables_does_not_depend_on_the_order_of_its_updates() {
    let name = |number: i64| Ide::new(&format!("v{number:03}"));
    let assigned = |order: Vec<i64>| order.into_iter().fold(State::constant(-1), |σ, n| σ.update(name(n), n));
    let (up, down) = (assigned((0..100).collect()), assigned((0..100).rev().collect()));
    let shown: Vec<_> = (0..100).map(|n| format!("{} = {n}", name(n))).collect();
    assert_eq!(down.to_string(), format!("{{{}}}", shown.join(", ")));
    assert!(up == down && up.cmp(&down).is_eq() && up != down.update(name(0), 5));
    assert_eq!([0, 99, 100].map(|n| down[name(n)]), [0, 99, -1]);
}

#[test]
fn an_environment_knows_its_changes_from_another() {
    let name = |number: i64| Ide::new(&format!("v{number}"));
    let earlier = (0..100).fold(Env::constant(-1), |ρ, n| ρ.update(name(n), n));
    let later = earlier.update(name(7), 7).update(name(8), 0).update(name(100), 1);
    assert_eq!(later.changes_from(&earlier), [(name(100), 1), (name(8), 0)]);
}
