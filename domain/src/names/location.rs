//! Locations: the numbers of the cells of a store, which lie in pages.

/// How many cells a page has: as many as there are bits in its `used` word.
pub(crate) const PAGE_CELLS: usize = u64::BITS as usize;

/// A location. Locations can be compared for equality and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loc(u32);

impl Loc {
    /// An ordinary location that is never allocated. Environments map unbound identifiers to this location.
    pub const UNKNOWN: Self = Self(0);

    /// The location with this number, for an initial store that is laid out with [`Store::update`](crate::Store::update).
    ///
    /// Until the location is given a value it is free, and `alloc` may hand it out.
    pub const fn nth(number: u32) -> Self {
        Self(number)
    }

    #[inline]
    pub(crate) fn new(page: usize, cell: usize) -> Self {
        Self((page * PAGE_CELLS + cell) as u32)
    }

    #[inline]
    pub(crate) fn page(self) -> usize {
        self.0 as usize / PAGE_CELLS
    }

    #[inline]
    pub(crate) fn cell(self) -> usize {
        self.0 as usize % PAGE_CELLS
    }
}
