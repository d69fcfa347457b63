//! Identifiers, as numbers in a table of spellings that the whole process shares.

use indexmap::IndexSet;
use std::{
    cell::Cell,
    fmt,
    num::NonZeroU32,
    sync::{LazyLock, PoisonError, RwLock},
};

/// An identifier. Each spelling is stored once for the life of the process, so comparing is cheap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ide(NonZeroU32);

/// The spelling of each identifier, at the position one less than its number.
static SPELLINGS: LazyLock<RwLock<IndexSet<&'static str>>> = LazyLock::new(RwLock::default);

const RECENT_SLOTS: usize = 256;
type Recent = [Cell<Option<(Ide, &'static str)>>; RECENT_SLOTS];

// Identifiers lie under the heap, so this state cannot join the rest in `heap/thread.rs`.
thread_local! {
    /// The identifiers that this thread has met lately, by a hash of the spelling, so that it seldom takes the lock.
    static BY_SPELLING: Recent = const { [const { Cell::new(None) }; RECENT_SLOTS] };
    /// The same kind of cache, by the identifier's number.
    static BY_NUMBER: Recent = const { [const { Cell::new(None) }; RECENT_SLOTS] };
    /// About how many bytes this thread has added to `SPELLINGS`.
    static BYTES: Cell<usize> = const { Cell::new(0) };
}

/// About how much memory the identifiers that this thread has made take.
pub(crate) fn identifier_bytes() -> usize {
    BYTES.get()
}

impl Ide {
    /// The identifier with this spelling.
    pub fn new(spelling: &str) -> Self {
        let slot = spelling.bytes().fold(0, |slot, byte| (31 * slot + usize::from(byte)) % RECENT_SLOTS);
        BY_SPELLING.with(|recent| match recent[slot].get() {
            Some((known, known_spelling)) if known_spelling == spelling => known,
            _ => {
                let found = Self::look_up(spelling);
                recent[slot].set(Some((found, found.name())));
                found
            }
        })
    }

    fn look_up(spelling: &str) -> Self {
        let known = SPELLINGS.read().unwrap_or_else(PoisonError::into_inner).get_index_of(spelling);
        let number = known.unwrap_or_else(|| {
            // A program can make identifiers without end, so they count towards its memory.
            BYTES.set(BYTES.get() + spelling.len() + size_of::<[usize; 8]>());
            let mut spellings = SPELLINGS.write().unwrap_or_else(PoisonError::into_inner);
            spellings.insert_full(String::leak(spelling.to_owned())).0
        });
        Self::from_number(number as u32 + 1)
    }

    /// The spelling.
    pub fn name(self) -> &'static str {
        BY_NUMBER.with(|recent| {
            let slot = &recent[self.number() as usize % RECENT_SLOTS];
            let known = slot.get().filter(|(known, _)| *known == self).map(|(_, spelling)| spelling);
            known.unwrap_or_else(|| {
                let spelling = SPELLINGS.read().unwrap_or_else(PoisonError::into_inner)[self.number() as usize - 1];
                slot.set(Some((self, spelling)));
                spelling
            })
        })
    }

    /// A dense number, from 1. The number depends on what else the process has read, so it must never reach any output.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn nonzero_number(self) -> NonZeroU32 {
        self.0
    }

    pub(crate) fn from_number(number: u32) -> Self {
        Self(NonZeroU32::new(number).expect("the number is that of an identifier"))
    }
}

impl From<&str> for Ide {
    fn from(spelling: &str) -> Self {
        Self::new(spelling)
    }
}

impl fmt::Display for Ide {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Ide {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
