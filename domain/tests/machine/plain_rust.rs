//! Plain Rust on the machine gives the right result or a loud error, however it is misused.

use denota_domain::{Site, Step, expansion::auxiliary, prelude::*};
use std::panic::{AssertUnwindSafe, catch_unwind};

fn run<X: 'static>(computation: impl Computation<Output = X>) -> X {
    Machine::default().run(computation).unwrap()
}

fn panic_of<X>(work: impl FnOnce() -> X) -> String {
    let panic = catch_unwind(AssertUnwindSafe(work)).err().expect("there was no panic");
    panic.downcast_ref::<String>().cloned().unwrap_or_else(|| (*panic.downcast_ref::<&str>().unwrap()).to_owned())
}

#[notation]
fn same(n: u64) -> Comp<u64> {
    send(n)
}

#[notation]
fn sum(n: u64) -> Comp<u64> {
    cond(n == 0, send(0), sum(n - 1).then(|rest| send(n + rest)))
}

#[notation]
fn repeat(times: u64, step: Fun<u64, u64>, total: u64) -> Comp<u64> {
    cond(times == 0, send(total), step(total).then(|total| repeat(times - 1, step, total)))
}

#[test]
fn what_follows_a_question_mark_is_never_lost() {
    struct Own(u64);
    impl Computation for Own {
        type Output = u64;
        fn run(self, machine: &mut Machine) -> Step<u64> {
            Ok(same(self.0).run(machine)? + 1)
        }
    }
    fn with_question_mark(n: u64) -> impl Computation<Output = u64> {
        primitive(move |machine| Ok(same(n).run(machine)? + 1))
    }
    fn with_map(n: u64) -> impl Computation<Output = u64> {
        primitive(move |machine| same(n).run(machine).map(|n| n + 1))
    }
    fn with_enter(n: u64) -> impl Computation<Output = u64> {
        primitive(move |machine| Ok(machine.enter(Site::default(), &(), n, |(), n, _| Ok(n))? + 1))
    }
    fn as_auxiliary(n: u64) -> impl Computation<Output = u64> {
        auxiliary(Site::default(), n, |(), n, machine| Ok(same(n).run(machine)? + 1))
    }
    #[notation]
    fn successors() -> [Fun<u64, u64>; 5] {
        [|n| with_question_mark(n), |n| with_map(n), |n| with_enter(n), |n| as_auxiliary(n), |n| Own(n)]
    }
    let by_hand = Fun::new(Site::default(), (), |(), n, machine| Ok(same(n).run(machine)? + 1));
    for successor in successors().into_iter().chain([by_hand]) {
        for times in [1, 100, 70_000] {
            assert_eq!(run(repeat(times, successor.clone(), 0)), times);
        }
        let mut at_every_step = Machine::default().with_limits(Limits::default().collect_always());
        assert_eq!(at_every_step.run(repeat(100, successor, 0)).unwrap(), 100);
    }
    assert_eq!(run(primitive(|machine| Ok(sum(100_000).run(machine)? + sum(3).run(machine)?))), 5_000_050_006);
}

type Cell = Lifted<u64>;

#[notation]
fn litter(cells: u64) -> Comp<(), Cell> {
    cond(cells == 0, send(()), alloc(eta(0)).then(|_| litter(cells - 1)))
}

fn with_store(limits: Limits) -> Machine<Cell> {
    Machine::new(Store::constant(bottom("blank"))).with_limits(limits)
}

#[test]
fn rust_that_waits_keeps_its_locations_and_those_of_its_callers() {
    fn holding() -> impl Computation<Cell, Output = Cell> {
        primitive(|machine| {
            let own = alloc(eta(20)).run(machine)?;
            litter(100).run(machine)?;
            machine.run(litter(100)).unwrap();
            hold(own).run(machine)
        })
    }
    #[notation]
    fn caller() -> Comp<Cell, Cell> {
        alloc(eta(1)).then(|α| holding().then(|m: Cell| hold(α).then(|n| send(m.combine(n, |m, n| m + n)))))
    }
    assert_eq!(with_store(Limits::default().collect_always()).run(caller()).unwrap(), eta(21));
}

#[test]
fn garbage_is_collected_even_if_most_steps_are_waited_for() {
    fn waited_for() -> impl Computation<Cell, Output = ()> {
        primitive(|machine| litter(10).run(machine).map(drop))
    }
    #[notation]
    fn often(times: u64) -> Comp<(), Cell> {
        cond(times == 0, send(()), waited_for().then(|()| often(times - 1)))
    }
    assert!(with_store(Limits::default().memory(1 << 20)).run(often(30_000)).is_ok());
}

