//! The store while a run works on it, and its collector.
//!
//! Pages are shared with the last snapshot until they are written. The first write copies the
//! page, and later ones are in place. A collection frees cells by writing too, so it cannot harm a
//! snapshot. Cells never move, as locations sit inside immutable closures.

use crate::{
    domains::store::{Page, Store, set_bits},
    heap::marking::{Trace, Tracer},
    names::location::{Loc, PAGE_CELLS},
};
use std::rc::Rc;

/// Few enough that the cells of a program with little live data stay in the processor's cache.
const FEWEST_CELLS_BETWEEN_COLLECTIONS: usize = 16 << 10;

pub(super) struct Cells<V> {
    pages: Vec<Rc<Page<V>>>,
    /// The last snapshot, and the pages that have changed since.
    snapshot: Store<V>,
    changed: Vec<usize>,
    /// For each page, the cells that were in use when the run began. The caller may hold those.
    pinned: Vec<u64>,
    /// The cells that were assigned and never allocated. The equations name those by number, so they stay.
    fixed: Vec<Loc>,
    cursor: usize,
    /// How many more cells may be handed out before a collection is due.
    allowance: usize,
    collections: u64,
    log: Option<Box<Log<V>>>,
    /// While this holds, every page is kept shared, so that the next write is a slow one and is noticed.
    is_unwritten: bool,
}

/// A location, whether it was allocated, and what was put in it.
type Write<V> = (Loc, bool, V);

/// The writes of a recorded run. While it has room, every page is kept shared, so that no write is a quick one.
struct Log<V> {
    writes: Vec<Write<V>>,
    most: usize,
    has_overflowed: bool,
}

