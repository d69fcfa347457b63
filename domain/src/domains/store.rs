//! Persistent stores `L → V`, as vectors of shared pages.

use crate::names::location::{Loc, PAGE_CELLS};
use std::{fmt, ops::Index, rc::Rc};

/// The unit that stores share, and that a write copies.
#[derive(Clone)]
pub(crate) struct Page<V> {
    /// A bit for each cell that is in use.
    pub(crate) used: u64,
    pub(crate) cells: [V; PAGE_CELLS],
}

impl<V: Clone> Page<V> {
    pub(crate) fn blank(value: &V) -> Rc<Self> {
        Rc::new(Self { used: 0, cells: std::array::from_fn(|_| value.clone()) })
    }

    #[inline(always)]
    pub(crate) fn is_used(&self, cell: usize) -> bool {
        self.used & (1 << cell) != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, cell: usize, value: V) {
        self.used |= 1 << cell;
        self.cells[cell] = value;
    }
}

/// A store. A store never changes, and cloning takes constant time.
///
/// ```
/// use denota_domain::prelude::*;
///
/// let (location, before) = Store::constant(0).alloc(1);
/// let after = before.update(location, 2);
/// assert_eq!((before[location], after[location], after[Loc::UNKNOWN]), (1, 2, 0));
/// ```
#[derive(Clone)]
pub struct Store<V> {
    pub(crate) pages: im::Vector<Rc<Page<V>>>,
    /// What a location holds while it is not in use.
    pub(crate) blank: V,
    /// The page at which the search for a free location starts.
    pub(crate) cursor: usize,
}

impl<V: Clone> Store<V> {
    /// `λα. blank`.
    pub fn constant(blank: V) -> Self {
        Self { pages: im::Vector::new(), blank: blank.clone(), cursor: 0 }.update(Loc::UNKNOWN, blank)
    }

    /// `σ[value/location]`.
    #[must_use]
    pub fn update(&self, location: Loc, value: V) -> Self {
        let mut store = self.clone();
        while store.pages.len() <= location.page() {
            store.pages.push_back(Page::blank(&self.blank));
        }
        Rc::make_mut(&mut store.pages[location.page()]).set(location.cell(), value);
        store
    }

    /// A location that is not in use, and the store in which it holds `value`.
    #[must_use]
    pub fn alloc(&self, value: V) -> (Loc, Self) {
        let used = |page: usize| self.pages.get(page).map_or(0, |page| page.used);
        let mut cursor = self.cursor;
        while used(cursor) == u64::MAX {
            cursor += 1;
        }
        let location = Loc::new(cursor, used(cursor).trailing_ones() as usize);
        (location, Self { cursor, ..self.update(location, value) })
    }

    /// The locations in use, with their contents.
    pub fn iter(&self) -> impl Iterator<Item = (Loc, &V)> {
        self.pages
            .iter()
            .enumerate()
            .flat_map(|(number, page)| set_bits(page.used).map(move |cell| (Loc::new(number, cell), &page.cells[cell])))
    }
}

/// The positions of the bits that are set in `word`.
#[inline]
pub(crate) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then_some(word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// `σ α`.
impl<V: Clone> Index<Loc> for Store<V> {
    type Output = V;

    fn index(&self, location: Loc) -> &V {
        self.pages.get(location.page()).map_or(&self.blank, |page| &page.cells[location.cell()])
    }
}

/// The store of a language that needs no store.
impl Default for Store<()> {
    fn default() -> Self {
        Self::constant(())
    }
}

impl<V: Clone + fmt::Debug> fmt::Debug for Store<V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}
