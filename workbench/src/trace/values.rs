//! Sketches of values in the notation of the papers, with locations numbered as they appear.

use crate::text::{source::Position, sources::Sources};
use denota_domain::{
    Ide, Loc, Span, Term,
    recording::{Bindings, Closure, Recording, Sketch},
};
use indexmap::IndexMap;
use std::{collections::HashMap, rc::Rc};

const MOST_BINDINGS: usize = 24;
const MOST_BINDINGS_IN_A_VALUE: usize = 4;
/// Of the store that a run starts with, a page gets no more than this.
const MOST_INITIAL_CELLS: usize = 2000;
/// What stands for the bindings that a trace leaves out.
pub(super) const INITIAL_ENVIRONMENT: &str = "ρ₀";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Value {
    pub(super) text: String,
    /// What equal values have in common, where two runs are compared.
    pub(super) meaning: String,
    /// The locations in it. Those of one pair or vector are together.
    pub(super) boxes: Vec<Vec<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Environment {
    pub(super) is_state: bool,
    pub(super) bindings: Vec<(&'static str, Value)>,
    pub(super) has_more: bool,
}

pub(super) struct Writer<'a> {
    recording: &'a Recording,
    pub(super) sources: &'a Sources,
    /// The locations that have a number, each with whether it was first seen when it was allocated.
    numbered: IndexMap<Loc, bool>,
    /// The standard procedure in each location that was looked at, if it holds one.
    standard: HashMap<Loc, Option<Ide>>,
    pub(super) positions: HashMap<Span, Position>,
}

pub(super) fn location_name(number: usize) -> String {
    let digits = number.to_string();
    "α".chars().chain(digits.bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0')))).collect()
}

/// The items in the order in which `run` prints them.
fn set(mut items: Vec<String>) -> String {
    items.sort_by_cached_key(|text| (text != "⊥", text == "…", text.len(), text.clone()));
    format!("{{{}}}", items.join(", "))
}

/// The name of the procedure, if the language gives it and the program did not make it.
fn standard_name(value: &Sketch) -> Option<Ide> {
    match value {
        Sketch::Tuple(parts) => parts.iter().find_map(standard_name),
        Sketch::Function(closure) => match (closure.site.equation, &closure.captures[..]) {
            (Some(clause), _) => {
                matches!(clause.brackets(), Some((_, Term::Keyword(_)))).then(|| Ide::new(clause.name))
            }
            (None, [(_, Sketch::Text(name))]) => Some(Ide::new(name)),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(recording: &'a Recording, sources: &'a Sources) -> Self {
        Self { recording, sources, numbered: IndexMap::new(), standard: HashMap::new(), positions: HashMap::new() }
    }

    fn number(&mut self, location: Loc, is_new: bool) -> usize {
        let entry = self.numbered.entry(location);
        let number = entry.index() + 1;
        entry.or_insert(is_new);
        number
    }

    /// Notes a write, and gives the number of its location.
    pub(super) fn written(&mut self, location: Loc, is_new: bool, value: &Sketch) -> usize {
        self.standard.insert(location, standard_name(value));
        self.number(location, is_new)
    }

    /// What the numbered locations held at first, and those that they lead to.
    pub(super) fn initial(&mut self) -> Vec<(usize, Value)> {
        let (mut contents, mut position) = (Vec::new(), 0);
        while let Some((&location, &is_new)) =
            self.numbered.get_index(position).filter(|_| contents.len() < MOST_INITIAL_CELLS)
        {
            position += 1;
            if !is_new {
                contents.push((position, self.value(&self.recording.initial(location))));
            }
        }
        contents
    }

    pub(super) fn value(&mut self, sketch: &Sketch) -> Value {
        let (text, mut boxes) = (self.text(sketch), Vec::new());
        self.gather_boxes(std::slice::from_ref(sketch), &mut boxes);
        Value { text, meaning: self.meaning(sketch), boxes }
    }

    /// As [`text`](Self::text), but for the variables that a state has at their default, and the part of a large
    /// set that happens to be shown.
    fn meaning(&mut self, sketch: &Sketch) -> String {
        let mut all = |items: &[Sketch]| items.iter().map(|item| self.meaning(item)).collect::<Vec<_>>();
        match sketch {
            Sketch::Tuple(items) | Sketch::Sequence(items) => format!("⟨{}⟩", all(items).join(", ")),
            Sketch::Tagged(tag, fields) if !tag.is_empty() && !fields.is_empty() => {
                format!("({tag} {})", all(fields).join(" "))
            }
            Sketch::Set(items) => Some(set(all(items))).filter(|text| !text.contains('…')).unwrap_or("…".to_owned()),
            Sketch::Bindings(state @ Bindings { unassigned: Some(unassigned), .. }) => {
                let unassigned = self.meaning(unassigned);
                let values: Vec<_> = state.iter().map(|(name, value)| (name, self.meaning(value))).collect();
                let exceptions = values.iter().filter(|(_, value)| *value != unassigned);
                set(exceptions.map(|(name, value)| format!("{name} = {value}")).chain([unassigned.clone()]).collect())
            }
            Sketch::Inexact(_, meaning) => meaning.clone(),
            _ => self.text(sketch),
        }
    }

    fn gather_boxes(&mut self, parts: &[Sketch], boxes: &mut Vec<Vec<usize>>) {
        // A location beside a function is its identity, and holds nothing to draw.
        let is_identity = parts.iter().any(|part| matches!(part, Sketch::Function(_)));
        let mut together = Vec::new();
        for part in parts {
            match part {
                Sketch::Location(location) if !is_identity => together.push(self.number(*location, false)),
                Sketch::Tuple(inner) | Sketch::Sequence(inner) | Sketch::Tagged(_, inner) => {
                    self.gather_boxes(inner, boxes)
                }
                _ => {}
            }
        }
        boxes.extend((!together.is_empty()).then_some(together));
    }

    pub(super) fn joined(&mut self, items: &[Sketch], separator: &str) -> String {
        items.iter().map(|item| self.text(item)).collect::<Vec<_>>().join(separator)
    }

    pub(super) fn text(&mut self, sketch: &Sketch) -> String {
        match sketch {
            Sketch::Text(text) | Sketch::Inexact(text, _) => text.clone(),
            Sketch::Location(Loc::UNKNOWN) => "unknown".to_owned(),
            Sketch::Location(location) => location_name(self.number(*location, false)),
            Sketch::Tuple(items) | Sketch::Sequence(items) => format!("⟨{}⟩", self.joined(items, ", ")),
            Sketch::Set(items) => set(items.iter().map(|item| self.text(item)).collect()),
            Sketch::Tagged("", items) => format!("({})", self.joined(items, " ")),
            Sketch::Tagged(tag, fields) if fields.is_empty() => (*tag).to_owned(),
            Sketch::Tagged(tag, fields) => format!("({tag} {})", self.joined(fields, " ")),
            Sketch::Bindings(bindings) => self.environment(bindings).text(),
            Sketch::Function(closure) => self.function(closure),
            _ => "…".to_owned(),
        }
    }

    fn function(&mut self, closure: &Closure) -> String {
        match (closure.site.equation, &closure.captures[..]) {
            (Some(equation), _) => {
                super::phrases::title(equation, closure.is_whole, self.phrase(closure, None).as_deref())
            }
            (None, [(_, Sketch::Text(name))]) => name.clone(),
            _ => "function".to_owned(),
        }
    }

    /// Whether the language made this binding: for a standard procedure, or under a name that no program can write.
    fn is_given(&mut self, name: Ide, value: &Sketch) -> bool {
        let Sketch::Location(location) = value else { return false };
        let recording = self.recording;
        *self.standard.entry(*location).or_insert_with(|| standard_name(&recording.initial(*location))) == Some(name)
            || name.name().contains(' ')
    }

    pub(super) fn environment(&mut self, all: &Bindings) -> Rc<Environment> {
        let own: Vec<_> =
            all.iter().filter(|(name, value)| !self.is_given(*name, value)).take(MOST_BINDINGS + 1).collect();
        // A sketch that lacks some variables ends in a binding of this name.
        let shown = own.iter().take(MOST_BINDINGS).filter(|(name, _)| name.name() != "…");
        let bindings: Vec<_> = shown.map(|(name, value)| (name.name(), self.value(value))).collect();
        Rc::new(Environment { is_state: all.is_state, has_more: own.len() > bindings.len(), bindings })
    }
}

impl Environment {
    /// `ρ₀[α₁/x][α₂/y]`, or for a state `{x = 1, y = 2}`.
    fn text(&self) -> String {
        if self.is_state {
            let variables = self.bindings.iter().map(|(name, value)| format!("{name} = {}", value.text));
            return format!(
                "{{{}}}",
                variables.chain(self.has_more.then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
            );
        }
        let start =
            INITIAL_ENVIRONMENT.to_owned() + if self.bindings.len() > MOST_BINDINGS_IN_A_VALUE { "…" } else { "" };
        let newest = self.bindings.iter().take(MOST_BINDINGS_IN_A_VALUE).rev();
        newest.fold(start, |text, (name, value)| format!("{text}[{}/{name}]", value.text))
    }
}