impl<V: Clone + Trace> Cells<V> {
    pub(super) fn new(store: Store<V>) -> Self {
        Self {
            pages: store.pages.iter().cloned().collect(),
            snapshot: store,
            changed: Vec::new(),
            pinned: Vec::new(),
            fixed: Vec::new(),
            cursor: 0,
            allowance: FEWEST_CELLS_BETWEEN_COLLECTIONS,
            collections: 0,
            log: None,
            is_unwritten: false,
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, location: Loc) -> &V {
        let Some(page) = self.pages.get(location.page()) else {
            std::hint::cold_path();
            return &self.snapshot.blank;
        };
        &page.cells[location.cell()]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, location: Loc, value: V) {
        match self.pages.get_mut(location.page()).and_then(Rc::get_mut) {
            Some(page) if page.is_used(location.cell()) => page.cells[location.cell()] = value,
            _ => self.set_slowly(location, value),
        }
    }

    #[inline(never)]
    fn set_slowly(&mut self, location: Loc, value: V) {
        if !self.pages.get(location.page()).is_some_and(|page| page.is_used(location.cell())) {
            self.fixed.push(location);
        }
        self.own(location.page()).set(location.cell(), value);
        self.note(location, false);
    }

    /// Logs each write from now on, unless more than `most` gather. Gives the store as it is now.
    pub(super) fn start_log(&mut self, most: usize) -> Store<V> {
        self.log = Some(Box::new(Log { writes: Vec::new(), most, has_overflowed: false }));
        self.snapshot()
    }

    /// Whether any cell has been allocated or assigned since the last call.
    pub(super) fn take_was_written(&mut self) -> bool {
        if !self.changed.is_empty() {
            self.snapshot();
        }
        !std::mem::replace(&mut self.is_unwritten, true)
    }

    fn note(&mut self, location: Loc, is_new: bool) {
        self.is_unwritten = false;
        let Some(log) = self.log.as_mut().filter(|log| !log.has_overflowed) else { return };
        log.writes.push((location, is_new, self.pages[location.page()].cells[location.cell()].clone()));
        log.has_overflowed = log.writes.len() > log.most;
        self.snapshot();
    }

    /// The writes since the last call, and whether the log has had room for every one so far.
    pub(super) fn take_log(&mut self) -> (Vec<Write<V>>, bool) {
        self.log.as_mut().map_or((Vec::new(), true), |log| (std::mem::take(&mut log.writes), !log.has_overflowed))
    }

    /// Stores `value` in a free cell of the current page, or gives it back if that takes more work.
    #[inline(always)]
    pub(super) fn alloc_quickly(&mut self, value: V) -> Result<Loc, V> {
        match self.pages.get_mut(self.cursor).and_then(Rc::get_mut) {
            Some(page) if page.used != u64::MAX => {
                let cell = page.used.trailing_ones() as usize;
                page.set(cell, value);
                Ok(Loc::new(self.cursor, cell))
            }
            _ => Err(value),
        }
    }

    pub(super) fn alloc(&mut self, value: V) -> Loc {
        while self.pages.get(self.cursor).is_some_and(|page| page.used == u64::MAX) {
            self.cursor += 1;
        }
        let page = self.own(self.cursor);
        let (cell, free) = (page.used.trailing_ones() as usize, page.used.count_zeros());
        page.set(cell, value);
        self.allowance = self.allowance.saturating_sub(free as usize);
        let location = Loc::new(self.cursor, cell);
        self.note(location, true);
        location
    }

    /// Makes page `number` exist and be ours alone.
    #[inline(never)]
    fn own(&mut self, number: usize) -> &mut Page<V> {
        while self.pages.len() <= number {
            self.changed.push(self.pages.len());
            self.pages.push(Page::blank(&self.snapshot.blank));
        }
        if Rc::strong_count(&self.pages[number]) > 1 {
            self.changed.push(number);
        }
        Rc::make_mut(&mut self.pages[number])
    }

    pub(super) fn snapshot(&mut self) -> Store<V> {
        for number in self.changed.drain(..) {
            let page = Rc::clone(&self.pages[number]);
            match self.snapshot.pages.get_mut(number) {
                Some(old) => *old = page,
                None => self.snapshot.pages.push_back(page),
            }
        }
        self.snapshot.cursor = self.cursor;
        self.snapshot.clone()
    }

    pub(super) fn bytes(&self) -> usize {
        self.pages.len() * size_of::<Page<V>>()
    }

    /// Whether the next page would need locations that do not exist.
    pub(super) fn is_full(&self) -> bool {
        self.pages.len() > (u32::MAX as usize / PAGE_CELLS) / 2
    }

    pub(super) fn collection_is_due(&self) -> bool {
        self.allowance == 0
    }

    pub(super) fn call_for_collection(&mut self) {
        self.allowance = 0;
    }

    pub(super) fn collections(&self) -> u64 {
        self.collections
    }

    /// Pins every cell that is in use, and gives those that were pinned.
    pub(super) fn pin_all(&mut self) -> Vec<u64> {
        let used = self.pages.iter().map(|page| page.used).collect();
        std::mem::replace(&mut self.pinned, used)
    }

    pub(super) fn pin(&mut self, cells: Vec<u64>) {
        self.pinned = cells;
    }

    /// Gives up the pages after the last that is in use.
    pub(super) fn shrink(&mut self) {
        let length = self.pages.iter().rposition(|page| page.used != 0).map_or(0, |last| last + 1);
        self.pages.truncate(length);
        self.changed.retain(|number| *number < length);
        if length < self.snapshot.pages.len() {
            self.snapshot.pages.truncate(length);
        }
    }

    /// Frees every cell that is neither pinned nor reachable from `roots`.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a dyn Trace>) {
        let mut tracer = Tracer::new();
        let mut marks = vec![0; self.pages.len()];
        let pinned = self.pinned.iter().enumerate();
        let pinned = pinned.flat_map(|(page, cells)| set_bits(*cells).map(move |cell| Loc::new(page, cell)));
        for location in pinned.chain(self.fixed.iter().copied()).chain([Loc::UNKNOWN]) {
            self.mark(&location, &mut marks, &mut tracer);
        }
        self.mark(&self.snapshot.blank, &mut marks, &mut tracer);
        for root in roots {
            self.mark(root, &mut marks, &mut tracer);
        }
        self.sweep(&marks);
        (self.cursor, self.collections) = (0, self.collections + 1);
        if self.log.is_some() || self.is_unwritten {
            self.snapshot();
        }
        // Waiting for as many cells as this collection cost keeps the total work linear.
        self.allowance = FEWEST_CELLS_BETWEEN_COLLECTIONS.max(tracer.visited() / 2 + self.pages.len());
    }

    #[inline]
    fn mark(&self, root: &dyn Trace, marks: &mut [u64], tracer: &mut Tracer) {
        root.trace(tracer);
        while let Some(location) = tracer.next_location() {
            let bit = 1 << location.cell();
            if let Some(word) = marks.get_mut(location.page()).filter(|word| **word & bit == 0) {
                *word |= bit;
                self.get(location).trace(tracer);
            }
        }
    }

    fn sweep(&mut self, marks: &[u64]) {
        let blank = self.snapshot.blank.clone();
        for (number, live) in marks.iter().enumerate() {
            let dead = self.pages[number].used & !live;
            if dead != 0 {
                let page = self.own(number);
                page.used &= live;
                set_bits(dead).for_each(|cell| page.cells[cell] = blank.clone());
            }
        }
    }
}
