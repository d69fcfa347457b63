//! `languages`: what `--lang` accepts.

use super::terminal::print_line;
use crate::workbench::{Entry, Workbench};
use serde_json::{Value, json};

pub(super) fn list(workbench: &Workbench, json: bool) -> u8 {
    let is_default = |entry: &Entry| entry.name == workbench.default_name();
    if json {
        let describe = |entry: &Entry| {
            let variations = entry.variations.iter().map(|(name, summary)| json!({ "name": name, "summary": summary }));
            let variations: Value = variations.collect();
            json!({ "name": entry.name, "summary": entry.summary, "default": is_default(entry), "variations": variations })
        };
        print_line(json!({ "languages": workbench.languages.iter().map(describe).collect::<Value>() }));
        return 0;
    }
    let mut rows = Vec::new();
    for entry in &workbench.languages {
        let mark = if is_default(entry) { " (the default)" } else { "" };
        rows.push((entry.name.to_owned(), format!("{}{mark}", entry.summary)));
        rows.extend(entry.variations.iter().map(|(name, summary)| (format!("  +{name}"), (*summary).to_owned())));
    }
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().for_each(|(name, summary)| print_line(format_args!("{name:width$}  {summary}")));
    0
}
