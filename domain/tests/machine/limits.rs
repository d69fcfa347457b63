//! Every limit holds in pure functions and while a denotation is built, and work grows no more than it must.

use Op::*;
use denota_domain::{num_bigint::BigInt, probability::Rational, textbook::*};
use std::{
    cell::Cell,
    sync::{Arc, atomic::AtomicBool},
};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

fn counted<X>(value: X) -> X {
    CALLS.set(CALLS.get() + 1);
    value
}

fn run<X: 'static>(limits: Limits, computation: impl Computation<Output = X>) -> Result<X, Limit> {
    Machine::default().with_limits(limits).run(computation).map_err(|stop| match stop {
        Stop::Exhausted(limit) => limit,
        other => panic!("{other}"),
    })
}

/// The result of a pure function, inside a run.
fn within<X: 'static>(limits: Limits, work: impl FnOnce() -> X) -> Result<X, Limit> {
    run(limits, primitive(|_| Ok(work())))
}

fn fuel(steps: u64) -> Limits {
    Limits::default().fuel(steps)
}

fn megabytes(count: usize) -> Limits {
    Limits::default().memory(count << 20)
}

#[notation]
fn square() -> Function<Int, Int> {
    |n| n * n
}

#[notation]
fn triangle() -> Function<u64, Lifted<u64>> {
    fix(|f| |n: u64| if n == 0 { eta(0) } else { counted(f(n - 1)).map(|m| m + n) })
}

#[test]
fn outside_a_run_there_is_no_limit_to_pass() {
    let power = |bits: usize| Int::from(BigInt::from(1) << bits);
    assert_eq!(within(Limits::default(), || square().apply(power(20_000_000))), Err(Limit::Size));
    assert!(square().apply(power(20_000_000)) == power(40_000_000));
    assert_eq!((square().apply(power(40)), triangle().apply(4)), (power(80), eta(10)));
}

#[test]
fn a_pure_function_does_nothing_more_once_it_has_passed_a_limit() {
    let interrupted = Limits::default().interrupt(Arc::new(AtomicBool::new(true)));
    for (limits, limit) in [(fuel(10), Limit::Fuel), (megabytes(1), Limit::Memory), (interrupted, Limit::Interrupt)] {
        assert_eq!(within(limits, || triangle().apply(u64::MAX)), Err(limit));
        assert_eq!(CALLS.get(), 0, "the Rust after a call that never returned has run");
    }
    assert_eq!(within(fuel(100), || triangle().apply(4)), Ok(eta(10)));
}

#[test]
fn a_limit_ends_the_run_even_if_plain_rust_catches_the_unwinding() {
    let catching = || std::panic::catch_unwind(|| triangle().apply(u64::MAX).is_bottom()).unwrap_or(false);
    assert_eq!(within(fuel(10), catching), Err(Limit::Fuel));
}

#[test]
fn a_pure_recursion_needs_no_fix_to_be_ended() {
    #[notation]
    fn calls(n: u64) -> Function<(), u64> {
        || if n == 0 { 1 } else { calls(n - 1)() + calls(n - 1)() }
    }
    assert_eq!(within(fuel(5000), || calls(10).apply(())), Ok(1024));
    assert_eq!(within(fuel(5000), || calls(60).apply(())), Err(Limit::Fuel));
    assert_eq!(within(megabytes(1), || calls(u64::MAX).apply(())), Err(Limit::Memory));
}

#[test]
fn the_steps_of_the_machine_and_of_pure_functions_share_the_fuel() {
    #[notation]
    fn rounds(count: u64) -> Comp<()> {
        if count == 0 { send(()) } else { send(square()(2.into())).then(|_| rounds(count - 1)) }
    }
    let mut machine = Machine::default();
    machine.run(rounds(100)).unwrap();
    assert_eq!(machine.steps(), 201);
    assert_eq!([200, 201].map(|steps| run(fuel(steps), rounds(100))), [Err(Limit::Fuel), Ok(())]);
}

#[test]
fn a_value_that_doubles_at_each_step_is_stopped_within_that_step() {
    #[notation]
    fn doubling(items: Seq<u8>) -> Comp<()> {
        doubling(items + items)
    }
    #[notation]
    fn squaring(n: Int) -> Comp<()> {
        squaring(n * n)
    }
    #[notation]
    fn halving(p: Rational) -> Comp<()> {
        halving(p * p + p)
    }
    let mut machine = Machine::default().with_limits(megabytes(1));
    assert!(matches!(machine.run(doubling(seq![1])), Err(Stop::Exhausted(Limit::Memory))));
    assert_eq!(machine.run(send(7)).unwrap(), 7);
    assert_eq!(run(fuel(1000), squaring(3.into())), Err(Limit::Fuel));
    assert_eq!(run(fuel(1000), halving(Rational::ratio(1, 3).proper().unwrap())), Err(Limit::Fuel));
}

#[test]
fn a_union_of_large_sets_costs_steps_wherever_it_is_made() {
    let upto = |count: u32| (1..count).fold(Lower::unit(eta(0)), |set, n| set.union(Lower::unit(eta(n))));
    let (first, second) = (upto(100), upto(200));
    let length = |steps| within(fuel(steps), || first.union(second.clone()).elements().len());
    assert_eq!([length(4999), length(5000)], [Err(Limit::Fuel), Ok(200)]);
}

#[test]
fn a_product_that_the_machine_has_counted_is_not_counted_again() {
    let large = Int::from(BigInt::from(1) << 64_000);
    let mut machine = Machine::default();
    machine.run(large.times(large.clone())).unwrap();
    let by_times = machine.steps();
    machine.run(primitive(|_| Ok(&large * &large))).unwrap();
    assert_eq!((by_times, machine.steps()), (1000 * 31 / 4, 1000 * 31 / 4));
}

