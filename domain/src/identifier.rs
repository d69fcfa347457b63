//! Identifiers.

use crate::shared::count_for_good;
use indexmap::IndexSet;
use std::{
    fmt,
    sync::{LazyLock, PoisonError, RwLock},
};

/// An identifier. Each spelling is stored once for the life of the process, so comparing is cheap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ide(u32);

static SPELLINGS: LazyLock<RwLock<IndexSet<&'static str>>> = LazyLock::new(RwLock::default);

impl Ide {
    /// The identifier with this spelling.
    pub fn new(spelling: &str) -> Self {
        let known = SPELLINGS.read().unwrap_or_else(PoisonError::into_inner).get_index_of(spelling);
        let number = known.unwrap_or_else(|| {
            // A program can make identifiers without end, so they count towards its memory.
            count_for_good(spelling.len() + size_of::<[usize; 8]>());
            let mut spellings = SPELLINGS.write().unwrap_or_else(PoisonError::into_inner);
            spellings.insert_full(String::leak(spelling.to_owned())).0
        });
        Self(number as u32)
    }

    /// The spelling.
    pub fn name(self) -> &'static str {
        SPELLINGS.read().unwrap_or_else(PoisonError::into_inner)[self.0 as usize]
    }

    /// A dense number. It depends on what else the process has read, so it must never show.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0
    }

    pub(crate) fn from_number(number: u32) -> Self {
        Self(number)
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
