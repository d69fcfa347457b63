//! A definition in the notation of the papers, as text, LaTeX or HTML.

mod contents;
pub(crate) mod html;
mod latex;
mod lines;
mod tex_characters;
mod text;

use crate::Runner;
use denota_domain::internal::{Layout, Style};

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
    /// What follows `::=`, if this is a syntactic category.
    alternatives: Vec<Layout>,
    note: String,
    /// Whether a gap comes before it.
    starts_block: bool,
}

impl Entry {
    fn new(key: impl Into<String>, formula: Layout) -> Self {
        Self { key: key.into(), formula, alternatives: Vec::new(), note: String::new(), starts_block: false }
    }

    /// Takes the note from a doc comment, without its Markdown.
    fn noting(self, comment: &str) -> Self {
        Self { note: comment.replace("[`", "").replace("`]", "").replace('`', ""), ..self }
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

    /// What is left of this entry for a reader who knows `old`.
    fn beyond(mut self, old: Option<&Self>) -> Option<Self> {
        let Some(old) = old else { return Some(self) };
        if self.alternatives.is_empty() {
            let is_same = self.formula.to_string() == old.formula.to_string() && self.note == old.note;
            self.note = if self.note.is_empty() { "changed".to_owned() } else { format!("{} (changed)", self.note) };
            return (!is_same).then_some(self);
        }
        let (known, count): (Vec<_>, _) =
            (old.alternatives.iter().map(Layout::to_string).collect(), self.alternatives.len());
        self.alternatives.retain(|alternative| !known.contains(&alternative.to_string()));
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
        Self {
            title: format!("The semantics of {}", language.name()),
            sections: contents::sections(&language.definition()),
        }
    }

    /// What `language` adds to `base`, or changes in it.
    pub fn of_difference(base: &Runner, language: &Runner) -> Self {
        let known: Vec<_> = Self::of(base).sections.into_iter().flat_map(|section| section.entries).collect();
        let mut sections = Self::of(language).sections;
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
        sections.retain(|section| !section.entries.is_empty());
        let (base, language) = (base.name(), language.name());
        let title = match sections.is_empty() {
            true => format!("{language} adds nothing to {base}, and changes nothing"),
            false => format!("What {language} adds to {base}, or changes"),
        };
        Self { title, sections }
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
