//! Continuations, the collector and limits, on small computations.

use denota_domain::prelude::*;
use std::{
    ops::ControlFlow,
    sync::{Arc, atomic::AtomicBool},
};

#[derive(Clone, Debug, Sum, Trace)]
enum Cell {
    Number(i64),
    Link(Loc),
    Jump(Continuation<i64, Cell>),
    Thunk(Comp<Cell, Cell>),
    Bottom(Bottom),
}

type Run<X> = Result<X, Stop>;

fn machine(limits: Limits) -> Machine<Cell> {
    Machine::new(Store::constant(Cell::bottom("blank"))).with_limits(limits)
}

#[notation]
fn sum(n: i64) -> Comp<i64, Cell> {
    cond(n == 0, send(0), sum(n - 1).then(|total| send(total + n)))
}

/// Leaves `n` cycles of garbage.
#[notation]
fn litter(n: i64) -> Comp<(), Cell> {
    cond(n == 0, send(()), alloc(Cell::Number(-1)).then(|α| assign(α, Cell::Link(α)).then(|()| litter(n - 1))))
}

#[notation]
fn number(α: Loc) -> Comp<i64, Cell> {
    hold(α).then(|cell: Cell| cell.project::<i64>())
}

#[test]
fn recursion_is_not_bounded_by_the_native_stack() {
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    let total = thread.spawn(|| machine(Limits::default()).run(sum(300_000)).unwrap()).unwrap().join().unwrap();
    assert_eq!(total, 300_000 * 300_001 / 2);
}

#[test]
fn fuel_is_exact() {
    let run = |fuel| {
        let mut machine = machine(Limits::default().fuel(fuel));
        (machine.run(sum(70_000)).is_ok(), machine.steps())
    };
    assert_eq!(
        [run(0), run(70_000), run(70_001), run(99_999)],
        [(false, 0), (false, 70_000), (true, 70_001), (true, 70_001)]
    );
}

#[test]
fn the_memory_limit_counts_frames_but_not_garbage() {
    let limits = Limits::default().memory(1 << 20);
    assert!(matches!(machine(limits.clone()).run(sum(-1)), Err(Stop::Exhausted(Limit::Memory))));
    assert!(machine(limits).run(litter(200_000)).is_ok());
}

#[test]
fn an_interrupt_or_a_closed_output_ends_a_run() {
    let interrupted: Run<()> = machine(Limits::default().interrupt(Arc::new(AtomicBool::new(true)))).run(litter(-1));
    assert!(matches!(interrupted, Err(Stop::Exhausted(Limit::Interrupt))));
    let closed = machine(Limits::default()).with_sink(|_| ControlFlow::Break(())).run(output("text"));
    assert!(matches!(closed, Err(Stop::Exhausted(Limit::OutputClosed))));
}

#[test]
fn a_location_survives_in_a_frame_a_closure_and_an_environment() {
    #[notation]
    fn hidden_three_ways(name: Ide) -> Comp<i64, Cell> {
        alloc(Cell::Number(1)).then(|in_frame| {
            alloc(Cell::Number(20)).then(|α| alloc(Cell::Thunk(|| hold(α)))).then(|in_closure| {
                alloc(Cell::Number(300)).then(|α| send(shadowed(name, α))).then(|ρ| {
                    litter(100).then(|()| hold(in_closure)).then(|thunk: Cell| {
                        thunk.project::<Comp<Cell, Cell>>()()
                            .then(|cell| cell.project::<i64>())
                            .then(|b| number(in_frame).then(|a| number(ρ[name]).then(|c| send(a + b + c))))
                    })
                })
            })
        })
    }
    /// An environment in which the binding has been folded into a table several times over.
    fn shadowed(name: Ide, α: Loc) -> Env<Loc> {
        (0..200).fold(Env::constant(Loc::UNKNOWN).update(name, α), |ρ, _| ρ.update("other".into(), Loc::UNKNOWN))
    }
    assert_eq!(machine(Limits::default().collect_always()).run(hidden_three_ways("x".into())).unwrap(), 321);
}

#[test]
fn the_callers_locations_survive_until_it_lets_them_go() {
    let mut machine = machine(Limits::default().collect_always());
    let (kept, dropped) = (machine.run(alloc(Cell::Number(1))).unwrap(), machine.run(alloc(Cell::Number(2))).unwrap());
    machine.run(litter(100)).unwrap();
    let before = machine.snapshot();
    machine.retain(&kept);
    assert_eq!(machine.snapshot().iter().map(|(α, _)| α).collect::<Vec<_>>(), [Loc::UNKNOWN, kept]);
    machine.run(litter(100)).unwrap();
    assert_eq!((before[kept].project::<i64>(), before[dropped].project::<i64>()), (eta(1), eta(2)));
}

/// Saves its continuation in `unknown`, `depth` calls deep.
#[notation]
fn marked(depth: i64) -> Comp<i64, Cell> {
    cond(
        depth == 0,
        with_continuation(|κ| assign(Loc::UNKNOWN, Cell::Jump(κ)).then(|()| send(0))),
        marked(depth - 1).then(|n| send(n + 1)),
    )
}

#[notation]
fn jump(value: i64) -> Comp<i64, Cell> {
    hold(Loc::UNKNOWN)
        .then(|cell: Cell| cell.project::<Continuation<i64, Cell>>())
        .then(|κ| κ.resume(value))
        .then(|never: i64| send(-never))
}

#[test]
fn a_continuation_can_be_resumed_many_times_and_discards_the_current_one() {
    let mut machine = machine(Limits::default());
    assert_eq!(machine.run(marked(10_000)).unwrap(), 10_000);
    assert_eq!([5, 7].map(|value| machine.run(jump(value)).unwrap()), [10_005, 10_007]);
}

#[test]
fn a_continuation_with_other_answers_gives_bottom() {
    #[notation]
    fn as_text() -> Comp<String, Cell> {
        marked(1).then(|n| send(n.to_string()))
    }
    let mut machine = machine(Limits::default());
    assert_eq!(machine.run(as_text()).unwrap(), "1");
    assert!(matches!(machine.run(jump(0)), Err(Stop::Bottom { .. })));
}

#[test]
fn long_chains_are_compared_printed_and_dropped() {
    #[derive(Debug, PartialEq)]
    struct Chain(Option<Shared<Chain>>);
    let chain = || (0..100_000).fold(Chain(None), |rest, _| Chain(Some(Shared::new(rest))));
    assert_eq!(chain(), chain());
    assert_eq!(format!("{:?}", chain()).matches("Chain").count(), 100_001);
}
