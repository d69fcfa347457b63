//! Persistent environments `Ide → D`.
//!
//! An environment is a short chain of recent bindings in front of a table. Each update adds a link to the chain. A
//! chain is folded into a new table when the chain grows long, or is extended again and again, as the environment of a
//! much-called procedure is.

use super::{
    bottom::{Bottom, Pointed},
    layers::{Base, Caching, DeferredEnv},
};
use crate::{
    heap::{
        marking::{Trace, Tracer},
        node::Counted,
        shared::Shared,
        sketch::{Sketch, Sketcher},
    },
    names::identifier::Ide,
};
use denota_macros::Trace;
use im::ordmap::DiffItem;
use std::{
    cell::{Cell, OnceCell},
    fmt,
    num::NonZeroU32,
    ops::Index,
};

const LONGEST_CHAIN: u8 = 32;
const EXTENSIONS_BEFORE_FOLDING: u8 = u8::MAX;
const MEMO_SLOTS: usize = 256;

/// A total function from identifiers to `D`, which differs from a constant at finitely many.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let (x, y) = (Ide::new("x"), Ide::new("y"));
/// let before = Env::constant(0);
/// let after = before.update(x, 7);
/// assert_eq!((after[x], after[y], before[x]), (7, 0, 0));
/// ```
pub struct Env<D: 'static>(Counted<Link<D>>);

/// A binding in a chain, or the end of the chain.
struct Link<D: 'static> {
    /// A bit for each identifier in the chain, so that lookups of most other identifiers go straight to the table.
    filter: u64,
    /// The number of the bound identifier. At the end of a chain it is 0, which is no identifier's number.
    name: u32,
    /// The bound value. At the end of a chain it is the value of unbound identifiers.
    value: D,
    next: Option<Env<D>>,
    table: Shared<Table<D>>,
    /// How many bindings the chain has, from this link on.
    length: u8,
    /// How many times this link has been extended.
    extensions: Cell<u8>,
    /// The same environment with its chain folded into a table. Later extensions build on this.
    folded: OnceCell<Env<D>>,
}

type Memo<D> = [OnceCell<(NonZeroU32, D)>; MEMO_SLOTS];

/// The older bindings of an environment, which many chains share.
struct Table<D: 'static> {
    unbound: D,
    bindings: im::OrdMap<u32, D>,
    /// Answers already looked up, each in the slot that its identifier's number selects.
    memo: OnceCell<Box<Memo<D>>>,
    batches: Option<Shared<ValueBatches<D>>>,
    /// If there is a base, it answers in place of `unbound`.
    base: Option<Shared<Base<D>>>,
}

/// The values of a table, in batches that it shares with its ancestors, for the collector. Tracing the whole map of
/// each table would take quadratic time in a program of many definitions.
#[derive(Trace)]
struct ValueBatches<D: 'static> {
    values: Vec<D>,
    earlier: Option<Shared<ValueBatches<D>>>,
    /// How many values there are in this batch and all earlier batches.
    total: usize,
}

fn filter_bit(name: u32) -> u64 {
    1 << (name % u64::BITS)
}

fn alphabetical<'a, D: Clone + 'a>(bindings: impl Iterator<Item = (&'a u32, &'a D)>) -> Vec<(Ide, D)> {
    let mut bindings: Vec<_> = bindings.map(|(name, value)| (Ide::from_number(*name), value.clone())).collect();
    bindings.sort_by_cached_key(|(name, _)| name.name());
    bindings
}

impl<D> Env<D> {
    /// The links that bind, newest first.
    fn chain(&self) -> impl Iterator<Item = &Link<D>> {
        std::iter::successors(Some(&*self.0), |link| link.next.as_ref().map(|next| &*next.0)).take(self.0.length.into())
    }
}

impl<D: Clone> Env<D> {
    /// `λI. unbound`.
    pub fn constant(unbound: D) -> Self {
        Self::from_table(unbound, im::OrdMap::new(), None, None)
    }

