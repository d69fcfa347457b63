//! A trace as one page that works offline. `page.js` describes the data that it is given.

use super::{
    Moment, Trace,
    alignment::Alignment,
    values::{Environment, Value},
};
use crate::{text::source::Source, typeset::html};
use indexmap::{IndexMap, IndexSet};
use serde_json::json;

const EQUATION_WIDTH: usize = 60;
/// The result is there to be seen at a glance.
const LONGEST_RESULT: usize = 2000;

fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST_RESULT);
    format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
}

/// Where the byte offsets of `trace`'s spans are in JavaScript's strings, which count in UTF-16.
fn script_offsets(source: &Source, trace: &Trace) -> IndexMap<usize, usize> {
    let ranges = trace.steps.iter().filter_map(|step| step.span).map(|span| span.range());
    let mut offsets: IndexMap<_, _> = ranges.flat_map(|range| [(range.start, 0), (range.end, 0)]).collect();
    offsets.sort_keys();
    let (mut start, mut units) = (0, 0);
    for (offset, converted) in &mut offsets {
        let end = source.text().floor_char_boundary(*offset);
        units += source.text()[start..end].encode_utf16().count();
        (start, *converted) = (end, units);
    }
    offsets
}

fn run(source: &Source, trace: &Trace) -> serde_json::Value {
    let (offsets, mut equations) = (script_offsets(source, trace), IndexMap::new());
    let (mut values, mut environments) = (IndexSet::<&Value>::new(), IndexSet::<&Environment>::new());
    let mut value = |value| values.insert_full(value).0;
    let mut steps = Vec::new();
    for step in &trace.steps {
        steps.push(json!({
            "number": step.number,
            "title": step.title,
            "clause": step.clause(),
            "equation": equations.insert_full(std::ptr::from_ref(step.equation), step.equation).0,
            "span": step.span.map(|span| [offsets[&span.range().start], offsets[&span.range().end]]),
            "written": step.is_written,
            "arguments": step.arguments.iter().map(&mut value).collect::<Vec<_>>(),
            "environment": step.environment.as_deref().map(|environment| environments.insert_full(environment).0),
            "parent": step.parent,
            "tail": step.is_tail,
        }));
    }
    let mut writes: Vec<_> =
        trace.initial.iter().map(|(location, held)| json!([-1, location, false, value(held)])).collect();
    let mut stops = Vec::new();
    for moment in &trace.moments {
        match moment {
            Moment::Enter(step) => stops.push(json!([step])),
            Moment::Pass { step, value: passed, .. } => stops.push(json!([step, value(passed)])),
            Moment::Write { location, is_new, value: held, .. } => {
                writes.push(json!([stops.len(), location, is_new, value(held)]))
            }
        }
    }
    let environments = environments.iter().map(|environment| {
        let bindings: Vec<_> = environment.bindings.iter().map(|(name, bound)| json!([name, value(bound)])).collect();
        json!({ "state": environment.is_state, "bindings": bindings, "more": environment.has_more })
    });
    let environments: Vec<_> = environments.collect();
    json!({
        "language": trace.report.language,
        "length": trace.length,
        "cut": trace.is_cut,
        "ending": excerpt(&trace.ending()),
        "immediate": trace.aside().unwrap_or_default(),
        "output": excerpt(&trace.report.output),
        "equations": equations.values().map(|equation| html::formula(&trace.definition.layout(equation), EQUATION_WIDTH)).collect::<Vec<_>>(),
        "values": values.iter().map(|value| json!([value.text, value.boxes])).collect::<Vec<_>>(),
        "environments": environments,
        "steps": steps,
        "stops": stops,
        "writes": writes,
    })
}

pub(crate) fn page(source: &Source, traces: &[Trace], alignment: Option<&Alignment>) -> String {
    let data = json!({
        "source": source.text(),
        "runs": traces.iter().map(|trace| run(source, trace)).collect::<Vec<_>>(),
        "pairs": alignment.map(|alignment| &alignment.pairs),
        "parting": alignment.and_then(|alignment| alignment.parting),
    });
    // With no `<` in it, the data cannot end its element, whatever the program says.
    let data = data.to_string().replace('<', r"\u003c");
    format!(
        include_str!("page.html"),
        title = html::escaped(source.name()),
        styles = [html::FORMULA_STYLES, include_str!("page.css")].concat(),
        data = data,
        script = [include_str!("store.js"), include_str!("page.js")].concat(),
    )
}
