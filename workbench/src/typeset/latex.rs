//! A document for pdflatex, with the packages of a basic installation.

use super::{
    Document, Entry,
    lines::{Block, Line, aligned},
    tex_characters::{code, is_lacking, mathematics, prose},
};
use denota_domain::internal::Style;
use indexmap::IndexSet;

const WIDTH: usize = 88;
/// Its bold and typewriter letters are wider.
const WIDTH_OF_GRAMMAR: usize = 80;

fn token((style, text): &(Option<Style>, String)) -> String {
    match (style, &**text) {
        (None, _) => r"\ ".to_owned(),
        (Some(Style::Domain), "⊥") => r"{}_{\bot}".to_owned(),
        (Some(Style::Symbol), _) | (Some(Style::Domain), "*" | "⁺") => mathematics(text),
        (Some(Style::Keyword | Style::Code), _) => format!(r"\denotaCode{{{}}}", code(text)),
        (Some(style), _) => format!(r"\denota{style:?}{{{}}}", mathematics(text)),
    }
}

fn formula(line: &Line) -> String {
    let formula: String = line.tokens.iter().map(token).collect();
    formula.replace(r"{\denotaOpen}{\denotaClose}", r"{\denotaOpen}\,{\denotaClose}")
}

fn entry(entry: &Entry, Block { left, lines, beside, below }: &Block<'_>) -> String {
    let mut formulas: Vec<_> = lines.iter().map(formula).collect();
    if let Some(left) = left {
        formulas[0].insert_str(0, &format!(r"\denotaLeft{{{}}}", formula(left)));
    }
    if let Some(last) = formulas.last_mut().filter(|_| !beside.is_empty()) {
        *last += &format!(r"\denotaBeside{{{}}}", prose(beside));
    }
    let lines =
        lines.iter().zip(formulas).map(|(line, formula)| format!(r"\denotaLine{{{}}}{{{formula}}}", line.indent));
    let mut source = format!("\\begin{{denotaEntry}}\n{}\n", lines.collect::<Vec<_>>().join("\\nopagebreak\n"));
    if !below.is_empty() {
        source += &format!("\\denotaBelow{{{}}}\n", prose(below));
    }
    source + if entry.starts_block { "\\nopagebreak\\end{denotaEntry}\\nopagebreak\n" } else { "\\end{denotaEntry}\n" }
}

/// The characters of a document that are shown by their numbers.
pub(super) fn lacking(document: &Document) -> IndexSet<char> {
    let mut text = if document.is_fragment { String::new() } else { document.title.clone() };
    for entry in document.sections.iter().flat_map(|section| &section.entries) {
        text.extend(entry.layout().tokens().into_iter().map(|(_, token)| token).chain([&*entry.note]));
    }
    text.chars().filter(|character| is_lacking(*character)).collect()
}

pub(super) fn document(document: &Document) -> String {
    // The typewriter font has no Greek, so such a keyword is set just as a variable is.
    let is_quoted =
        |keyword: &str| document.lookalikes.contains(keyword) && !keyword.contains(|letter: char| letter.is_ascii());
    let mut body = String::new();
    for section in &document.sections {
        if !document.is_fragment {
            body += &format!("\n\\subsection{{{}}}\n", section.title);
        }
        let is_grammar = section.entries.iter().any(|entry| !entry.alternatives.is_empty());
        let width = if is_grammar { WIDTH_OF_GRAMMAR } else { WIDTH };
        for (position, run) in aligned(&section.entries, width, &is_quoted).iter().enumerate() {
            if run[0].0.starts_block && position > 0 {
                body += "\n\\denotaGap\n";
            }
            let lefts = run.iter().filter_map(|(_, block)| block.left.as_ref());
            let lefts: String = lefts.map(|left| format!("\\denotaMeasure{{{}}}%\n", formula(left))).collect();
            if !lefts.is_empty() {
                body += &format!("\\denotaAlign\n{lefts}");
            }
            body.extend(run.iter().map(|(own, block)| entry(own, block)));
        }
    }
    let macros = include_str!("macros.tex");
    if document.is_fragment {
        return format!("% This needs the packages amsmath, amssymb and graphicx.\n{macros}\n{body}");
    }
    let (preamble, title) = (include_str!("preamble.tex"), prose(&document.title));
    let own = r"\InputIfFileExists{denota-macros.tex}{}{}";
    format!("{preamble}\n{macros}\n{own}\n\n\\begin{{document}}\n\\section{{{title}}}\n{body}\\end{{document}}\n")
}