    /// `ρ[value/name]`.
    #[inline]
    pub fn update(&self, name: Ide, value: D) -> Self {
        let next = match self.0.folded.get() {
            Some(folded) => folded,
            None => self.link_to_extend(),
        };
        Self(Counted::new(Link {
            filter: next.0.filter | filter_bit(name.number()),
            name: name.number(),
            value,
            table: next.0.table.clone(),
            length: next.0.length + 1,
            next: Some(next.clone()),
            extensions: Cell::new(0),
            folded: OnceCell::new(),
        }))
    }

    /// The identifiers that were given a value, in alphabetical order.
    pub fn bindings(&self) -> Vec<(Ide, D)> {
        let mut all = self.all_above_base();
        for (name, value) in self.0.table.base.iter().flat_map(|base| base.bindings()).rev() {
            all.entry(name.number()).or_insert(value);
        }
        alphabetical(all.iter())
    }

    /// `ρ[other]`: as `other` for each identifier that it binds, and as `ρ` for the rest.
    fn extended(&self, other: &Self) -> Self {
        if other.0.table.base.is_some() {
            return Self::on_base(
                self.0.table.unbound.clone(),
                Base::Layers { lower: self.clone(), upper: other.clone() },
            );
        }
        other
            .all_above_base()
            .into_iter()
            .fold(self.clone(), |so_far, (name, value)| so_far.update(Ide::from_number(name), value))
    }

    fn on_base(unbound: D, base: Base<D>) -> Self {
        Self::from_table(unbound, im::OrdMap::new(), None, Some(Shared::new(base)))
    }

    /// What `name` is bound to, and whether it is bound at all.
    pub(super) fn find(&self, name: Ide) -> (&D, bool) {
        match (self.binding_above_base(name), &self.0.table.base) {
            (Some(value), _) => (value, true),
            (None, Some(base)) => base.find(name),
            (None, None) => (&self.0.table.unbound, false),
        }
    }

    /// As [`find`](Self::find), with a copy of the value.
    pub(super) fn find_copy(&self, name: Ide) -> (D, bool) {
        match (self.binding_above_base(name), &self.0.table.base) {
            (Some(value), _) => (value.clone(), true),
            (None, Some(base)) => base.find_copy(name),
            (None, None) => (self.0.table.unbound.clone(), false),
        }
    }

    fn binding_above_base(&self, name: Ide) -> Option<&D> {
        self.binding_in_chain(name).or_else(|| self.0.table.bindings.get(&name.number()))
    }

    /// What the chain binds `name` to.
    #[inline(always)]
    fn binding_in_chain(&self, name: Ide) -> Option<&D> {
        let (mut link, name) = (&*self.0, name.number());
        if link.filter & filter_bit(name) == 0 {
            return None;
        }
        while link.name != name {
            link = &link.next.as_ref()?.0;
        }
        Some(&link.value)
    }

    /// `ρ I`, which is what `ρ[name]` means in the notation.
    ///
    /// In plain Rust, `ρ[name]` lends the value. An environment from [`fix`](crate::fix) must then keep the unfolding
    /// that has the value, so a loop through that environment grows. With `value_of` the loop takes no space.
    #[inline(always)]
    pub fn value_of(&self, name: Ide) -> D {
        match self.binding_in_chain(name).or_else(|| self.0.table.memoised(name)) {
            Some(value) => value.clone(),
            None => self.0.table.search_for_copy(name),
        }
    }

    /// The bindings that `earlier` does not have. This is quick if either environment was made from the other by a few
    /// updates.
    #[doc(hidden)]
    pub fn changes_from(&self, earlier: &Self) -> Vec<(Ide, D)>
    where
        D: PartialEq,
    {
        let (old, new) = (earlier.all_above_base(), self.all_above_base());
        let changed = old.diff(&new).filter_map(|difference| match difference {
            DiffItem::Add(name, value) | DiffItem::Update { new: (name, value), .. } => Some((name, value)),
            DiffItem::Remove(..) => None,
        });
        alphabetical(changed)
    }

