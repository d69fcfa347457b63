//! What the unsafe code behind `Shared` and `Fun` must get right: each value is whole, aligned and dropped once.

use denota_domain::{Site, Tracer, prelude::*};
use std::{
    fmt::Debug,
    panic::{AssertUnwindSafe, catch_unwind},
    rc::Rc,
};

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

#[test]
fn a_drop_that_panics_leaks_nothing_then_or_later() {
    struct Link {
        _rest: Option<Shared<Link>>,
        _witness: Witness,
        panics: bool,
    }
    impl Drop for Link {
        fn drop(&mut self) {
            assert!(!self.panics, "in a drop");
        }
    }
    let witness = Witness(Rc::new(0));
    let chain = |faulty: Option<usize>| {
        let link = |rest, depth| Link { _rest: rest, _witness: witness.clone(), panics: faulty == Some(depth) };
        (0..1000).rev().fold(None, |rest, depth| Some(Shared::new(link(rest, depth))))
    };
    // Drops deeper than 64 are postponed, so these are in each stage of the work.
    for depth in [0, 1, 63, 64, 65, 500, 999] {
        assert!(catch_unwind(AssertUnwindSafe(|| drop(chain(Some(depth))))).is_err());
        assert_eq!(Rc::strong_count(&witness.0), 1, "after a panic at depth {depth}");
        drop(chain(None));
        assert_eq!(Rc::strong_count(&witness.0), 1, "in the drop after a panic at depth {depth}");
    }
}

#[test]
fn a_call_that_panics_drops_its_argument_once() {
    let witness = Witness(Rc::new(0));
    let small = Function::<Witness, Witness>::new(witness.clone(), |_, _| panic!("in a call"));
    let large = Function::<[Witness; 5], [Witness; 5]>::new(witness.clone(), |_, _| panic!("in a call"));
    assert!(catch_unwind(AssertUnwindSafe(|| small.apply(witness.clone()))).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| large.apply(std::array::from_fn(|_| witness.clone())))).is_err());
    drop((small, large));
    assert_eq!(Rc::strong_count(&witness.0), 1);
}

/// No pointer can leave its thread. A type that was `Send` or `Sync` would have two implementations here.
const _: () = {
    trait OnItsThread<Reason> {
        const IS_SO: () = ();
    }
    impl<T> OnItsThread<()> for T {}
    impl<T: Send> OnItsThread<u8> for T {}
    impl<T: Sync> OnItsThread<u16> for T {}
    let _ = [<Shared<u8>>::IS_SO, <Seq<u8>>::IS_SO, <Env<u8>>::IS_SO, <Tracer>::IS_SO];
    let _ = [<Fun<u8, u8>>::IS_SO, <Function<u8, u8>>::IS_SO, <Continuation<u8>>::IS_SO];
};
