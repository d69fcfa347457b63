//! States that map variables straight to values, as in a language with no locations.

use super::{
    bottom::{Bottom, Order, Pointed},
    lattice::Lattice,
};
use crate::{
    heap::{
        canonical::{self, compare_states, tie_break},
        marking::{Trace, Tracer},
        shared::Shared,
        sketch::{Bindings, Sketch, Sketcher},
        text::{each_written, written},
    },
    names::identifier::Ide,
};
use std::{cmp::Ordering, fmt, ops::Index};

/// How many variables are kept in a vector, and copied at each update. A trace shows no more.
const MOST_IN_VECTOR: usize = 32;

/// A total function from identifiers to `D`, which differs from a constant at finitely many.
///
/// Unlike an [`Env`](crate::Env), a state can be compared and displayed.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let (x, y) = (Ide::new("x"), Ide::new("y"));
/// let σ = State::constant(0).update(y, 2).update(x, 1);
/// assert_eq!((σ[x], σ.to_string()), (1, "{x = 1, y = 2}".to_owned()));
/// assert_eq!(σ.update(y, 0), State::constant(0).update(x, 1));
/// ```
#[derive(Clone)]
pub struct State<D: 'static>(Shared<Variables<D>>);

#[derive(Clone)]
struct Variables<D> {
    unassigned: D,
    /// The variables that were assigned first, in alphabetical order.
    first: Vec<(Ide, D)>,
    /// The variables that did not fit in `first`.
    others: Option<im::OrdMap<&'static str, D>>,
    /// Whether this state comes from the state ⊥, and so must not look like a state in which a program starts.
    is_from_bottom: bool,
}

impl<D: Trace> Trace for Variables<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.unassigned.trace(tracer);
        self.first.trace(tracer);
        self.others.iter().flat_map(im::OrdMap::values).for_each(|value| value.trace(tracer));
    }
}

impl<D: Clone> State<D> {
    /// `λX. unassigned`.
    pub fn constant(unassigned: D) -> Self {
        Self(Shared::new(Variables { unassigned, first: Vec::new(), others: None, is_from_bottom: false }))
    }

    /// The variables that were assigned, in alphabetical order.
    pub fn bindings(&self) -> Vec<(Ide, D)> {
        self.assigned().map(|(name, value)| (Ide::new(name), value.clone())).collect()
    }

    /// The value of every variable that was not assigned.
    pub fn unassigned(&self) -> &D {
        &self.0.unassigned
    }

    fn pointwise(&self, other: &Self, combine: fn(&D, &D) -> D) -> Self {
        let unassigned = combine(&self.0.unassigned, &other.0.unassigned);
        let is_from_bottom = self.0.is_from_bottom && other.0.is_from_bottom;
        let start = Self(Shared::new(Variables { unassigned, first: Vec::new(), others: None, is_from_bottom }));
        self.names_with(other).fold(start, |state, name| state.update(name, combine(&self[name], &other[name])))
    }

    /// `σ[value/name]`.
    #[must_use]
    pub fn update(&self, name: Ide, value: D) -> Self {
        let mut variables = Variables::clone(&self.0);
        let Variables { first, others, .. } = &mut variables;
        match first.iter().position(|(known, _)| *known == name) {
            Some(position) => first[position].1 = value,
            None if first.len() == MOST_IN_VECTOR => drop(others.get_or_insert_default().insert(name.name(), value)),
            None => first.insert(first.partition_point(|(known, _)| known.name() < name.name()), (name, value)),
        }
        // An update copies a few nodes of the map, which take about as much again.
        let bytes = (first.capacity() + if others.is_some() { MOST_IN_VECTOR } else { 0 }) * size_of::<(Ide, D)>();
        Self(Shared::weighing(variables, bytes))
    }
}

impl<D> State<D> {
    /// The variables that were assigned, in alphabetical order.
    fn assigned(&self) -> impl Iterator<Item = (&'static str, &D)> {
        let mut first = self.0.first.iter().map(|(name, value)| (name.name(), value)).peekable();
        let mut others = self.0.others.iter().flatten().map(|(name, value)| (*name, value)).peekable();
        std::iter::from_fn(move || match others.peek() {
            Some((other, _)) => first.next_if(|(name, _)| name < other).or_else(|| others.next()),
            None => first.next(),
        })
    }

    /// The variables that were assigned in either state. A name may come twice.
    fn names_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Ide> {
        self.assigned().chain(other.assigned()).map(|(name, _)| Ide::new(name))
    }