#[test]
fn a_loop_of_last_calls_takes_no_space_and_then_recurses_to_any_depth() {
    let count = fix(Function::new((), |(), again: Fun<u64, u64>| {
        Fun::new(
            Site::default(),
            again,
            |again, n, machine| if n == 0 { Ok(7) } else { again.apply(n - 1).run(machine) },
        )
    }));
    let mut machine = Machine::default().with_limits(Limits::default().memory(2 << 20));
    assert_eq!(machine.run(count.apply(300_000)).unwrap(), 7);
    let [assumed] = &machine.take_remarks()[..] else { panic!("the run must say that it took the call for the last") };
    assert!(assumed.message.contains("tests/machine/plain_rust.rs"), "{}", assumed.message);

    let declared = fix(Function::new((), |(), again: Fun<u64, u64>| {
        Fun::new(Site::default(), again, |again, n, machine| match n {
            0 => Ok(7),
            _ => machine.tail_call(again.apply(n - 1)),
        })
    }));
    assert_eq!((machine.run(declared.apply(300_000)).unwrap(), machine.take_remarks().len()), (7, 0));

    let total = fix(Function::new((), |(), again: Fun<u64, u64>| {
        Fun::new(Site::default(), again, |again, n, machine| {
            let rest = if n == 0 { Ok(0) } else { again.apply(n - 1).run(machine) };
            machine.then(Site::default(), rest, &(), n, |(), n, rest, _| Ok(n + rest))
        })
    }));
    assert_eq!(run(total.apply(100_000)), 5_000_050_000);
}

#[test]
fn a_recursion_through_a_question_mark_is_right_while_it_can_wait_and_then_refused() {
    fn add(n: u64, again: Fun<u64, u64>) -> impl Computation<Output = u64> {
        primitive(move |machine| Ok(again.apply(n - 1).run(machine)? + n))
    }
    #[notation]
    fn total() -> Fun<u64, u64> {
        fix(|again| |n: u64| cond(n == 0, send(0), add(n, again)))
    }
    for depth in [256, 257, 100_000] {
        assert_eq!(run(total().apply(depth)), depth * (depth + 1) / 2);
    }
    let mut machine = Machine::default().with_limits(Limits::default().memory(2 << 20));
    let message = panic_of(|| machine.run(total().apply(100_000)));
    assert!(message.contains("tests/machine/plain_rust.rs") && message.contains(".then("), "{message}");
}

#[test]
fn rust_after_a_question_mark_runs_even_if_it_matters_at_only_one_depth() {
    fn contains_99() -> Fun<Seq<i64>, bool> {
        Fun::new(Site::default(), (), |(), items: Seq<i64>, machine| match items.iter().next().copied() {
            None => Ok(false),
            Some(first) => Ok(contains_99().apply(items.tail(1)).run(machine)? || first == 99),
        })
    }
    for place in [255, 256, 257, 4999] {
        let items: Seq<i64> = (0..5000).map(|index| if index == place { 99 } else { 1 }).collect();
        let mut machine = Machine::default();
        assert_eq!((machine.run(contains_99().apply(items)).unwrap(), machine.take_remarks().len()), (true, 0));
    }
}

#[test]
fn a_run_says_when_it_leaves_remarks_out_and_keeps_all_on_plain_rust() {
    let mut machine = Machine::default();
    machine.run(remark((0..100).map(|number| Remark::new("own", number.to_string())))).unwrap();
    machine.run(primitive(|machine| escape(4).run(machine))).unwrap();
    let kinds: Vec<_> = machine.take_remarks().into_iter().skip(31).map(|remark| remark.kind).collect();
    assert_eq!(kinds, ["own", "left-out", "plain-rust"]);
}

#[notation]
fn escape(n: u64) -> Comp<u64> {
    same(n)
        .then(|n| with_continuation(|κ: Continuation<u64>| κ.resume(n).then(|never: u64| send(never + 100))))
        .then(|n| send(n * 2))
}

#[test]
fn a_continuation_is_captured_through_plain_rust_with_a_remark_unless_the_rest_is_saved() {
    fn last() -> impl Computation<Output = u64> {
        primitive(|machine| escape(4).run(machine))
    }
    #[notation]
    fn around() -> Comp<u64> {
        last().then(|n| send(n + 1))
    }
    let saved = || {
        primitive(|machine| {
            let first = escape(4).run(machine);
            machine.then(Site::default(), first, &(), (), |(), (), n, _| Ok(n + 1))
        })
    };
    for limits in [Limits::default(), Limits::default().collect_always()] {
        let mut machine = Machine::default().with_limits(limits);
        assert_eq!((machine.run(saved()).unwrap(), machine.take_remarks().len()), (9, 0));
        assert_eq!((machine.run(around()).unwrap(), machine.take_remarks().len()), (9, 1));
    }
    let changed = primitive(|machine| escape(4).run(machine).map(|n| n.to_string()));
    assert!(panic_of(|| run(changed)).contains("cannot be saved"));
}

