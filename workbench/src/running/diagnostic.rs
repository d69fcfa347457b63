//! Errors and warnings for people, with the lines of the program that they are about.

use crate::{
    system::memory,
    text::{input::SyntaxError, sources::Sources},
};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use denota_domain::{Bottom, Limit, Remark, Site, Span, definition::Definition};
use indexmap::IndexMap;

const MOST_WARNINGS: usize = 10;
/// A file that loads itself leads to any number.
pub(crate) const MOST_LOADS: usize = 16;

struct Diagnostic<'a> {
    sources: &'a Sources,
    groups: Vec<Group<'a>>,
}

impl<'a> Diagnostic<'a> {
    fn new(sources: &'a Sources) -> Self {
        Self { sources, groups: Vec::new() }
    }

    /// Adds a message with the source at `span` under it, and then the notes.
    fn part(
        mut self,
        level: Level<'a>,
        message: impl Into<String>,
        span: Option<Span>,
        notes: impl IntoIterator<Item = (Level<'a>, String)>,
    ) -> Self {
        let mut group = Group::with_title(level.primary_title(message.into()));
        if let Some((source, bytes)) = span.and_then(|span| self.sources.locate(span)) {
            let annotation = AnnotationKind::Primary.span(bytes);
            group = group.element(Snippet::source(source.text()).path(source.name()).annotation(annotation));
        }
        self.groups.push(group.elements(notes.into_iter().map(|(level, text)| level.message(text))));
        self
    }

    /// Adds the loads that led to the file of `span`, innermost first.
    fn loads(self, span: Option<Span>) -> Self {
        let calls = self.sources.loads(span).take(MOST_LOADS);
        calls.fold(self, |diagnostic, call| diagnostic.part(Level::NOTE, "that file was loaded here", Some(call), None))
    }

    fn remark(self, level: Level<'a>, remark: &Remark) -> Self {
        self.part(level, &remark.message, remark.span, help(&remark.help))
    }

    fn render(self) -> String {
        Renderer::styled().render(&self.groups)
    }
}

fn help(text: &Option<String>) -> Option<(Level<'static>, String)> {
    text.clone().map(|text| (Level::HELP, text))
}

pub(crate) fn syntax_error(sources: &Sources, error: &SyntaxError) -> String {
    Diagnostic::new(sources).part(Level::ERROR, &error.message, error.span, help(&error.help)).render()
}

fn equation(definition: &Definition, site: Site) -> Option<(Level<'static>, String)> {
    site.equation.map(|equation| (Level::NOTE.with_name("equation"), definition.layout(equation).to_string()))
}

pub(crate) fn wrong(
    sources: &Sources,
    definition: &Definition,
    message: &str,
    site: Site,
    hint: &Option<String>,
) -> String {
    let notes = equation(definition, site).into_iter().chain(help(hint));
    Diagnostic::new(sources).part(Level::ERROR, message, site.span, notes).loads(site.span).render()
}

/// Explains the ⊥ answer. `site` is where it became the answer.
pub(crate) fn bottom(
    sources: &Sources,
    definition: &Definition,
    bottom: &Bottom,
    site: Site,
    causes: &[&Remark],
    hint: &Option<String>,
) -> String {
    let origin = bottom.site().unwrap_or(site);
    let title = format!("the answer is ⊥: {}", bottom.reason());
    let notes = equation(definition, origin).into_iter().chain(help(hint));
    let mut diagnostic = Diagnostic::new(sources).part(Level::ERROR, title, origin.span, notes).loads(origin.span);
    if site.span != origin.span {
        let message = match site.span {
            Some(_) => "that ⊥ went on as a value, until it was needed here",
            None => "that ⊥ went on as a value, and the answer needs every part of its value",
        };
        diagnostic =
            diagnostic.part(Level::NOTE, message, site.span, site.span.and_then(|_| equation(definition, site)));
    }
    causes
        .iter()
        .fold(diagnostic, |diagnostic, cause| diagnostic.remark(Level::NOTE.with_name("cause"), cause))
        .render()
}

pub(crate) fn exhausted(sources: &Sources, limit: Limit, steps: u64, last_span: Option<Span>) -> String {
    let advice = match limit {
        Limit::Fuel => Some("allow more steps with `--fuel N`".to_owned()),
        Limit::Memory => Some(format!("look for a recursion that never ends, or {}", memory::advice())),
        Limit::Size => {
            Some("a number has at most about ten million digits, and a string or vector 2²⁸ items".to_owned())
        }
        _ => None,
    };
    let title = format!("{limit} after {steps} steps, so the meaning is not known");
    // Whatever fills the memory is likely to be running when it is full.
    let span = last_span.filter(|_| matches!(limit, Limit::Memory | Limit::Size));
    Diagnostic::new(sources).part(Level::ERROR, title, span, help(&advice)).render()
}

/// One warning for each message, at the first place that has it.
pub(crate) fn warnings<'a>(sources: &Sources, remarks: impl Iterator<Item = &'a Remark>) -> Vec<String> {
    let mut distinct = IndexMap::new();
    for remark in remarks {
        distinct.entry(&remark.message).or_insert(remark);
    }
    let shown =
        distinct.values().take(MOST_WARNINGS).map(|remark| Diagnostic::new(sources).remark(Level::WARNING, remark));
    let more = distinct.len().saturating_sub(MOST_WARNINGS);
    let summary = Diagnostic::new(sources).part(Level::WARNING, format!("and {more} more like these"), None, None);
    shown.chain((more > 0).then_some(summary)).map(Diagnostic::render).collect()
}

/// A message that is about no program.
pub(crate) fn plain_error(message: &str) -> String {
    Diagnostic::new(&Sources::default()).part(Level::ERROR, message, None, None).render()
}

pub(crate) fn plain_warning(message: &str) -> String {
    Diagnostic::new(&Sources::default()).part(Level::WARNING, message, None, None).render()
}