    /// Writes the function itself, as in `{x = 1, otherwise 0}`. Values have no equality here but that of their texts.
    fn write_meaning(&self, formatter: &mut fmt::Formatter<'_>, text: impl Fn(&D) -> String) -> fmt::Result {
        let text = |value| canonical::item(text(value));
        let unassigned = text(&self.0.unassigned);
        formatter.write_str("{")?;
        for (name, value) in self.assigned().map(|(name, value)| (name, text(value))) {
            if value != unassigned {
                write!(formatter, "{name} = {value}, ")?;
            }
        }
        write!(formatter, "otherwise {unassigned}}}")
    }
}

impl<D: PartialEq> State<D> {
    /// Where the function differs from its constant.
    fn exceptions(&self) -> impl Iterator<Item = (&'static str, &D)> {
        self.assigned().filter(|(_, value)| **value != self.0.unassigned)
    }

    /// Which of two equal states to keep: `Greater` for `self`. The state that shows more variables is preferred.
    fn preference(&self, other: &Self) -> Ordering {
        let names = |state| Self::assigned(state).map(|(name, _)| name);
        let by_names = names(self).count().cmp(&names(other).count()).then_with(|| names(other).cmp(names(self)));
        // The values may be states themselves.
        by_names.then_with(|| tie_break(|| self.assigned().eq(other.assigned())).1)
    }
}

impl<D: Trace> Trace for State<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        let first = self.0.first.iter().map(|(name, value)| (*name, sketcher.part(value)));
        let older = match self.0.others {
            None => first.collect(),
            Some(_) if !canonical::is_whole() => first.chain([(Ide::new("…"), Sketch::Omitted)]).collect(),
            Some(_) => self.assigned().map(|(name, value)| (Ide::new(name), sketcher.part(value))).collect(),
        };
        let unassigned = Some(Box::new(sketcher.part(&self.0.unassigned)));
        Sketch::Bindings(Bindings { is_state: true, unassigned, newest: Vec::new(), older })
    }
}

/// `λX. ⊥`.
impl<D: Pointed> Pointed for State<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        Self(Shared::new(Variables {
            unassigned: D::bottom(reason),
            first: Vec::new(),
            others: None,
            is_from_bottom: true,
        }))
    }
}

/// Variable by variable.
impl<D: Order> Order for State<D> {
    fn below(&self, other: &Self) -> bool {
        self.0.unassigned.below(&other.0.unassigned)
            && self.names_with(other).all(|name| self[name].below(&other[name]))
    }
}

impl<D: Lattice> Lattice for State<D> {
    fn join(&self, other: &Self) -> Self {
        self.pointwise(other, D::join)
    }

    fn widen(&self, other: &Self) -> Self {
        self.pointwise(other, D::widen)
    }
}

/// `σ X`.
impl<D> Index<Ide> for State<D> {
    type Output = D;

    fn index(&self, name: Ide) -> &D {
        let first = self.0.first.iter().find(|(known, _)| *known == name).map(|(_, value)| value);
        first.or_else(|| self.0.others.as_ref()?.get(name.name())).unwrap_or(&self.0.unassigned)
    }
}

impl<D: PartialEq> PartialEq for State<D> {
    fn eq(&self, other: &Self) -> bool {
        let compare = || self.0.unassigned == other.0.unassigned && self.exceptions().eq(other.exceptions());
        compare_states(compare, true, || self.preference(other))
    }
}

impl<D: Eq> Eq for State<D> {}

/// An order for keeping states in a table. It is not ⊑.
impl<D: Ord> Ord for State<D> {
    fn cmp(&self, other: &Self) -> Ordering {
        let compare =
            || self.0.unassigned.cmp(&other.0.unassigned).then_with(|| self.exceptions().cmp(other.exceptions()));
        compare_states(compare, Ordering::Equal, || self.preference(other))
    }
}

impl<D: Ord> PartialOrd for State<D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The variables that were assigned.
impl<D: fmt::Display> fmt::Display for State<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        canonical::note_inexact();
        if canonical::is_canonical() {
            return self.write_meaning(formatter, written);
        }
        let mut variables = each_written(
            self.assigned().map(|(name, value)| fmt::from_fn(move |formatter| write!(formatter, "{name} = {value}"))),
        );
        variables.extend(self.0.is_from_bottom.then(|| format!("otherwise {}", self.0.unassigned)));
        write!(formatter, "{{{}}}", variables.join(", "))
    }
}

impl<D: fmt::Debug> fmt::Debug for State<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        canonical::note_inexact();
        if canonical::is_canonical() {
            return self.write_meaning(formatter, |value| format!("{value:?}"));
        }
        formatter.debug_map().entries(self.assigned().map(|(name, value)| (Ide::new(name), value))).finish()
    }
}
