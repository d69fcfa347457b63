//! Writing and comparing values whose displayed text is not their meaning.
//!
//! A verdict compares two answers by their texts, so equal meanings need equal texts, and different meanings different
//! texts. A [`State`](crate::State) displays the variables that were assigned, which says more than its meaning, and
//! omits its default, which says less. A summand with no `Display` shows only its name. Such a part is *inexact*, and
//! the *canonical* text of a value has each inexact part written by its meaning.
//!
//! An inexact part may lie deep in a value of which only `Display` or `Order` is known. So thread-local variables carry
//! the request down to the part, and its reply back up.

use super::{
    text::written,
    thread::{FORM, IS_INEXACT, TIE_BREAK, WORST_GAP},
};
use std::{cell::Cell, cmp::Ordering, fmt::Display, thread::LocalKey};

/// The form in which a value is being written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// As the user sees the value.
    Displayed,
    /// By its meaning, as far as a sketch has room.
    Outlined,
    /// By its whole meaning, for a verdict.
    Whole,
}

/// What the text of a meaning leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// A function or a location, of which an answer shows only the kind.
    Opaque,
    /// A part that cannot be looked into, such as a value whose `Trace` is written by hand.
    Unseen,
}

/// Does `work` with `value` in `variable`, and also gives what `work` left there. The old value is restored, even on a
/// panic.
#[inline]
fn with_variable<T: Copy, R>(variable: &'static LocalKey<Cell<T>>, value: T, work: impl FnOnce() -> R) -> (R, T) {
    struct Restore<T: Copy + 'static>(&'static LocalKey<Cell<T>>, T);

    impl<T: Copy> Drop for Restore<T> {
        #[inline]
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }

    let _restore = Restore(variable, variable.replace(value));
    (work(), variable.get())
}

/// The text of `value`, and whether some part of that text says more or less than its meaning.
pub fn displayed(value: &(impl Display + ?Sized)) -> (String, bool) {
    noting_inexact(|| written(value))
}

/// What `write` gives, and whether it wrote an inexact part.
pub(super) fn noting_inexact<R>(write: impl FnOnce() -> R) -> (R, bool) {
    with_variable(&IS_INEXACT, false, write)
}

/// Calls `write`, with inexact parts written by their meaning as far as a sketch has room.
pub(super) fn in_outline<R>(write: impl FnOnce() -> R) -> R {
    with_variable(&FORM, Form::Outlined, write).0
}

/// The text of `value` with each inexact part written whole by its meaning, or `None` if no part is inexact.
pub fn canonical(value: &(impl Display + ?Sized)) -> Option<String> {
    let ((text, is_inexact), _) = with_variable(&FORM, Form::Whole, || displayed(value));
    is_inexact.then_some(text)
}

/// What `write` gives, and the worst gap in the [`canonical`] texts that it wrote.
pub fn noting_gaps<R>(write: impl FnOnce() -> R) -> (R, Option<Gap>) {
    with_variable(&WORST_GAP, None, write)
}

/// Whether parts are being written by their meaning.
pub(crate) fn is_canonical() -> bool {
    FORM.get() != Form::Displayed
}

/// Whether what is being written is for [`canonical`], so that nothing may be cut.
pub(crate) fn is_whole() -> bool {
    FORM.get() == Form::Whole
}

/// Reports that the part being written leaves something out.
pub(crate) fn note_gap(gap: Gap) {
    WORST_GAP.set(WORST_GAP.get().max(Some(gap)));
}

/// Reports that the part being written displays more or less than its meaning.
pub(crate) fn note_inexact() {
    IS_INEXACT.set(true);
}

/// The text of one item of a set or a state. For [`canonical`] the text is quoted if it could be taken for several.
pub(crate) fn item(text: String) -> String {
    if is_canonical() && !is_one_item(&text) { format!("{text:?}") } else { text }
}

/// Whether `text` has balanced brackets, and no comma or quotation mark outside them.
fn is_one_item(text: &str) -> bool {
    let mut depth = 0_usize;
    for character in text.chars() {
        match character {
            ',' | '"' | ')' | ']' | '}' | '⟩' if depth == 0 => return false,
            '(' | '[' | '{' | '⟨' => depth += 1,
            ')' | ']' | '}' | '⟩' => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}

/// The result of `compare`, and which operand to keep if the operands are equal.
///
/// Equal states may display differently, and the choice between them must not depend on the order of the operands. The
/// first pair of equal states that display differently decides: `Greater` says to keep the left operand, and `Less` the
/// right. The preference means something only if the whole operands were equal.
pub(crate) fn tie_break<R>(compare: impl FnOnce() -> R) -> (R, Ordering) {
    let (result, preference) = with_variable(&TIE_BREAK, Some(Ordering::Equal), compare);
    (result, preference.unwrap_or(Ordering::Equal))
}

/// Compares two states. If they are equal and a tie-break is still wanted, `prefer` decides the tie-break.
#[inline]
pub(crate) fn compare_states<R: PartialEq>(
    compare: impl FnOnce() -> R,
    equal: R,
    prefer: impl FnOnce() -> Ordering,
) -> R {
    if TIE_BREAK.get() != Some(Ordering::Equal) {
        return compare();
    }
    // States may hold states, and comparing an inner state with the outer state's default must break no tie.
    let (result, _) = with_variable(&TIE_BREAK, None, compare);
    if result == equal {
        TIE_BREAK.set(Some(prefer()));
    }
    result
}
