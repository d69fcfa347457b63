//! A definition in the notation of the papers, as text, LaTeX or HTML. It uses only `running`.

mod contents;
mod domains;
mod functions;
pub(crate) mod html;
mod latex;
mod lines;
mod tex_characters;
mod text;

use crate::running::runner::Runner;
use denota_domain::{
    Equation, EquationStyle,
    definition::Kind,
    internal::{Layout, Style},
};
use functions::{Functions, Names};
use std::collections::HashSet;

/// A medium for a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Unicode text.
    Text,
    /// A document for pdflatex.
    Latex,
    /// One self-contained page.
    Html,
}

/// The definition of a language, or what it adds to another, ready to be set.
pub struct Document {
    title: String,
    sections: Vec<Section>,
    /// The spellings that a keyword could be mistaken for.
    lookalikes: HashSet<String>,
    /// Why some declared symbols are not used.
    refusals: Vec<&'static str>,
    /// Whether it is to go into another text, and so has no title, no headings and no preamble.
    is_fragment: bool,
}

struct Section {
    title: &'static str,
    entries: Vec<Entry>,
}

/// A production, a signature or an equation.
struct Entry {
    /// What it defines. Another language's entry with the same key is another definition of the same thing.
    key: String,
    formula: Layout,
    /// The function, the domain or the category that it is about.
    subject: &'static str,
    /// The clause or the auxiliary function that the formula shows.
    equation: Option<&'static Equation>,
    /// What follows `::=`, if this is a syntactic category.
    alternatives: Vec<Layout>,
    note: String,
    /// Whether a gap comes before it.
    starts_block: bool,
}

impl Entry {
    fn new(key: impl Into<String>, formula: Layout) -> Self {
        Self {
            key: key.into(),
            formula,
            subject: "",
            equation: None,
            alternatives: Vec::new(),
            note: String::new(),
            starts_block: false,
        }
    }

    /// Takes the note from a doc comment, without its Markdown.
    fn noting(self, comment: &str) -> Self {
        Self { note: comment.replace("[`", "").replace("`]", "").replace('`', ""), ..self }
    }

    fn showing(self, equation: &'static Equation) -> Self {
        Self { equation: Some(equation), ..self }.about(equation.function)
    }

    fn about(self, subject: &'static str) -> Self {
        Self { subject, ..self }
    }

    /// Whether `name` is its subject, its clause, or both as `𝒞:While`.
    fn is_called(&self, name: &str) -> bool {
        let clause = self.equation.and_then(|equation| Some((equation.brackets()?.0, equation.name)));
        let is_subject = |name: &str| {
            let is_shown_so = clause.is_some_and(|(shown, _)| shown == name) || self.key == format!("signature {name}");
            self.subject.replace('_', "-") == name.replace('_', "-") || is_shown_so
        };
        let is_clause = |name: &str| clause.is_some_and(|(_, own)| own == name);
        is_subject(name)
            || is_clause(name)
            || name.split_once(':').is_some_and(|(function, own)| is_subject(function) && is_clause(own))
    }

    fn starting_block(self) -> Self {
        Self { starts_block: true, ..self }
    }

    fn layout(&self) -> Layout {
        if self.alternatives.is_empty() {
            return self.formula.clone();
        }
        let alternatives = Layout::Indent(vec![Layout::filled(self.alternatives.iter().cloned(), "|")]);
        Layout::Row(vec![self.formula.clone(), Layout::Space, Layout::symbol("::="), Layout::Space, alternatives])
    }

    /// Its variables, and in a grammar all else that can stand where a keyword does.
    fn lookalikes(&self) -> Vec<String> {
        let is_grammar = !self.alternatives.is_empty();
        let layout = self.layout();
        let tokens = layout.tokens().into_iter().filter(|(style, text)| match style {
            Style::Variable => true,
            Style::Domain | Style::Constant => is_grammar && text.starts_with(char::is_alphabetic),
            _ => is_grammar && (*style, *text) == (Style::Symbol, "|"),
        });
        tokens.map(|(_, text)| text.to_owned()).collect()
    }

    /// What is left of this entry for a reader who knows `old`.
    fn beyond(mut self, old: Option<&Self>) -> Option<Self> {
        let Some(old) = old else { return Some(self) };
        if self.alternatives.is_empty() {
            let is_same = self.formula == old.formula && self.note == old.note;
            self.note = if self.note.is_empty() { "changed".to_owned() } else { format!("{} (changed)", self.note) };
            return (!is_same).then_some(self);
        }
        let count = self.alternatives.len();
        self.alternatives.retain(|alternative| !old.alternatives.contains(alternative));
        let is_new = !self.alternatives.is_empty();
        if self.alternatives.len() < count {
            self.alternatives.insert(0, Layout::token(Style::Symbol, "…"));
        }
        is_new.then_some(self)
    }
}

