//! Marking: how the store's collector finds the locations that a value holds.

use super::{
    canonical,
    node::UnvisitedNode,
    sketch::{Sketch, Sketcher},
    thread::LAST_COLLECTION,
};
use crate::{
    domains::bottom::Bottom,
    names::{
        identifier::Ide,
        location::Loc,
        place::{Remark, Site, Span},
    },
};
use std::marker::PhantomData;

/// A value whose locations the collector can find. Derive this trait.
///
/// Whatever a closure captures or a computation passes on must implement `Trace`. If you implement it by hand and leave
/// a location out, that location is freed and used again in long runs;
/// [`Limits::collect_always`](crate::Limits::collect_always) makes that show in short runs.
#[diagnostic::on_unimplemented(
    message = "the collector cannot trace `{Self}`",
    label = "this could hide a location",
    note = "add `#[derive(Trace)]` to the type, and use `Shared` in place of `Rc`"
)]
pub trait Trace {
    /// Calls `trace` on every part that may hold a location.
    fn trace(&self, tracer: &mut Tracer);

    /// The value in outline, as a recorded run shows it.
    #[doc(hidden)]
    fn sketch(&self, _sketcher: &mut Sketcher) -> Sketch {
        Sketch::Omitted
    }

    /// The reason, if the value is a ⊥, or a variant `Bottom` that holds a ⊥. The method is here because every answer
    /// is `Trace`, but not every answer is a `Sum`.
    #[doc(hidden)]
    fn own_bottom(&self) -> Option<&Bottom> {
        None
    }
}

/// What a store, a closure or a continuation can hold.
pub trait Storable: Clone + Trace + 'static {}

impl<T: Clone + Trace + 'static> Storable for T {}

/// The work list of one collection.
pub struct Tracer {
    /// The mark that this collection leaves on the nodes that it reaches.
    collection_number: u32,
    locations: Vec<Loc>,
    nodes: Vec<UnvisitedNode>,
    visited: usize,
}

impl Tracer {
    pub(crate) fn new() -> Self {
        // New nodes are marked 0, so no collection may have that number.
        let collection_number = LAST_COLLECTION.get().checked_add(1).unwrap_or(1);
        LAST_COLLECTION.set(collection_number);
        Self { collection_number, locations: Vec::new(), nodes: Vec::new(), visited: 0 }
    }

    #[inline]
    pub(crate) fn collection_number(&self) -> u32 {
        self.collection_number
    }

    #[inline]
    pub(crate) fn visit_later(&mut self, node: UnvisitedNode) {
        self.nodes.push(node);
    }

    /// The next location that is reachable from what was marked so far. A location may come more than once.
    #[inline]
    pub(crate) fn next_location(&mut self) -> Option<Loc> {
        loop {
            self.visited += 1;
            if let Some(location) = self.locations.pop() {
                return Some(location);
            }
            self.nodes.pop()?.visit(self);
        }
    }

    /// A measure of the work done, from which the next collection is scheduled.
    pub(crate) fn visited(&self) -> usize {
        self.visited
    }
}

impl Trace for Loc {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.locations.push(*self);
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::Location(*self)
    }
}

macro_rules! holds_no_location {
    ($sketch:expr; $($leaf:ty),+) => {$(
        impl Trace for $leaf {
            #[inline]
            fn trace(&self, _: &mut Tracer) {}

            fn sketch(&self, _: &mut Sketcher) -> Sketch {
                $sketch(&self)
            }
        }
    )+};
}

holds_no_location!(Sketch::text; bool, f32, f64, Ide);
holds_no_location!(Sketch::quoted; char, String, str, &'static str);
holds_no_location!(Sketch::text; i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
holds_no_location!(|_| Sketch::Tuple(Vec::new()); ());
// These are no part of a meaning, so a verdict misses nothing in them.
holds_no_location!(|_| Sketch::text(&'…'); Span, Remark, Site);
holds_no_location!(sketch_integer; num_bigint::BigInt);

/// Writing out a long number takes too long to do at every step.
fn sketch_integer(number: &num_bigint::BigInt) -> Sketch {
    match number.bits() {
        bits @ 512.. if !canonical::is_whole() => {
            Sketch::Tagged("", vec![Sketch::Text(format!("an integer of {bits} bits"))])
        }
        _ => Sketch::text(number),
    }
}

macro_rules! holds_its_items {
    ($([$($parameter:tt)*] $collection:ty),+ $(,)?) => {$(
        impl<T: Trace, $($parameter)*> Trace for $collection {
            #[inline]
            fn trace(&self, tracer: &mut Tracer) {
                self.iter().for_each(|item| item.trace(tracer));
            }

            fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
                Sketch::Sequence(sketcher.items(self))
            }
        }
    )+};
}

impl<T: Trace> Trace for Option<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.iter().for_each(|item| item.trace(tracer));
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        match self {
            None => Sketch::Tagged("none", Vec::new()),
            // Otherwise `Some(None)` would be taken for `None`.
            Some(item) if canonical::is_whole() => sketcher.tagged("some", &[item]),
            Some(item) => item.sketch(sketcher),
        }
    }
}

holds_its_items!([] Vec<T>, [] [T], [] std::collections::BTreeSet<T>, [const N: usize] [T; N]);

impl<K: Trace, T: Trace> Trace for std::collections::BTreeMap<K, T> {
    fn trace(&self, tracer: &mut Tracer) {
        for (key, value) in self {
            key.trace(tracer);
            value.trace(tracer);
        }
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        Sketch::Set(sketcher.several(self, |sketcher, (key, value)| sketcher.tuple(&[key, value])))
    }
}

impl<T: Trace + ?Sized> Trace for Box<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        (**self).trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        (**self).sketch(sketcher)
    }
}

impl<T: ?Sized> Trace for PhantomData<T> {
    fn trace(&self, _: &mut Tracer) {}

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        Sketch::Tuple(Vec::new())
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Trace, $($rest: Trace),*> Trace for ($first, $($rest,)*) {
            #[inline]
            #[allow(non_snake_case)]
            fn trace(&self, tracer: &mut Tracer) {
                let ($first, $($rest,)*) = self;
                $first.trace(tracer);
                $($rest.trace(tracer);)*
            }

            #[allow(non_snake_case)]
            fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
                let ($first, $($rest,)*) = self;
                sketcher.tuple(&[$first, $($rest),*])
            }
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);
