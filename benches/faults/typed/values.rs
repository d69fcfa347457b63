//! The values of both models, and the operations on them.

use denota::textbook::*;
use std::fmt;

#[derive(Clone, Sum, Trace)]
pub enum V {
    N(Int),
    F(F),
    L(List<V>),
    Bottom(Bottom),
}

pub type F = Fun<V, V>;

#[notation]
pub fn check<D: Storable>(v: V) -> Comp<D>
where
    V: Has<D>,
{
    cond(v.is::<D>(), v.project::<D>(), wrong("stuck"))
}

#[notation]
pub fn nil() -> V {
    V::L(List::from(seq![]))
}

#[notation]
pub fn plus() -> V {
    V::F(|v1| send(V::F(|v2| check::<Int>(v1).then(|m| check::<Int>(v2).then(|n| send(V::N(m + n)))))))
}

#[notation]
pub fn cons() -> V {
    V::F(|v1| send(V::F(|v2| check::<List<V>>(v2).then(|l| send(V::L(List::from(seq![v1]) + l))))))
}

#[notation]
pub fn head() -> V {
    V::F(|v| check::<List<V>>(v).then(|l| l.get(1)))
}

#[notation]
pub fn tail() -> V {
    V::F(|v| check::<List<V>>(v).then(|l| l.get(1).then(|_| send(V::L(l.tail(1))))))
}

#[notation]
pub fn map() -> V {
    V::F(|v1| send(V::F(|v2| check::<List<V>>(v2).then(|l| each(v1, l).then(|lʹ| send(V::L(lʹ)))))))
}

#[notation]
fn each(v: V, l: List<V>) -> Comp<List<V>> {
    cond(
        l.length().equals(0),
        send(l),
        check::<F>(v).then(|φ| φ(l.at(1)).then(|w| each(v, l.tail(1)).then(|lʹ| send(List::from(seq![w]) + lʹ)))),
    )
}

impl fmt::Display for V {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::L(list) => list.fmt(formatter),
            other => formatter.write_str(&other.describe()),
        }
    }
}
