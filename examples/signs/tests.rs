use super::{domains::Sign, workbench};
use denota::{domain::laws, textbook::*};

fn signs(text: &str) -> String {
    workbench().runner("signs").unwrap().run(Source::new("test", text), Limits::default()).value().unwrap().to_owned()
}

#[test]
fn the_samples_give_their_signs() {
    assert_eq!(signs(include_str!("doubling.signs")), "{x = positive, y = positive}");
    assert_eq!(signs(include_str!("lost-precision.signs")), "{difference = any, square = any, x = any}");
}

#[test]
fn a_test_that_may_go_either_way_joins_its_branches() {
    assert_eq!(signs("if 1 < 2 then x := 1 else y := 0 - 1 end"), "{x = non-negative, y = non-positive}");
    assert_eq!(signs("if 0 < 2 then x := 1 else y := 0 - 1 end"), "{x = positive}");
}

#[test]
fn a_loop_is_followed_until_nothing_changes() {
    assert_eq!(
        signs("while 1 < 2 do z := y; y := x; x := 1 end"),
        "{x = non-negative, y = non-negative, z = non-negative}"
    );
    assert_eq!(signs("while true do skip end"), "{otherwise none}");
}

#[test]
fn the_signs_are_a_lattice() {
    assert_eq!(laws::partial_order(&Sign::ALL), Ok(()));
    assert_eq!(laws::least_element(&Sign::ALL), Ok(()));
}

#[test]
fn the_analysis_covers_every_run_of_imp() {
    let workbench = workbench();
    let findings = Search::of(&workbench, &["signs", "imp"]).count(3_000).named("covers").unwrap();
    assert!(findings.counterexample.is_none() && findings.undecided < 1_000, "{findings:?}");
}