    /// Counts an extension, and gives the environment to build on: `self`, or its folded form if folding is due.
    #[inline]
    fn link_to_extend(&self) -> &Self {
        let link = &*self.0;
        link.extensions.set(link.extensions.get().saturating_add(1));
        if link.length == LONGEST_CHAIN || (link.length > 0 && link.extensions.get() == EXTENSIONS_BEFORE_FOLDING) {
            return link.folded.get_or_init(|| self.fold());
        }
        self
    }

    /// The bindings of the chain and of the table together.
    fn all_above_base(&self) -> im::OrdMap<u32, D> {
        let mut bindings = self.0.table.bindings.clone();
        for link in self.chain().collect::<Vec<_>>().into_iter().rev() {
            bindings.insert(link.name, link.value.clone());
        }
        bindings
    }

    /// The same environment, with all its bindings in a new table and an empty chain.
    #[cold]
    fn fold(&self) -> Self {
        let (table, bindings) = (&self.0.table, self.all_above_base());
        let total = table.batches.as_ref().map_or(0, |batches| batches.total) + usize::from(self.0.length);
        // Start the batches afresh once half of their values are shadowed, so that a loop of updates takes no space.
        let batches = if total > 2 * bindings.len() {
            ValueBatches { values: bindings.values().cloned().collect(), earlier: None, total: bindings.len() }
        } else {
            ValueBatches {
                values: self.chain().map(|link| link.value.clone()).collect(),
                earlier: table.batches.clone(),
                total,
            }
        };
        Self::from_table(table.unbound.clone(), bindings, Some(Shared::new(batches)), table.base.clone())
    }

    fn from_table(
        unbound: D,
        bindings: im::OrdMap<u32, D>,
        batches: Option<Shared<ValueBatches<D>>>,
        base: Option<Shared<Base<D>>>,
    ) -> Self {
        let table = Table { unbound: unbound.clone(), bindings, memo: OnceCell::new(), batches, base };
        Self(Counted::new(Link {
            filter: 0,
            name: 0,
            value: unbound,
            next: None,
            table: Shared::weighing(table, MEMO_SLOTS * size_of::<(u32, D)>()),
            length: 0,
            extensions: Cell::new(0),
            folded: OnceCell::new(),
        }))
    }
}

impl<D: Clone + Pointed> Env<D> {
    pub(crate) fn deferred(later: Box<dyn DeferredEnv<D>>, caching: Caching) -> Self {
        let bottom = D::bottom("the run was cut short");
        Self::on_base(bottom.clone(), Base::Deferred { later, caching, known: OnceCell::new(), bottom })
    }
}

/// `λI. ⊥`. It is not the empty environment: [`extend`](crate::textbook::extend) lets no other environment show through
/// ⊥.
impl<D: Clone + Pointed> Pointed for Env<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        let bottom = D::bottom(reason);
        Self::on_base(bottom.clone(), Base::Undefined(bottom))
    }
}

/// `ρ[ρ′]`: as `ρ′` for each identifier that was given a value there, and as `ρ` for the rest.
///
/// A fixed point is not looked into until an identifier is looked up, so `extend` can be part of the functional.
///
/// ```
/// use denota_domain::textbook::*;
///
/// let (x, y, empty) = (Ide::new("x"), Ide::new("y"), Env::constant(0));
/// let ρ = extend(empty.update(x, 1).update(y, 2), empty.update(y, 3));
/// assert_eq!((ρ[x], ρ[y]), (1, 3));
/// ```
pub fn extend<D: Clone>(ρ: Env<D>, ρʹ: Env<D>) -> Env<D> {
    ρ.extended(&ρʹ)
}

impl<D: Clone> Table<D> {
    #[inline(always)]
    fn memoised(&self, name: Ide) -> Option<&D> {
        let (known, value) = self.memo.get()?[name.number() as usize % MEMO_SLOTS].get()?;
        (known.get() == name.number()).then_some(value)
    }

