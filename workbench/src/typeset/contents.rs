//! Which declarations and clauses a document shows, and in what order.

use super::{
    Entry, Section, domains,
    functions::{Function, Functions},
};
use denota_domain::{
    Equation, Term,
    definition::{Declaration, Definition, Functional, Kind},
    internal::{
        Layout::{self, Row, Space},
        Manner, Style,
    },
};
use indexmap::{IndexMap, IndexSet};

const DOMAINS: &str = "Domain equations";

pub(super) fn sections(definition: &Definition, functions: &Functions<'_>) -> Vec<Section> {
    let described = |function: &Declaration| {
        let name = functions.name(Function::of(function));
        Entry::new(format!("function {name}"), Layout::token(Style::Function, name))
            .noting(function.description())
            .about(function.name)
    };
    let plain = functions.used().filter(|function| matches!(function.kind, Kind::Plain));
    // A symbol with no description is taken to have its usual meaning.
    let plain = plain.filter(|function| function.symbol().is_none() || !function.description().is_empty());
    let mut sections = [
        ("Abstract syntax", grammar(definition)),
        ("Derived forms", definition.declarations.iter().filter_map(|form| derived_form(form, functions)).collect()),
        (DOMAINS, domains::equations(definition, functions)),
        ("Semantic functions", semantic_functions(definition, functions)),
        ("Approximations", definition.bounds.iter().map(|(name, n)| approximation(name, *n)).collect()),
        (
            "Auxiliary functions",
            functions.used().filter_map(|function| auxiliary(function, functions)).flatten().collect(),
        ),
        ("Primitive functions", plain.map(described).collect()),
        ("Primitive procedures", procedures(definition)),
        ("Not certain", definition.declarations.iter().filter_map(doubt).collect()),
    ];
    let displaced = domains::displaced(sections.iter().flat_map(|(_, entries)| entries), functions);
    if let Some((_, entries)) = sections.iter_mut().find(|(title, _)| *title == DOMAINS) {
        entries.extend(displaced);
    }
    let sections = sections.into_iter().map(|(title, entries)| Section { title, entries });
    sections.filter(|section| !section.entries.is_empty()).collect()
}

fn grammar(definition: &Definition) -> Vec<Entry> {
    let mut categories = IndexMap::new();
    for declared in &definition.declarations {
        let Kind::Category { variable, productions } = declared.kind else { continue };
        // What `extends` a category has a line of its own, for its own note.
        let extension = if matches!(productions, [Term::Symbol("…"), ..]) { declared.file } else { "" };
        let entry = categories.entry((declared.name, extension)).or_insert_with(|| {
            let name = Layout::token(Style::Domain, declared.name);
            let member =
                Row(vec![Layout::token(Style::Variable, variable), Space, Layout::symbol("∈"), Space, name.clone()]);
            Entry::new(
                format!("category {}{extension}", declared.name),
                if variable.is_empty() { name } else { member },
            )
            .noting(declared.summary)
            .about(declared.name)
        });
        let nothing = || Layout::token(Style::Constant, "empty");
        let written = |production: &Term| if let Term::Form([]) = production { nothing() } else { production.layout() };
        entry.alternatives.extend(productions.iter().map(written));
    }
    categories.sort_by_key(|(_, extension), _| !extension.is_empty());
    categories.into_values().collect()
}

fn signature(name: Layout, domain: Layout) -> Entry {
    Entry::new(format!("signature {name}"), Layout::relation(name, ":", domain)).starting_block()
}

fn semantic_functions(definition: &Definition, functions: &Functions<'_>) -> Vec<Entry> {
    let mut entries = Vec::new();
    for function in definition.clauses.iter().map(|clause| clause.function).collect::<IndexSet<_>>() {
        let declared = definition.declarations.iter().find_map(|declared| match declared.kind {
            Kind::Semantic { shown, signature, .. } if declared.name == function => Some((shown, signature)),
            _ => None,
        });
        entries.extend(declared.map(|(shown, domain)| {
            signature(Layout::token(Style::Semantic, shown), functions.layout(domain)).about(function)
        }));
        let mut clauses: Vec<_> =
            definition.clauses.iter().copied().filter(|clause| clause.function == function).collect();
        let mut functionals = Vec::new();
        for (functional, (shown, domain)) in
            definition.functionals.iter().filter_map(|functional| Some(functional).zip(declared))
        {
            let is_own = |clause: &mut &Equation| functional.clauses.iter().any(|own| std::ptr::eq(*own, *clause));
            let own: Vec<_> = clauses.extract_if(.., is_own).collect();
            if !own.is_empty() {
                functionals.extend(fixed_point(functional, shown, &domain, &own, definition, functions));
            }
        }
        entries.extend(clauses.into_iter().map(|clause| clause_entry(clause, functions, None)).chain(functionals));
    }
    entries
}

fn clause_entry(clause: &'static Equation, functions: &Functions<'_>, head: Option<&Layout>) -> Entry {
    let layout = clause.clause_layout(
        Manner { style: functions.style, functions: &functions.naming(clause, None), domains: &functions.domains },
        head,
    );
    Entry::new(format!("clause {} {}", clause.function, clause.name), layout).showing(clause)
}

