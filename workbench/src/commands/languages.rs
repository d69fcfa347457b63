//! `languages`: what `--lang` accepts.

use super::terminal::print_line;
use crate::workbench::{Description, Workbench};
use serde_json::{Value, json};

fn named(items: &[(&str, &str)]) -> Value {
    items.iter().map(|(name, summary)| json!({ "name": name, "summary": summary })).collect()
}

pub(super) fn list(workbench: &Workbench, json: bool) -> u8 {
    let is_default = |entry: &Description| entry.name == workbench.default_name();
    if json {
        let describe = |entry: &Description| {
            let mut described = json!({ "name": entry.name, "summary": entry.summary, "default": is_default(entry) });
            described["variations"] = named(&entry.variations);
            if !entry.properties.is_empty() {
                described["properties"] = named(&entry.properties);
            }
            described
        };
        print_line(json!({ "languages": workbench.languages.iter().map(describe).collect::<Value>() }));
        return 0;
    }
    let mut rows = Vec::new();
    for entry in &workbench.languages {
        let mark = if is_default(entry) { " (the default)" } else { "" };
        rows.push((entry.name.to_owned(), format!("{}{mark}", entry.summary)));
        rows.extend(entry.variations.iter().map(|(name, summary)| (format!("  +{name}"), (*summary).to_owned())));
        let property = |(name, summary): &(&str, &str)| (format!("  --property {name}"), (*summary).to_owned());
        rows.extend(entry.properties.iter().map(property));
    }
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().for_each(|(name, summary)| print_line(format_args!("{name:width$}  {summary}")));
    0
}
