//! A document as one page that needs nothing else.

use super::{
    Document, Entry,
    lines::{Block, Line, aligned, lines},
};
use denota_domain::internal::{Layout, Style};

const WIDTH: usize = 96;
/// The colours and the fonts of formulas, which the page of a trace has too.
pub(crate) const FORMULA_STYLES: &str = include_str!("formulas.css");

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn token((style, text): &(Option<Style>, String)) -> String {
    match style {
        Some(Style::Domain) if text == "⊥" => "<sub>⊥</sub>".to_owned(),
        None | Some(Style::Symbol) => escaped(text),
        Some(Style::Keyword) => format!("<span class=\"code\">{}</span>", escaped(text)),
        Some(style) => format!("<span class=\"{}\">{}</span>", format!("{style:?}").to_lowercase(), escaped(text)),
    }
}

fn set(lines: &[Line], note: &str) -> String {
    let lines = lines.iter().enumerate().map(|(position, line)| {
        let mut tokens: String = line.tokens.iter().map(token).collect();
        if position + 1 == lines.len() && !note.is_empty() {
            tokens += &format!("<span class=\"note\">{}</span>", escaped(note));
        }
        format!("<div class=\"line\" style=\"--indent:{}\">{tokens}</div>\n", line.indent)
    });
    lines.collect()
}

/// A formula in lines of about `width` characters.
pub(crate) fn formula(layout: &Layout, width: usize) -> String {
    set(&lines(layout, width), "")
}

/// Clauses whose left sides are aligned are the rows of a grid.
fn entry(entry: &Entry, Block { left, lines, beside, below }: &Block<'_>) -> String {
    let class = if entry.starts_block { "formula first" } else { "formula" };
    let formula = match left {
        Some(left) => {
            let (first, rest) = lines.split_at(1);
            let notes = if rest.is_empty() { [*beside, ""] } else { ["", *beside] };
            let (left, first, rest) = (set(std::slice::from_ref(left), ""), set(first, notes[0]), set(rest, notes[1]));
            format!("<div class=\"{class} sides\">\n{left}{first}{rest}</div>\n")
        }
        None => format!("<div class=\"{class}\">\n{}</div>\n", set(lines, beside)),
    };
    if below.is_empty() { formula } else { format!("{formula}<p class=\"note\">{}</p>\n", escaped(below)) }
}

pub(super) fn document(document: &Document) -> String {
    let (title, styles, mut body) = (escaped(&document.title), include_str!("definition.css"), String::new());
    for section in &document.sections {
        if !document.is_fragment {
            body += &format!("<h2>{}</h2>\n", section.title);
        }
        for run in aligned(&section.entries, WIDTH, &|_| false) {
            let entries: String = run.iter().map(|(own, block)| entry(own, block)).collect();
            let is_aligned = run.iter().any(|(_, block)| block.left.is_some());
            body += &if is_aligned { format!("<div class=\"clauses\">\n{entries}</div>\n") } else { entries };
        }
    }
    if document.is_fragment {
        // Nested in a class, the rules leave the page around them alone.
        let styles = [FORMULA_STYLES, styles].concat().replace(":root", "&");
        return format!("<style>\n.denota {{\n{styles}}}\n</style>\n<div class=\"denota\">\n{body}</div>\n");
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
        <style>\n{FORMULA_STYLES}{styles}</style>\n<h1>{title}</h1>\n{body}</html>\n"
    )
}
