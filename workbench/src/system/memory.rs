//! How much memory a run may have, and how much text can be read in that.

use super::system;

/// The longest program, in bytes.
const LONGEST_SOURCE: usize = 64 << 20;
/// About what one item of a program takes, from its text to its denotation.
const ITEM_BYTES: usize = 256;
/// However little memory a run has, its text may have this many items.
const FEWEST_ITEMS: usize = 1 << 16;
/// What the process needs before any program: code, stacks, and the allocator's first reserve.
const OWN_BYTES: usize = 96 << 20;

/// What `ulimit` or a container leaves for one run. The process takes up to three times what a run counts.
pub(crate) fn most_for_a_run() -> usize {
    system().memory_limit().map_or(usize::MAX, |limit| (limit.saturating_sub(OWN_BYTES) / 3).max(1 << 20))
}

/// Each thread has its own stack, and its own reserves in the allocators.
pub(super) fn most_threads() -> usize {
    system().memory_limit().map_or(usize::MAX, |limit| limit / (2 * OWN_BYTES))
}

/// What to do when a run, or reading a program, needs more memory.
pub(crate) fn advice() -> String {
    const MORE: &str = "allow more with `--max-memory SIZE`";
    match system().memory_limit() {
        Some(limit) => format!(
            "{MORE}, up to {}M: `ulimit` or a container gives this process only {}M",
            most_for_a_run() >> 20,
            limit >> 20
        ),
        None => MORE.to_owned(),
    }
}

pub(crate) fn longest_source() -> usize {
    LONGEST_SOURCE.min(most_for_a_run() / 2).max(1 << 20)
}

/// The offset of the first item in `text` that there is no room to read, and how many there is room for.
///
/// An item is a run of letters and digits, or a mark. An opening bracket counts thrice, for the stack.
pub(crate) fn excess(text: &str, memory: usize) -> Option<(usize, usize)> {
    let most = FEWEST_ITEMS.max(memory / ITEM_BYTES);
    let (mut items, mut is_in_word) = (0, false);
    text.char_indices().find_map(|(offset, character)| {
        let was_in_word = std::mem::replace(&mut is_in_word, character.is_alphanumeric());
        items += match character {
            '(' | '[' | '{' => 3,
            ')' | ']' | '}' => 0,
            _ => usize::from(!(character.is_whitespace() || is_in_word && was_in_word)),
        };
        (items > most).then_some((offset, most))
    })
}
