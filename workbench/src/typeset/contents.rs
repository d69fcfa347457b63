//! Which declarations and clauses a document shows, and in what order.

use super::{
    Entry, Section,
    functions::{Function, Functions},
};
use denota_domain::{
    Equation, EquationStyle, Term,
    definition::{Declaration, Definition, Functional, Kind},
    internal::{
        Layout::{self, Row, Space},
        Manner, Style,
    },
};
use indexmap::{IndexMap, IndexSet};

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
    let sections = [
        ("Abstract syntax", grammar(definition)),
        ("Derived forms", definition.declarations.iter().filter_map(derived_form).collect()),
        ("Domain equations", domains(definition, functions.style)),
        ("Semantic functions", semantic_functions(definition, functions)),
        (
            "Auxiliary functions",
            functions.used().filter_map(|function| auxiliary(function, functions)).flatten().collect(),
        ),
        ("Primitive functions", plain.map(described).collect()),
        ("Primitive procedures", procedures(definition)),
        ("Not certain", definition.declarations.iter().filter_map(doubt).collect()),
    ];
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

/// What a store holds, and the note on stores. Where that differs between the semantic functions, it is a parameter.
fn stores(definition: &Definition) -> (Option<Term>, String) {
    let mut users = IndexMap::<String, IndexSet<&str>>::new();
    for declared in &definition.declarations {
        if let Kind::Semantic { shown, stored: Some(stored), .. } = declared.kind {
            users.entry(stored.layout().to_string()).or_default().insert(shown);
        }
    }
    if users.len() <= 1 {
        return (definition.stored(), "stores".to_owned());
    }
    let uses =
        users.into_iter().map(|(stored, functions)| format!("{stored} in {}", Vec::from_iter(functions).join(", ")));
    (Some(Term::Domain("Stored")), format!("stores, where Stored is {}", uses.collect::<Vec<_>>().join("; and ")))
}

fn domains(definition: &Definition, style: EquationStyle) -> Vec<Entry> {
    let mut domains = IndexMap::new();
    for declared in &definition.declarations {
        if let Kind::Domain(right) = declared.kind {
            // A larger domain takes the place of one of the same name, and comes after its new summands.
            domains.shift_remove(declared.name);
            domains.insert(declared.name, (right.map(|right| right.layout_in(style)), declared.summary));
        }
    }
    let (stored, stores) = stores(definition);
    let arrow = |from, to: Layout| Some(Layout::filled([Term::Domain(from).layout(), to], "→"));
    let answers = Term::Domain("A").layout();
    let implicit = [
        ("S", stored.map(|stored| (arrow("L", stored.layout()), &*stores))),
        ("C", Some((if stored.is_some() { arrow("S", answers) } else { Some(answers) }, "command continuations"))),
        ("A", Some((None, "answers"))),
    ];
    let implicit = match style {
        EquationStyle::Direct => Vec::new(),
        EquationStyle::Monadic => vec![("T X", Some((None, "computations that pass on an element of X")))],
        _ => implicit.into(),
    };
    for (name, equation) in implicit {
        if let Some(equation) = equation {
            domains.entry(name).or_insert(equation);
        }
    }
    let entries = domains.into_iter().map(|(name, (right, summary))| {
        let (left, right) = (Term::Domain(name).layout_in(style), right.filter(|right| right.to_string() != name));
        let formula = right.map_or(left.clone(), |right| Layout::relation(left, "=", right));
        Entry::new(format!("domain {name}"), formula).noting(summary).about(name)
    });
    entries.collect()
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
            signature(Layout::token(Style::Semantic, shown), domain.layout_in(functions.style)).about(function)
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
    let layout =
        clause.clause_layout(Manner { style: functions.style, functions: &functions.naming(clause, None) }, head);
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
    let domain = domain.layout_in(functions.style);
    let first = [
        signature(name.clone(), Layout::filled([domain.clone().between("(", ")"), domain], "→")),
        Entry::new(format!("fixed point {name}"), equation).noting(&note),
    ];
    first.into_iter().chain(clauses.iter().map(|clause| clause_entry(clause, functions, Some(&head)))).collect()
}

fn auxiliary(function: &Declaration, functions: &Functions<'_>) -> Option<[Entry; 2]> {
    let Kind::Auxiliary { signature: domain, equation } = function.kind else { return None };
    let name = functions.name(Function::of(function));
    let layout = equation.auxiliary_layout(
        Manner { style: functions.style, functions: &functions.naming(equation, Some(function.file)) },
        name,
    );
    Some([
        signature(Layout::token(Style::Function, name), domain.layout_in(functions.style)).about(equation.function),
        Entry::new(format!("function {name}"), layout).showing(equation),
    ])
}

fn derived_form(declared: &Declaration) -> Option<Entry> {
    let Kind::Derived(equation) = declared.kind else { return None };
    Some(Entry::new(format!("derived form {}", declared.name), equation.layout()))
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
