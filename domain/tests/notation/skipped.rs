//! `#[trace(skip)]` lets a value have a field of a type that has no `Trace`.

use denota_domain::prelude::*;
use std::{collections::HashMap, rc::Rc, time::Duration};

#[derive(Clone, Trace)]
struct Timed<T> {
    #[trace(skip)]
    taken: Duration,
    #[trace(skip)]
    notes: HashMap<Ide, Vec<Rc<str>>>,
    value: T,
}

#[test]
fn the_other_fields_are_still_traced() {
    #[notation]
    fn kept() -> Comp<(Delay, Lifted<i64>), Lifted<i64>> {
        alloc(eta(7)).then(|α| {
            send(Timed { taken: Duration::from_secs(2), notes: HashMap::new(), value: α }).then(|timed: Timed<Loc>| {
                churn(100).then(|()| hold(timed.value).then(|n| send((Delay(timed.taken), n))))
            })
        })
    }
    #[notation]
    fn churn(count: i64) -> Comp<(), Lifted<i64>> {
        cond(count == 0, send(()), alloc(eta(0)).then(|_| churn(count - 1)))
    }
    let mut machine = Machine::new(Store::constant(bottom("unused"))).with_limits(Limits::default().collect_always());
    let (taken, held) = machine.run(kept()).unwrap();
    assert_eq!((taken.0.as_secs(), held), (2, eta(7)));
}

#[derive(Clone, Trace)]
struct Delay(#[trace(skip)] Duration);
