//! Values whose text is not their meaning.
//!
//! A [`State`](crate::State) displays the variables that were assigned, which says more than its meaning, and not its
//! default, which says less. A summand with no `Display` shows only its name. Either may lie deep in a value of which
//! only `Display` or `Order` is known, so the thread carries the question to it and the answer back.

use super::{
    text::written,
    thread::{FORM, IS_INEXACT, TIE_BREAK, WORST_GAP},
};
use std::{cell::Cell, cmp::Ordering, fmt::Display, thread::LocalKey};

/// What a value is being written for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Displayed,
    /// Its meaning, as far as a sketch has room for it.
    Outlined,
    /// Its whole meaning, for a verdict.
    Whole,
}

/// What the text of a meaning leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// A function or a location, of which an answer shows only that it is one.
    Opaque,
    /// A part that cannot be looked into, as one whose `Trace` is written by hand.
    Unseen,
}

/// Does `work` with `value` in `variable`, and also gives what it left there. The old value returns even on a panic.
#[inline]
fn with<T: Copy, R>(variable: &'static LocalKey<Cell<T>>, value: T, work: impl FnOnce() -> R) -> (R, T) {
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

/// The text of `value`, and whether a part of it says more or less than its meaning.
pub fn displayed(value: &(impl Display + ?Sized)) -> (String, bool) {
    noting_inexact(|| written(value))
}

pub(super) fn noting_inexact<R>(write: impl FnOnce() -> R) -> (R, bool) {
    with(&IS_INEXACT, false, write)
}

pub(super) fn in_outline<R>(write: impl FnOnce() -> R) -> R {
    with(&FORM, Form::Outlined, write).0
}

/// The text of `value` with each such part written whole by its meaning, or `None` if it has none.
pub fn canonical(value: &(impl Display + ?Sized)) -> Option<String> {
    let ((text, is_inexact), _) = with(&FORM, Form::Whole, || displayed(value));
    is_inexact.then_some(text)
}

/// What `write` gives, and the worst gap in the [`canonical`] texts that it wrote.
pub fn noting_gaps<R>(write: impl FnOnce() -> R) -> (R, Option<Gap>) {
    with(&WORST_GAP, None, write)
}

/// Whether parts are being written by their meaning.
pub(crate) fn is_canonical() -> bool {
    FORM.get() != Form::Displayed
}

/// Whether what is being written is for [`canonical`], so that nothing may be cut.
pub(crate) fn is_whole() -> bool {
    FORM.get() == Form::Whole
}

pub(crate) fn note_gap(gap: Gap) {
    WORST_GAP.set(WORST_GAP.get().max(Some(gap)));
}

pub(crate) fn note_inexact() {
    IS_INEXACT.set(true);
}

/// The text of one item of a set or a state. For [`canonical`] it is quoted if it could be taken for several.
pub(crate) fn item(text: String) -> String {
    if is_canonical() && !is_one_item(&text) { format!("{text:?}") } else { text }
}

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

/// The result of `compare`, and the first tie-break other than `Equal` among the equal states that it compared.
///
/// `Greater` says to keep the left operand of that comparison, and `Less` the right. It means something only if the
/// whole operands were equal.
pub(crate) fn tie_break<R>(compare: impl FnOnce() -> R) -> (R, Ordering) {
    let (result, preference) = with(&TIE_BREAK, Some(Ordering::Equal), compare);
    (result, preference.unwrap_or(Ordering::Equal))
}

/// Compares two states. If they are equal and a tie-break is still wanted, `prefer` gives it.
#[inline]
pub(crate) fn compare_states<R: PartialEq>(
    compare: impl FnOnce() -> R,
    equal: R,
    prefer: impl FnOnce() -> Ordering,
) -> R {
    if TIE_BREAK.get() != Some(Ordering::Equal) {
        return compare();
    }
    // States may hold states, and comparing one of those with its own default must break no tie.
    let (result, _) = with(&TIE_BREAK, None, compare);
    if result == equal {
        TIE_BREAK.set(Some(prefer()));
    }
    result
}