impl Document {
    /// The whole definition of a language.
    pub fn of(language: &Runner) -> Self {
        Self::styled(None, language, None)
    }

    /// The definition of `language`, or with a `base` what it adds to that, in any `style` other than its own.
    pub fn styled(base: Option<&Runner>, language: &Runner, style: Option<EquationStyle>) -> Self {
        let definition = language.definition();
        let style = definition.honest(style.unwrap_or(definition.style));
        match base {
            Some(base) => Self::difference(base, language, style),
            None => Self::continuing(language, Names::default(), style).0,
        }
    }

    /// Just the functions, clauses, domains and categories that have these names, as a fragment to put into another text.
    ///
    /// A clause is called `While`, or `𝒞:While`. The error is a name that nothing has.
    pub fn only<'a>(mut self, names: &[&'a str]) -> Result<Self, &'a str> {
        let entries = || self.sections.iter().flat_map(|section| &section.entries);
        if let Some(unknown) =
            names.iter().find(|name| name.is_empty() || !entries().any(|entry| entry.is_called(name)))
        {
            return Err(unknown);
        }
        let all = self.sections.drain(..).flat_map(|section| section.entries);
        let entries = all.filter(|entry| names.iter().any(|name| entry.is_called(name))).collect();
        Ok(Self { sections: vec![Section { title: "", entries }], is_fragment: true, ..self })
    }

    /// The whole definition for a reader who knows some functions by `names`, and the names known after it.
    fn continuing(language: &Runner, names: Names, style: EquationStyle) -> (Self, Names) {
        let definition = language.definition();
        let functions = Functions::new(&definition, names, style);
        let sections = contents::sections(&definition, &functions);
        let lookalikes = sections.iter().flat_map(|section| &section.entries).flat_map(Entry::lookalikes).collect();
        let refusals = definition.declarations.iter().filter(|declared| matches!(declared.kind, Kind::Refusal));
        let refusals = refusals.map(|refusal| refusal.name).collect();
        let title = format!("The semantics of {}", language.name());
        (Self { title, sections, lookalikes, refusals, is_fragment: false }, functions.names)
    }

    /// What `language` adds to `base`, or changes in it.
    pub fn of_difference(base: &Runner, language: &Runner) -> Self {
        Self::styled(Some(base), language, None)
    }

    fn difference(base: &Runner, language: &Runner, style: EquationStyle) -> Self {
        let (old, names) = Self::continuing(base, Names::default(), style);
        let (Self { mut sections, mut lookalikes, refusals, .. }, _) = Self::continuing(language, names, style);
        lookalikes.extend(old.lookalikes);
        let known: Vec<_> = old.sections.into_iter().flat_map(|section| section.entries).collect();
        for section in &mut sections {
            let mut starts_block = false;
            for entry in std::mem::take(&mut section.entries) {
                starts_block |= entry.starts_block;
                let old = known.iter().find(|old| old.key == entry.key);
                section.entries.extend(
                    entry.beyond(old).map(|new| Entry { starts_block: std::mem::take(&mut starts_block), ..new }),
                );
            }
        }
        sections.push(contents::no_longer_approximated(&base.definition(), &language.definition()));
        sections.retain(|section| !section.entries.is_empty());
        let (base, language) = (base.name(), language.name());
        let title = match sections.is_empty() {
            true if language == base => format!("{language} adds nothing to {base}, and changes nothing"),
            // It may still lack some of the equations, or differ in its parameters or in plain Rust.
            true => format!("{language} adds no equation to {base}, and changes none"),
            false => format!("What {language} adds to {base}, or changes"),
        };
        Self { title, sections, lookalikes, refusals, is_fragment: false }
    }

    /// Each clause and auxiliary function, and how it is laid out here.
    #[doc(hidden)]
    pub fn equations(&self) -> impl Iterator<Item = (&'static Equation, &Layout)> {
        let entries = self.sections.iter().flat_map(|section| &section.entries);
        entries.filter_map(|entry| Some((entry.equation?, &entry.formula)))
    }

    /// What the document does not show as its author asked: each symbol that is refused, and the characters that the
    /// medium lacks.
    pub fn warnings(&self, format: Format) -> Vec<String> {
        let mut warnings: Vec<_> = self.refusals.iter().map(|refusal| (*refusal).to_owned()).collect();
        let lacking = if format == Format::Latex { latex::lacking(self) } else { Default::default() };
        if !lacking.is_empty() {
            let named = lacking.into_iter().map(|own| format!("{} (U+{:04X})", own.escape_debug(), u32::from(own)));
            let named = named.collect::<Vec<_>>().join(", ");
            warnings.push(format!("LaTeX and amssymb lack these characters, which are set as their numbers: {named}"));
        }
        warnings
    }

    /// The document in a medium.
    pub fn typeset(&self, format: Format) -> String {
        match format {
            Format::Text => text::document(self),
            Format::Latex => latex::document(self),
            Format::Html => html::document(self),
        }
    }
}