#[notation]
fn forever(n: u64) -> Comp<u64> {
    forever(n + 1).then(|m| send(m + 1))
}

#[test]
fn an_answer_cannot_be_ignored_and_a_limit_still_ends_the_run() {
    let ignored = primitive(|machine| Ok(wrong("no").run(machine).unwrap_or(0)));
    assert!(panic_of(|| run(ignored)).contains("return it at once"));
    let stale = Machine::default().wrong("of another machine");
    assert!(panic_of(|| run(primitive(|_| Err::<(), _>(stale)))).contains("another machine"));

    let mut machine = Machine::default().with_limits(Limits::default().fuel(1000));
    let results = [
        machine.run(primitive(|machine| Ok(forever(0).run(machine).unwrap_or(0)))),
        machine.run(primitive(|machine| Ok(machine.run(forever(0)).unwrap_or(0)))),
        machine.run(primitive(|machine| machine.run(forever(0)).map_err(|_| machine.wrong("it failed")))),
    ];
    assert!(results.iter().all(|result| matches!(result, Err(Stop::Exhausted(Limit::Fuel)))), "{results:?}");
}

#[test]
fn a_run_inside_a_run_is_right_at_any_depth() {
    fn inner() -> impl Computation<Output = u64> {
        primitive(|machine| {
            assert!(matches!(machine.run(wrong::<()>("only the inner run ends")), Err(Stop::Wrong { .. })));
            Ok(machine.run(sum(10_000)).unwrap())
        })
    }
    #[notation]
    fn outer(n: u64) -> Comp<u64> {
        cond(n == 0, inner(), outer(n - 1).then(|rest| send(rest + 1)))
    }
    assert_eq!([3, 10_000].map(|depth| run(outer(depth))), [50_005_003, 50_015_000]);
    let retaining = primitive(|machine: &mut Machine| Ok::<_, _>(()).inspect(|()| machine.retain(&())));
    assert!(panic_of(|| run(retaining)).contains("between runs"));
}

#[notation]
fn sum_then_divide(n: u64, divisor: u64) -> Comp<u64> {
    cond(n == 0, send(1 / divisor), sum_then_divide(n - 1, divisor).then(|rest| send(n + rest)))
}

#[test]
fn a_panic_that_is_caught_leaves_nothing_behind() {
    let mut machine = Machine::default();
    assert!(panic_of(|| machine.run(sum_then_divide(10_000, 0))).contains("divide by zero"));
    assert_eq!(machine.run(send(7_u64)).unwrap(), 7);

    fn catching() -> impl Computation<Output = u64> {
        primitive(|machine| {
            panic_of(|| sum_then_divide(10_000, 0).run(machine));
            panic_of(|| machine.run(sum_then_divide(10_000, 0)));
            Ok(7)
        })
    }
    #[notation]
    fn around(n: u64) -> Comp<u64> {
        cond(n == 0, catching(), around(n - 1).then(|rest| send(rest + 1)))
    }
    assert_eq!(machine.run(around(10_000)).unwrap(), 10_007);
}

#[test]
fn the_memory_limit_counts_only_the_runs_own() {
    let mut machine = Machine::default().with_limits(Limits::default().memory(1 << 20));
    assert!(matches!(machine.run(forever(0)), Err(Stop::Exhausted(Limit::Memory))));
    assert_eq!(machine.run(Int::from(2).times(3.into())).unwrap(), 6.into());
    let unrelated: Seq<u64> = (0..100_000).collect();
    assert_eq!((machine.run(sum(3)).unwrap(), unrelated.length()), (6, eta(100_000)));

    #[notation]
    fn hoard(kept: Seq<Loc>) -> Comp<(), [Cell; 32]> {
        alloc(Pointed::bottom("large")).then(|α| hoard(seq![α] + kept))
    }
    #[notation]
    fn small() -> Comp<u64, [Cell; 32]> {
        send(1)
    }
    let store = Store::constant(Pointed::bottom("blank"));
    let mut machine = Machine::new(store).with_limits(Limits::default().memory(1 << 20));
    assert!(matches!(machine.run(hoard(seq![])), Err(Stop::Exhausted(Limit::Memory))));
    assert_eq!(machine.run(small()).unwrap(), 1);
}
