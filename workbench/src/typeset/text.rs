//! A document as Unicode text.

use super::{
    Document,
    lines::{Block, Line, NOTE_GAP, lines},
};
use denota_domain::internal::{Layout, Style};
use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;

fn line(line: &Line) -> String {
    line.tokens.iter().fold(" ".repeat(line.indent), |text, (_, token)| text + token)
}

pub(super) fn document(document: &Document) -> String {
    let is_quoted = |keyword: &str| document.lookalikes.contains(keyword);
    let mut page = Vec::from_iter((!document.is_fragment).then(|| document.title.clone()));
    for section in &document.sections {
        if !document.is_fragment {
            page.extend([String::new(), section.title.to_owned(), "─".repeat(section.title.width())]);
        }
        let blocks: Vec<_> =
            section.entries.iter().map(|entry| (entry.starts_block, entry.block(WIDTH, &is_quoted))).collect();
        let noted = blocks.iter().filter(|(_, block)| !block.beside.is_empty());
        let column = noted.filter_map(|(_, block)| block.lines.last()).map(Line::width).max().unwrap_or_default();
        for (position, (starts_block, Block { lines: formula, beside, below, .. })) in blocks.iter().enumerate() {
            page.extend((*starts_block && position > 0).then(String::new));
            page.extend(formula.iter().map(line));
            if let Some(last) = page.last_mut().filter(|_| !beside.is_empty()) {
                let start = (column + NOTE_GAP).min(WIDTH - beside.width());
                *last += &(" ".repeat(start.saturating_sub(last.width())) + beside);
            }
            if !below.is_empty() {
                let words =
                    below.split(' ').map(|word| Layout::Group(vec![Layout::Break, Layout::token(Style::Word, word)]));
                let paragraph = lines(&Layout::Row(words.collect()), WIDTH - NOTE_GAP);
                page.extend(paragraph.iter().map(|part| " ".repeat(NOTE_GAP) + line(part).trim_start()));
            }
        }
    }
    page.join("\n") + "\n"
}
