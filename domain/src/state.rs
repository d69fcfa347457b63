//! States that map variables straight to values, as in a language with no locations.

use crate::{
    Ide, Shared, Trace, Tracer,
    recording::{Bindings, Sketch, Sketcher},
};
use std::{cmp::Ordering, fmt, ops::Index};

/// More variables than a trace shows of one state.
const MOST_SKETCHED: usize = 32;

/// A total function from identifiers to `D`, which differs from a constant at finitely many.
///
/// Unlike an [`Env`](crate::Env) it can be compared and displayed, and an update copies it.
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

#[derive(Trace)]
struct Variables<D> {
    unassigned: D,
    /// In alphabetical order.
    assigned: Vec<(Ide, D)>,
}

impl<D: Clone> State<D> {
    /// `λX. unassigned`.
    pub fn constant(unassigned: D) -> Self {
        Self(Shared::new(Variables { unassigned, assigned: Vec::new() }))
    }

    /// `σ[value/name]`.
    #[must_use]
    pub fn update(&self, name: Ide, value: D) -> Self {
        let mut assigned = self.0.assigned.clone();
        match assigned.iter_mut().find(|(known, _)| *known == name) {
            Some((_, old)) => *old = value,
            None => assigned.insert(assigned.partition_point(|(known, _)| known.name() < name.name()), (name, value)),
        }
        let bytes = assigned.capacity() * size_of::<(Ide, D)>();
        Self(Shared::weighing(Variables { unassigned: self.0.unassigned.clone(), assigned }, bytes))
    }
}

impl<D: PartialEq> State<D> {
    /// Where the function differs from its constant.
    fn exceptions(&self) -> impl Iterator<Item = &(Ide, D)> {
        self.0.assigned.iter().filter(|(_, value)| *value != self.0.unassigned)
    }
}

impl<D: Trace> Trace for State<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        let older =
            self.0.assigned.iter().take(MOST_SKETCHED).map(|(name, value)| (*name, sketcher.part(value))).collect();
        Sketch::Bindings(Bindings { is_state: true, newest: Vec::new(), older })
    }
}

/// `σ X`.
impl<D> Index<Ide> for State<D> {
    type Output = D;

    fn index(&self, name: Ide) -> &D {
        self.0.assigned.iter().find(|(known, _)| *known == name).map_or(&self.0.unassigned, |(_, value)| value)
    }
}

impl<D: PartialEq> PartialEq for State<D> {
    fn eq(&self, other: &Self) -> bool {
        self.0.unassigned == other.0.unassigned && self.exceptions().eq(other.exceptions())
    }
}

impl<D: Eq> Eq for State<D> {}

/// An order for keeping states in a table. It is not ⊑.
impl<D: Ord> Ord for State<D> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [ours, theirs] = [self, other].map(|state| state.exceptions().map(|(name, value)| (name.name(), value)));
        self.0.unassigned.cmp(&other.0.unassigned).then_with(|| ours.cmp(theirs))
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
        let variables: Vec<_> = self.0.assigned.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        write!(formatter, "{{{}}}", variables.join(", "))
    }
}

impl<D: fmt::Debug> fmt::Debug for State<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.0.assigned.iter().map(|(name, value)| (name, value))).finish()
    }
}
