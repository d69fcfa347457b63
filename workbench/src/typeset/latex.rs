//! A document for pdflatex, with the packages of a basic installation.

use super::{
    Document,
    lines::Line,
    tex_characters::{code, mathematics, prose},
};
use denota_domain::internal::Style;

const WIDTH: usize = 88;

fn token((style, text): &(Option<Style>, String)) -> String {
    match (style, &**text) {
        (None, _) => r"\ ".to_owned(),
        (Some(Style::Domain), "⊥") => r"{}_{\bot}".to_owned(),
        (Some(Style::Symbol), _) | (Some(Style::Domain), "*" | "⁺") => mathematics(text),
        (Some(Style::Keyword | Style::Code), _) => format!(r"\denotaCode{{{}}}", code(text)),
        (Some(style), _) => format!(r"\denota{style:?}{{{}}}", mathematics(text)),
    }
}

fn line(line: &Line, note: &str) -> String {
    let mut formula: String = line.tokens.iter().map(token).collect();
    formula = formula.replace(r"{\denotaOpen}{\denotaClose}", r"{\denotaOpen}\,{\denotaClose}");
    if !note.is_empty() {
        formula += &format!(r"\denotaBeside{{{}}}", prose(note));
    }
    format!(r"\denotaLine{{{}}}{{{formula}}}", line.indent)
}

pub(super) fn document(document: &Document) -> String {
    // The typewriter font has no Greek, so such a keyword is set just as a variable is.
    let is_quoted =
        |keyword: &str| document.lookalikes.contains(keyword) && !keyword.contains(|letter: char| letter.is_ascii());
    let mut source =
        format!("{}\n\\begin{{document}}\n\\section{{{}}}\n", include_str!("preamble.tex"), prose(&document.title));
    for section in &document.sections {
        source += &format!("\n\\subsection{{{}}}\n", section.title);
        for (position, entry) in section.entries.iter().enumerate() {
            let block = entry.block(WIDTH, &is_quoted);
            let lines = block.lines.iter().enumerate();
            let lines: Vec<_> = lines
                .map(|(number, part)| line(part, if number + 1 == block.lines.len() { block.beside } else { "" }))
                .collect();
            if entry.starts_block && position > 0 {
                source += "\n\\denotaGap\n";
            }
            source += &format!("\\begin{{denotaEntry}}\n{}\n", lines.join("\\nopagebreak\n"));
            if !block.below.is_empty() {
                source += &format!("\\denotaBelow{{{}}}\n", prose(block.below));
            }
            source += if entry.starts_block {
                "\\nopagebreak\\end{denotaEntry}\\nopagebreak\n"
            } else {
                "\\end{denotaEntry}\n"
            };
        }
    }
    source + "\\end{document}\n"
}
