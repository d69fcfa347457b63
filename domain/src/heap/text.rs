//! Writing out values, under the memory limit. A small value with shared parts can have a text of any length.

use super::{memory::Weight, stack::with_stack};
use std::fmt::{self, Display, Write};

/// A text whose bytes count for as long as it is being written.
#[derive(Default)]
struct Weighed {
    text: String,
    weight: Weight,
}

impl Write for Weighed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.weight.add(text.len());
        self.text.write_str(text)
    }
}

/// As `value.to_string()`, at any depth. A run is cut short if the text does not fit in its memory.
pub(crate) fn written(value: &(impl Display + ?Sized)) -> String {
    let mut weighed = Weighed::default();
    with_stack(|| write!(weighed, "{value}")).expect("a `Display` gave an error, though its writer gave none");
    weighed.text
}

/// The text of each value, as [`written`] gives it. The texts count together.
pub(crate) fn each_written(values: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    let mut weight = Weight::default();
    values.into_iter().map(|value| written(&value)).inspect(|text| weight.add(text.len())).collect()
}
