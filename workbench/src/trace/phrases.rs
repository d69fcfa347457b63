//! The phrase that a step is about: from the program's text, or else put together from the clause's pattern.
//!
//! The second way serves for sequences of phrases, and for what `eval` makes. A language with derived forms may give
//! its own text for each phrase that it makes, and that is then shown.

use super::values::Writer;
use crate::text::source::Position;
use denota_domain::{
    Equation, Span, Term,
    recording::{Closure, Sketch},
};

const LONGEST_PHRASE: usize = 60;

/// `text` on one line, cut if it is long.
fn shortened(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let mut letters = words.map(|letter| if letter.is_control() { '\u{fffd}' } else { letter });
    let start: String = letters.by_ref().take(LONGEST_PHRASE).collect();
    start + if letters.next().is_some() { "…" } else { "" }
}

/// What a function is called in a trace.
pub(super) fn title(equation: &Equation, is_whole: bool, phrase: Option<&str>) -> String {
    match (equation.brackets().zip(phrase), is_whole) {
        (Some(((function, _), phrase)), true) => format!("{function}⟦{phrase}⟧"),
        (Some((_, phrase)), false) => format!("λ⟦{phrase}⟧"),
        (None, true) => equation.function.replace('_', "-"),
        (None, false) => format!("(λ in {})", equation.function.replace('_', "-")),
    }
}

/// Whether a form has parts and no brackets of its own, as `A₁ + A₂` has.
fn is_open(form: &Term) -> bool {
    let is_operator = |part: &Term| {
        matches!(part, Term::Keyword(text) if !text.trim().is_empty()) || matches!(part, Term::Symbol(" "))
    };
    matches!(form, Term::Form(parts @ [.., Term::Variable(..)]) if parts.iter().any(is_operator))
}

fn has_all_parts(pattern: &Term, closure: &Closure) -> bool {
    let mut has_all = true;
    pattern.each(&mut |part| match part {
        Term::Variable(written, _) => has_all &= closure.captures.iter().any(|(name, _)| name == written),
        Term::Symbol("_" | "…") | Term::Constant(_) | Term::Domain(_) | Term::Standard(_) => has_all = false,
        _ => {}
    });
    has_all
}

impl Writer<'_> {
    pub(super) fn position(&mut self, span: Span) -> Position {
        *self.positions.entry(span).or_insert_with(|| self.sources.position(Some(span)))
    }

    /// The phrase of a clause's closure. A span that is `enclosing` may be inherited, or be that of a
    /// derived form, so the closure's parts come before it.
    pub(super) fn phrase(&mut self, closure: &Closure, enclosing: Option<Span>) -> Option<String> {
        let (_, pattern) = closure.site.equation?.brackets()?;
        let is_needed = closure.has_own_span && !has_all_parts(pattern, closure);
        let written = self.written_at(closure.site.span.filter(|span| is_needed || Some(*span) != enclosing));
        written
            .or_else(|| Some(shortened(&self.filled(pattern, closure, enclosing, is_open(pattern)).replace(" )", ")"))))
    }

    pub(super) fn written_at(&self, span: Option<Span>) -> Option<String> {
        self.sources.phrase(span?).map(shortened)
    }

    fn filled(&mut self, pattern: &Term, closure: &Closure, enclosing: Option<Span>, is_in_open: bool) -> String {
        match pattern {
            Term::Form(parts) => parts.iter().map(|part| self.filled(part, closure, enclosing, is_in_open)).collect(),
            Term::Infix("@", [_, form]) => self.filled(form, closure, enclosing, is_in_open),
            Term::Variable(written, _) => match closure.captures.iter().find(|(name, _)| name == written) {
                Some((_, Sketch::Function(part))) => {
                    let text = self.phrase(part, enclosing).unwrap_or_else(|| "…".to_owned());
                    let clause = part.site.equation.filter(|_| is_in_open && part.site.span.is_none());
                    let is_own_kind =
                        |clause: &&Equation| closure.site.equation.is_some_and(|own| own.function == clause.function);
                    let needs_brackets =
                        clause.filter(is_own_kind).and_then(Equation::brackets).is_some_and(|(_, form)| is_open(form));
                    if needs_brackets { format!("({text})") } else { text }
                }
                Some((_, Sketch::Sequence(items))) => self.joined(items, " "),
                Some((_, value)) => self.text(value),
                None => "…".to_owned(),
            },
            other => other.layout().to_string(),
        }
    }
}