#[derive(Trace)]
enum Op {
    Jump(u8),
    Label(u8),
    Repeat(u8),
}

struct Labels;

#[semantics]
impl Equations for Labels {
    fn exec(phrase: Phrases<Op>) -> Fun<u64, u64> {
        match phrase {
            [] if counted(true) => |s| send(s),
            [Jump(a), ops @ ..] if counted(true) => |s| jump[ops](a, s + 1),
            [_, ops @ ..] if counted(true) => |s| exec[ops](s),
        }
    }

    fn jump(phrase: Phrases<Op>) -> Fun<(u8, u64), u64> {
        match phrase {
            [] if counted(true) => |_, s| send(s),
            [Label(b), ops @ ..] if counted(true) => |a, s| cond(a == b, exec[ops](s), jump[ops](a, s)),
            [_, ops @ ..] if counted(true) => |a, s| jump[ops](a, s),
        }
    }

    fn size(phrase: Phrase<Op>) -> u64 {
        match phrase {
            Repeat(0) => 1,
            Repeat(n) => size[Phrase::new(Repeat(n - 1))] + size[Phrase::new(Repeat(n - 1))],
            other => size[other] + 1,
        }
    }
}

#[test]
fn a_denotation_that_many_clauses_need_is_built_in_linear_time() {
    let semantics = Semantics::new(Labels).unwrap();
    for jumps in [3, 40, 5000] {
        let code: Phrases<Op> = (0..jumps).flat_map(|_| [Jump(0), Label(0)]).map(Phrase::new).collect();
        CALLS.set(0);
        let result = within(megabytes(64), || semantics.denote(exec, &code));
        assert!(CALLS.get() <= 16 * 2 * jumps, "{} clauses for {jumps} jumps", CALLS.get());
        assert_eq!(run(Limits::default(), result.unwrap().apply(0)), Ok(jumps));
    }
}

#[test]
fn building_a_denotation_is_under_the_limits() {
    let semantics = Semantics::new(Labels).unwrap();
    let size_of = |op, limits| within(limits, || semantics.denote(size, &Phrase::new::<Op>(op)));
    assert_eq!(size_of(Repeat(10), fuel(1)), Ok(1024));
    assert_eq!(size_of(Repeat(100), fuel(1)), Err(Limit::Fuel));
    assert_eq!(size_of(Jump(0), megabytes(1)), Err(Limit::Memory));
}

#[derive(Clone, Sum, Trace)]
enum Value {
    Number(i64),
    Procedure(Fun<i64, i64>),
    Bottom(Bottom),
}

#[test]
fn a_loop_through_a_recursive_environment_takes_no_space() {
    #[notation]
    fn count_down(ρ: Env<Value>, f: Ide) -> Value {
        Value::Procedure(|n: i64| if n == 0 { send(0) } else { ρ[f].project::<Fun<i64, i64>>()(n - 1) })
    }
    #[notation]
    fn recursive(ρ: Env<Value>, f: Ide) -> [Env<Value>; 3] {
        let own = Env::constant(Value::bottom("unbound"));
        let (paired, _): (Env<Value>, Env<Value>) =
            fix(|(first, second): (Env<Value>, Env<Value>)| (ρ.update(f, count_down(second, f)), first));
        [
            fix(|ρʹ: Env<Value>| ρ.update(f, count_down(ρʹ, f))),
            extend(ρ, fix(|ρʹ: Env<Value>| own.update(f, count_down(extend(ρ, ρʹ), f)))),
            paired,
        ]
    }
    let (f, one) = (Ide::new("f"), Ide::new("one"));
    for ρ in recursive(Env::constant(Value::bottom("unbound")).update(one, Value::Number(1)), f) {
        let procedure = ρ[f].project::<Fun<i64, i64>>().proper().unwrap();
        assert_eq!(run(megabytes(1), procedure.apply(20_000)), Ok(0));
        assert_eq!(ρ.value_of(one).project::<i64>(), eta(1));
    }
}

#[test]
fn a_loop_takes_no_space_however_it_uses_what_it_looks_up() {
    type Procedures = Env<Fun<i64, i64>>;
    #[notation]
    fn call(procedure: Fun<i64, i64>, n: i64) -> Comp<i64> {
        procedure(n)
    }
    #[notation]
    fn recursive(ρ: Procedures, f: Ide) -> [Procedures; 2] {
        [
            fix(|ρʹ: Procedures| ρ.update(f, |n: i64| if n == 0 { send(0) } else { ρʹ[f](n - 1) })),
            fix(|ρʹ: Procedures| ρ.update(f, |n: i64| if n == 0 { send(0) } else { call(ρʹ[f], n - 1) })),
        ]
    }
    let f = Ide::new("f");
    for ρ in recursive(Env::constant(Fun::bottom("unbound")), f) {
        assert_eq!(run(megabytes(1), ρ[f].apply(20_000)), Ok(0));
    }
}

#[test]
fn a_value_that_nests_through_sequences_is_dropped_at_any_depth() {
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            counted(());
        }
    }
    #[expect(dead_code, reason = "the fields are only dropped")]
    struct Tree(Option<Box<Seq<Tree>>>, Counted);

    let leaf = || Tree(None, Counted);
    drop((0..200_000).fold(leaf(), |tree, _| Tree(Some(Box::new(seq![tree, leaf()])), Counted)));
    assert_eq!(CALLS.get(), 400_001);
}
