//! Writing out values, under the memory limit. A small value with shared parts can have a text of any length.

use super::{memory::Weight, stack::with_stack};
use std::fmt::{self, Display, Write};

/// A text whose bytes count towards the memory limit while it is being written.
#[derive(Default)]
struct CountedText {
    text: String,
    weight: Weight,
}

impl Write for CountedText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.weight.add(text.len());
        self.text.write_str(text)
    }
}

/// As `value.to_string()`, at any depth. A run is cut short if the text does not fit in its memory.
pub(crate) fn written(value: &(impl Display + ?Sized)) -> String {
    let mut counted = CountedText::default();
    with_stack(|| write!(counted, "{value}")).expect("a `Display` gave an error, though its writer gave none");
    counted.text
}

/// The text of each value, as [`written`] gives it. The memory limit applies to all the texts together.
pub(crate) fn each_written(values: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    let mut weight = Weight::default();
    values.into_iter().map(|value| written(&value)).inspect(|text| weight.add(text.len())).collect()
}