    /// What the table itself binds `name` to. The answer goes into the memo.
    fn binding(&self, name: Ide) -> Option<&D> {
        let value = self.bindings.get(&name.number())?;
        let memo = self.memo.get_or_init(|| Box::new([const { OnceCell::new() }; MEMO_SLOTS]));
        memo[name.number() as usize % MEMO_SLOTS].get_or_init(|| (name.nonzero_number(), value.clone()));
        Some(value)
    }

    #[cold]
    fn search(&self, name: Ide) -> &D {
        self.binding(name).or_else(|| Some(self.base.as_ref()?.find(name).0)).unwrap_or(&self.unbound)
    }

    #[cold]
    fn search_for_copy(&self, name: Ide) -> D {
        let value = self.binding(name).cloned().or_else(|| Some(self.base.as_ref()?.find_copy(name).0));
        value.unwrap_or_else(|| self.unbound.clone())
    }
}

/// `ρ I`.
impl<D: Clone> Index<Ide> for Env<D> {
    type Output = D;

    #[inline(always)]
    fn index(&self, name: Ide) -> &D {
        self.binding_in_chain(name).or_else(|| self.0.table.memoised(name)).unwrap_or_else(|| self.0.table.search(name))
    }
}

/// `LookedUp(&v).source()[i]` is `v[i]`, for the notation to clone. For an [`Env`] the lookup goes by
/// [`Env::value_of`].
///
/// Rust picks the method below for an `Env`, and the method of [`LookedUpInPlace`] for anything else.
pub struct LookedUp<'a, T: ?Sized>(pub &'a T);

impl<'a, D: Clone> LookedUp<'a, Env<D>> {
    /// What to index.
    #[inline(always)]
    pub fn source(self) -> OneLookup<'a, D> {
        OneLookup { environment: self.0, copy: OnceCell::new() }
    }
}

/// The fallback of [`LookedUp`].
pub trait LookedUpInPlace<'a, T: ?Sized> {
    /// What to index.
    fn source(self) -> &'a T;
}

impl<'a, T: ?Sized> LookedUpInPlace<'a, T> for LookedUp<'a, T> {
    #[inline(always)]
    fn source(self) -> &'a T {
        self.0
    }
}

/// An environment that is indexed once. The value is kept in `copy` if the environment has none to lend.
pub struct OneLookup<'a, D: 'static> {
    environment: &'a Env<D>,
    copy: OnceCell<D>,
}

impl<D: Clone> Index<Ide> for OneLookup<'_, D> {
    type Output = D;

    #[inline(always)]
    fn index(&self, name: Ide) -> &D {
        let table = &self.environment.0.table;
        let found = self.environment.binding_in_chain(name).or_else(|| table.memoised(name));
        found.unwrap_or_else(|| self.copy.get_or_init(|| table.search_for_copy(name)))
    }
}

impl<D> Clone for Env<D> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<D: Trace> Trace for Env<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }

    fn sketch(&self, sketcher: &mut Sketcher) -> Sketch {
        // What is not worked out yet is left out, as showing a value must not run anything.
        let layers = std::iter::successors(Some(self), |layer| match layer.0.table.base.as_deref() {
            Some(Base::Layers { lower, .. }) => Some(lower),
            _ => None,
        });
        let newest = layers.flat_map(Self::chain).map(|link| (Ide::from_number(link.name), &link.value));
        let older = self.0.table.bindings.iter().map(|(name, value)| (Ide::from_number(*name), value));
        sketcher.bindings(newest, &self.0.table, older)
    }
}

impl<D: Trace> Trace for Link<D> {
    fn trace(&self, tracer: &mut Tracer) {
        self.value.trace(tracer);
        match &self.next {
            Some(next) => next.trace(tracer),
            None => {
                self.table.batches.trace(tracer);
                self.table.base.trace(tracer);
            }
        }
    }
}

impl<D: Clone + fmt::Debug> fmt::Debug for Env<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.bindings()).finish()
    }
}
