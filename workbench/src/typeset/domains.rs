//! The domain equations of a document: the language's own, and those that its style implies.

use super::{Entry, functions::Functions};
use denota_domain::{
    EquationStyle, Term,
    definition::{Definition, Kind},
    internal::{Layout, Style},
};
use indexmap::{IndexMap, IndexSet};

/// What a store holds, and the note on stores. Where that differs between the semantic functions, it is a parameter.
fn stores(definition: &Definition, functions: &Functions<'_>) -> (Option<Term>, String) {
    let mut users = IndexMap::<String, IndexSet<&str>>::new();
    for declared in &definition.declarations {
        if let Kind::Semantic { shown, stored: Some(stored), .. } = declared.kind {
            users.entry(functions.layout(stored).to_string()).or_default().insert(shown);
        }
    }
    if users.len() <= 1 {
        return (definition.stored(), "stores".to_owned());
    }
    let uses =
        users.into_iter().map(|(stored, functions)| format!("{stored} in {}", Vec::from_iter(functions).join(", ")));
    (Some(Term::Domain("Stored")), format!("stores, where Stored is {}", uses.collect::<Vec<_>>().join("; and ")))
}

fn entry(name: &'static str, left: Layout, right: Option<Layout>, summary: &str) -> Entry {
    let key = format!("domain {left}");
    let right = right.filter(|right| *right != left);
    Entry::new(key, right.map_or(left.clone(), |right| Layout::relation(left, "=", right))).noting(summary).about(name)
}

pub(super) fn equations(definition: &Definition, functions: &Functions<'_>) -> Vec<Entry> {
    let mut own = IndexMap::new();
    for declared in &definition.declarations {
        if let Kind::Domain(right) = declared.kind {
            // A larger domain takes the place of one of the same name, and comes after its new summands.
            own.shift_remove(declared.name);
            own.insert(declared.name, (right, declared.summary));
        }
    }
    // `Z = Z` with no comment says nothing.
    own.retain(|name, known| !matches!(known, (Some(Term::Standard(right)), "") if right == name));
    let own = own.into_iter().map(|(name, (right, summary))| {
        entry(name, functions.layout(Term::Domain(name)), right.map(|right| functions.layout(right)), summary)
    });
    let mut entries: Vec<_> = own.collect();
    for implied in implied(definition, functions) {
        if entries.iter().all(|own| own.key != implied.key) {
            entries.push(implied);
        }
    }
    entries
}

fn implied(definition: &Definition, functions: &Functions<'_>) -> Vec<Entry> {
    match functions.style {
        EquationStyle::Direct => return Vec::new(),
        EquationStyle::Monadic => {
            let computations = Layout::token(Style::Domain, "T X");
            return vec![entry("T X", computations, None, "computations that pass on an element of X")];
        }
        _ => {}
    }
    let standard = |name| functions.layout(Term::Standard(name));
    let arrow = |from, to| Layout::filled([standard(from), to], "→");
    let (stored, note) = stores(definition, functions);
    let stores = stored.map(|stored| entry("S", standard("S"), Some(arrow("L", functions.layout(stored))), &note));
    let commands = if stored.is_some() { arrow("S", standard("A")) } else { standard("A") };
    let rest = [
        entry("C", standard("C"), Some(commands), "command continuations"),
        entry("A", standard("A"), None, "answers"),
    ];
    stores.into_iter().chain(rest).collect()
}

/// Says what each primed domain of the toolkit is, if `entries` use it and do not define it.
pub(super) fn displaced<'a>(entries: impl Iterator<Item = &'a Entry> + Clone, functions: &Functions<'_>) -> Vec<Entry> {
    let described = functions.domains.displaced(functions.style).filter_map(|(name, description)| {
        let described = entry("", Layout::token(Style::Domain, &name), None, description);
        let is_used = entries.clone().any(|own| own.layout().tokens().contains(&(Style::Domain, &name)));
        (is_used && entries.clone().all(|own| own.key != described.key)).then_some(described)
    });
    described.collect()
}
