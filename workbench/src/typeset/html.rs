//! A document as one page that needs nothing else.

use super::{
    Document,
    lines::{Line, lines},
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

pub(super) fn document(document: &Document) -> String {
    let (title, styles, mut body) = (escaped(&document.title), include_str!("definition.css"), String::new());
    for section in &document.sections {
        body += &format!("<h2>{}</h2>\n", section.title);
        for entry in &section.entries {
            let class = if entry.starts_block { "formula first" } else { "formula" };
            let block = entry.block(WIDTH, &|_| false);
            body += &format!("<div class=\"{class}\">\n{}</div>\n", set(&block.lines, block.beside));
            if !block.below.is_empty() {
                body += &format!("<p class=\"note\">{}</p>\n", escaped(block.below));
            }
        }
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
        <style>\n{FORMULA_STYLES}{styles}</style>\n<h1>{title}</h1>\n{body}</html>\n"
    )
}
