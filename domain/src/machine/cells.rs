//! The store while a run works on it, and its collector.
//!
//! Pages are shared with the last snapshot until they are written. The first write copies the page, and later writes
//! are in place. Freeing a cell is a write like any other, so a collection cannot harm a snapshot. Cells never move, as
//! locations sit inside immutable closures.

use crate::{
    domains::store::{Page, Store, set_bits},
    heap::marking::{Trace, Tracer},
    names::location::{Loc, PAGE_CELLS},
};
use std::rc::Rc;

/// Few enough that the cells of a program with little live data stay in the processor's cache.
const FEWEST_CELLS_BETWEEN_COLLECTIONS: usize = 16 << 10;

/// A store that can be written in place.
pub(super) struct Cells<V> {
    pages: Vec<Rc<Page<V>>>,
    /// The last snapshot.
    snapshot: Store<V>,
    /// The numbers of the pages that have been written or added since the last snapshot.
    changed_pages: Vec<usize>,
    /// For each page, a bit for each cell that must not be freed, because Rust outside the run's frames may hold it.
    pinned: Vec<u64>,
    /// The cells that were assigned and never allocated. The equations name those by number, so they are never freed.
    assigned_by_number: Vec<Loc>,
    /// The page in which the next allocation looks first.
    cursor: usize,
    /// How many more cells may be handed out before a collection is due.
    cells_until_collection: usize,
    /// How many collections there have been.
    collections: u64,
    log: Option<Box<WriteLog<V>>>,
    /// Whether nothing has been written since `take_was_written`. Meanwhile every page is kept shared, so that the next
    /// write takes the slow path and is noticed.
    is_unwritten: bool,
}

/// A location, whether it was allocated, and what was put in it.
type Write<V> = (Loc, bool, V);

/// The writes of a recorded run. While the log has room, every page is kept shared, so that every write takes the slow
/// path.
struct WriteLog<V> {
    writes: Vec<Write<V>>,
    most_writes: usize,
    has_overflowed: bool,
}

impl<V: Clone + Trace> Cells<V> {
    pub(super) fn new(store: Store<V>) -> Self {
        Self {
            pages: store.pages.iter().cloned().collect(),
            snapshot: store,
            changed_pages: Vec::new(),
            pinned: Vec::new(),
            assigned_by_number: Vec::new(),
            cursor: 0,
            cells_until_collection: FEWEST_CELLS_BETWEEN_COLLECTIONS,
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
            self.assigned_by_number.push(location);
        }
        self.page_to_write(location.page()).set(location.cell(), value);
        self.note_write(location, false);
    }

    /// Logs each write from now on, until more than `most_writes` are waiting to be taken. Gives the store as it is
    /// now.
    pub(super) fn start_write_log(&mut self, most_writes: usize) -> Store<V> {
        self.log = Some(Box::new(WriteLog { writes: Vec::new(), most_writes, has_overflowed: false }));
        self.snapshot()
    }

    /// Whether any cell has been allocated or assigned since the last call.
    pub(super) fn take_was_written(&mut self) -> bool {
        if !self.changed_pages.is_empty() {
            self.snapshot();
        }
        !std::mem::replace(&mut self.is_unwritten, true)
    }

    /// Notes a write on the slow path, and logs it if the run is recorded.
    fn note_write(&mut self, location: Loc, is_new: bool) {
        self.is_unwritten = false;
        let Some(log) = self.log.as_mut().filter(|log| !log.has_overflowed) else { return };
        log.writes.push((location, is_new, self.pages[location.page()].cells[location.cell()].clone()));
        log.has_overflowed = log.writes.len() > log.most_writes;
        self.snapshot();
    }

    /// The writes since the last call, and whether the log has had room for every write so far.
    pub(super) fn take_write_log(&mut self) -> (Vec<Write<V>>, bool) {
        self.log.as_mut().map_or((Vec::new(), true), |log| (std::mem::take(&mut log.writes), !log.has_overflowed))
    }

    /// Stores `value` in a free cell of the current page, or gives `value` back if that page is full or shared.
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
        let page = self.page_to_write(self.cursor);
        let (cell, free) = (page.used.trailing_ones() as usize, page.used.count_zeros());
        page.set(cell, value);
        self.cells_until_collection = self.cells_until_collection.saturating_sub(free as usize);
        let location = Loc::new(self.cursor, cell);
        self.note_write(location, true);
        location
    }

    /// Page `number`, ready to be written. The page is added if it is missing, and copied if a snapshot shares it.
    #[inline(never)]
    fn page_to_write(&mut self, number: usize) -> &mut Page<V> {
        while self.pages.len() <= number {
            self.changed_pages.push(self.pages.len());
            self.pages.push(Page::blank(&self.snapshot.blank));
        }
        if Rc::strong_count(&self.pages[number]) > 1 {
            self.changed_pages.push(number);
        }
        Rc::make_mut(&mut self.pages[number])
    }

    pub(super) fn snapshot(&mut self) -> Store<V> {
        for number in self.changed_pages.drain(..) {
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
        self.cells_until_collection == 0
    }

    pub(super) fn request_collection(&mut self) {
        self.cells_until_collection = 0;
    }

    pub(super) fn collections(&self) -> u64 {
        self.collections
    }

    /// Pins every cell that is in use, and gives the earlier pins, for [`pin`](Self::pin) to restore.
    pub(super) fn pin_all_in_use(&mut self) -> Vec<u64> {
        let used = self.pages.iter().map(|page| page.used).collect();
        std::mem::replace(&mut self.pinned, used)
    }

    /// Pins exactly `cells`, which has a word of bits for each page.
    pub(super) fn pin(&mut self, cells: Vec<u64>) {
        self.pinned = cells;
    }

    /// Gives up the pages after the last page that is in use.
    pub(super) fn shrink(&mut self) {
        let length = self.pages.iter().rposition(|page| page.used != 0).map_or(0, |last| last + 1);
        self.pages.truncate(length);
        self.changed_pages.retain(|number| *number < length);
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
        for location in pinned.chain(self.assigned_by_number.iter().copied()).chain([Loc::UNKNOWN]) {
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
        self.cells_until_collection = FEWEST_CELLS_BETWEEN_COLLECTIONS.max(tracer.visited() / 2 + self.pages.len());
    }

    /// Sets the bit in `marks` of every cell that `root` reaches.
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

    /// Frees the cells that are in use and not marked.
    fn sweep(&mut self, marks: &[u64]) {
        let blank = self.snapshot.blank.clone();
        for (number, live) in marks.iter().enumerate() {
            let dead = self.pages[number].used & !live;
            if dead != 0 {
                let page = self.page_to_write(number);
                page.used &= live;
                set_bits(dead).for_each(|cell| page.cells[cell] = blank.clone());
            }
        }
    }
}
