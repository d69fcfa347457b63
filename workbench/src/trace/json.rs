//! A trace as JSON. The steps are a list, since a tree could be too deep for its reader.

use super::{Moment, Trace, shown_function, values::location_name};
use serde_json::{Value, json};

impl Trace {
    pub(crate) fn json(&self) -> Value {
        let (mut passed, mut writes) = (vec![Vec::new(); self.steps.len()], vec![Vec::new(); self.steps.len()]);
        for moment in &self.moments {
            match moment {
                Moment::Pass { step, outermost, value } => {
                    let tail_calls = std::iter::successors(Some(*step), |step| {
                        self.steps[*step].parent.filter(|_| step != outermost)
                    });
                    tail_calls.for_each(|step| passed[step].push(&value.text));
                }
                Moment::Write { step: Some(step), location, is_new, value } => {
                    let action = if *is_new { "alloc" } else { "assign" };
                    writes[*step]
                        .push(json!({ "action": action, "location": location_name(*location), "value": value.text }));
                }
                _ => {}
            }
        }
        let steps = self.steps.iter().zip(passed).zip(writes).map(|((step, passed), writes)| {
            json!({
                "step": step.number,
                "parent": step.parent.map(|parent| self.steps[parent].number),
                "tail": step.is_tail,
                "depth": step.depth,
                "function": shown_function(step.equation),
                "clause": step.phrase.as_ref().map(|_| step.equation.name),
                "phrase": step.phrase,
                "line": step.position.map(|position| position.line),
                "column": step.position.map(|position| position.column),
                "arguments": step.arguments.iter().map(|argument| &argument.text).collect::<Vec<_>>(),
                "passed": passed,
                "store": writes,
            })
        });
        let mut result = self.report.json();
        if self.is_cut {
            result["reason"] = json!(format!("the trace is cut after {} steps", self.length));
        }
        result["cut"] = json!(self.is_cut);
        result["trace"] = steps.collect();
        let immediate =
            self.immediate.iter().map(|clause| json!({ "function": shown_function(clause), "clause": clause.name }));
        result["immediate"] = immediate.collect();
        result
    }
}
