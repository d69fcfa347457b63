//! Persistent environments `Ide → D`.
//!
//! An environment is a short chain of recent bindings in front of a table. Extending it makes one
//! link. A chain is folded into a new table when it grows long, or when it is extended again and
//! again, as the environment of a much-called procedure is.

use super::{
    bottom::{Bottom, Pointed},
    layers::{Beneath, Later, Memory},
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

struct Link<D: 'static> {
    /// A bit for each identifier in the chain, so that most others go straight to the table.
    filter: u64,
    /// At the end of a chain, 0, which is no identifier's number.
    name: u32,
    /// At the end of a chain, the value of unbound identifiers.
    value: D,
    next: Option<Env<D>>,
    table: Shared<Table<D>>,
    length: u8,
    extensions: Cell<u8>,
    folded: OnceCell<Env<D>>,
}

type Memo<D> = [OnceCell<(NonZeroU32, D)>; MEMO_SLOTS];

struct Table<D: 'static> {
    unbound: D,
    bindings: im::OrdMap<u32, D>,
    /// Answers already looked up, each in the slot that its identifier's number selects.
    memo: OnceCell<Box<Memo<D>>>,
    log: Option<Shared<Log<D>>>,
    /// It answers in place of `unbound`.
    beneath: Option<Shared<Beneath<D>>>,
}

/// The values of a table, in batches that it shares with its ancestors, for the collector.
/// Tracing each table's own map would take quadratic time in a program of many definitions.
#[derive(Trace)]
struct Log<D: 'static> {
    values: Vec<D>,
    earlier: Option<Shared<Log<D>>>,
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
            None => self.count_extension(),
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
        let mut all = self.merged();
        for (name, value) in self.0.table.beneath.iter().flat_map(|beneath| beneath.bindings()).rev() {
            all.entry(name.number()).or_insert(value);
        }
        alphabetical(all.iter())
    }

    /// `ρ[other]`: as `other` for each identifier that it binds, and as `ρ` for the rest.
    fn extended(&self, other: &Self) -> Self {
        if other.0.table.beneath.is_some() {
            return Self::over(
                self.0.table.unbound.clone(),
                Beneath::Layers { lower: self.clone(), upper: other.clone() },
            );
        }
        other
            .merged()
            .into_iter()
            .fold(self.clone(), |so_far, (name, value)| so_far.update(Ide::from_number(name), value))
    }

    fn over(unbound: D, beneath: Beneath<D>) -> Self {
        Self::from_table(unbound, im::OrdMap::new(), None, Some(Shared::new(beneath)))
    }

    /// What `name` is bound to, and whether it is bound at all.
    pub(super) fn find(&self, name: Ide) -> (&D, bool) {
        match (self.own_binding(name), &self.0.table.beneath) {
            (Some(value), _) => (value, true),
            (None, Some(beneath)) => beneath.find(name),
            (None, None) => (&self.0.table.unbound, false),
        }
    }

    /// As [`find`](Self::find), with a copy of the value.
    pub(super) fn find_copy(&self, name: Ide) -> (D, bool) {
        match (self.own_binding(name), &self.0.table.beneath) {
            (Some(value), _) => (value.clone(), true),
            (None, Some(beneath)) => beneath.find_copy(name),
            (None, None) => (self.0.table.unbound.clone(), false),
        }
    }

    fn own_binding(&self, name: Ide) -> Option<&D> {
        self.recent(name).or_else(|| self.0.table.bindings.get(&name.number()))
    }

    /// What the chain binds `name` to.
    #[inline(always)]
    fn recent(&self, name: Ide) -> Option<&D> {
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
    /// that has it, so a loop through that environment grows. With this it takes no space.
    #[inline(always)]
    pub fn value_of(&self, name: Ide) -> D {
        match self.recent(name).or_else(|| self.0.table.remembered(name)) {
            Some(value) => value.clone(),
            None => self.0.table.search_for_copy(name),
        }
    }

    /// The bindings that `earlier` does not have. It is quick if one was made from the other by a few updates.
    #[doc(hidden)]
    pub fn changes_from(&self, earlier: &Self) -> Vec<(Ide, D)>
    where
        D: PartialEq,
    {
        let (old, new) = (earlier.merged(), self.merged());
        let changed = old.diff(&new).filter_map(|difference| match difference {
            DiffItem::Add(name, value) | DiffItem::Update { new: (name, value), .. } => Some((name, value)),
            DiffItem::Remove(..) => None,
        });
        alphabetical(changed)
    }

    #[inline]
    fn count_extension(&self) -> &Self {
        let link = &*self.0;
        link.extensions.set(link.extensions.get().saturating_add(1));
        if link.length == LONGEST_CHAIN || (link.length > 0 && link.extensions.get() == EXTENSIONS_BEFORE_FOLDING) {
            return link.folded.get_or_init(|| self.fold());
        }
        self
    }

    fn merged(&self) -> im::OrdMap<u32, D> {
        let mut bindings = self.0.table.bindings.clone();
        for link in self.chain().collect::<Vec<_>>().into_iter().rev() {
            bindings.insert(link.name, link.value.clone());
        }
        bindings
    }

    #[cold]
    fn fold(&self) -> Self {
        let (table, bindings) = (&self.0.table, self.merged());
        let total = table.log.as_ref().map_or(0, |log| log.total) + usize::from(self.0.length);
        // Start the log afresh once half of it is shadowed, so that a loop of updates does not grow it.
        let log = if total > 2 * bindings.len() {
            Log { values: bindings.values().cloned().collect(), earlier: None, total: bindings.len() }
        } else {
            Log { values: self.chain().map(|link| link.value.clone()).collect(), earlier: table.log.clone(), total }
        };
        Self::from_table(table.unbound.clone(), bindings, Some(Shared::new(log)), table.beneath.clone())
    }

    fn from_table(
        unbound: D,
        bindings: im::OrdMap<u32, D>,
        log: Option<Shared<Log<D>>>,
        beneath: Option<Shared<Beneath<D>>>,
    ) -> Self {
        let table = Table { unbound: unbound.clone(), bindings, memo: OnceCell::new(), log, beneath };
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
    pub(crate) fn later(later: Box<dyn Later<D>>, memory: Memory) -> Self {
        let bottom = D::bottom("the run was cut short");
        Self::over(bottom.clone(), Beneath::Later { later, memory, known: OnceCell::new(), bottom })
    }
}

/// `λI. ⊥`. It is not the empty environment: [`extend`](crate::textbook::extend) lets no other show through it.
impl<D: Clone + Pointed> Pointed for Env<D> {
    fn bottom(reason: impl Into<Bottom>) -> Self {
        let bottom = D::bottom(reason);
        Self::over(bottom.clone(), Beneath::Undefined(bottom))
    }
}

/// `ρ[ρ′]`: as `ρ′` for each identifier that was given a value there, and as `ρ` for the rest.
///
/// It does not look into a fixed point until an identifier is looked up, so it can be part of the functional.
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
    fn remembered(&self, name: Ide) -> Option<&D> {
        let (known, value) = self.memo.get()?[name.number() as usize % MEMO_SLOTS].get()?;
        (known.get() == name.number()).then_some(value)
    }

    /// What the table itself binds `name` to, which it then remembers.
    fn binding(&self, name: Ide) -> Option<&D> {
        let value = self.bindings.get(&name.number())?;
        let memo = self.memo.get_or_init(|| Box::new([const { OnceCell::new() }; MEMO_SLOTS]));
        memo[name.number() as usize % MEMO_SLOTS].get_or_init(|| (name.nonzero_number(), value.clone()));
        Some(value)
    }

    #[cold]
    fn search(&self, name: Ide) -> &D {
        self.binding(name).or_else(|| Some(self.beneath.as_ref()?.find(name).0)).unwrap_or(&self.unbound)
    }

    #[cold]
    fn search_for_copy(&self, name: Ide) -> D {
        let value = self.binding(name).cloned().or_else(|| Some(self.beneath.as_ref()?.find_copy(name).0));
        value.unwrap_or_else(|| self.unbound.clone())
    }
}

