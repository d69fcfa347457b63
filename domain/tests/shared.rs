//! What the unsafe code behind `Shared` and `Fun` must get right: each value is whole, aligned and dropped once.

use denota_domain::{Site, Tracer, prelude::*};
use std::{fmt::Debug, rc::Rc};

/// The count of its `Rc` tells how many copies are alive.
#[derive(Clone, Debug, PartialEq)]
struct Witness(Rc<u8>);

impl Trace for Witness {
    fn trace(&self, _: &mut Tracer) {}
}

#[derive(Clone, Debug, PartialEq, Trace)]
#[repr(align(64))]
struct Aligned(Witness);

/// Shares `value`, and has a closure capture it, take it and give it, directly and after a suspension.
fn goes_round<T: Storable + Debug + PartialEq>(value: T) {
    let shared = [Shared::new(value.clone()), Shared::weighing(value.clone(), 100)];
    for pointer in shared.clone() {
        assert_eq!((&*pointer, std::ptr::from_ref(&*pointer).is_aligned()), (&value, true));
    }
    let same = Fun::<T, T>::new(Site::default(), value.clone(), |captured, argument, _| {
        assert!(*captured == argument && std::ptr::from_ref(captured).is_aligned());
        Ok(argument)
    });
    let twice = Fun::<T, T>::new(Site::default(), same, |same, argument, machine| {
        let first = same.apply(argument).run(machine);
        machine.then(Site::default(), first, same, (), |same, (), result, machine| same.apply(result).run(machine))
    });
    for limits in [Limits::default(), Limits::default().collect_always()] {
        assert_eq!(Machine::default().with_limits(limits).run(twice.apply(value.clone())).unwrap(), value);
    }
    let stopped = Machine::default().with_limits(Limits::default().fuel(2)).run(twice.apply(value.clone()));
    assert!(matches!(stopped, Err(Stop::Exhausted(Limit::Fuel))));
    assert_eq!(Function::new((), |(), argument: T| argument).apply(value.clone()), value);
}

#[test]
fn values_of_every_size_and_alignment_are_dropped_once() {
    let witness = Witness(Rc::new(7));
    goes_round(());
    goes_round((1_u8, 2_u16));
    goes_round(u128::MAX);
    goes_round(witness.clone());
    goes_round((witness.clone(), 3_u8));
    goes_round((witness.clone(), witness.clone(), witness.clone()));
    goes_round((witness.clone(), [9_u64; 40]));
    goes_round(Aligned(witness.clone()));
    assert_eq!(Rc::strong_count(&witness.0), 1);
}

#[test]
fn a_deep_tree_is_dropped_whole_even_while_its_thread_ends() {
    struct Tree(#[allow(dead_code)] Vec<Shared<Tree>>, #[allow(dead_code)] Witness);
    fn deep(witness: &Witness) -> Shared<Tree> {
        let tree = |branches| Shared::new(Tree(branches, witness.clone()));
        (0..100_000).fold(tree(Vec::new()), |rest, _| tree(vec![tree(Vec::new()), rest, tree(Vec::new())]))
    }
    thread_local! {
        static KEPT: std::cell::OnceCell<Shared<Tree>> = const { std::cell::OnceCell::new() };
    }
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let witness = Witness(Rc::new(0));
        KEPT.with(|kept| drop(kept.set(deep(&Witness(Rc::new(1))))));
        drop(deep(&witness));
        Rc::strong_count(&witness.0)
    });
    assert_eq!(thread.unwrap().join().unwrap(), 1);
}
