//! A trace as an indented tree.

use super::{Moment, Trace, values::location_name};

/// Deeper steps start again from the left, with their depth in figures.
const WIDEST_INDENT: usize = 20;

fn indent(depth: usize) -> String {
    let skipped = depth - depth % WIDEST_INDENT;
    (if skipped > 0 { format!("[{skipped}] ") } else { String::new() }) + &"│ ".repeat(depth % WIDEST_INDENT)
}

impl Trace {
    pub(crate) fn text(&self) -> String {
        let (width, mut lines) = (self.length.to_string().len(), Vec::<String>::new());
        let unnumbered = |depth: usize, text: String| format!("{:width$}  {}{text}", "", indent(depth));
        for (position, moment) in self.moments.iter().enumerate() {
            match moment {
                Moment::Enter(step) => {
                    let (step, clause) = (&self.steps[*step], self.steps[*step].clause());
                    let (tail, clause) =
                        (if step.is_tail { "↪ " } else { "" }, clause.map(|name| format!("  ‹{name}›")));
                    let (number, indent, application) = (step.number, indent(step.depth), step.application());
                    lines.push(format!("{number:width$}  {indent}{tail}{application}{}", clause.unwrap_or_default()));
                }
                Moment::Pass { step, value, .. } => match (&self.moments[..position], lines.last_mut()) {
                    ([.., Moment::Enter(entered)], Some(line)) if entered == step => {
                        *line += &format!("  ⇒ {}", value.text)
                    }
                    _ => lines.push(unnumbered(self.steps[*step].depth, format!("⇒ {}", value.text))),
                },
                Moment::Write { step: Some(step), location, is_new, value } => {
                    let (verb, location) = (if *is_new { "alloc" } else { "assign" }, location_name(*location));
                    lines.push(unnumbered(self.steps[*step].depth + 1, format!("{verb} {location} ← {}", value.text)));
                }
                Moment::Write { .. } => {}
            }
        }
        lines.extend(self.aside());
        if !self.report.output.is_empty() {
            lines.push(format!("Output:\n{}", self.report.output.trim_end_matches('\n')));
        }
        lines.push(self.ending());
        lines.join("\n") + "\n"
    }
}