/// `ℰ⟦E⟧ = ℱ (fix ℱ) ⟦E⟧`, with the signature of ℱ and the clauses that use its argument.
fn fixed_point(
    functional: &Functional,
    function: &str,
    domain: &Term,
    clauses: &[&'static Equation],
    definition: &Definition,
    functions: &Functions<'_>,
) -> Vec<Entry> {
    let (name, parameter) = (Layout::token(Style::Semantic, functional.name), functional.parameter);
    let variable = definition.declarations.iter().find_map(|declared| match (declared.kind, domain) {
        (Kind::Category { variable, .. }, Term::Infix(_, [Term::Domain(phrases), _])) if declared.name == *phrases => {
            Some(variable).filter(|variable| !variable.is_empty())
        }
        _ => None,
    });
    let phrase = Layout::token(Style::Variable, variable.unwrap_or("phrase")).between("⟦", "⟧");
    let fix = Layout::token(Style::Function, functions.name(Function::FIX));
    let fixed = Row(vec![fix, Space, name.clone()]).between("(", ")");
    let left = Row(vec![Layout::token(Style::Semantic, function), phrase.clone()]);
    let equation = Layout::relation(left, "=", Row(vec![name.clone(), Space, fixed, Space, phrase]));
    let note = format!("Each clause of {function} is one of {name}, which passes {parameter} down unchanged.");
    let head = Row(vec![name.clone(), Space, Layout::token(Style::Semantic, parameter), Space]);
    let domain = functions.layout(*domain);
    let first = [
        signature(name.clone(), Layout::filled([domain.clone().between("(", ")"), domain], "→")),
        Entry::new(format!("fixed point {name}"), equation).noting(&note),
    ];
    first.into_iter().chain(clauses.iter().map(|clause| clause_entry(clause, functions, Some(&head)))).collect()
}

/// `fix F = F²(⊥)`, where the language cuts a fixed point at an approximant.
fn approximation(name: &str, n: usize) -> Entry {
    let digits: Vec<_> = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().collect();
    let power: String = n.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect();
    reading(name, &power, "").noting(&format!("the fixed point {name} is cut at {n}"))
}

/// `fix F`, and what it is read as: `F` to a `power` of ⊥, after any `operator`.
fn reading(name: &str, power: &str, operator: &str) -> Entry {
    let functional = Layout::token(Style::Variable, "F");
    let left = Row(vec![Layout::token(Style::Function, "fix"), Space, functional.clone()]);
    let right = Row(vec![Layout::symbol(operator), functional, Layout::symbol(power), Layout::symbol("(⊥)")]);
    Entry::new(format!("approximation {name}"), Layout::relation(left, "=", right))
}

/// The fixed points that `base` cuts at an approximant, and `language` takes whole.
pub(super) fn no_longer_approximated(base: &Definition, language: &Definition) -> Section {
    let whole = base.bounds.iter().filter(|(name, _)| language.bounds.iter().all(|(own, _)| own != name));
    let entries = whole.map(|(name, _)| reading(name, "ⁿ", "⨆ₙ").noting(&format!("the fixed point {name} is not cut")));
    Section { title: "Fixed points", entries: entries.collect() }
}

fn auxiliary(function: &Declaration, functions: &Functions<'_>) -> Option<[Entry; 2]> {
    let Kind::Auxiliary { signature: domain, equation } = function.kind else { return None };
    let name = functions.name(Function::of(function));
    let layout = equation.auxiliary_layout(
        Manner {
            style: functions.style,
            functions: &functions.naming(equation, Some(function.file)),
            domains: &functions.domains,
        },
        name,
    );
    Some([
        signature(Layout::token(Style::Function, name), functions.layout(domain)).about(equation.function),
        Entry::new(format!("function {name}"), layout).showing(equation),
    ])
}

fn derived_form(declared: &Declaration, functions: &Functions<'_>) -> Option<Entry> {
    let Kind::Derived(equation) = declared.kind else { return None };
    let manner =
        Manner { style: functions.style, functions: &functions.naming(equation, None), domains: &functions.domains };
    Some(Entry::new(format!("derived form {}", declared.name), equation.right.layout_under(manner)))
}

fn doubt(declared: &Declaration) -> Option<Entry> {
    let Declaration { name, file, summary, kind: Kind::Doubt } = *declared else { return None };
    let (subject, note) = match name {
        "" => (file, format!("Its equations may not be shown as they run: {summary}.")),
        _ => (name, format!("Its declaration is left out: {summary}.")),
    };
    Some(Entry::new(format!("doubt {file} {name}"), Layout::token(Style::Code, subject)).noting(&note))
}

/// Procedures that share a description are listed together.
fn procedures(definition: &Definition) -> Vec<Entry> {
    let all: Vec<_> =
        definition.declarations.iter().filter(|declared| matches!(declared.kind, Kind::Procedure)).collect();
    let entries = all.chunk_by(|first, second| first.summary == second.summary).map(|group| {
        let names = group.iter().map(|procedure| Layout::token(Style::Code, procedure.name));
        Entry::new(format!("procedures {}", group[0].summary), Layout::filled(names, ","))
            .noting(group[0].summary)
            .starting_block()
    });
    entries.collect()
}
