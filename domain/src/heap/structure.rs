//! The text of a value by its parts, which stands for a summand with no `Display` in a verdict.

use super::{
    canonical::{self, Gap},
    marking::Trace,
    sketch::{Bindings, Sketch, Sketcher},
    stack::with_stack,
    text::{each_written, written},
};
use std::{
    collections::BTreeSet,
    fmt::{self, Display, Formatter},
};

/// The parts of `value`, written without its `Display`. Parts that no text can tell apart are noted as a [`Gap`].
pub(crate) fn parts_of(value: &dyn Trace) -> String {
    let mut sketcher = Sketcher::of_parts();
    let sketch = sketcher.whole(value);
    written(&Structure { sketch: &sketch, sketcher: &sketcher })
}

/// Displays a whole sketch. The sketcher is needed to look up each [`Sketch::Part`].
#[derive(Clone, Copy)]
struct Structure<'a> {
    sketch: &'a Sketch,
    sketcher: &'a Sketcher,
}

impl<'a> Structure<'a> {
    fn for_part(self, sketch: &'a Sketch) -> Self {
        Self { sketch, ..self }
    }

    fn list(
        self,
        parts: &'a [Sketch],
        [open, between, close]: [&str; 3],
        formatter: &mut Formatter<'_>,
    ) -> fmt::Result {
        formatter.write_str(open)?;
        for (position, part) in parts.iter().enumerate() {
            write!(formatter, "{}{}", if position > 0 { between } else { "" }, self.for_part(part))?;
        }
        formatter.write_str(close)
    }

    fn state(self, state: &'a Bindings, unassigned: &'a Sketch, formatter: &mut Formatter<'_>) -> fmt::Result {
        let unassigned = written(&self.for_part(unassigned));
        formatter.write_str("{")?;
        for (name, value) in state.iter().map(|(name, value)| (name, written(&self.for_part(value)))) {
            if value != unassigned {
                write!(formatter, "{name} = {value}, ")?;
            }
        }
        write!(formatter, "otherwise {unassigned}}}")
    }
}

/// Writes `name` in place of a part that has no text, and reports the gap.
fn gap(gap: Gap, name: &str, formatter: &mut Formatter<'_>) -> fmt::Result {
    canonical::note_gap(gap);
    formatter.write_str(name)
}

impl Display for Structure<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self.sketch {
            Sketch::Part(number) => with_stack(|| self.for_part(self.sketcher.numbered(*number)).fmt(formatter)),
            Sketch::Text(text) | Sketch::Inexact(_, text) => formatter.write_str(text),
            Sketch::Tuple(parts) | Sketch::Sequence(parts) => self.list(parts, ["⟨", ", ", "⟩"], formatter),
            Sketch::Set(items) => {
                let texts = BTreeSet::from_iter(each_written(items.iter().map(|item| self.for_part(item))));
                write!(formatter, "{{{}}}", Vec::from_iter(texts).join(", "))
            }
            Sketch::Tagged(tag, fields) if fields.is_empty() => formatter.write_str(tag),
            Sketch::Tagged(tag, fields) => self.list(fields, [&format!("({tag} "), " ", ")"], formatter),
            Sketch::Bindings(state @ Bindings { unassigned: Some(unassigned), .. }) => {
                self.state(state, unassigned, formatter)
            }
            Sketch::Bindings(_) | Sketch::Function(_) => gap(Gap::Opaque, "function", formatter),
            Sketch::Location(_) => gap(Gap::Opaque, "location", formatter),
            Sketch::Labels(..) | Sketch::Omitted => gap(Gap::Unseen, "…", formatter),
        }
    }
}