/// `ρ I`.
impl<D: Clone> Index<Ide> for Env<D> {
    type Output = D;

    #[inline(always)]
    fn index(&self, name: Ide) -> &D {
        self.recent(name).or_else(|| self.0.table.remembered(name)).unwrap_or_else(|| self.0.table.search(name))
    }
}

/// `LookedUp(&v).source()[i]` is `v[i]`, for the notation to clone. For an [`Env`] it goes by [`Env::value_of`].
///
/// It finds the method below for one of those, and that of [`LookedUpInPlace`] for anything else.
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

/// An environment that is indexed once. It holds the value if the environment does not.
pub struct OneLookup<'a, D: 'static> {
    environment: &'a Env<D>,
    copy: OnceCell<D>,
}

impl<D: Clone> Index<Ide> for OneLookup<'_, D> {
    type Output = D;

    #[inline(always)]
    fn index(&self, name: Ide) -> &D {
        let table = &self.environment.0.table;
        let found = self.environment.recent(name).or_else(|| table.remembered(name));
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
        let layers = std::iter::successors(Some(self), |layer| match layer.0.table.beneath.as_deref() {
            Some(Beneath::Layers { lower, .. }) => Some(lower),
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
                self.table.log.trace(tracer);
                self.table.beneath.trace(tracer);
            }
        }
    }
}

impl<D: Clone + fmt::Debug> fmt::Debug for Env<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.bindings()).finish()
    }
}
